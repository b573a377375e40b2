{# The parts of the problem `p` under `exam = true`, each with a box to write in. layout/answer_boxes.typ draws them. #}
{% import "statement.typ" as common %}
{% import "table.typ" as table %}

{% macro parts(p) %}
{% import "tasks/" ~ p.task ~ ".typ" as task %}
{# This lets a page end after the instructions, which would otherwise move with the first box. An empty block would not. #}
#block(spacing: 0pt, rect(width: 1pt, height: 8pt, fill: white))
{% for q in p.questions %}
{% set kind = q.part.kind.value %}
{% set formula = kind in ("pencil", "polynomial", "motion") or (p.style == "symbols" and kind != "phase") %}
{% set size = "formula" if formula else "term" if q.part.imaginary or (p.style == "multiples" and kind != "phase") else "number" %}
{# Symbols beside a box would pass for a unit and be left out of the answer, so they go with the question. #}
#answer-part("{{ q.letter }}", [{{ task.prompt(p, q.part) | trim }}{% if q.scale and not q.unit %} (a multiple of ${{ q.scale }}$){% endif %}],
  [{{ common.points(q.points) }}],
{% if q.part.headings %}
  [{{ table.grid(p.task_of(q.part)[0]) }}],
{% else %}
  shape: {{ q.shape }}, size: "{{ size }}", unit: {{ q.unit }},
{% endif %}
)
{% endfor %}
{% endmacro %}
