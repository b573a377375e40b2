{% import "steps/springs.typ" as springs %}
{% import "systems/shaft.typ" as shaft %}
{% set labels = {
  "inertias": "Moment of inertia (discs)", "gears": "Moment of inertia (gears)", "ratio": "Gear ratio",
  "stiffnesses": "Torsional stiffness", "lengths": "Length", "diameters": "Diameter", "shear_modulus": "Shear modulus",
} %}
{% set body, mass, spring = "rotor", "I'", "kappa" %}

{% macro statement(p) %}
{% set drive = p.system %}
Two light shafts{{ " of solid circular section" if drive.has_segments }} are connected by a pair of rigid gears without backlash.
Shaft b rotates at $n$ times the speed of shaft a, in the opposite sense.
{% if drive.ends == "free-free" %}
Both shafts rotate freely; their bearings are not shown.
{% elif drive.ends == "fixed-fixed" %}
The outer end of each shaft is fixed.
{% else %}
The outer end of shaft {{ "a" if drive.ends == "fixed-free" else "b" }} is fixed, and that of the other is free.
{% endif %}
The rotors are numbered from the left.
{% if drive.has_gear_inertia %}
The two gears together form rotor {{ drive.on_a }}, whose rotation is that of the gear on shaft a. The other rotors are rigid discs.
{% else %}
Each is a rigid disc. Neglect the inertia of the gears.
{% endif %}
Use the equivalent system referred to shaft a. Rotor $i$ rotates through $theta_i$ (in radians) if it is on shaft a, and through
$n theta_i$ in the opposite sense if it is on shaft b, as shown.
{{ "Thus all the $theta_i$ are equal when the system turns as a rigid body." if drive.ends == "free-free" }}
The inertias and stiffnesses below are the actual values. Every other quantity, given or required, is referred to shaft a.
{% if p.elements("force", "loads") %}
In particular, each torque given is already referred to shaft a, so do not multiply it by $n$.
{% else %}
A torque on shaft b is referred by multiplying it by $n$.
{% endif %}
{% endmacro %}

{% macro properties(w) %}
{% set drive, numeric = w.p.system, w.p.style != "symbols" %}
{% set true_k = drive.segment_stiffnesses(w.values, w.arithmetic) %}
{% set referred = drive.referred_stiffnesses(w.values, w.arithmetic) %}
{% set square = w.n(w.arithmetic.round(w.values.n ** 2)) %}
{{ shaft.segments(w) if drive.has_segments }}
A disc on shaft b has the kinetic energy $1/2 I (n dot(theta))^2$, and a length of that shaft has the strain energy
$1/2 k (n Delta theta)^2$. Referred to shaft a, the inertia is therefore $n^2 I$ and the stiffness $n^2 k$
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
The gears have no inertia, so the shafts on either side of them carry the same referred torque and act in series.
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
