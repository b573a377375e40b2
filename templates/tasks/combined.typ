{# Several tasks on one system. Each is set and worked by its own template, as one of `p.tasks`. #}
{% import "steps/modes.typ" as modes %}
{% set uses_dampers = true %}

{% macro givens(p) %}
{% set rows = [] %}
{% for each in p.tasks %}
{% import "tasks/" ~ each.task ~ ".typ" as task %}
{% if task.givens is defined and task.givens(each) not in rows %}
{% set _ = rows.append(task.givens(each)) %}
{% endif %}
{% endfor %}
{{ rows | join("\n") }}
{% endmacro %}

{# A convention that an earlier task has stated is not stated again. #}
{% macro statement(p) %}
{% set said = namespace(before="", now="") %}
{% for each in p.tasks %}
{% import "tasks/" ~ each.task ~ ".typ" as task %}
{% set said.now = task.statement(each) | string if each.parts else "" %}
{% for sentence in (modes.numbering(each), modes.energies(), modes.definitions(each), modes.scale(each)) if sentence in said.before %}
{% set said.now = said.now | replace(sentence, "") %}
{% endfor %}
{% set said.before = said.before ~ said.now %}
{% if said.now | trim %}
#parbreak()
{% if p.tasks | selectattr("parts") | list | length > 1 %}
{% set letters = [] %}
{% for part in each.parts %}{% set _ = letters.append(each.letter(part)) %}{% endfor %}
*Part{{ "s" if letters[1:] }} ({{ letters[0] }}){% if letters[1:] %} {{ "to" if letters[2:] else "and" }} ({{ letters[-1] }}){% endif %}.*
{% endif %}
{{ said.now | trim }}
{% if p.system.damped and task.uses_dampers is not defined and each.task != "own-parts" %}
{{ "Except in $bold(C)$, neglect" if each.parts | selectattr("name", "eq", "C") | list else "Here, neglect" }} damping.
{% endif %}
{% endif %}
{% endfor %}
#parbreak()
{% endmacro %}

{% macro prompt(p, part) %}
{% set each, own = p.task_of(part) %}
{% import "tasks/" ~ each.task ~ ".typ" as task %}
{{ task.prompt(each, own) }}
{% endmacro %}

{% macro symbol(p, part) %}
{% set each, own = p.task_of(part) %}
{% import "tasks/" ~ each.task ~ ".typ" as task %}
{{ task.symbol(each, own) }}
{% endmacro %}

{% macro blank_tables(p) %}
{% for each in p.tasks %}
{% import "tasks/" ~ each.task ~ ".typ" as task %}
{{ task.blank_tables(each) if task.blank_tables is defined }}
{% endfor %}
{% endmacro %}

{% macro working(w) %}
{% for each in w.p.tasks %}
{% import "tasks/" ~ each.task ~ ".typ" as task %}
{{ task.working(w.of_task(each)) }}
{% endfor %}
{% endmacro %}
