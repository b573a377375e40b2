{% import "statement.typ" as common %}
{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Mass", "springs": "Spring stiffness", "dampers": "Damping coefficient"} %}

{% macro statement(p) %}
{{ common.count(p) }} masses move horizontally without friction. They are connected by light springs
{{- " and viscous dampers" if p.system.damped }}, as shown.
The displacement $x_i$ of mass $m_i$ is measured from the static equilibrium position, positive to the right.
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w) }}{% endmacro %}
