{# The task stodola, where its table finds the deflections from influence coefficients. #}
{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% import "steps/iteration.typ" as iteration %}
{% import "table.typ" as asked_table %}
{% import "tasks/stodola.typ" as stodola %}

{% macro givens(p) %}{{ stodola.givens(p) }}{% endmacro %}

{% macro statement(p) %}
{{ stodola.own_statement(p) | trim }}
Calculate the deflections with the flexibility matrix $bold(A)$, whose influence coefficient $a_(i j)$ is the deflection at
coordinate $i$ under a unit load at coordinate $j$.
{% endmacro %}

{% macro prompt(p, part) %}{{ "The flexibility matrix $bold(A)$" if part.stem == "A" else stodola.own_prompt(p, part) }}{% endmacro %}

{% macro symbol(p, part) %}{{ "bold(A)" if part.stem == "A" else stodola.own_symbol(p, part) }}{% endmacro %}

{# Blank unless it is given a working and one of its cycles. #}
{% macro table(p, number, w=none, cycle=none) %}
{% set words = p.system.words %}
#{{ "worked" if w else "blank" }}-table(([Cycle {{ number }}], {% for i in p.places %}${{ p.x(i) }}$, {% endfor %}),
{% for label, row in (
  ("Assumed " ~ words.stretch, "assumed"),
  ("Inertia %s $\\/ omega^2$" % words.force, "inertia_force"),
  ("Calculated %s $\\/ omega^2$" % words.stretch, "calculated"),
  ("Normalised", "shape"),
) %}
  [{{ label }}], {% if w %}{% for cell in w.cells(cycle[row]) %}${{ cell }}$, {% endfor %}{% else %}{{ "[], " * p.size }}{% endif %}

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
Vibration in the shape $bold(u)$ has the inertia loads $omega^2 bold(M) bold(u)$. Each of them moves every coordinate, so each
calculated deflection is a row of $bold(A)$ times all the loads. In cycle 1, without the factor $omega^2$,
$ bold(M) bold(u)_0 = {{ w.matrix(w.model.mass) }} {{ w.vector(first.assumed) }} = {{ w.vector(first.inertia_force) }} quad \
  bold(A) {{ w.vector(first.inertia_force) }} = {{ w.vector(first.calculated) }} $
{% for number, cycle in w.abridged(w.work.cycles) %}
{% if loop.previtem is defined and number > loop.previtem[0] + 1 %}
Going on in the same way:
{% endif %}
{{ asked_table.result(w) if number == 1 and w.p.table else table(w.p, number, w, cycle) }}
{% endfor %}
{% for i in w.p.indices("cycle") %}
{{ matrices.result(w, "cycle" ~ i) }}
{% endfor %}
== Lowest mode
The deflections now repeat. Any normalised one, over the calculated one, is $omega_1^2$.
$ omega_1^2 = 1 / ({{ w.n(last.calculated[last.shape.index(1)]) }}) \ = {{ w.of(last.root, "squared_frequency") }} $
{{ iteration.frequency(w, 1, last.root, "") }}
{{ matrices.result(w, "mode1") }}
{{ modes.shapes(w, [1]) }}
{% if w.p.asks("convergence") %}
== Convergence
The error is mostly of mode 2, whose share shrinks by $(omega_1 \/ omega_2)^2$ in each cycle. The second root of
$det(bold(K) - omega^2 bold(M)) = 0$ is $omega_2^2 = {{ w.of(w.arithmetic.round(w.work.spectrum.roots[1]), "squared_frequency") }}$.
{{ matrices.result(w, "convergence") }}
{% endif %}
{% endmacro %}
