{% import "statement.typ" as common %}
{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Floor mass", "springs": "Storey stiffness", "dampers": "Damping coefficient"} %}

{% macro statement(p) %}
{% if p.size == 1 %}
A single-storey shear building has a rigid floor on columns of negligible mass.
The storey stiffness is the total lateral stiffness of the columns.{{ " The damping is viscous." if p.system.damped }}
The displacement $x_1$ of the floor is measured relative to the ground, positive to the right.
{% else %}
A {{ common.count(p) | lower }}-storey shear building has rigid floors, numbered from the bottom, on columns of negligible mass.
Each storey stiffness is the total lateral stiffness of the columns of that storey.{{ " The damping is viscous." if p.system.damped }}
The displacement $x_i$ of floor $i$ is measured relative to the ground, positive to the right.
{% endif %}
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w, "floor") }}{% endmacro %}
