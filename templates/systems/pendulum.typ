{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Mass", "lengths": "Length", "g": "Acceleration due to gravity"} %}
{% set body = "bob" %}

{% macro statement(p) %}
A {{ "double" if p.size == 2 else "triple" }} pendulum undergoes small oscillations in a vertical plane. Its links are light and
inextensible, and its bobs are point masses, numbered from the top. The coordinate $x_i$ is the horizontal displacement
of bob $i$ from the vertical through the support, positive to the right.
{% endmacro %}

{% macro properties(w) %}
For small oscillations, the tension $T_i$ in link $i$ equals the total weight of the bobs below it. Its horizontal component is
$T_i \/ L_i$ times the relative displacement of the ends of the link, so the link acts as a horizontal spring of stiffness $k_i = T_i \/ L_i$.
{% for spring in w.model.springs %}
{% set carried = w.p.places[loop.index0:] %}
$ k_{{ loop.index }} = ({{ "(" if carried[1:] }}m_{{ carried | join(" + m_") }}{{ ")" if carried[1:] }} {{ w.p.name("g") }}) / L_{{ loop.index }}
  {% if w.p.style != "symbols" %}= {{ w.of(spring.value, "stiffness") }}{% endif %} $
{% endfor %}
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w, body) }}{% endmacro %}
