{% import "statement.typ" as common %}
{% import "steps/matrices.typ" as matrices %}
{% set labels = {"masses": "Masses", "spans": "Spans", "rigidity": "Flexural rigidity", "dampers": "Dampers"} %}

{% macro statement(p) %}
A light, uniform beam is
{{ "built in at its left end and free at the other" if p.system.ends == "cantilever" else "simply supported at both ends" }}.
It carries {{ common.count(p) | lower }} point masses{{ ", with viscous damping to the ground as shown" if p.system.damped }}.
Only bending deforms it. The deflection $x_i$ of mass $m_i$ is measured from equilibrium, positive as the arrows show.
{% endmacro %}

{% macro unit_loads(w) %}
{% set cantilever = w.p.system.ends == "cantilever" %}
{% set rigidity = w.p.name("EI") %}
{% if cantilever %}
Take any two masses, at $u$ and $v$ from the wall, with $u <= v$. By beam theory, a unit load on either deflects the other by
$ a = (u^2 (3 v - u)) / (6 {{ rigidity }}) $
{% else %}
Take any two masses, with the left one $u$ from the left support and the right one $v$ from the right support.
By beam theory, a unit load on either deflects the other by
$ a = (u v (ell^2 - u^2 - v^2)) / (6 {{ rigidity }} ell) quad \ "where" ell = {{ w.of(w.span(0), "length") }} $
{% endif %}
#worked-table(([Coefficient], $u$, $v$, $a$),
{% for i in w.p.places %}
{% for j in w.p.places[i - 1:] %}
  $a_({{ i }} {{ j }}){% if i != j %} = a_({{ j }} {{ i }}){% endif %}$, ${{ w.of(w.span(0, i), "length") }}$,
  ${{ w.of(w.span(0, j) if cantilever else w.span(j), "length") }}$,
  $display({{ w.of(w.model.flexibility[i - 1][j - 1], "flexibility") }})$,
{% endfor %}
{% endfor %}
)
{% endmacro %}

{% macro equations(w) %}
The beam's stiffness is found from its flexibility.
{{ unit_loads(w) }}
$ bold(A) = {{ w.matrix(w.model.flexibility, "flexibility") }} $
The beam pushes back on the masses with the forces $-bold(K) bold(x)$, where $bold(K) = bold(A)^(-1)$.
{% if w.p.style != "symbols" %}
{{ matrices.by_rows(w, w.model.flexibility, "bold(A)") }}
{% endif %}
Newton's second law on each mass then gives the equations of motion.
{% endmacro %}
