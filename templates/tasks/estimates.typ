{% import "steps/matrices.typ" as matrices %}

{% macro givens(p) %}
{% if p.elements("start") %}
  ([Trial shape], $bold(u) = {{ p.vector("start") }}$),
{% endif %}
{% endmacro %}

{% macro statement(p) %}
Estimate the lowest natural frequency $omega_1$.
{% if p.asks("rayleigh") and p.elements("start") %}
In Rayleigh's quotient, use the trial shape $bold(u)$.
{% elif p.asks("rayleigh") %}
In Rayleigh's quotient, use the static deflection under a load on each coordinate, in its positive direction, that is
proportional to its {{ "moment of inertia" if p.system.rotations[0] else "mass, as its weight would be" }}.
{% endif %}
{% if p.asks("dunkerley") %}
In Dunkerley's formula, $1 \/ omega^2$ is the sum of the diagonal entries of $bold(A) bold(M)$, where $bold(A)$ is the
flexibility matrix.
{% endif %}
{% endmacro %}

{% macro prompt(p, part) %}
{{ "Rayleigh's upper" if part.stem == "rayleigh" else "Dunkerley's lower" }} bound ${{ symbol(p, part) }}$
{% endmacro %}

{% macro symbol(p, part) %}omega_upright({{ part.stem[0] | upper }}){% endmacro %}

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
