{% import "steps/headings.typ" as headings %}
{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% import "table.typ" as asked_table %}

{% macro givens(p) %}
  ([Trial frequency], ${{ p.equation(p.elements("trial")[0], "omega") }}$),
{% endmacro %}

{% macro statement(p) %}
{% import "systems/" ~ p.system.name ~ ".typ" as system %}
{% set line = p.key.line %}
{% set load = "torque" if p.system.rotations[0] else "force" %}
Use Holzer's method. Start the table
{{- " at the free end" if line.near_spring is none and line.fixed_far_end }} with ${{ p.x(line.numbers[0]) }} = 1${{ "~#%s;" % p.unit_of("displacement") if p.unit_of("displacement") }}.
{% if line.fixed_far_end %}
The residual $R$ is the {{ "rotation" if p.system.rotations[0] else "displacement" }} calculated at the
{{ "support" if line.near_spring is none else "far support" }}.
{% else %}
The residual $R$ is the total inertia {{ load }}, $sum {{ system.mass | default("m") }}_i omega^2 {{ "theta" if p.system.rotations[0] else "x" }}_i$.
{% endif %}
It is zero at a natural frequency. {{ modes.numbering(p) if p.asks("omega", "mode") }}
{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "amplitudes" %}
The amplitudes at the trial frequency, in the order ${{ p.coordinates | join(", ") }}$
{% elif part.stem == "residual" %}
The residual $R$ at the trial frequency, with its sign
{% else %}
{{ modes.prompt(p, part) }}
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}{{ modes.symbol(part) if part.index else "R" if part.stem == "residual" else "bold(theta)" if p.system.rotations[0] else "bold(x)" }}{% endmacro %}

{# Blank unless it is given a working and one of its tables. #}
{% macro table(p, w=none, worked=none) %}
{% import "systems/" ~ p.system.name ~ ".typ" as system %}
{% set m, k = system.mass | default("m"), system.spring | default("k") %}
{% set line = p.key.line %}
#{{ "worked" if w else "blank" }}-table(
  ([{{ system.body | default("mass") | capitalize }}], {% for heading in headings.holzer(p, m, k).split("|") %}[{{ heading if w else heading | replace(" (#", " \\ (#") }}], {% endfor %}),
{% if line.near_spring is not none %}
  [Support], [], [], $0$, [],
  {% if w %}${{ w.n(-w.work.line.near_spring) }}$, ${{ w.n(w.work.line.near_spring) }}$, $-1$,{% else %}[], [], [],{% endif %}

{% endif %}
{% for number in line.numbers %}
  [{{ number }}],
  {% if w %}{% for cell in w.holzer_cells(worked)[loop.index0] %}[{% if cell %}${{ cell }}${% endif %}], {% endfor %}{% else %}{{ "[], " * 7 }}{% endif %}

{% endfor %}
{% if line.fixed_far_end %}
  [Support], [], [], [{% if w %}${{ w.residual(worked) }}${% endif %}], [], [], [], [],
{% endif %}
)
{% endmacro %}

{% macro blank_tables(p) %}
{% for _ in range(2 if p.table else 3) %}
#block(sticky: true)[Table at {{ "another frequency, " if p.table }}$omega =$]
{{ table(p) }}
{% endfor %}
{% endmacro %}

{# One row for each of the worked tables. #}
{% macro trials(w, tables) %}
{% set p = w.p %}
#worked-table(([$omega${{ headings.unit(p, "frequency") }}], {% for i in w.work.line.numbers %}[${{ p.x(i) }}${{ headings.unit(p, "displacement") }}], {% endfor %}
  [$R${{ headings.unit(p, "displacement" if w.work.line.fixed_far_end else "force") }}]),
{% for worked in tables %}
  ${{ w.n(worked.omega) }}$, {% for cell in w.cells(worked.rows | map(attribute="x") | list) %}${{ cell }}$, {% endfor %}${{ w.residual(worked) }}$,
{% endfor %}
)
{% endmacro %}

{% macro interpolation(w, root) %}
{% set low, high, first, second = w.n(root.below.omega), w.n(root.above.omega), w.n(root.below.residual | abs), w.n(root.above.residual | abs) %}
{{ low }} + ({{ high }} - {{ low }}) times ({{ first }}) / ({{ first }} {{ "+" if root.below.residual * root.above.residual <= 0 else "-" }} {{ second }})
{%- endmacro %}

