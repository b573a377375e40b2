{# The task estimates, where it asks for a refinement of Rayleigh's quotient. #}
{% import "steps/matrices.typ" as matrices %}
{% import "tasks/estimates.typ" as estimates %}
{% set ordinals = {"rayleigh1": "first", "rayleigh2": "second"} %}

{% macro givens(p) %}{{ estimates.givens(p) }}{% endmacro %}

{% macro product(left, right) %}bold({{ left }})^top bold(M) bold({{ right }}){% endmacro %}

{% macro quotient(n) %}
omega_(upright(R) {{ n }})^2 = {{ product("u", "uy"[n - 1]) }} \/ {{ product("uy"[n - 1], "y") }}
{%- endmacro %}

{% macro statement(p) %}
{{ estimates.own_statement(p) | trim }}
To refine Rayleigh's quotient, find the deflection $bold(y) = bold(A) bold(M) bold(u)$ under the inertia loads of
{{ "the trial shape $bold(u)$," if p.elements("start") else "the static deflection $bold(u)$ under loads proportional to the diagonal entries of $bold(M)$," }}
where $bold(A)$ is the flexibility matrix. The first refinement is ${{ quotient(1) }}$, and the second is ${{ quotient(2) }}$.
{% endmacro %}

{% macro prompt(p, part) %}
{{ "The %s refinement $%s$" % (ordinals[part.stem], symbol(p, part)) if part.stem in ordinals else estimates.own_prompt(p, part) }}
{% endmacro %}

{% macro symbol(p, part) %}
{{ "omega_(upright(R) %s)" % part.stem[-1] if part.stem in ordinals else estimates.own_symbol(p, part) }}
{%- endmacro %}

{% macro working(w) %}
{% set p, refined = w.p, w.work.refined %}
{{ estimates.own_working(w) }}
== Refining Rayleigh's quotient
The deflection under the inertia loads of $bold(u)$ is closer to the first mode shape than $bold(u)$ is. Omitting the factor $omega^2$, the
loads and the deflection are
$ bold(M) bold(u) = {{ w.matrix(w.model.mass) }} {{ w.vector(w.work.upper.shape) }} = {{ w.vector(refined.inertia) }} quad \
  bold(y) = bold(A) bold(M) bold(u) = {{ w.vector(refined.deflection) }} $
The first refinement takes the strain energy from the work of those loads, so ${{ quotient(1) }}$.
$ {{ product("u", "u") }} = {{ w.long(refined.kinetic) }} quad \ {{ product("u", "y") }} = {{ w.long(refined.cross) }} $
{{ matrices.result(w, "rayleigh1", "" if p.style == "symbols" else "sqrt((%s) / (%s))" % (w.n(refined.kinetic), w.n(refined.cross))) }}
{% if p.asks("rayleigh2") %}
The second also takes the kinetic energy from $bold(y)$, so ${{ quotient(2) }}$.
$ {{ product("y", "y") }} = {{ w.long(refined.refined_kinetic) }} $
{{ matrices.result(w, "rayleigh2", "" if p.style == "symbols" else "sqrt((%s) / (%s))" % (w.n(refined.cross), w.n(refined.refined_kinetic))) }}
{% endif %}
Each refinement is lower than the quotient before it, and is still an upper bound.
{% endmacro %}
