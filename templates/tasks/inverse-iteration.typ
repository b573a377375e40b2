{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% import "steps/iteration.typ" as iteration %}

{% macro givens(p) %}{{ iteration.start(p) }}{% endmacro %}

{% macro statement(p) %}
Find the highest mode by matrix iteration on the inverse of $bold(D) = bold(A) bold(M)$, where $bold(A)$ is the flexibility matrix.
In step $i$, premultiply $bold(u)_(i - 1)$ by $bold(D)^(-1)$ and normalise the result to obtain $bold(u)_i$.
Iterate to convergence.
{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "Dinv" %}
The inverse $bold(D)^(-1)$ of the dynamic matrix
{% elif part.stem == "step" %}
The vector $bold(u)_{{ part.index }}$ after step {{ part.index }}
{% else %}
The {{ "highest natural frequency" if part.stem == "omega" else "shape of the highest mode," }} ${{ modes.symbol(part) }}$
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}
{{ "bold(D)^(-1)" if part.stem == "Dinv" else "bold(u)_%d" % part.index if part.stem == "step" else modes.symbol(part) }}
{% endmacro %}

{% macro working(w) %}
{% set n = w.p.size %}
{{ matrices.dynamic_matrix(w) }}
{% if w.first_showing("value of D") %}
$ bold(D) = {{ w.matrix(w.work.dynamic, "squared_time") }} $
{% endif %}
== Inverse by the adjugate
{{ matrices.by_adjugate(w, w.work.dynamic, "bold(D)") }}
{{ matrices.result(w, "Dinv") }}
== Alternative: inverse by row operations
{{ matrices.by_rows(w, w.work.dynamic, "bold(D)") }}
As a check, $bold(D)^(-1) = bold(M)^(-1) bold(K)$, which is the shorter way where $bold(K)$ is known.
{% if w.p.asks("step", "table", "omega", "mode") %}
== Highest mode
Premultiply by $bold(D)^(-1)$ and normalise on the first entry. The normalising factor converges to $omega_{{ n }}^2$.
{{ iteration.asked_cycles(w, w.work.run, "bold(D)^(-1)") }}
{{ iteration.frequency(w, n, w.work.run.factor, "sqrt(%s)" % w.n(w.work.run.factor)) }}
{{ modes.period(w, n) if w.p.asks("period" ~ n) }}
{{ matrices.result(w, "mode" ~ n) }}
{{ modes.shapes(w, [n]) }}
{% endif %}
{% endmacro %}
