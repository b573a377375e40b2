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
A linear system has the {{ "one coordinate" if p.size == 1 else common.count(p) | lower ~ " coordinates" }}
{{ common.coordinates(p) }}, measured from equilibrium.
{% endif %}
{% if shown %}
{% if flexible %}
In terms of its flexibility matrix $bold(A)$, its free motion obeys
$bold(x) + bold(A) bold(M) dot.double(bold(x)) {{ "+ bold(A) bold(C) dot(bold(x))" if p.system.damped }} = bold(0)$, with
{% else %}
Its free motion obeys $bold(M) dot.double(bold(x)) {{ "+ bold(C) dot(bold(x))" if p.system.damped }} + bold(K) bold(x) = bold(0)$, with
{% endif %}
$ {% for name in shown %}bold({{ name }}) = {{ p.matrix(name) }} {{ "quad \\" if not loop.last }} {% endfor %} $
{% endif %}
{% if hidden and not p.text %}
{% for name in hidden %}
Its {{ {"M": "kinetic energy", "C": "dissipation function", "K": "strain energy"}[name] }}
{%- if p.style == "numbers" %}, in {{ "SI units" if p.units == "SI" else "pounds, inches and seconds" }},{% endif %} is
$ {{ {"M": "T", "C": "cal(F)", "K": "V"}[name] }} = {{ p.energy(name, "" if name == "K" else "dot") }} $
{% endfor %}
{% endif %}
{% endmacro %}

{% macro written_flexibility(w) %}
Column $j$ of $bold(A)$ is the deflection under a unit load at coordinate $j$.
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
This $bold(K)$ is that of springs between separate masses: each entry off the diagonal is minus the spring that joins two
of them, and each row adds up to the spring to the ground.
$ {% for link in w.model.springs %}k_({{ link.i }} {{ link.j }}) = {{ w.of(link.value, "stiffness") }} {{ "quad \\" if not loop.last }} {% endfor %} $
{% endif %}
{% endmacro %}

{% macro equations(w) %}
{% if "A" in w.p.system.givens %}
{% if w.p.asks("M", "C") or not w.p.show_matrices %}
The entries of $bold(M)$ are the second derivatives of the kinetic energy.
{{ "Those of $bold(C)$ come from the dissipation function in the same way." if w.p.system.damped }}
{% for name, rows in w.formulas.items() if name != "A" %}
$ bold({{ name }}) = {{ rows }} $
{% endfor %}
{% endif %}
{{ inverted(w) }}
{% elif w.p.asks("M", "C", "K") or not w.p.show_matrices %}
By Lagrange's equations, the entries of $bold(M)$ are the second derivatives of the kinetic energy, and those of $bold(K)$
are the second derivatives of the strain energy.
{{ "Those of $bold(C)$ come from the dissipation function in the same way." if w.p.system.damped }}
{% for name, rows in w.formulas.items() %}
$ bold({{ name }}) = {{ rows }} $
{% endfor %}
{% endif %}
{% endmacro %}
