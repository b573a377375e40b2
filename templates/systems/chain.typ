{% import "statement.typ" as common %}
{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Mass", "springs": "Spring stiffness", "dampers": "Damping coefficient"} %}

{% macro statement(p) %}
{% set hanging = p.system.givens.orientation == "hanging" %}
{% set ends = p.system.ends %}
{% if p.size == 1 %}
A mass moves {{ "vertically" if hanging else "horizontally without friction" }}. It is
{{ "held between two light springs" if ends == "fixed-fixed" else "suspended from a light spring" if hanging else "attached to a light spring" }}
{{- ", with viscous damping" if p.system.damped }}, as shown.
Its displacement $x_1$ is measured from the static equilibrium position, positive {{ "downwards" if hanging else "to the right" }}.
{% else %}
{{ common.count(p) }} masses move {{ "vertically" if hanging else "horizontally without friction" }}. They are connected by light springs
{{- " and viscous dampers" if p.system.damped }}, as shown.
{% if ends == "free-free" %}
Both ends are free.
{% elif ends == "fixed-fixed" %}
Springs connect both ends to fixed supports.
{% else %}
A spring connects $m_{{ 1 if ends == "fixed-free" else p.size }}$ to a fixed support, and the other end is free.
{% endif %}
The displacement $x_i$ of mass $m_i$ is measured from the static equilibrium position, positive {{ "downwards" if hanging else "to the right" }}.
{% endif %}
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w) }}{% endmacro %}
