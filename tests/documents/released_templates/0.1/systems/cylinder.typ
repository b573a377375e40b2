{% set labels = {"masses": "Masses", "springs": "Springs", "radii": "Radii"} %}

{% macro statement(p) %}
A uniform solid cylinder of mass $M$ and radius $R$ hangs at its axle from the spring $k_1$, and is free to turn.
A cord round its light hub, of radius $r$, carries $m_2$. On the other side, a cord round its rim carries $m_3$ on the
spring $k_2$. The cords stay taut and do not slip. The coordinates are the displacements $x_1$ of the axle, $x_2$ of $m_2$
and $x_3$ of $m_3$, from equilibrium and positive downwards.
{% if p.asks("M", "K") %}
Write the equations in the symmetric form that Lagrange's method gives.
{% endif %}
{% endmacro %}

{% macro equations(w) %}
The cylinder turns by $phi = (x_2 - x_1) \/ r$, and its moment of inertia is $M R^2 \/ 2$. The spring $k_2$ stretches by
$x_3 - x_1 + R phi$. With $n = R \/ r = {{ w.n(w.values["R"] / w.values["r"]) }}$, the kinetic and strain energies are
$ T = 1/2 M dot(x)_1^2 \ + 1/4 M n^2 (dot(x)_2 - dot(x)_1)^2 \ + 1/2 m_2 dot(x)_2^2 \ + 1/2 m_3 dot(x)_3^2 $
$ V = 1/2 k_1 x_1^2 \ + 1/2 k_2 (x_3 + n x_2 - (n + 1) x_1)^2 $
By Lagrange's equations, the entries of $bold(M)$ are the second derivatives of $T$, and those of $bold(K)$ are the second
derivatives of $V$.
{% endmacro %}
