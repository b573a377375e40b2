{% import "statement.typ" as common %}
{% import "steps/matrices.typ" as matrices %}
{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Mass", "spans": "Length", "rigidity": "Flexural rigidity", "dampers": "Damping coefficient"} %}

{% macro statement(p) %}
A uniform {{ "cantilever" if p.system.ends == "cantilever" else "simply supported" }} beam
carries {{ common.count(p) | lower }} point masses{{ ", with viscous damping to the ground" if p.system.damped }}, as shown.
Neglect the mass of the beam and its shear deformation.
The deflection $x_i$ of mass $m_i$ is measured from the static equilibrium position, positive downwards.
{% endmacro %}

{% macro unit_loads(w) %}
{% set cantilever = w.p.system.ends == "cantilever" %}
{% set rigidity = w.p.name("EI") %}
{% if w.first_showing("unit loads") %}
Apply a unit load at each mass in turn. The influence coefficient $a_(i j)$ is the deflection at mass $i$ due to the load at mass $j$.
{{ springs.drawings(w, w.p.system.unit_load_cases()) }}
{% if cantilever %}
Let the two masses be at distances $u$ and $v$ from the fixed end, with $u <= v$. From the deflection curve of a cantilever,
$ a_(i j) = (u^2 (3 v - u)) / (6 {{ rigidity }}) $
{% else %}
Let $u$ be the distance from the left support to the left-hand mass of the two, and $v$ the distance from the right support
to the right-hand mass. From the deflection curve of a simply supported beam,
$ a_(i j) = (u v (ell^2 - u^2 - v^2)) / (6 {{ rigidity }} ell) quad \ "where" ell = {{ w.of(w.span(0), "length") }} $
{% endif %}
#worked-table(([Coefficient], $u$, $v$, [Value]),
{% for i in w.p.places %}
{% for j in w.p.places[i - 1:] %}
  $a_({{ i }} {{ j }}){% if i != j %} = a_({{ j }} {{ i }}){% endif %}$, ${{ w.of(w.span(0, i), "length") }}$,
  ${{ w.of(w.span(0, j) if cantilever else w.span(j), "length") }}$,
  $display({{ w.of(w.model.flexibility[i - 1][j - 1], "flexibility") }})$,
{% endfor %}
{% endfor %}
)
{% else %}
The influence coefficients were found above.
{% endif %}
{% endmacro %}

{% macro equations(w) %}
For a beam it is easier to find the flexibility matrix first, and then to invert it.
{{ unit_loads(w) }}
$ bold(A) = {{ w.matrix(w.model.flexibility, "flexibility") }} $
The beam exerts on the masses the restoring forces $-bold(K) bold(x)$, where $bold(K) = bold(A)^(-1)$.
{% if w.p.style != "symbols" %}
{{ matrices.by_rows(w, w.model.flexibility, "bold(A)") }}
{% endif %}
Newton's second law for each mass then gives the equations of motion, with the masses on the diagonal of $bold(M)$
{{- " and the damping coefficients on the diagonal of $bold(C)$" if w.p.system.damped }}.
{% endmacro %}
