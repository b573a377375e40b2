{% import "steps/matrices.typ" as matrices %}
{% import "statement.typ" as common %}
{% set uses_dampers = true %}

{% macro statement(p) %}
{% if p.size == 1 %}
The flexibility $bold(A)$ is the static deflection ${{ p.x(1) }}$ under a unit load. Each matrix is a single number.
{% else %}
The entry $a_(i j)$ of the flexibility matrix $bold(A)$ is the static deflection of coordinate $i$ under a unit load at
coordinate $j$, in the order {{ common.coordinates(p) }}.
{% endif %}
{% if p.asks("AM", "AC") %}
With it, the free motion obeys
$bold(x) + bold(A) bold(M) dot.double(bold(x)) {{ "+ bold(A) bold(C) dot(bold(x))" if p.system.damped or p.asks("AC") }} = bold(0)$.
{% endif %}
{% endmacro %}

{% macro prompt(p, part) %}
{{ {"A": "The flexibility matrix", "K": "The stiffness matrix"}.get(part.stem, "The product") }} ${{ symbol(p, part) }}$
{% endmacro %}

{% macro symbol(p, part) %}{% for letter in part.stem %}bold({{ letter }}){{ " " if not loop.last }}{% endfor %}{% endmacro %}

{% macro working(w) %}
{{ matrices.flexibility(w) }}
{{ matrices.result(w, "A") }}
{% if w.p.asks("K") %}
== Stiffness
The stiffness matrix is $bold(A)^(-1)$.
{{ matrices.by_adjugate(w, w.work.flexibility, "bold(A)") }}
{{ matrices.result(w, "K") }}
{% endif %}
{% if w.p.asks("AM", "AC") %}
== Motion in terms of the flexibility
The deflection is that caused by the inertia forces $-bold(M) dot.double(bold(x))$
{{- " and the damping forces $-bold(C) dot(bold(x))$" if w.p.system.damped }}.
{% if w.p.asks("AM") %}
$ bold(M) = {{ w.matrix(w.model.mass, "mass") }} $
{{ matrices.result(w, "AM") }}
{% endif %}
{% if w.p.asks("AC") %}
$ bold(C) = {{ w.matrix(w.model.damping, "damping") }} $
{{ matrices.result(w, "AC") }}
{% endif %}
{% endif %}
{% endmacro %}
