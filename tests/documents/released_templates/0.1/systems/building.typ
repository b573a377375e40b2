{% import "statement.typ" as common %}
{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Floor masses", "springs": "Storey stiffnesses", "dampers": "Dampers"} %}

{% macro statement(p) %}
A shear building has {{ common.count(p) | lower }} rigid floors, numbered from the lowest. The light columns of each storey act
together as one spring against sway{{ ", and the dampers are viscous" if p.system.damped }}.
The displacement $x_i$ of floor $i$ is measured from the ground, positive to the right.
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w, "floor") }}{% endmacro %}
