{% import "steps/matrices.typ" as matrices %}
{% import "statement.typ" as common %}
{% set uses_dampers = true %}

{% macro statement(p) %}
{% set turning = false not in p.system.rotations %}
{% if p.size == 1 %}
The flexibility $bold(A)$ is the static {{ p.system.words.stretch }} ${{ p.x(1) }}$ due to a unit {{ p.system.words.force }}.
{% else %}
The influence coefficient $a_(i j)$ in the flexibility matrix $bold(A)$ is the static {{ "rotation" if turning else "displacement" }} at coordinate $i$ due to a unit
{{ "torque" if turning else "load" }} at coordinate $j$. The coordinates are in the order {{ common.coordinates(p) }}.
{% endif %}
{% if p.asks("AM", "AC") %}
In terms of $bold(A)$, the equation of free vibration is
$bold(x) + bold(A) bold(M) dot.double(bold(x)) {{ "+ bold(A) bold(C) dot(bold(x))" if p.system.damped or p.asks("AC") }} = bold(0)$.
{% endif %}
{% endmacro %}

{% macro prompt(p, part) %}
The {{ {"A": "flexibility", "K": "stiffness"}.get(part.stem, "product") }}{{ " matrix" if p.size > 1 and part.stem in ("A", "K") }} ${{ symbol(p, part) }}$
{% endmacro %}

{% macro symbol(p, part) %}{% for letter in part.stem %}bold({{ letter }}){{ " " if not loop.last }}{% endfor %}{% endmacro %}

{% macro working(w) %}
{{ matrices.flexibility(w) }}
{{ matrices.result(w, "A") }}
{% if w.p.asks("K") %}
{% set matrix = " matrix" if w.p.size > 1 else "" %}
== Stiffness{{ matrix }}
The stiffness{{ matrix }} is the inverse of the flexibility{{ matrix }}: $bold(K) = bold(A)^(-1)$.
{{ matrices.by_adjugate(w, w.work.flexibility, "bold(A)") }}
{{ matrices.result(w, "K") }}
{% endif %}
{% if w.p.asks("AM", "AC") %}
{% set loads = w.p.system.words.force ~ "s" %}
== Equation of motion in terms of the flexibility
In free vibration the only loads are the inertia {{ loads }}{{ " and the damping " ~ loads if w.p.system.damped }}, so
$bold(x) = bold(A) (-bold(M) dot.double(bold(x)) {{ "- bold(C) dot(bold(x))" if w.p.system.damped }})$.
{% for name in (w.p.parts | map(attribute="name") | list + ["AM", "AC"]) | unique if name in ("AM", "AC") and w.p.asks(name) %}
{{ matrices.known(w, name[1]) }}
{{ matrices.result(w, name) }}
{% endfor %}
{% endif %}
{% endmacro %}
