{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% import "table.typ" as asked_table %}
{% import "steps/iteration.typ" as iteration %}

{% macro givens(p) %}{{ iteration.start(p, "First assumed shape") }}{% endmacro %}

{% macro statement(p) %}
Use Stodola's method for the lowest mode. Cycle $i$ assumes the deflections $bold(u)_(i - 1)$ and calculates those that
their inertia forces cause; normalised, these are $bold(u)_i$. Go on until they repeat.
{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "cycle" %}
The shape $bold(u)_{{ part.index }}$ after cycle {{ part.index }}
{% elif part.stem == "convergence" %}
The factor $(omega_1 \/ omega_2)^2$ by which the error shrinks in each cycle; find $omega_2$ by any method
{% else %}
{{ modes.prompt(p, part) }}
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}
{{ "bold(u)_%d" % part.index if part.stem == "cycle" else modes.symbol(part) if part.index else "(omega_1 / omega_2)^2" }}
{% endmacro %}

{# Blank unless it is given a working and one of its cycles. #}
{% macro table(p, number, w=none, cycle=none) %}
{% set load = "torque" if p.system.rotations[0] else "force" %}
#{{ "worked" if w else "blank" }}-table(([Cycle {{ number }}], {% for i in p.places %}${{ p.x(i) }}$, {% endfor %}),
{% for label, row in (
  ("Assumed deflection", "assumed"),
  ("Inertia %s $\\/ omega^2$" % load, "inertia_force"),
  ("Spring %s $\\/ omega^2$" % load, "spring_force"),
  ("Spring deflection $\\/ omega^2$", "spring_deflection"),
  ("Calculated deflection $\\/ omega^2$", "calculated"),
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
{% set last = w.work.cycles[-1] %}
{{ matrices.properties(w) }}
== Stodola's table
Each column belongs to one coordinate and to the spring that holds it, on the side of the support. That spring carries the
inertia loads of everything beyond it. The spring deflections then add up from the support outwards.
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
The deflections now repeat. The sum of the normalised ones, over the sum of the calculated ones, is $omega_1^2$.
$ omega_1^2 = ({{ w.n(w.total(last.shape)) }}) / ({{ w.n(w.total(last.calculated)) }}) \ = {{ w.of(last.root, "squared_frequency") }} $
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
