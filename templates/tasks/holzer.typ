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
{{- " at the free end" if line.near_spring is none and line.fixed_far_end }} with ${{ p.x(line.numbers[0]) }} = 1$.
{% if line.fixed_far_end %}
The residual $R$ is the {{ "angle" if p.system.rotations[0] else "displacement" }} that the table gives at the
{{ "support" if line.near_spring is none else "far support" }}.
{% else %}
The residual $R$ is the total inertia {{ load }}, $sum {{ system.mass | default("m") }}_i omega^2 {{ "theta" if p.system.rotations[0] else "x" }}_i$.
{% endif %}
It vanishes at a natural frequency. {{ modes.numbering(p) if p.asks("omega", "mode") }}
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

{% macro symbol(p, part) %}{{ modes.symbol(part) if part.index else "R" if part.stem == "residual" else "bold(x)" }}{% endmacro %}

{# Blank unless it is given a working and one of its tables. #}
{% macro table(p, w=none, worked=none) %}
{% import "systems/" ~ p.system.name ~ ".typ" as system %}
{% set m, k, x = system.mass | default("m"), system.spring | default("k"), "theta" if p.system.rotations[0] else "x" %}
{% set line = p.key.line %}
#{{ "worked" if w else "blank" }}-table(
  ([{{ system.body | default("mass") | capitalize }}], ${{ m }}$, ${{ m }} omega^2$, ${{ x }}$, ${{ m }} {{ x }} omega^2$, [Sum], ${{ k }}$, [Sum $\/ {{ k }}$]),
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

{% macro working(w) %}
{% set p, line = w.p, w.work.line %}
{{ matrices.properties(w) }}
== Holzer's table at ${{ p.equation(p.elements("trial")[0], "omega") }}$
The sum of the inertia loads so far is what the next spring carries. Take its stretch from the amplitude to get the
next amplitude.
{{ "The sum starts with the pull of the first support's spring." if line.near_spring is not none }}
{% if p.table %}
In the order of the rows, the stiffnesses $k$ are
{% for k in line.springs if k is not none %}${{ w.n(k) }}${{ "" if loop.last else " and " if loop.revindex == 2 else ", " }}{% endfor %}
{%- if line.near_spring is not none %}, and $k_s = {{ w.n(line.near_spring) }}${% endif %}.
{{ asked_table.result(w) }}
{% if line.fixed_far_end and p.asks("residual") %}
The last amplitude less the last $Sigma \/ k$ is the residual.
{% endif %}
{% else %}
{{ table(p, w, w.work.table) }}
{% endif %}
{{ matrices.result(w, "amplitudes") }}
{{ matrices.result(w, "residual") }}
{% set wanted = p.indices("omega", "mode") %}
{% if wanted %}
{% set plot = w.graphs.residual(wanted[-1], modes.frequency_axis(w), "Residual") %}
== Natural frequencies
Repeat the table at other frequencies, and see where the residual changes sign.
#plot({{ p.quoted(plot.svg) }}, {{ plot.width }}pt,
  "The residual against the frequency. Rings mark where it crosses zero, and a dot marks the trial frequency.")
{% for i in wanted %}
== Mode {{ i }}
{% if not p.key.spectrum.roots[i - 1] %}
At $omega = 0$ there are no inertia loads, and the system moves as a rigid body.
{{ matrices.result(w, "omega" ~ i) }}
{% else %}
{% set root = w.work.search(i) %}
The residual is ${{ w.residual(root.below) }}$ at $omega = {{ w.n(root.below.omega) }}$, and ${{ w.residual(root.above) }}$ at
$omega = {{ w.n(root.above.omega) }}$. A straight line between the two crosses zero at
{% if not w.arithmetic.rounds %}
${{ w.n(root.table.omega) }}$, and closer trials lead to
{% endif %}
{{ matrices.result(w, "omega" ~ i) }}
The table at this frequency gives the mode.
{{ table(p, w, w.work.table_at(w.work.omega(i))) }}
{% endif %}
{{ matrices.result(w, "mode" ~ i) }}
{% endfor %}
{{ modes.shapes(w, wanted) }}
{% endif %}
{% endmacro %}
