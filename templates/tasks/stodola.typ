{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% import "steps/headings.typ" as headings %}
{% import "steps/iteration.typ" as iteration %}

{% macro givens(p) %}{{ iteration.start(p, "Assumed shape") }}{% endmacro %}

{% macro statement(p) %}
Use Stodola's method to find the fundamental mode. In cycle $i$, assume the shape $bold(u)_(i - 1)$, calculate the
{{ "displacements" if p.mixed else "rotations" if p.system.rotations[0] else "deflections" }} due to its inertia {{ "load" if p.mixed else p.system.words.force }}s, and normalise them to obtain $bold(u)_i$. Iterate to convergence.
{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "cycle" %}
The shape $bold(u)_{{ part.index }}$ after cycle {{ part.index }}
{% elif part.stem == "convergence" %}
The factor $(omega_1 \/ omega_2)^2$ by which the error is multiplied in each cycle; find $omega_2$ by any method
{% else %}
{{ modes.prompt(p, part) }}
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}
{{ "bold(u)_%d" % part.index if part.stem == "cycle" else modes.symbol(part) if part.index else "(omega_1 / omega_2)^2" }}
{% endmacro %}

{# Blank unless it is given a working and one of its cycles. #}
{% macro table(p, number, w=none, cycle=none) %}
{% set labels = headings.stodola(p).split("|") %}
#{{ "worked" if w else "blank" }}-table(([Cycle {{ number }}], {% for i in p.places %}${{ p.x(i) }}$, {% endfor %}),
{% for row in ("assumed", "inertia_force", "spring_force", "spring_deflection", "calculated", "shape") %}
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
{% set last = w.work.cycles[-1] %}
{{ matrices.properties(w) }}
== Stodola's table
{% set words = w.p.system.words %}
Each column refers to one {{ words.body }} and to the {{ words.spring }} on its support side. That {{ words.spring }} carries the inertia {{ words.force }}s of
all the {{ words.bodies }} beyond it. Its {{ words.stretch }} is that {{ words.force }} divided by its stiffness, and the {{ words.stretch }}s are added from the support outwards.
{{ iteration.tables(w, table) }}
== Fundamental mode
The shape has converged. The sum of the normalised row, divided by the sum of the calculated row, is $omega_1^2$.
$ omega_1^2 = ({{ w.n(w.total(last.shape)) }}) / ({{ w.n(w.total(last.calculated)) }}) \ = {{ w.of(last.root, "squared_frequency") }} $
{{ iteration.frequency(w, 1, last.root, "sqrt(%s)" % w.n(last.root)) }}
{{ modes.period(w, 1) if w.p.asks("period1") }}
{{ matrices.result(w, "mode1") }}
{{ modes.shapes(w, [1]) }}
{{ iteration.convergence(w) }}
{% endmacro %}
