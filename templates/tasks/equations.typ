{% import "steps/matrices.typ" as matrices %}
{% import "statement.typ" as common %}
{% set uses_dampers = true %}

{% macro statement(p) %}
{% if p.size == 1 %}
Write the equation of free motion as
$M {{ p.x(1, "dot.double") }} {{ "+ C " ~ p.x(1, "dot") if p.system.damped or p.asks("C") }} + K {{ p.x(1) }} = 0$.
Each matrix is then a single number.
{% else %}
Write the equations of free motion as
$bold(M) dot.double(bold(x)) {{ "+ bold(C) dot(bold(x))" if p.system.damped or p.asks("C") }} + bold(K) bold(x) = bold(0)$,
where {{ common.coordinates(p) }}. Row $i$ is the equation for coordinate $i$.
{% endif %}
{% endmacro %}

{% macro working(w) %}
{{ matrices.equations(w) }}
{% for name in ("M", "C", "K") if name != "C" or w.p.system.damped or w.p.asks("C") %}
{{ matrices.result(w, name) }}
{% endfor %}
{% if w.work.static_coupling and w.work.dynamic_coupling %}
Neither $bold(K)$ nor $bold(M)$ is diagonal, so the coupling is both static and dynamic.
{% elif w.work.static_coupling %}
$bold(M)$ is diagonal and $bold(K)$ is not, so the coupling is static.
{% elif w.work.dynamic_coupling %}
$bold(K)$ is diagonal and $bold(M)$ is not, so the coupling is dynamic.
{% elif w.p.size > 1 %}
$bold(M)$ and $bold(K)$ are both diagonal, so there is no static or dynamic coupling.
{% endif %}
{% endmacro %}
