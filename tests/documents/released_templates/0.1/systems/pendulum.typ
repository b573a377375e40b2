{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Masses", "lengths": "Lengths", "g": "Gravity"} %}
{% set body = "bob" %}

{% macro statement(p) %}
A {{ "double" if p.size == 2 else "triple" }} pendulum makes small swings in a vertical plane. Its links are light and
do not stretch, and its bobs are point masses, numbered from the top. The coordinate $x_i$ is the horizontal displacement
of bob $i$ from the vertical through the support, positive to the right.
{% endmacro %}

{% macro properties(w) %}
A link's tension is the weight of all the bobs that it carries. In small swings the link acts as a horizontal spring,
whose stiffness is that tension over its length.
{% for spring in w.model.springs %}
{% set carried = w.p.places[loop.index0:] %}
$ k_{{ loop.index }} = ({{ "(" if carried[1:] }}m_{{ carried | join(" + m_") }}{{ ")" if carried[1:] }} {{ w.p.name("g") }}) / L_{{ loop.index }}
  {% if w.p.style != "symbols" %}= {{ w.of(spring.value, "stiffness") }}{% endif %} $
{% endfor %}
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w, body) }}{% endmacro %}
