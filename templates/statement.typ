{# What the sheet and the worked solution both say of a sheet `s` or of a problem `p`. #}

{% macro points(amount) %}{{ amount }} point{{ "" if amount == "1" else "s" }}{% endmacro %}

{% macro count(p) %}{{ ("Two", "Three", "Four", "Five", "Six")[p.size - 2] }}{% endmacro %}

{% macro banner(s, title, due=true) %}
#banner({{ s.course }}, {{ title }},
  {% if s.name %}([Name], {{ s.name }}),{% endif %}
  {% if s.id %}([Student number], {{ s.id }}),{% endif %}
  {% if s.due and due %}
  ([Due], {{ s.problems[0].quoted(s.due.day ~ s.due.strftime(" %B %Y, %H:%M %Z").rstrip()) }}),
  {% endif %}
  ([Points], [{{ s.points }}]),
)
{% endmacro %}

{% macro problem(p) %}
#problem[Problem {{ p.number }}{% if p.title %}: #{{ p.title }};{% endif %}][#raw({{ p.id }}) · {{ points(p.points) }}][
{% if p.size == 1 and p.system.name != "none" %}
{# With one coordinate, every matrix and vector is a scalar. #}
#let bold(body) = body
{% endif %}
{{ caller() }}
]
{% endmacro %}

{% macro coordinates(p) %}$bold(x) = ({{ p.coordinates | join(", ") }})$
{%- endmacro %}

{# The system, the figure, the givens and the task. #}
{% macro statement(p) %}
{% import "systems/" ~ p.system.name ~ ".typ" as system %}
{% import "tasks/" ~ p.task ~ ".typ" as task %}
{% for paragraph in p.text %}
{{ paragraph }}

{% endfor %}
{{ system.statement(p) | replace("\n\n", "\n") }}

{% if p.picture %}
#picture({{ p.picture }}, {{ p.picture_description }})
{% endif %}
{% if p.figure %}
#drawing({{ p.quoted(p.figure.svg) }}, {{ p.figure.width }}pt, {{ p.quoted(p.figure.description) }})
{% endif %}
{% set rows %}
{% for given, label in system.labels.items() if p.elements(given) %}
  ([{{ label }}],
  {% for element in p.elements(given) %}
    [${{ p.equation(element) }}$],
  {% endfor %}
  ),
{% endfor %}
{% for parameter in p.parameters %}
  ({{ parameter.about or "[Given]" }}, ${{ parameter.equation }}$),
{% endfor %}
{{ task.givens(p) if task.givens is defined }}
{% if p.has_kips %}
  ([Units], [1 kip = 1000 lb]),
{% endif %}
{% if p.ties %}
  ([Throughout], {% for tie in p.ties %}${{ tie }}$, {% endfor %}),
{% endif %}
{% endset %}
{% if rows | trim %}
#givens({{ rows }})
{% endif %}

{% set instructions = task.statement(p) %}
{{ instructions | replace("\n\n", "\n") | trim }}
{% if p.system.damped and task.uses_dampers is not defined %}
{{ "Except in $bold(C)$, neglect" if p.asks("C") else "Neglect" }} damping.
{% endif %}
{% if p.shape_parts %}
{% if p.size > 1 %}
Give {{ "shapes" if p.shape_parts | rejectattr("stem", "eq", "mode") | list else "mode shapes" }}
{# The rows of a table may be in another order. #}
{{ "in the same order" if coordinates(p) in instructions.strip().rpartition("\n")[2] and "table" not in p.all_stems else "as $(%s)$" % p.coordinates | join(", ") }}.
{% endif %}
{% if "Any scaling" not in instructions %}
Any scaling is accepted in {{ p.letters(p.shape_parts) }}.
{% endif %}
{% endif %}
{% if p.style != "numbers" %}
Write your answers in terms of
{% for typed, printed in p.symbols.items() %}
${{ printed }}${% if not p.exam and (typed | length > 2 or typed == "w") %} (type `{{ typed }}`){% endif %}
{{- "." if loop.last else " and" if loop.revindex == 2 else "," }}
{% endfor %}
{% if p.questions | selectattr("scale") | list %}
Unlike a unit, these must be {{ "written" if p.exam else "typed" }} with the number{{ ", except in the table" if p.table }}.
{% endif %}
{% elif p.mixed or (p.has_prefixes and "numbers only, working in" not in instructions) or p.asks("polynomial") %}
Work in {{ "kilograms, newtons, metres" if p.units == "SI" else "pounds-force, inches" }}
{{- ", radians" if true in p.system.rotations }} and seconds.
{% endif %}

{% endmacro %}

{% macro parts(p, boxes=false) %}
{% import "tasks/" ~ p.task ~ ".typ" as task %}
{% import "table.typ" as table %}
{% if boxes %}
{% for q in p.questions %}
{% if q.part.headings %}
{% call table.boxes(p.task_of(q.part)[0], q) %}{{ task.prompt(p, q.part) | trim }} ({{ points(q.points) }}){% endcall %}
{% else %}
{{ listed(p, [q], boxes) }}
{% endif %}
{% endfor %}
{% else %}
{{ listed(p, p.questions, boxes) }}
{% for each in p.tasks if each.table %}
{{ table.grid(each) }}
{% endfor %}
{% endif %}
{% endmacro %}

{# A plain number needs none. #}
{% macro example(p, q) %}
{% set plain = q.part.kind.value == "phase" or (q.part.kind.value == "number" and p.style == "numbers" and not q.part.imaginary) %}
{% if not p.exam and not plain %}{{ "Row by row, " if q.part.headings }}e.g. #raw({{ q.example }}){{ ", with as many terms as needed" if q.part.kind.value == "motion" }}{% endif %}
{% endmacro %}

{% macro listed(p, questions, boxes) %}
{% import "tasks/" ~ p.task ~ ".typ" as task %}
#parts((number: {{ p.number }}, id: {{ p.id }}, boxes: {{ boxes | lower }}),
  ([Find], [Answer name], [{{ "Multiple of" if p.questions | selectattr("scale") | list else "Unit" if p.questions | selectattr("unit") | list }}], [Points]),
{% for q in questions %}
  {% set unit %}{% if q.unit %}#{{ q.unit }};{% elif q.scale %}${{ q.scale }}${% endif %}{% endset %}
  (letter: "{{ q.letter }}", name: "{{ q.part.name }}", prompt: [{{ task.prompt(p, q.part) | trim }}],
   unit: [{{ unit }}], points: [{{ q.points }}], example: [{{ example(p, q) }}],
   aside: [({% if unit %}{{ "in" if q.unit else "a multiple of" }} {{ unit }}; {% endif %}{{ points(q.points) }})],
  {% if boxes %}
   shape: {{ q.shape }}, whole: [or type it whole], cells: (
    {% for i in range(1, q.shape[0] + 1 if q.shape else 0) %}
      {% for j in range(1, q.shape[1] + 1 if q.shape[1:] else 0) %}"{{ q.part.name }}, row {{ i }}, column {{ j }}",
      {% else %}"{{ q.part.name }}, entry {{ i }}",{% endfor %}
    {% endfor %}
   ),
  {% endif %}
  ),
{% endfor %}
)
{% endmacro %}
