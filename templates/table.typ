{# The part `table`: what goes in it, and its grid when blank, to be typed into, and worked. #}

{% macro prompt(p) %}
The table {{ {"holzer": "at the trial frequency", "stodola": "of cycle 1"}.get(p.task.split("-")[0], "of steps 1 and 2") }}:
{{ p.table.rows | length }} rows of {{ p.table.columns | length }} numbers
{%- endmacro %}

{% macro instructions(p) %}
{% set words = p.system.words %}
{% if p.task == "holzer" %}
{% set line = p.key.line %}
{% set m, x = words.m, "theta" if p.system.rotations[0] else "x" %}
The table has a row for each {{ words.body }}, in the order {{ line.numbers | join(", ") }}. Its columns are
${{ m }} omega^2$; the amplitude ${{ x }}$; their product ${{ m }} omega^2 {{ x }}$; the running sum $Sigma$ of those products; and
$Sigma \/ k$, where $k$ is the stiffness that leads on to the next {{ words.body }}{{ " or the support" if line.fixed_far_end }}.
Take $Sigma \/ k$ from ${{ x }}$ to get the next ${{ x }}$.
{% if line.near_spring is not none %}
In the first row, $Sigma = {{ m }} omega^2 {{ x }} - k_s$, where $k_s$ is the stiffness between {{ words.body }} {{ line.numbers[0] }} and its support.
{% endif %}
{% if p.table.unused %}
The last row has no $Sigma \/ k$.
{% endif %}
{% else %}
The table starts from $bold(u)_0$ as it is given, and has a column for each {{ words.body }}. Its rows are
{% if p.task == "stodola-flexibility" %}
the assumed {{ words.stretch }} $bold(u)_0$ itself; the inertia {{ words.force }} $bold(M) bold(u)_0$; the {{ words.stretch }} that those cause, by the
influence coefficients, $bold(A) bold(M) bold(u)_0$; and that {{ words.stretch }} normalised, $bold(u)_1$. Leave the factor $omega^2$ out.
{% elif p.task == "stodola" %}
the inertia {{ words.force }} ${{ words.m }} u_0$; the {{ words.force }} in the {{ words.spring }} that holds that {{ words.body }} on the side of
the support; the {{ words.stretch }} of that {{ words.spring }}; the total {{ words.stretch }} from the support; and that total normalised,
$bold(u)_1$. Leave the factor $omega^2$ out.
{% else %}
{% set matrix = "bold(D)^(-1)" if p.task == "inverse-iteration" else "bold(D)" %}
${{ matrix }} bold(u)_0$, with no factor taken out; $bold(u)_1$; ${{ matrix }} bold(u)_1$; and $bold(u)_2$.
{% endif %}
To normalise, divide by the first, the last or the largest entry{{ ", by the same rule in both steps" if not p.task.startswith("stodola") }}.
{% endif %}
{% if p.style == "multiples" %}
The cells are bare numbers: in the table, take
{% for printed in p.symbols.values() %}${{ printed }}${{ "" if loop.last else " and " if loop.revindex == 2 else ", " }}{% endfor %} as 1.
{% else %}
The cells are bare numbers, from work in {{ "kilograms, newtons, metres" if p.units == "SI" else "pounds of force, inches" }}
{{- ", radians" if true in p.system.rotations }} and seconds.
{% endif %}
{% endmacro %}

{# Blank unless it is given `cells`, as mathematics. #}
{% macro grid(p, cells=none) %}
#{{ "worked" if cells else "blank" }}-table(([{{ "" if cells else "(%s)" % p.letter(p.table_part) }}], {% for heading in p.table.columns %}{{ p.quoted(heading) }}, {% endfor %}),
{% for heading in p.table.rows %}
  {% set i = loop.index0 %}
  [#{{ p.quoted(heading) }}], {% for _ in p.table.columns %}[{{ "--" if (i, loop.index0) in p.table.unused else "$%s$" % cells[i][loop.index0] if cells }}], {% endfor %}

{% endfor %}
)
{% endmacro %}

{% macro result(w) %}
{% if w.p.table and w.first_showing("table") %}
#block(sticky: true, result("{{ w.p.letter(w.p.table_part) }}", $ "{{ prompt(w.p).split(":")[0] }}:" $))
{{ grid(w.p, w.table_cells) }}
{% endif %}
{% endmacro %}

{# The question `q` on the HTML sheet. sheet.js reads the boxes in `cells` row by row, so an unused cell has a hidden one. #}
{% macro boxes(p, q) %}
{% set id = "part-%d-%s" % (p.number, q.letter) %}
#tag("div", class: "part", data-problem: {{ p.id }}, data-part: "{{ q.part.name }}", {
  tag("p", id: "{{ id }}", [({{ q.letter }}) {{ caller() | trim }}])
  tag("div", class: "cells headed", role: "group", aria-labelledby: "{{ id }}", data-columns: "{{ p.table.columns | length }}", tag("table",
    tag("tr", tag("td"), {% for heading in p.table.columns %}tag("th", scope: "col", {{ p.quoted(heading) }}), {% endfor %}),
  {% for row in p.table.rows %}
    {% set i = loop.index0 %}
    tag("tr", tag("th", scope: "row", {{ p.quoted(row) }}),
    {% for column in p.table.columns %}
      {% if (i, loop.index0) in p.table.unused %}
      tag("td", class: "unused", data-heading: {{ p.quoted(column) }}, [not used], tag("input", type: "hidden")),
      {% else %}
      tag("td", data-heading: {{ p.quoted(column) }}, answer-box(aria-label: {{ p.quoted(row ~ ", " ~ column) }}, enterkeyhint: "next")),
      {% endif %}
    {% endfor %}
    ),
  {% endfor %}
  ))
  tag("label", class: "or", [or type it whole], answer-box(class: "whole", aria-describedby: "{{ id }}-example"))
  tag("p", class: "example", id: "{{ id }}-example", [Typed row by row, like #raw({{ q.example }})])
})
{% endmacro %}
