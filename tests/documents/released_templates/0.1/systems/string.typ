{% import "statement.typ" as common %}
{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Masses", "spans": "Spans", "tension": "Tension"} %}
{% set body = "bead" %}

{% macro statement(p) %}
{{ common.count(p) }} beads are fixed to a light string, which is stretched between two walls. They move across it in one plane,
so little that the tension does not change. Ignore gravity. The displacement $x_i$ of bead $i$ is measured from the
straight string, positive as the arrows show.
{% endmacro %}

{% macro properties(w) %}
Each span pulls its ends into line, as a spring whose stiffness is the tension over its length.
$ {% for spring in w.model.springs %}
  k_{{ loop.index }} = {{ w.p.name("T") }} / L_{{ loop.index }}
  {% if w.p.style != "symbols" %}= {{ w.of(spring.value, "stiffness") }}{% endif %} {{ "quad \\" if not loop.last }}
{% endfor %} $
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w, body) }}{% endmacro %}

{% macro unit_loads(w) %}
A unit load pulls the string into a triangle. Take any two beads, with the left one $u$ from the left wall and the right one
$v$ from the right wall. A unit load on either moves the other by $u v \/ ({{ w.p.name("T") }} ell)$, where $ell$ is the whole length.
{% for i in w.p.places %}
$ {% for j in w.p.places[i - 1:] %}
  a_({{ i }} {{ j }}) = ({{ w.factor(w.span(0, i)) }} times {{ w.factor(w.span(j)) }}) / ({{ w.n(w.values["T"]) }} times {{ w.factor(w.span(0)) }})
  {% if w.p.style != "symbols" %}= {{ w.n(w.model.flexibility[i - 1][j - 1]) }}{% endif %} {{ "quad \\" if not loop.last }}
{% endfor %} $
{% endfor %}
{% endmacro %}
