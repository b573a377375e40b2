{% import "statement.typ" as common %}
{% import "steps/matrices.typ" as matrices %}
{% set labels = {} %}
{% set body = "coordinate" %}

{% macro statement(p) %}
{% set flexible = "A" in p.system.givens %}
{% set names = ["M"] + ["C"] * p.system.damped + ["A" if flexible else "K"] %}
{% set hidden = names | select("in", p.parts | map(attribute="name") | list) | reject("eq", "A") | list %}
{% set shown = names | reject("in", hidden) | list if p.show_matrices else [] %}
{% if not p.text %}
{% if p.size == 1 %}
A linear system has one degree of freedom. Its coordinate ${{ p.x(1) }}$ is measured from the equilibrium position.
{% else %}
A linear system has {{ common.count(p) | lower }} degrees of freedom. Its coordinates
{{ common.coordinates(p) }} are measured from the equilibrium position.
{% endif %}
{% endif %}
{% if shown %}
{% set its = "Without damping, its" if not p.system.damped and (p.elements("zeta") or "form" in p.system.givens) else "Its" %}
{% if flexible %}
Its flexibility{{ " matrix" if p.size > 1 }} is $bold(A)$, so its stiffness{{ " matrix" if p.size > 1 }} is $bold(K) = bold(A)^(-1)$.
{{ its }} equation of free vibration is
$bold(x) + bold(A) bold(M) dot.double(bold(x)) {{ "+ bold(A) bold(C) dot(bold(x))" if p.system.damped }} = bold(0)$, where
{% else %}
{{ its }} equation of free vibration is $bold(M) dot.double(bold(x)) {{ "+ bold(C) dot(bold(x))" if p.system.damped }} + bold(K) bold(x) = bold(0)$, where
{% endif %}
$ {% for name in shown %}bold({{ name }}) = {{ p.matrix(name) }} {{ "quad \\" if not loop.last }} {% endfor %} $
{% endif %}
{% if hidden and not p.text %}
{% for name in hidden %}
Its {{ {"M": "kinetic energy", "C": "Rayleigh dissipation function", "K": "potential energy"}[name] }}
{%- if p.style == "numbers" %}, in {{ "SI units" if p.units == "SI" else "pounds, inches and seconds" }},{% endif %} is
$ {{ {"M": "T", "C": "cal(F)", "K": "V"}[name] }} = {{ p.energy(name, "" if name == "K" else "dot") }} $
{% endfor %}
{% endif %}
{% endmacro %}

{% macro written_flexibility(w) %}
Column $j$ of $bold(A)$ contains the deflections due to a unit load at coordinate $j$.
{% if "A" in w.formulas %}
$ bold(A) = {{ w.formulas.A }} $
{% endif %}
{% endmacro %}

{% macro inverted(w) %}
{% if w.first_showing("inverse of A") %}
{{ written_flexibility(w) if not w.p.show_matrices }}
The stiffness matrix is the inverse of the flexibility matrix
$ bold(A) = {{ w.matrix(w.model.flexibility, "flexibility") }} $
{{ (matrices.by_adjugate if w.p.style == "symbols" or w.p.size == 1 else matrices.by_rows)(w, w.model.flexibility, "bold(A)") }}
{% endif %}
{% endmacro %}

{% macro properties(w) %}
{% if w.p.task in ("holzer", "stodola") %}
{% if "A" in w.p.system.givens %}
{{ inverted(w) }}
$ bold(K) = {{ w.matrix(w.model.stiffness, "stiffness") }} $
{% endif %}
This $bold(K)$ describes lumped masses connected by springs. Each off-diagonal entry is the negative of the stiffness between two
masses, and the sum of each row is the stiffness between that mass and the ground (0).
$ {% for link in w.model.springs %}k_({{ link.i }} {{ link.j }}) = {{ w.of(link.value, "stiffness") }} {{ "quad \\" if not loop.last }} {% endfor %} $
{% endif %}
{% endmacro %}

{% macro equations(w) %}
{% if "A" in w.p.system.givens %}
{% if w.p.asks("M", "C") or not w.p.show_matrices %}
The entries of $bold(M)$ are the second derivatives of the kinetic energy with respect to the velocities.
{{ "Those of $bold(C)$ follow from the dissipation function in the same way." if w.p.system.damped }}
{% for name, rows in w.formulas.items() if name != "A" %}
$ bold({{ name }}) = {{ rows }} $
{% endfor %}
{% endif %}
{{ inverted(w) }}
{% elif w.p.asks("M", "C", "K") or not w.p.show_matrices %}
By Lagrange's equations, the entries of $bold(M)$ are the second derivatives of the kinetic energy with respect to the velocities, and those of $bold(K)$
are the second derivatives of the potential energy with respect to the coordinates.
{{ "Those of $bold(C)$ follow from the dissipation function in the same way." if w.p.system.damped }}
{% for name, rows in w.formulas.items() %}
$ bold({{ name }}) = {{ rows }} $
{% endfor %}
{% endif %}
{% endmacro %}
