{% import "steps/matrices.typ" as matrices %}

{% macro givens(p) %}
  ([Static loads], {% for element in p.elements("loads") %}${{ p.equation(element) }}$, {% endfor %}),
{% endmacro %}

{% macro statement(p) %}
{{ "Test" if p.asks("a12") and p.asks("a21") or p.asks("energy12") and p.asks("energy21") else "Use" }}
Maxwell's reciprocal theorem. The loads $F_1$ and $F_2$ act in the positive directions of ${{ p.x(1) }}$ and ${{ p.x(2) }}$.
Each is applied slowly, from zero, and the first stays on while the second is applied.
{% endmacro %}

{% macro prompt(p, part) %}
{% set i, j = part.stem[-2] | int, part.stem[-1] | int %}
{% if part.stem[0] == "a" %}
The deflection ${{ symbol(p, part) }}$ of ${{ p.x(i) }}$ under a unit load at ${{ p.x(j) }}$
{% else %}
The total work ${{ symbol(p, part) }}$ of the two loads, with $F_{{ i }}$ applied first
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}{{ "a" if part.stem[0] == "a" else "W" }}_({{ part.stem[-2:] }}){% endmacro %}

{% macro working(w) %}
{{ matrices.flexibility(w) }}
$ bold(A) = {{ w.matrix(w.work.flexibility, "flexibility") }} $
{{ matrices.result(w, "a11") if w.p.asks("a11") }}
{{ matrices.result(w, "a12") }}
{{ matrices.result(w, "a21") }}
{{ matrices.result(w, "a22") if w.p.asks("a22") }}
{% if w.p.asks("energy12", "energy21") %}
== Work of the loads
A load that grows from zero does half the product of its value and its own deflection. The load that is already on
does the whole product of its value and the further deflection.
{% for i, j in ((1, 2), (2, 1)) %}
$ W_({{ i }}{{ j }}) = 1/2 a_({{ i }}{{ i }}) F_{{ i }}^2 + 1/2 a_({{ j }}{{ j }}) F_{{ j }}^2 \ + a_({{ i }}{{ j }}) F_{{ i }} F_{{ j }}
  {% if w.p.style != "symbols" %}\ = {{ w.terms(w.work.works(i, j)) }}{% endif %} $
{{ matrices.result(w, "energy" ~ i ~ j) }}
{% endfor %}
The strain energy cannot depend on the order of loading, and that is why $a_(12) = a_(21)$.
{% endif %}
{% endmacro %}
