{% import "statement.typ" as common %}
{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Mass", "springs": "Spring stiffness", "dampers": "Damping coefficient"} %}

{% macro statement(p) %}
{{ common.count(p) }} masses are connected by light springs{{ " and viscous dampers" if p.system.damped }} to form the branched system shown.
The masses translate in one direction and do not rotate.
The displacement $x_i$ of mass $m_i$ is measured from the static equilibrium position, positive in the direction shown.
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w) }}{% endmacro %}
