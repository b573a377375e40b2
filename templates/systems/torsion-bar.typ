{% import "steps/springs.typ" as springs %}
{% set labels = {
  "G": "Shear modulus", "rho": "Density", "J": "Polar second moment of area", "L": "Length of one element",
  "disc": "Moment of inertia of the disc",
} %}
{% set body = "station" %}

{% macro statement(p) %}
A uniform bar in torsion is
{% if p.system.ends == "fixed-fixed" %}
fixed at both ends.
{% else %}
fixed at its left end{{ ", and carries a rigid disc at its free end" if p.elements("disc") else " and free at the other" }}.
{% endif %}
Model it with {{ p.system.givens.elements }} equal finite elements, using linear shape functions and consistent mass matrices.
The coordinate $theta_i$ is the angle of twist, in radians, at station $i$, which is the right-hand end of element $i$. All the angles are positive
in the same sense.
{% endmacro %}

{# The sum of element matrices that have `own` on the diagonal and `coupling` off it. #}
{% macro assembled(w, own, coupling) %}
mat({% for i in w.p.places %}{% for j in w.p.places %}
{{ ([own if i == j else coupling] * w.links_at(w.model.springs, i, j) | length) | join(" + ") or 0 }}{{ "," if not loop.last }}
{% endfor %}{{ ";" if not loop.last }}{% endfor %})
{% endmacro %}

{% macro equations(w) %}
{% set J, L = w.p.name("J"), w.p.name("L") %}
Divide the bar into its elements. Adjacent elements share the angle at their common station.
{{ springs.drawings(w, [w.p.system.taken_apart()]) }}
In terms of the angles at its two ends, every element has the stiffness matrix and the consistent mass matrix
$ bold(k)_e = ({{ w.p.name("G") }} {{ J }}) / {{ L }} mat(1, -1; -1, 1) quad \ bold(m)_e = ({{ w.p.name("rho") }} {{ J }} {{ L }}) / 6 mat(2, 1; 1, 2) $
{% if w.p.style != "symbols" %}
The factors in front of these matrices are ${{ w.of(w.model.springs[0].value, "stiffness") }}$ and ${{ w.of(w.model.mass[0][1], "mass") }}$.
{% endif %}
Assemble the element matrices, adding the entries where two elements share a station. Then delete the row and column of
{{ "each" if w.p.system.ends == "fixed-fixed" else "the" }} fixed end.
$ bold(K) = ({{ w.p.name("G") }} {{ J }}) / {{ L }} {{ assembled(w, 1, -1) }}
  quad \ bold(M){{ '_"bar"' if w.p.elements("disc") }} = ({{ w.p.name("rho") }} {{ J }} {{ L }}) / 6 {{ assembled(w, 2, 1) }} $
{{ "The disc adds its moment of inertia $%s$ to the last diagonal entry of $bold(M)$." % w.p.name("I") if w.p.elements("disc") }}
{% endmacro %}
