{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% import "table.typ" as asked_table %}
{% import "steps/iteration.typ" as iteration %}

{% macro givens(p) %}{{ iteration.start(p) }}{% endmacro %}

{% macro statement(p) %}
Find the highest mode by iterating on the inverse of $bold(D) = bold(A) bold(M)$, where $bold(A)$ is the flexibility matrix.
Step $i$ multiplies $bold(u)_(i - 1)$ by $bold(D)^(-1)$ and normalises the result to give $bold(u)_i$.
Go on until the column repeats.
{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "Dinv" %}
The inverse $bold(D)^(-1)$ of the dynamic matrix
{% elif part.stem == "step" %}
The shape $bold(u)_{{ part.index }}$ after step {{ part.index }}
{% else %}
{{ modes.prompt(p, part) | trim }}, the highest
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}
{{ "bold(D)^(-1)" if part.stem == "Dinv" else "bold(u)_%d" % part.index if part.stem == "step" else modes.symbol(part) }}
{% endmacro %}

{% macro working(w) %}
{% set n = w.p.size %}
{{ matrices.dynamic_matrix(w) }}
$ bold(D) = {{ w.matrix(w.work.dynamic, "squared_time") }} $
== Inverse by the adjugate
{{ matrices.by_adjugate(w, w.work.dynamic, "bold(D)") }}
{{ matrices.result(w, "Dinv") }}
== The same by row operations
{{ matrices.by_rows(w, w.work.dynamic, "bold(D)") }}
{% if w.p.asks("step", "table", "omega", "mode") %}
== Highest mode
Multiply by $bold(D)^(-1)$ and take out the first entry. That factor tends to $omega_{{ n }}^2$.
{{ iteration.cycles(w, w.work.run, "bold(D)^(-1)") }}
{{ asked_table.result(w) }}
{% for i in w.p.indices("step") %}
{{ matrices.result(w, "step" ~ i) }}
{% endfor %}
{{ iteration.frequency(w, n, w.work.run.factor, "sqrt(%s)" % w.n(w.work.run.factor)) }}
{{ matrices.result(w, "mode" ~ n) }}
{{ modes.shapes(w, [n]) }}
{% endif %}
{% endmacro %}
