{% import "statement.typ" as common %}
{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Masses", "springs": "Springs", "dampers": "Dampers"} %}

{% macro statement(p) %}
{% set hanging = p.system.givens.orientation == "hanging" %}
{% set ends = p.system.ends %}
{% if p.size == 1 %}
A mass {{ "hangs" if hanging else "moves without friction along a level line" }}, held by
{{ "a light spring on each side" if ends == "fixed-fixed" else "a light spring" }}
{{- " and with viscous damping" if p.system.damped }}, as shown.
Its displacement $x_1$ is measured from equilibrium, positive {{ "downwards" if hanging else "to the right" }}.
{% else %}
{{ common.count(p) }} masses
{{ "hang one below another" if hanging else "move without friction along a level line" }}, joined by light springs
{{- " and viscous dampers" if p.system.damped }} as shown.
{% if ends == "free-free" %}
No spring holds either end.
{% elif ends == "fixed-fixed" %}
Springs tie both ends to fixed supports.
{% else %}
A spring ties $m_{{ 1 if ends == "fixed-free" else p.size }}$ to a fixed support, and the other end is free.
{% endif %}
The displacement $x_i$ of mass $m_i$ is measured from equilibrium, positive {{ "downwards" if hanging else "to the right" }}.
{% endif %}
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w) }}{% endmacro %}
