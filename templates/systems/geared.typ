{% import "steps/springs.typ" as springs %}
{% import "systems/shaft.typ" as shaft %}
{% set labels = {
  "inertias": "Discs' moments of inertia", "gears": "Gears' moments of inertia", "ratio": "Gear ratio",
  "stiffnesses": "Torsional stiffnesses", "lengths": "Lengths", "diameters": "Diameters", "shear_modulus": "Shear modulus",
} %}
{% set body, mass, spring = "rotor", "I'", "kappa" %}

{% macro statement(p) %}
{% set drive = p.system %}
A pair of rigid gears without backlash joins two light shafts{{ " of solid circular section" if drive.has_segments }}, so
that shaft b turns $n$ times as fast as shaft a, in the opposite sense.
{% if drive.ends == "free-free" %}
Both turn freely in their bearings.
{% elif drive.ends == "fixed-fixed" %}
The outer end of each is built in.
{% else %}
The outer end of shaft {{ "a" if drive.ends == "fixed-free" else "b" }} is built in, and that of the other is free.
{% endif %}
The rotors are numbered from the left.
{% if drive.has_gear_inertia %}
The gears together are rotor {{ drive.on_a }}, whose angle is that of the gear on shaft a, and each rigid disc is another.
{% else %}
They are the rigid discs: the inertia of the gears is negligible.
{% endif %}
Refer the system to shaft a: on it rotor $i$ turns by $theta_i$, in radians, and on shaft b by $n theta_i$ in the
opposite sense, as the arrows show. So all the $theta_i$ are equal when no shaft is twisted. The inertias and stiffnesses
below are the true ones. Every other quantity, given or asked for, belongs to the referred system, in which a torque on
shaft b counts $n$ times.
{% endmacro %}

{% macro properties(w) %}
{% set drive, numeric = w.p.system, w.p.style != "symbols" %}
{% set true_k = drive.segment_stiffnesses(w.values, w.arithmetic) %}
{% set referred = drive.referred_stiffnesses(w.values, w.arithmetic) %}
{% set square = w.n(w.arithmetic.round(w.values.n ** 2)) %}
{{ shaft.segments(w) if drive.has_segments }}
A disc on shaft b has the kinetic energy $1/2 I (n dot(theta))^2$, and a length of that shaft has the strain energy
$1/2 k (n Delta theta)^2$. So on shaft a they act as the inertia $n^2 I$ and the stiffness $n^2 k$
{%- if numeric %}, where $n^2 = {{ square }}${% endif %}. The referred inertias are
{% for inertia in w.model.masses %}
{% set i = loop.index %}
$ I'_{{ i }} =
{% if i not in drive.discs %}
  {{ w.p.name("Ia") }} + n^2 {{ w.p.name("Ib") }}
  {% if numeric %}= {{ w.n(w.values.Ia) }} + {{ square }} times {{ w.n(w.values.Ib) }}{% endif %}
{% elif i > drive.on_a %}
  n^2 I_{{ i }} {% if numeric %}= {{ square }} times {{ w.n(w.values["I" ~ i]) }}{% endif %}
{% else %}
  I_{{ i }}
{% endif %}
  {% if numeric %}= {{ w.of(inertia, "mass") }}{% endif %} $
{% endfor %}
{% if not drive.has_gear_inertia %}
Gears without inertia pass the whole referred torque on, so the shafts on their two sides are in series.
{% endif %}
The referred stiffnesses, from the left, are
{% for span in drive.spans %}
{% set n, k = span[-1], w.of(w.model.springs[loop.index0].value, "stiffness") %}
{% if span[1:] %}
{% if numeric %}
$ n^2 k_{{ n }} = {{ square }} times {{ w.n(true_k[n - 1]) }} = {{ w.of(referred[n - 1], "stiffness") }} $
{% endif %}
$ 1 / kappa_{{ loop.index }} = 1 / k_{{ n - 1 }} + 1 / (n^2 k_{{ n }})
  {% if numeric %}= 1 / ({{ w.n(referred[n - 2]) }}) + 1 / ({{ w.n(referred[n - 1]) }}){% endif %}
  quad \ kappa_{{ loop.index }} = {{ k }} $
{% else %}
$ kappa_{{ loop.index }} = {{ "n^2" if n > drive.shafts_on_a }} k_{{ n }}
  {% if numeric and n > drive.shafts_on_a %}= {{ square }} times {{ w.n(true_k[n - 1]) }}{% endif %}
  {% if numeric or drive.has_segments %}= {{ k }}{% endif %} $
{% endif %}
{% endfor %}
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w, body, mass, spring) }}{% endmacro %}
