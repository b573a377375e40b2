{# Steps that several tasks share: the system's matrices, the flexibility, and inverses. `w` is a problem's working. #}

{# A result: marked with its letter if the part is asked, and then with the exact value beside it. #}
{% macro result(w, name, working="") %}
{% import "tasks/" ~ w.p.task ~ ".typ" as task %}
{% set part = w.part(name) %}
{% set symbol = task.symbol(w.p, part) | trim %}
{% set answer = w.answer(part) %}
{% set formula %}
{% if symbol %}{{ symbol }} = {% endif %}{% if working %}{{ working }} \ = {% endif %}{{ answer }}
{% endset %}
{% if part in w.p.parts and w.first_showing("result " ~ name) %}
{% set exact = w.exact(part) if w.beside else answer %}
#result("{{ w.p.letter(part) }}", $ {{ formula }}
  {% if exact != answer %}{{ "\\" if part.kind.value in ("motion", "polynomial") else "quad" }} \ "exact:" thick {{ exact }}{% elif w.beside %}quad \ "(exact)"{% endif %} $)
{% else %}
$ {{ formula }} $
{% endif %}
{% endmacro %}

{# The stiffnesses and inertias that have to be worked out from the givens, if any do. #}
{% macro properties(w) %}
{% import "systems/" ~ w.p.system.name ~ ".typ" as system %}
{% set steps = system.properties(w) if system.properties is defined else "" %}
{% if steps | trim and w.first_showing("properties") %}
== Equivalent springs
{{ steps }}
{% endif %}
{% endmacro %}

{% macro equations(w) %}
{% import "systems/" ~ w.p.system.name ~ ".typ" as system %}
{% if w.first_showing("equations") %}
{{ properties(w) }}
== Equations of motion
{{ system.equations(w) }}
{% endif %}
{% endmacro %}

{% macro model(w, damping=false) %}
{{ equations(w) }}
{% set quantities = {"M": "mass", "C": "damping", "K": "stiffness"} %}
{% for name in quantities if not w.p.asks(name) and (name != "C" or damping and w.p.system.damped) %}
{% if loop.first %}
{{ "The method also needs" if w.p.model_parts else "The matrices are" }}
$
{%- endif %}
  bold({{ name }}) = {{ w.matrix(w.model[quantities[name]], quantities[name]) }} {{ "$" if loop.last else "quad \\" }}
{% endfor %}
{% endmacro %}

{# The steps up to the flexibility matrix, which the caller prints. #}
{% macro flexibility(w) %}
{% import "systems/" ~ w.p.system.name ~ ".typ" as system %}
{% if "A" in w.p.system.givens %}
== Flexibility
{{ "This is given." if w.p.show_matrices else system.written_flexibility(w) }}
{% elif w.model.stiffness_is_inverse and w.has_shown("equations") %}
== Flexibility
This was found on the way to $bold(K)$.
{% elif system.unit_loads is defined %}
== Flexibility
{{ system.unit_loads(w) }}
{% elif w.p.size == 1 %}
{{ model(w) }}
== Flexibility
The deflection under a unit load is the reciprocal of the stiffness.
{% elif w.tree and w.p.system.name not in ("matrices", "torsion-bar") %}
{% set k = system.spring | default("k") %}
{{ properties(w) }}
== Flexibility
A unit load stretches only the springs between it and the support. Each coordinate moves by the sum of the stretches on
its own way to the support. The load at coordinate $j$ gives column $j$ of $bold(A)$.
$ {% for j in w.p.places %}
  bold(a)_{{ j }} = vec({% for i in w.p.places %}
    {% for n in w.shared_springs(i, j) %}1 \/ {{ k }}_{{ n }} {{ "+" if not loop.last }} {% else %}0{% endfor %},
  {% endfor %}) {{ "quad \\" if not loop.last }}
{% endfor %} $
{% else %}
{{ model(w) }}
== Flexibility
Column $j$ of $bold(A)$ is the deflection under a unit load at coordinate $j$, so $bold(A) = bold(K)^(-1)$.
{% if w.tree %}
The springs are in series, so each entry is the sum of $1 \/ k$ over those that lead from the support to both coordinates.
{% else %}
{{ by_adjugate(w, w.model.stiffness, "bold(K)") }}
{% endif %}
{% endif %}
{% endmacro %}

{% macro dynamic_matrix(w) %}
{{ flexibility(w) }}
$ bold(A) = {{ w.matrix(w.work.flexibility, "flexibility") }} $
== Dynamic matrix
In a mode, the inertia forces $omega^2 bold(M) bold(X)$ cause the deflection $bold(X)$. So
$bold(D) bold(X) = bold(X) \/ omega^2$, where $bold(D) = bold(A) bold(M)$ and
$ bold(M) = {{ w.matrix(w.model.mass, "mass") }} $
{% endmacro %}

{% macro by_adjugate(w, matrix, name) %}
{% if matrix | length == 1 %}
The inverse of a single number is its reciprocal.
{% elif w.is_diagonal(matrix) %}
The inverse of a diagonal matrix holds the reciprocals of its entries.
{% else %}
The inverse is the adjugate (the transposed matrix of cofactors) divided by the determinant.
{% if w.p.style != "symbols" or w.p.size < 4 and w.model.flexibility is none %}
{% set steps = w.adjugate(matrix) %}
$ op("adj") {{ name }} = {{ w.matrix(steps.adjugate) }} quad \ det {{ name }} = {{ w.long(steps.determinant) }} $
{% endif %}
{% endif %}
{% endmacro %}

{% macro by_rows(w, matrix, name) %}
Row operations turn $[{{ name }} | bold(I)]$ into $[bold(I) | {{ name }}^(-1)]$, one column at a time.
{% for step in w.row_steps(matrix) %}
{% set c = step.column %}
$ {% if step.swapped %}R_{{ c }} <-> R_{{ step.swapped }}, quad \ {% endif %}
  R_{{ c }} div {{ w.factor(step.pivot) }}
  {% for factor in step.multipliers %}
  {% if factor %}, quad \ {{ w.combination((1, -factor), ("R_" ~ loop.index, "R_" ~ c)) }}{% endif %}
  {% endfor %}
  \ \ {{ w.augmented(step.left, step.right) }} $
{% endfor %}
{% endmacro %}
