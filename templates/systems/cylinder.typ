{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Mass", "springs": "Spring stiffness", "radii": "Radius"} %}

{% macro statement(p) %}
{% set M, r = p.name("M"), p.name("r") %}
A uniform solid cylinder of mass ${{ M }}$ and radius $R$ is suspended at its axle from the spring $k_1$, and is free to rotate.
The axle moves only vertically.
A cord wrapped around its light hub, of radius ${{ r }}$, carries the mass $m_2$. On the other side, a cord wrapped around its rim
carries the spring $k_2$ and the mass $m_3$. The cords are inextensible, remain taut and do not slip. The coordinates are the
displacements $x_1$ of the axle, $x_2$ of $m_2$ and $x_3$ of $m_3$, measured from the static equilibrium position, positive downwards.
{% if p.asks("M", "K") %}
Write the equations of motion in the symmetric form given by Lagrange's equations.
{% endif %}
{% endmacro %}

{% macro equations(w) %}
{% set M, r = w.p.name("M"), w.p.name("r") %}
Let $n = R \/ {{ r }} = {{ w.n(w.values["R"] / w.values["r"]) }}$. The cords do not slip, so the rotation of the cylinder and the extension of the spring $k_2$ are
$ phi = (x_2 - x_1) / {{ r }} quad \ e = x_3 - x_1 + R phi \ = x_3 + n x_2 - (n + 1) x_1 $
Draw the free-body diagrams, with $P$ for the change in the tension of the cord on the hub. The static forces balance the
weights, so both are omitted.
{{ springs.diagrams(w) }}
The moment of inertia of the cylinder is ${{ M }} R^2 \/ 2$. Taking moments about its axle gives $P$:
$ 1/2 {{ M }} R^2 dot.double(phi) = P {{ r }} - k_2 e R quad \ "so" quad P = 1/2 {{ M }} n^2 (dot.double(x)_2 - dot.double(x)_1) + n k_2 e $
Newton's second law for the three bodies gives
$ {{ M }} dot.double(x)_1 = -k_1 x_1 \ + P \ + k_2 e {{ springs.load(w, 1) }} $
$ m_2 dot.double(x)_2 = -P {{ springs.load(w, 2) }} $
$ m_3 dot.double(x)_3 = -k_2 e {{ springs.load(w, 3) }} $
Substitute for $P$ and $e$, and move the terms in the coordinates to the left-hand side. Their coefficients are
$ bold(M) = mat({{ M }} + {{ M }} n^2 \/ 2, -{{ M }} n^2 \/ 2, 0; -{{ M }} n^2 \/ 2, m_2 + {{ M }} n^2 \/ 2, 0; 0, 0, m_3)
  quad \ bold(K) = mat(k_1 + (n + 1)^2 k_2, -n (n + 1) k_2, -(n + 1) k_2; -n (n + 1) k_2, n^2 k_2, n k_2; -(n + 1) k_2, n k_2, k_2) $
Lagrange's equations give the same symmetric matrices, from the kinetic and potential energies
$ T = 1/2 {{ M }} dot(x)_1^2 \ + 1/4 {{ M }} R^2 dot(phi)^2 \ + 1/2 m_2 dot(x)_2^2 \ + 1/2 m_3 dot(x)_3^2 quad quad \ V = 1/2 k_1 x_1^2 + 1/2 k_2 e^2 $
{% endmacro %}

{% macro rigid_body(w) %}
Neither spring stretches. For $k_1$ this means that the axle stays at rest, so $X_1^((1)) = 0$. For $k_2$ it means that
$X_3^((1)) + n X_2^((1)) - (n + 1) X_1^((1)) = 0$, where $n = R \/ {{ w.p.name("r") }}$. The cylinder only turns, and one mass falls as the other rises:
$ X_3^((1)) / X_2^((1)) = -n = -{{ w.n(w.values["R"] / w.values["r"]) }} $
{% endmacro %}
