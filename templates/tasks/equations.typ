{% import "steps/matrices.typ" as matrices %}
{% import "statement.typ" as common %}
{% set uses_dampers = true %}

{% macro statement(p) %}
{% if p.size == 1 %}
Write the equation of motion for free vibration in the form
$M {{ p.x(1, "dot.double") }} {{ "+ C " ~ p.x(1, "dot") if p.system.damped or p.asks("C") }} + K {{ p.x(1) }} = 0$.
{% else %}
Write the equations of motion for free vibration in the form
$bold(M) dot.double(bold(x)) {{ "+ bold(C) dot(bold(x))" if p.system.damped or p.asks("C") }} + bold(K) bold(x) = bold(0)$,
where {{ common.coordinates(p) }}. Row $i$ is the equation for coordinate $i$.
{% endif %}
{% endmacro %}

{% macro working(w) %}
{{ matrices.equations(w) }}
{% set asked = w.p.parts | map(attribute="name") | list %}
{% for name in (asked + ["M"] + ["C"] * w.p.system.damped + ["K"]) | unique %}
{{ matrices.result(w, name) }}
{% endfor %}
{% if w.work.static_coupling and w.work.dynamic_coupling %}
Neither $bold(K)$ nor $bold(M)$ is diagonal, so the system has both static and dynamic coupling.
{% elif w.work.static_coupling %}
$bold(M)$ is diagonal and $bold(K)$ is not, so the system has static (elastic) coupling but no dynamic coupling.
{% elif w.work.dynamic_coupling %}
$bold(K)$ is diagonal and $bold(M)$ is not, so the system has dynamic (inertial) coupling but no static coupling.
{% elif w.p.size > 1 %}
$bold(M)$ and $bold(K)$ are both diagonal, so there is no static or dynamic coupling.
{% endif %}
{% endmacro %}
