{% import "steps/springs.typ" as springs %}
{% set labels = {
  "I": "Moment of inertia of the pulley", "r": "Radius of the pulley", "m": "Suspended mass",
  "k1": "Stiffness of the grounded spring", "k2": "Stiffness of the spring above the mass", "c": "Damping coefficient",
} %}

{% macro statement(p) %}
A pulley rotates without friction on a fixed axle. Its rim is connected to the ground by the spring $k_1$, and a mass is suspended
from the rim by the spring $k_2$.{{ " A viscous damper connects the mass to the ground." if p.system.damped }} The cords are inextensible,
remain taut and do not slip. The first coordinate is the rotation $theta$ of the pulley, in radians, positive clockwise. The second is
the displacement $x$ of the mass, positive downwards. Both are measured from the static equilibrium position.
{% endmacro %}

{% macro equations(w) %}
{% set r = w.p.name("r") %}
The extensions of the springs are ${{ r }} theta$ and $x - {{ r }} theta$. Draw the free-body diagrams. The static spring forces balance the
weight, so both are omitted. The reaction at the axle has no moment about it, and is not shown.
{{ springs.diagrams(w) }}
Taking moments about the axle, and applying Newton's second law to the mass, gives
$ I dot.double(theta) = -k_1 {{ r }}^2 theta \ + k_2 {{ r }} (x - {{ r }} theta) {{ springs.load(w, 1) }} $
$ {{ w.p.name("m") }} dot.double(x) = -k_2 (x - {{ r }} theta) {% if w.p.system.damped %}\ - {{ w.p.name("c") }} dot(x){% endif %} {{ springs.load(w, 2) }} $
Move the terms in the coordinates to the left-hand side. In each equation, the coefficients of $theta$ and $x$ form a row of $bold(K)$.
$ bold(K) = mat((k_1 + k_2) {{ r }}^2, -k_2 {{ r }}; -k_2 {{ r }}, k_2) $
{% endmacro %}
