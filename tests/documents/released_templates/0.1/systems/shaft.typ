{% import "statement.typ" as common %}
{% import "steps/springs.typ" as springs %}
{% set labels = {
  "inertias": "Moments of inertia", "springs": "Torsional stiffnesses", "lengths": "Lengths", "diameters": "Diameters",
  "shear_modulus": "Shear modulus", "dampers": "Torsional dampers",
} %}
{% set body, mass = "disc", "I" %}

{% macro statement(p) %}
{% set ends = p.system.ends %}
{{ common.count(p) }} rigid discs are fixed to a light shaft{{ " of solid circular section" if p.system.has_gaps }}, which
{% if ends == "free-free" %}
turns freely in its bearings.
{% elif ends == "fixed-fixed" %}
is built in at both ends.
{% else %}
is built in at the end next to disc {{ 1 if ends == "fixed-free" else p.size }} and free at the other.
{% endif %}
{{ "The dampers are viscous." if p.system.damped }}
The angle $theta_i$ of disc $i$ is in radians, and all are positive in the same sense.
{% endmacro %}

{% macro properties(w) %}
{% if w.p.system.has_gaps %}
A length $L$ of shaft with diameter $d$ has the polar second moment of area $J = pi d^4 \/ 32$ and the
torsional stiffness $k = {{ w.p.name("G") }} J \/ L$.
{% for spring in w.model.springs %}
{% set n = loop.index %}
$ J_{{ n }} = (pi d_{{ n }}^4) / 32
{% if w.p.style == "numbers" %}
  = {{ w.of(w.p.system.polar_moment(w.values["d" ~ n], w.arithmetic), "area_moment") }}
{% endif %}
  quad \ k_{{ n }} = ({{ w.p.name("G") }} J_{{ n }}) / L_{{ n }} = {{ w.of(spring.value, "stiffness") }} $
{% endfor %}
{% endif %}
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w, body, mass) }}{% endmacro %}
