{% import "statement.typ" as common %}
{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Floor masses", "springs": "Storey stiffnesses", "dampers": "Dampers"} %}

{% macro statement(p) %}
{% if p.size == 1 %}
A building of one storey has a rigid floor. Its light columns act together as one spring against sway
{{- ", and the damper is viscous" if p.system.damped }}.
The displacement $x_1$ of the floor is measured from the ground, positive to the right.
{% else %}
A shear building has {{ common.count(p) | lower }} rigid floors, numbered from the lowest. The light columns of each storey act
together as one spring against sway{{ ", and the dampers are viscous" if p.system.damped }}.
The displacement $x_i$ of floor $i$ is measured from the ground, positive to the right.
{% endif %}
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w, "floor") }}{% endmacro %}
