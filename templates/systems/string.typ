{% import "statement.typ" as common %}
{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Mass", "spans": "Length", "tension": "Tension"} %}
{% set body = "bead" %}

{% macro statement(p) %}
{{ common.count(p) }} beads are attached to a light string, which is stretched between two fixed supports. They vibrate transversely in one
plane. Assume small displacements and constant tension, and neglect gravity. The displacement $x_i$ of bead $i$ is measured from the
equilibrium position, positive in the direction shown.
{% endmacro %}

{% macro properties(w) %}
The transverse component of the tension in a span is the tension times the slope. Each span therefore acts as a spring, whose
stiffness is the tension divided by its length.
$ {% for spring in w.model.springs %}
  k_{{ loop.index }} = {{ w.p.name("T") }} / L_{{ loop.index }}
  {% if w.p.style != "symbols" %}= {{ w.of(spring.value, "stiffness") }}{% endif %} {{ "quad \\" if not loop.last }}
{% endfor %} $
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w, body) }}{% endmacro %}

{% macro unit_loads(w) %}
Apply a unit load at each bead in turn. The influence coefficient $a_(i j)$ is the deflection at bead $i$ due to the load at bead $j$.
{{ springs.drawings(w, w.p.system.unit_load_cases()) if w.first_showing("unit loads") }}
Let $u$ be the distance from the left support to the left-hand bead of the two, $v$ the distance from the right support to the
right-hand bead, and $ell$ the total length. Equilibrium of the loaded bead and similar triangles give $a_(i j) = u v \/ ({{ w.p.name("T") }} ell)$.
{% for i in w.p.places %}
$ {% for j in w.p.places[i - 1:] %}
  a_({{ i }} {{ j }}) = ({{ w.factor(w.span(0, i)) }} times {{ w.factor(w.span(j)) }}) / ({{ w.n(w.values["T"]) }} times {{ w.factor(w.span(0)) }})
  {% if w.p.style != "symbols" %}= {{ w.n(w.model.flexibility[i - 1][j - 1]) }}{% endif %} {{ "quad \\" if not loop.last }}
{% endfor %} $
{% endfor %}
{% endmacro %}
