{% set labels = {
  "G": "Shear modulus", "rho": "Density", "J": "Polar second moment of area", "L": "Length of one element",
  "disc": "Moment of inertia of the disc",
} %}
{% set body = "station" %}

{% macro statement(p) %}
A uniform bar in torsion is
{% if p.system.ends == "fixed-fixed" %}
built in at both ends.
{% else %}
built in at its left end{{ ", and carries a rigid disc at its free end" if p.elements("disc") else " and free at the other" }}.
{% endif %}
Model it as {{ p.system.givens.elements }} equal finite elements, each with a linear twist and a consistent mass matrix.
The coordinate $theta_i$ is the angle, in radians, at station $i$: the right-hand end of element $i$. All are positive
in the same sense.
{% endmacro %}

{% macro equations(w) %}
{% set J, L = w.p.name("J"), w.p.name("L") %}
Every element has the same stiffness and consistent mass matrices,
$ bold(k)_e = ({{ w.p.name("G") }} {{ J }}) / {{ L }} mat(1, -1; -1, 1) quad \ bold(m)_e = ({{ w.p.name("rho") }} {{ J }} {{ L }}) / 6 mat(2, 1; 1, 2) $
{% if w.p.style != "symbols" %}
with the factors ${{ w.of(w.model.springs[0].value, "stiffness") }}$ and ${{ w.of(w.model.mass[0][1], "mass") }}$.
{% endif %}
Add them where elements share a station, and strike out the row and column of each built-in end.
{{ "The disc adds $I$ to the last diagonal entry of $bold(M)$." if w.p.elements("disc") }}
{% endmacro %}
