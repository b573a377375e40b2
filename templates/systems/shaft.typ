{% import "statement.typ" as common %}
{% import "steps/matrices.typ" as matrices %}
{% import "steps/springs.typ" as springs %}
{% set labels = {
  "inertias": "Moment of inertia", "springs": "Torsional stiffness", "lengths": "Length", "diameters": "Diameter",
  "shear_modulus": "Shear modulus", "dampers": "Torsional damping coefficient",
} %}
{% set body, mass = "disc", "I" %}

{% macro statement(p) %}
{% set ends = p.system.ends %}
{{ "A rigid disc is" if p.size == 1 else common.count(p) ~ " rigid discs are" }} mounted on {{ "one end of " if p.size == 1 and ends != "fixed-fixed" }}a light
{{- ", stepped" if p.system.stepped }} shaft{{ " of solid circular section" if p.system.has_gaps }}, which
{% if ends == "free-free" %}
rotates freely; its bearings are not shown.
{% elif ends == "fixed-fixed" %}
is fixed at both ends.
{% elif p.size == 1 %}
is fixed at the other end.
{% else %}
is fixed at the end next to disc {{ 1 if ends == "fixed-free" else p.size }} and free at the other.
{% endif %}
{% for damper in p.elements("dampers") %}
{% set low, high = damper.place | sort %}
{{ ("The dampers are" if loop.length > 1 else "The damper is") ~ " torsional and viscous:" if loop.first }}
${{ p.name(damper.symbol) }}$ {{ "acts " if loop.first }}between {{ "discs %d and %d" % (low, high) if low else "disc %d and the ground" % high }}{{ "." if loop.last else ";" }}
{% endfor %}
{% if p.size == 1 %}
The angular displacement ${{ p.x(1) }}$ of the disc is in radians.
{% else %}
The angular displacement $theta_i$ of disc $i$ is in radians, positive in the same sense for every disc.
{% endif %}
{% endmacro %}

{# The stiffness of each length of round shaft, under the symbol `k`. #}
{% macro segments(w, k="k") %}
A shaft of length $L$ and diameter $d$ has the polar second moment of area $J = pi d^4 \/ 32$ and the
torsional stiffness ${{ k }} = {{ w.p.name("G") }} J \/ L$.
{% for stiffness in w.p.system.segment_stiffnesses(w.values, w.arithmetic) %}
{% set n = loop.index %}
$ J_{{ n }} = (pi d_{{ n }}^4) / 32
{% if w.p.style == "numbers" %}
  = {{ w.of(w.p.system.polar_moment(w.values["d" ~ n], w.arithmetic), "area_moment") }}
{% endif %}
  quad \ {{ k }}_{{ n }} = ({{ w.p.name("G") }} J_{{ n }}) / L_{{ n }} = {{ w.of(stiffness, "stiffness") }} $
{% endfor %}
{% endmacro %}

{% macro properties(w) %}
{% set shaft = w.p.system %}
{% if shaft.stepped %}
{% set own = shaft.segment_stiffnesses(w.values, w.arithmetic) %}
{{ segments(w, "kappa") }}
The segments on either side of a step carry the same torque, and their twists add. They therefore act in series, and the
equivalent stiffness $k$ is found by adding their flexibilities $1 \/ kappa$.
{% for numbers in shaft.spans.values() %}
{% set k = w.of(w.model.springs[loop.index0].value, "stiffness") %}
{% if numbers[1:] %}
$ 1 / k_{{ loop.index }} = {% for n in numbers %}1 / kappa_{{ n }} {{ "+" if not loop.last }} {% endfor %}
{% if w.p.style != "symbols" %}
  = {% for n in numbers %}1 / ({{ w.n(own[n - 1]) }}) {{ "+" if not loop.last }} {% endfor %}
{% endif %}
  quad \ k_{{ loop.index }} = {{ k }} $
{% else %}
$ k_{{ loop.index }} = kappa_{{ numbers[0] }} = {{ k }} $
{% endif %}
{% endfor %}
{% elif shaft.has_gaps %}
{{ segments(w) }}
{% endif %}
{% endmacro %}

{# The node between disc n and the next, which turn by `near` and `far`, where there is a step between them. #}
{% macro node(w, n, near, far) %}
{% set parts, found = w.work.segments(n), w.work.across_steps(n, near, far) %}
{% set passed, holder = parts[:found.segment], parts[found.segment] %}
This part of the shaft is stepped. The torque is constant along it, so the twist is proportional to the flexibility, not
to the length. The node divides the total flexibility in the ratio of the amplitudes, so the flexibility from disc {{ n }} to the node is
$ a = ({% for each in parts %}1 / ({{ w.n(each.stiffness) }}) {{ "+" if not loop.last }} {% endfor %})
  times ({{ w.n(near | abs) }}) / ({{ w.n(near | abs) }} + {{ w.n(far | abs) }}) = {{ w.of(found.flexibility, "flexibility") }} $
{% if passed %}
This exceeds the flexibility of the first {{ "segment" if found.segment == 1 else "%d segments" % found.segment }}, so the node lies in the next.
The remainder, multiplied by $kappa$ of that segment, is the fraction of its length that lies before the node.
{% else %}
This is less than the flexibility $1 \/ kappa$ of the first segment, so the node lies in that segment, at the fraction $a kappa$ of its length.
{% endif %}
{% set working %}
{% for gap in w.model.gaps[:n - 1] %}{{ w.n(gap) }} + {% endfor %}{% for each in passed %}{{ w.n(each.length) }} + {% endfor %}
{% if passed %}(a {% for each in passed %}- 1 / ({{ w.n(each.stiffness) }}) {% endfor %}){% else %}a{% endif %}
 times {{ w.factor(holder.stiffness) }} times {{ w.factor(holder.length) }}
{% endset %}
{{ matrices.result(w, "node", working) }}
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w, body, mass) }}{% endmacro %}
