{% set labels = {
  "I": "Pulley's moment of inertia", "r": "Pulley's radius", "m": "Hanging mass", "k1": "Spring at the rim",
  "k2": "Spring above the mass", "c": "Damper",
} %}

{% macro statement(p) %}
A pulley turns without friction on a fixed axle. The spring $k_1$ holds its rim, and a mass hangs from the rim on the
spring $k_2${{ ", with a viscous damper to the ground" if p.system.damped }}. The cords stay taut and do not slip.
The first coordinate is the pulley's angle $theta$, in radians, positive in the sense that lowers the mass. The second is
the displacement $x$ of the mass, positive downwards. Both are measured from equilibrium.
{% endmacro %}

{% macro equations(w) %}
{% set r = w.p.name("r") %}
The springs stretch by ${{ r }} theta$ and by $x - {{ r }} theta$. Moments about the axle and forces on the mass give
$ I dot.double(theta) = -k_1 {{ r }}^2 theta + k_2 {{ r }} (x - {{ r }} theta) $
$ {{ w.p.name("m") }} dot.double(x) = -k_2 (x - {{ r }} theta) {% if w.p.system.damped %}- {{ w.p.name("c") }} dot(x){% endif %} $
Column $j$ of $bold(K)$ lists the loads that hold coordinate $j$ at 1 and the other at 0.
$ bold(K) = mat((k_1 + k_2) {{ r }}^2, -k_2 {{ r }}; -k_2 {{ r }}, k_2) $
{% endmacro %}
