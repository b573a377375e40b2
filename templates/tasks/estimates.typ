{% import "steps/matrices.typ" as matrices %}

{% macro givens(p) %}
{% if p.elements("start") %}
  ([Trial shape], $bold(u) = {{ p.vector("start") }}$),
{% endif %}
{% endmacro %}

{% macro product(left, right) %}bold({{ left }})^top bold(M) bold({{ right }}){% endmacro %}

{% macro quotient(n) %}
omega_(upright(R) {{ n }})^2 = {{ product("u", "uy"[n - 1]) }} \/ {{ product("uy"[n - 1], "y") }}
{%- endmacro %}

{% macro statement(p) %}
Estimate the lowest natural frequency $omega_1$.
{% if p.asks("rayleigh", "rayleigh1", "rayleigh2") and p.elements("start") %}
In Rayleigh's quotient, use the trial shape $bold(u)$.
{% elif p.asks("rayleigh", "rayleigh1", "rayleigh2") %}
In Rayleigh's quotient, use the static deflection under a load on each coordinate, in its positive direction, that is
proportional to its {{ "moment of inertia" if p.system.rotations[0] else "mass, as its weight would be" }}.
{% endif %}
{% if p.asks("rayleigh1", "rayleigh2") %}
To refine it, find the deflection $bold(y) = bold(A) bold(M) bold(u)$ under the inertia loads of that shape $bold(u)$, where
$bold(A)$ is the flexibility matrix. The first refinement is ${{ quotient(1) }}$, and the second is ${{ quotient(2) }}$.
{% endif %}
{% if p.asks("dunkerley") %}
In Dunkerley's formula, $1 \/ omega^2$ is the sum of the diagonal entries of $bold(A) bold(M)$, where $bold(A)$ is the
flexibility matrix.
{% endif %}
{% endmacro %}

{% macro prompt(p, part) %}
{{ {
  "rayleigh": "Rayleigh's upper bound",
  "rayleigh1": "The first refinement",
  "rayleigh2": "The second refinement",
  "dunkerley": "Dunkerley's lower bound",
}[part.stem] }} ${{ symbol(p, part) }}$
{% endmacro %}

{% macro symbol(p, part) %}
{{ "omega_(upright(R) %s)" % part.stem[-1] if part.stem[-1].isdigit() else "omega_upright(%s)" % part.stem[0] | upper }}
{%- endmacro %}

{% macro working(w) %}
{% set p = w.p %}
{{ matrices.flexibility(w) }}
$ bold(A) = {{ w.matrix(w.work.flexibility, "flexibility") }} quad \ bold(M) = {{ w.matrix(w.model.mass, "mass") }} $
{% if p.asks("rayleigh") %}
{% set upper = w.work.upper %}
== Rayleigh's quotient
The greatest strain energy equals the greatest kinetic energy, so
$omega_upright(R)^2 = bold(u)^top bold(K) bold(u) \/ bold(u)^top bold(M) bold(u)$.
{% if p.elements("start") %}
$ bold(K) = {{ w.matrix(w.model.stiffness, "stiffness") }} quad \ bold(u) = {{ w.vector(upper.shape, "shape") }} $
{% else %}
The scale of the loads $bold(P)$ cancels, so take them as the diagonal of $bold(M)$. Then $bold(u) = bold(A) bold(P)$, and
$bold(u)^top bold(K) bold(u) = bold(u)^top bold(P)$.
$ bold(P) = {{ w.vector(w.model.masses) }} quad \ bold(u) = {{ w.vector(upper.shape) }} $
{% endif %}
$ bold(u)^top bold(K) bold(u) = {{ w.long(upper.strain) }} quad \ bold(u)^top bold(M) bold(u) = {{ w.long(upper.kinetic) }} $
{{ matrices.result(w, "rayleigh", "" if p.style == "symbols" else "sqrt((%s) / (%s))" % (w.n(upper.strain), w.n(upper.kinetic))) }}
{% endif %}
{% if p.asks("rayleigh1", "rayleigh2") %}
{% set refined = w.work.refined %}
== Refining Rayleigh's quotient
The deflection under the inertia loads of $bold(u)$ is nearer the mode than $bold(u)$ is. Without the factor $omega^2$, the
loads and the deflection are
$ bold(M) bold(u) = {{ w.matrix(w.model.mass) }} {{ w.vector(w.work.upper.shape) }} = {{ w.vector(refined.inertia) }} quad \
  bold(y) = bold(A) bold(M) bold(u) = {{ w.vector(refined.deflection) }} $
The first refinement takes the strain energy from the work of those loads, so ${{ quotient(1) }}$.
$ {{ product("u", "u") }} = {{ w.long(refined.kinetic) }} quad \ {{ product("u", "y") }} = {{ w.long(refined.cross) }} $
{{ matrices.result(w, "rayleigh1", "" if p.style == "symbols" else "sqrt((%s) / (%s))" % (w.n(refined.kinetic), w.n(refined.cross))) }}
{% if p.asks("rayleigh2") %}
The second takes the kinetic energy from $bold(y)$ too, so ${{ quotient(2) }}$.
$ {{ product("y", "y") }} = {{ w.long(refined.refined_kinetic) }} $
{{ matrices.result(w, "rayleigh2", "" if p.style == "symbols" else "sqrt((%s) / (%s))" % (w.n(refined.cross), w.n(refined.refined_kinetic))) }}
{% endif %}
Each refinement is lower than the quotient before it, and is still an upper bound.
{% endif %}
{% if p.asks("dunkerley") %}
{% set lower = w.work.lower %}
== Dunkerley's formula
Add the diagonal entries of $bold(A) bold(M)$.
$ 1 / omega_upright(D)^2 = {{ w.terms(lower.terms) }} {% if p.style != "symbols" %}\ = {{ w.of(lower.sum, "squared_time") }}{% endif %} $
{{ matrices.result(w, "dunkerley") }}
{% endif %}
{% if p.style != "symbols" %}
For comparison, the lowest root of the frequency equation is
$omega_1 = {{ w.of(w.arithmetic.round(p.key.spectrum.frequencies[0]), "frequency") }}$.
{% endif %}
{% endmacro %}
