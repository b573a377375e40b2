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
${{ m }} omega^2$; the amplitude ${{ x }}$; the inertia {{ words.force }} ${{ m }} omega^2 {{ x }}$; the running total
$Sigma = sum {{ m }} omega^2 {{ x }}{{ " - k_s %s_%d" % (x, line.numbers[0]) if line.near_spring is not none }}$; and
the {{ words.stretch }} $Sigma \/ k$, where $k$ is the stiffness between that {{ words.body }} and the next{{ " (or the support)" if line.fixed_far_end }}.
Subtract the {{ words.stretch }} from ${{ x }}$ to get the next amplitude.
{% if line.near_spring is not none %}
Here $k_s$ is the stiffness between {{ words.body }} {{ line.numbers[0] }} and its support, whose reaction is in every total.
{% endif %}
{% if p.table.unused %}
The last row has no $Sigma \/ k$.
{% endif %}
{% else %}
The table starts from $bold(u)_0$ as given, and has a column for each {{ words.body }}. Its rows are
{% if p.task == "stodola-flexibility" %}
the assumed {{ words.stretch }} $bold(u)_0$; the inertia {{ words.force }} $bold(M) bold(u)_0$; the calculated {{ words.stretch }}
$bold(A) bold(M) bold(u)_0$; and the normalised {{ words.stretch }} $bold(u)_1$. Omit the factor $omega^2$.
{% elif p.task == "stodola" %}
the inertia {{ words.force }} ${{ words.m }} u_0$; the {{ words.force }} in the {{ words.spring }} on the support side of that {{ words.body }};
the {{ words.stretch }} of that {{ words.spring }}; the calculated {{ words.stretch }}, which is the sum of those on the path from the support to that {{ words.body }}; and the normalised {{ words.stretch }}
$bold(u)_1$. Omit the factor $omega^2$.
{% else %}
{% set matrix = "bold(D)^(-1)" if p.task == "inverse-iteration" else "bold(D)" %}
${{ matrix }} bold(u)_0$, before normalising; $bold(u)_1$; ${{ matrix }} bold(u)_1$; and $bold(u)_2$.
{% endif %}
To normalise, divide by the first, the last or the largest entry{{ ", by the same rule in both steps" if not p.task.startswith("stodola") }}.
{% endif %}
{% if p.style == "multiples" %}
Enter numbers only: in the table, set
{% for printed in p.symbols.values() %}${{ printed }}${{ "" if loop.last else " and " if loop.revindex == 2 else ", " }}{% endfor %} to 1.
{% else %}
Enter numbers only, working in {{ "kilograms, newtons, metres" if p.units == "SI" else "pounds-force, inches" }}
{{- ", radians" if true in p.system.rotations }} and seconds.
{% endif %}
{% endmacro %}

{# Blank unless it is given `cells`, as mathematics. #}
{% macro grid(p, cells=none) %}
{% import "steps/headings.typ" as headings %}
{% set columns, rows = headings.of_asked_table(p, "columns").split("|"), headings.of_asked_table(p, "rows").split("|") %}
#{{ "worked" if cells else "blank" }}-table(([{{ "" if cells else "Problem %d(%s)" % (p.number, p.letter(p.table_part)) }}], {% for heading in p.table.columns %}[{{ columns[loop.index0] }}], {% endfor %}),
{% for heading in p.table.rows %}
  {% set i = loop.index0 %}
  [{{ rows[i] }}], {% for _ in p.table.columns %}[{{ "--" if (i, loop.index0) in p.table.unused else "$%s$" % cells[i][loop.index0] if cells }}], {% endfor %}

{% endfor %}
)
{% endmacro %}

{% macro result(w) %}
{% if w.p.table and w.first_showing("table") %}
{% set letter, cells = w.p.letter(w.p.table_part), grid(w.p, w.table_cells) %}
{% set title, early = prompt(w.p).split(":")[0], not w.order.is_next(letter) %}
{% set box %}
{% if early %}
#result("{{ letter }}", $ "{{ title }} is worked above." $)
{% else %}
#block(sticky: true, result("{{ letter }}", $ "{{ title }}:" $))
{{ cells }}
{% endif %}
{% endset %}
{{ cells if early }}
{{ w.order.place(letter, box) }}
{% endif %}
{% endmacro %}

{# The question `q` on the HTML sheet. sheet.js reads the boxes in `cells` row by row, so an unused cell has a hidden one. #}
{% macro boxes(p, q) %}
{% set id = "part-%d-%s" % (p.number, q.letter) %}
#tag("div", class: "part", data-problem: {{ p.id }}, data-part: "{{ q.part.name }}", {
  tag("p", id: "{{ id }}", [({{ q.letter }}) {{ caller() | trim }}])
  tag("div", class: "cells headed", role: "group", aria-labelledby: "{{ id }}", data-columns: "{{ p.table.columns | length }}", tag("table",
    tag("tr", tag("td"), {% for heading in p.table.columns %}tag("th", scope: "col", {{ p.quoted(p.table.titled(heading)) }}), {% endfor %}),
  {% for row in p.table.rows %}
    {% set i = loop.index0 %}
    tag("tr", tag("th", scope: "row", {{ p.quoted(p.table.titled(row)) }}),
    {% for column in p.table.columns %}
      {% if (i, loop.index0) in p.table.unused %}
      tag("td", class: "unused", data-heading: {{ p.quoted(p.table.titled(column)) }}, [not used], tag("input", type: "hidden")),
      {% else %}
      tag("td", data-heading: {{ p.quoted(p.table.titled(column)) }}, answer-box(aria-label: {{ p.quoted(row ~ ", " ~ column) }}, enterkeyhint: "next")),
      {% endif %}
    {% endfor %}
    ),
  {% endfor %}
  ))
  tag("label", class: "or", [or type it whole], answer-box(class: "whole", aria-describedby: "{{ id }}-example"))
  tag("p", class: "example", id: "{{ id }}-example", [Row by row, e.g. #raw({{ q.example }})])
})
{% endmacro %}
