{# The answers of one run of students. A large class's key is several of these, bound together. #}
{% include "layout/paper.typ" %}

#let title = {{ title }} + ": class key"
#let span = {{ students[0].id }}{% if students[1:] %} + " to " + {{ students[-1].id }}{% endif +%}
#set document(title: title, date: none)
#pages({{ paper }}, (title, span, [Not for students]), <end>)[
#banner({{ course }}, title, ([Students], span))
#set text(size: 8.5pt)
#show raw: set text(size: 7pt, fill: faint)
#set math.mat(column-gap: 0.7em, row-gap: 0.25em)
#let answers(..named) = layout(room => {
  set par(leading: 0.6em)
  named.pos().map(((letter, name, formula)) => runs(
    formula, room.width, before: [*(#letter)* #raw(name + ":")] + h(0.4em),
  )).join(h(1.5em, weak: true))
})
{% for student in students %}
#block(spacing: 0.9em, table(
  columns: (auto, 1fr), stroke: (_, y) => if y > 1 { (top: rule) }, inset: (x: 4pt, y: 3.5pt), align: horizon,
  table.header(table.cell(colspan: 2, fill: luma(238))[#box(strong({{ student.id }})) #h(0.8em) #box({{ student.name }})]),
  {% for id, answers in student.problems %}
  {% set letters = student.letters[loop.index0] %}
  [*{{ loop.index }}* #raw({{ id }})], answers({% for name, answer in answers.items() %}("{{ letters[name] }}", "{{ name }}", $ {{ answer }} $), {% endfor %}),
  {% endfor %}
))
{% endfor %}
]
