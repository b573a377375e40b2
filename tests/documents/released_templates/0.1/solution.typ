{# The problems of the sheet `s`, each with its worked steps if `steps` has any. `medium` is "paper" or "screen". #}
{% import "statement.typ" as common %}
{% include "layout/" ~ medium ~ ".typ" %}

#let title = {{ s.title }} + ": worked solution"
#set document(title: title, date: none)
#pages({{ s.paper }}, (title, {% for words in (s.name, s.id) if words %}{{ words }}, {% endfor %}), <end>)[
{{ common.banner(s, "title", due=false) if headed }}
{% for p in s.problems %}
{% import "tasks/" ~ p.task ~ ".typ" as task %}
{% call common.problem(p) %}
{{ common.statement(p) }}
{% if steps %}
#asked({% for part in p.parts %}("{{ p.letter(part) }}", [{{ task.prompt(p, part) | trim }}], "{{ part.name }}"), {% endfor %})

{{ steps[loop.index0] }}
{% else %}
{{ common.parts(p) }}
{% endif %}
{% endcall %}
{% endfor %}
]
