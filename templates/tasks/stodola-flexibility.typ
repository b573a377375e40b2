{# The task stodola, where its table finds the deflections from influence coefficients. #}
{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% import "steps/iteration.typ" as iteration %}
{% import "steps/headings.typ" as headings %}
{% import "tasks/stodola.typ" as stodola %}

{% macro givens(p) %}{{ stodola.givens(p) }}{% endmacro %}

{% macro statement(p) %}
{{ stodola.own_statement(p) | trim }}
Use the flexibility matrix $bold(A)$, whose influence coefficient $a_(i j)$ is the displacement at
coordinate $i$ due to a unit load at coordinate $j$.
{% endmacro %}

{% macro prompt(p, part) %}{{ "The flexibility matrix $bold(A)$" if part.stem == "A" else stodola.own_prompt(p, part) }}{% endmacro %}

{% macro symbol(p, part) %}{{ "bold(A)" if part.stem == "A" else stodola.own_symbol(p, part) }}{% endmacro %}

{# Blank unless it is given a working and one of its cycles. #}
{% macro table(p, number, w=none, cycle=none) %}
{% set labels = headings.stodola(p, by_springs=false).split("|") %}
#{{ "worked" if w else "blank" }}-table(([Cycle {{ number }}], {% for i in p.places %}${{ p.x(i) }}$, {% endfor %}),
{% for row in ("assumed", "inertia_force", "calculated", "shape") %}
  [{{ labels[loop.index0] }}], {% if w %}{% for cell in w.cells(cycle[row]) %}${{ cell }}$, {% endfor %}{% else %}{{ "[], " * p.size }}{% endif %}

{% endfor %}
)
{% endmacro %}

{% macro blank_tables(p) %}
{% for number in range(2 if p.table else 1, (p.indices("cycle") + [3]) | max + 1) %}
{{ table(p, number) }}
{% endfor %}
{% endmacro %}

{% macro working(w) %}
{% set first, last = w.work.cycles[0], w.work.cycles[-1] %}
{{ matrices.flexibility(w) }}
{{ matrices.result(w, "A") }}
== Stodola's table
The inertia loads for the shape $bold(u)$ are $omega^2 bold(M) bold(u)$. Each load displaces every coordinate, so each
calculated value is a row of $bold(A)$ times the vector of loads. In cycle 1, omitting the factor $omega^2$,
$ bold(M) bold(u)_0 = {{ w.matrix(w.model.mass) }} {{ w.vector(first.assumed) }} = {{ w.vector(first.inertia_force) }} quad \
  bold(A) {{ w.vector(first.inertia_force) }} = {{ w.vector(first.calculated) }} $
{{ iteration.tables(w, table) }}
== Fundamental mode
The shape has converged. Any normalised entry, divided by the calculated one, is $omega_1^2$.
$ omega_1^2 = 1 / ({{ w.n(last.calculated[last.shape.index(1)]) }}) \ = {{ w.of(last.root, "squared_frequency") }} $
{{ iteration.frequency(w, 1, last.root, "sqrt(%s)" % w.n(last.root)) }}
{{ modes.period(w, 1) if w.p.asks("period1") }}
{{ matrices.result(w, "mode1") }}
{{ modes.shapes(w, [1]) }}
{{ iteration.convergence(w) }}
{% endmacro %}
