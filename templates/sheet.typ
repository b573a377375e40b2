{# The sheets of one student or of many. `medium` is "paper" or "screen". #}
{% import "statement.typ" as common %}
{% import "exam.typ" as exam %}
{% include "layout/" ~ medium ~ ".typ" %}

{% if sheets[0].exam %}
{% include "layout/answer_boxes.typ" %}

{% endif %}
#set document(title: {{ sheets[0].title }}, date: none)
{% for s in sheets %}
{% if not loop.first %}
#pagebreak(to: "odd")
{% endif %}
#pages({{ s.paper }}, ({% for words in (s.title, s.name, s.id) if words %}{{ words }}, {% endfor %}), <end-{{ loop.index }}>)[
{{ common.banner(s, s.title) }}
{% for paragraph in s.instructions %}
#{{ paragraph }}

{% endfor %}
{% set digits = s.problems | map(attribute="digits") | unique | list %}
#note[
  This sheet is your own version of the problems.
  {% if digits | length == 1 %}
  Carry at least {{ digits[0] }} significant figures through every step, and give as many in each answer.
  {% endif %}
  Carry more figures where rounding errors build up, as in a difference of nearly equal numbers.
  {{ "The drawings are not to scale." if s.problems | selectattr("figure") | list }}
  {% if s.exam %}
  Write each answer in its box, in the unit shown beside it.
  {% elif medium == "paper" %}
  Type each answer beside its name in your answer file.
  {% else %}
  Type each answer in its box, then {{ "have them marked" if practice else "hand them in" if online else "save them" }} with the button at the end.
  In a grid that you have begun, an empty cell counts as 0.
  {% endif %}
  {% if not s.exam %}
  You may leave the unit out. The examples show only how to type; their values mean nothing.
  {% endif %}
]
{% for p in s.problems %}
{% import "tasks/" ~ p.task ~ ".typ" as task %}
{% call common.problem(p) %}
{{ common.statement(p) }}
{% if digits | length > 1 %}
Carry at least {{ p.digits }} significant figures through every step, and give as many in each answer.

{% endif %}
{{ exam.parts(p) if s.exam else common.parts(p, boxes=medium == "screen") }}
{{ task.blank_tables(p) if p.work_table }}
{% endcall %}
{% endfor %}
]
{% endfor %}