{% macro frequency(w, i) %}
{% set search = w.work.narrowed(i) %}
{% set root, omega = search.root, w.work.omega(i) %}
*Mode {{ i }}.*
{% if not (root.below.residual and root.above.residual) and not search.closer %}
The residual is zero at one of the trial frequencies.
{{ matrices.result(w, "omega" ~ i) }}
{% else %}
The residual changes sign between $omega = {{ w.n(search.bracket[0].omega) }}$ and ${{ w.n(search.bracket[1].omega) }}$.
{% if search.closer %}
Narrow this interval with further trials.
{{ trials(w, search.closer) }}
{% endif %}
Interpolate linearly between ${{ w.n(root.below.omega) }}$ and ${{ w.n(root.above.omega) }}$:
{% if root.table.omega == omega %}
{{ matrices.result(w, "omega" ~ i, interpolation(w, root)) }}
{% else %}
{% set last = w.work.search(i) %}
$ omega approx {{ interpolation(w, root) }} \ = {{ w.n(root.table.omega) }} $
{% if w.arithmetic.rounds and last.table.omega == omega and last.above.omega > 1.001 * last.below.omega %}
Repeat with a trial on each side of this estimate.
{{ trials(w, (last.below, last.above)) }}
{{ matrices.result(w, "omega" ~ i, interpolation(w, last)) }}
{% else %}
Closer trials converge to
{{ matrices.result(w, "omega" ~ i) }}
{% endif %}
{% endif %}
{% endif %}
{% endmacro %}

{% macro working(w) %}
{% set p, line, words = w.p, w.work.line, w.p.system.words %}
{% set start = "%s = 1" % p.x(line.numbers[0]) ~ (" %s" % p.unit_of("displacement") if p.unit_of("displacement") else "") %}
{{ matrices.properties(w) }}
== Holzer's table at ${{ p.equation(p.elements("trial")[0], "omega") }}$
Start with ${{ start }}$. Each {{ words.spring }} carries the sum of the inertia {{ words.force }}s up to that point. Dividing this sum by
the stiffness gives the {{ words.stretch }}, which is subtracted from the amplitude to give the next amplitude.
{{ "The sum starts with the reaction %s at the first support." % words.force if line.near_spring is not none }}
{% if p.table %}
In the order of the rows, the stiffnesses $k$ are
{% for k in line.springs if k is not none %}${{ w.of(k, "stiffness") }}${{ "" if loop.last else " and " if loop.revindex == 2 else ", " }}{% endfor %}
{%- if line.near_spring is not none %}, and $k_s = {{ w.of(line.near_spring, "stiffness") }}${% endif %}.
{{ asked_table.result(w) }}
{% else %}
{{ table(p, w, w.work.table) }}
{% endif %}
{{ matrices.result(w, "amplitudes") }}
{% if line.fixed_far_end %}
{% set last = w.holzer_cells(w.work.table)[-1] %}
The residual is the last amplitude minus the last {{ words.stretch }}.
{{ matrices.result(w, "residual", "%s - %s" % (last[2], "(%s)" % last[-1] if last[-1].startswith("-") else last[-1])) }}
{% else %}
The residual is the last running total.
{{ matrices.result(w, "residual") }}
{% endif %}
{% set wanted = p.indices("omega", "mode") %}
{% if wanted %}
== Natural frequencies
{% if p.key.spectrum.roots[wanted[-1] - 1] %}
{% set residual = "Residual " ~ (words.force if not line.fixed_far_end else "rotation" if p.system.rotations[0] else "displacement") %}
{% set up = w.graphs.axis(residual, "displacement" if line.fixed_far_end else "force" if p.style == "numbers" else "stiffness") %}
{% set plot = w.graphs.residual(wanted[-1], modes.frequency_axis(w), up if p.style == "numbers" or not line.fixed_far_end else "Residual R / " ~ w.graphs.names[line.numbers[0] - 1]) %}
Repeat the table at round frequencies on either side of the given one. Each change of sign of the residual brackets a natural frequency.
{{ trials(w, w.work.trials(wanted[-1])) }}
In the plot, a red ring marks a natural frequency, and the dot marks the given trial.
#plot({{ p.quoted(plot.svg) }}, {{ plot.width }}pt,
  "The residual against the frequency. Circles mark the natural frequencies, and a dot marks the trial frequency.")
{% endif %}
{% for i in wanted %}
{% if p.key.spectrum.roots[i - 1] %}
{{ frequency(w, i) }}
{% else %}
*Mode {{ i }}.* At $omega = 0$ there are no inertia {{ words.force }}s and the residual is zero: the system moves as a rigid body.
{{ matrices.result(w, "omega" ~ i) }}
{% endif %}
{{ modes.period(w, i) if p.asks("period" ~ i) }}
{% endfor %}
{% for i in p.indices("mode") %}
{% if loop.first %}
== Mode shapes
{% endif %}
{% if p.key.spectrum.roots[i - 1] %}
The amplitudes in the table at $omega_{{ i }} = {{ w.of(w.work.omega(i), "frequency") }}$ give the {{ modes.ordinal(p, i) }}mode shape.
{{ table(p, w, w.work.table_at(w.work.omega(i))) }}
{% else %}
In the rigid-body mode, all the amplitudes are equal.
{% endif %}
{{ matrices.result(w, "mode" ~ i) }}
{% endfor %}
{{ modes.shapes(w, p.indices("mode")) }}
{% endif %}
{% endmacro %}
