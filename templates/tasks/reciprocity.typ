{% import "steps/matrices.typ" as matrices %}

{% macro givens(p) %}
  ([Static loads], {% for element in p.elements("loads") %}${{ p.equation(element) }}$, {% endfor %}),
{% endmacro %}

{% macro statement(p) %}
{{ "Verify" if p.asks("a12") and p.asks("a21") or p.asks("energy12") and p.asks("energy21") else "Use" }}
Maxwell's reciprocal theorem. The static loads $F_1$ and $F_2$ act in the positive directions of ${{ p.x(1) }}$ and ${{ p.x(2) }}$.
They are applied one after the other. Each increases gradually from zero, and the first remains constant while the second is applied.
{% endmacro %}

{% macro prompt(p, part) %}
{% set i, j = part.stem[-2] | int, part.stem[-1] | int %}
{% if part.stem[0] == "a" %}
The influence coefficient ${{ symbol(p, part) }}$: the {{ "rotation" if p.system.rotations[i - 1] else "displacement" }} ${{ p.x(i) }}$ due to a unit
{{ "torque" if p.system.rotations[j - 1] else "force" }} at ${{ p.x(j) }}$
{% else %}
The total work ${{ symbol(p, part) }}$ done by the two loads when $F_{{ i }}$ is applied first
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}{{ "a" if part.stem[0] == "a" else "W" }}_({{ part.stem[-2:] }}){% endmacro %}

{% macro working(w) %}
{{ matrices.flexibility(w) }}
{{ matrices.known(w, "A") }}
{% set asked = w.p.parts | map(attribute="name") | list %}
{% for name in asked if name in ("a11", "a12", "a21", "a22") %}
{{ matrices.result(w, name) }}
{% endfor %}
By Maxwell's theorem $a_(12) = a_(21)$, so $bold(A)$ is symmetric.
{% if w.p.asks("energy12", "energy21") %}
== Work done by the loads
A load $F_i$ that increases gradually from zero moves through $a_(i i) F_i$ and does the work $1/2 a_(i i) F_i^2$. When $F_j$ is then
applied, $F_i$ stays constant and moves through a further $a_(i j) F_j$, so it does the additional work $a_(i j) F_i F_j$.
{% for name in (asked + ["energy12", "energy21"]) | unique if name in ("energy12", "energy21") %}
{% set i, j = name[-2] | int, name[-1] | int %}
$ W_({{ i }}{{ j }}) = 1/2 a_({{ i }}{{ i }}) F_{{ i }}^2 + 1/2 a_({{ j }}{{ j }}) F_{{ j }}^2 \ + a_({{ i }}{{ j }}) F_{{ i }} F_{{ j }}
  {% if w.p.style != "symbols" %}\ = {{ w.terms(w.work.works(i, j)) }}{% endif %} $
{{ matrices.result(w, name) }}
{% endfor %}
As a check, $W_(12) = W_(21)$: the work is stored as strain energy, which does not depend on the order of loading.
{% endif %}
{% endmacro %}
