{% import "statement.typ" as common %}
{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Masses", "springs": "Springs", "dampers": "Dampers"} %}

{% macro statement(p) %}
{{ common.count(p) }} masses form a branched system of light springs{{ " and viscous dampers" if p.system.damped }}, as shown.
The masses move along parallel lines without turning.
The displacement $x_i$ of mass $m_i$ is measured from equilibrium, positive as the arrows show.
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w) }}{% endmacro %}
