{% import "steps/matrices.typ" as matrices %}

{% macro givens(p) %}
{% if p.elements("start") %}
  ([Trial shape], $bold(u) = {{ p.vector("start") }}$),
{% endif %}
{% endmacro %}

{% macro static_shape(p) %}
{% if p.mixed or p.system.name == "matrices" %}
the static deflection under loads proportional to the diagonal entries of $bold(M)$, each in the positive direction of its coordinate
{%- elif p.system.rotations[0] %}
the static rotations under torques proportional to the moments of inertia, each in the positive direction of its coordinate
{%- else %}
the static deflection under self-weight, taking each weight to act in the positive direction of its coordinate
{%- endif %}
{% endmacro %}

{% macro statement(p) %}
Estimate the fundamental natural frequency $omega_1$.
{% if p.asks("rayleigh") and p.elements("start") %}
In Rayleigh's quotient, use the trial shape $bold(u)$.
{% elif p.asks("rayleigh") %}
In Rayleigh's quotient, use {{ static_shape(p) }}.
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
{{ matrices.known(w, "AM") }}
{% if p.asks("rayleigh") %}
{% set upper = w.work.upper %}
== Rayleigh's quotient
Equating the maximum strain energy to the maximum kinetic energy gives
$omega_upright(R)^2 = bold(u)^top bold(K) bold(u) \/ bold(u)^top bold(M) bold(u)$.
{% if p.elements("start") %}
{{ matrices.known(w, "K") }}
$ bold(u) = {{ w.vector(upper.shape, "shape") }} $
{% else %}
The magnitude of the loads $bold(P)$ cancels, so take them as the diagonal entries of $bold(M)$. Then $bold(u) = bold(A) bold(P)$, and
$bold(u)^top bold(K) bold(u) = bold(u)^top bold(P)$.
$ bold(P) = {{ w.vector(w.model.masses) }} quad \ bold(u) = {{ w.vector(upper.shape) }} $
{% endif %}
{% if p.style == "symbols" %}
$ bold(u)^top bold(K) bold(u) = {{ w.long(upper.strain) }} quad \ bold(u)^top bold(M) bold(u) = {{ w.long(upper.kinetic) }} $
{% else %}
{% set loads = w.apply(w.model.stiffness, upper.shape) if p.elements("start") else w.model.masses %}
{% set inertia = w.apply(w.model.mass, upper.shape) %}
$ bold(K) bold(u) = {{ w.vector(loads) if p.elements("start") else "bold(P)" }} quad \ bold(M) bold(u) = {{ w.vector(inertia) }} $
$ bold(u)^top bold(K) bold(u) = {{ w.products(upper.shape, loads) }} \ = {{ w.long(upper.strain) }} $
$ bold(u)^top bold(M) bold(u) = {{ w.products(upper.shape, inertia) }} \ = {{ w.long(upper.kinetic) }} $
{% endif %}
{{ matrices.result(w, "rayleigh", "" if p.style == "symbols" else "sqrt((%s) / (%s))" % (w.n(upper.strain), w.n(upper.kinetic))) }}
{% endif %}
{% if p.asks("dunkerley") %}
{% set lower = w.work.lower %}
== Dunkerley's formula
Add the diagonal entries of $bold(A) bold(M)$.
{% if p.style != "symbols" %}
The first is row 1 of $bold(A)$ times column 1 of $bold(M)$, and the others follow in the same way.
$ (bold(A) bold(M))_(11) = {{ w.products(w.work.flexibility[0], w.model.mass[0]) }} \ = {{ w.n(lower.terms[0]) }} $
{% endif %}
$ 1 / omega_upright(D)^2 = {{ w.terms(lower.terms) }} {% if p.style != "symbols" %}\ = {{ w.of(lower.sum, "squared_time") }}{% endif %} $
{{ matrices.result(w, "dunkerley") }}
{% endif %}
{% if p.style != "symbols" %}
For comparison, the lowest root of the frequency equation is
$omega_1 = {{ w.of(w.arithmetic.round(p.key.spectrum.frequencies[0]), "frequency") }}$.
{% endif %}
{% endmacro %}
