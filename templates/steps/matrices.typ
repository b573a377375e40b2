{# Steps that several tasks share: the system's matrices, the flexibility, and inverses. `w` is a problem's working. #}

{# A result. If the part is asked, it is boxed with its letter, and has the unrounded value beside it where that differs.
   One that is found before its turn on the sheet is printed plainly here, and boxed when its turn comes. #}
{% macro result(w, name, working="") %}
{% import "tasks/" ~ w.p.task ~ ".typ" as task %}
{% set part = w.part(name) %}
{% set symbol = task.symbol(w.p, part) | trim %}
{% set answer = w.answer(part) %}
{% set formula %}
{% if symbol %}{{ symbol }} = {% endif %}{% if working %}{{ working }} \ = {% endif %}{{ answer }}
{% endset %}
{% set is_new = w.first_showing("value of " ~ (name if w.p.task != "ritz" else "estimate " ~ name)) %}
{% if part in w.p.parts and w.first_showing("result " ~ name) %}
{% set letter, exact = w.p.letter(part), w.exact_beside(part) %}
{% set early = not w.order.is_next(letter) %}
{% set box %}
#result("{{ letter }}", $ {{ (symbol ~ " = " if symbol else "") ~ answer if early else formula }}
  {% if exact %}{{ "\\" if part.kind.value in ("motion", "polynomial") else "quad" }} \ "at full precision:" thick {{ exact }}{% elif w.beside and not w.careful %}quad \ "(no rounding)"{% endif %} $)
{% endset %}
{{ "$ %s $" % formula if early }}
{{ w.order.place(letter, box) }}
{% elif is_new or name not in ("M", "C", "K", "A", "D") %}
$ {{ formula }} $
{% endif %}
{% endmacro %}

{# Those of the named matrices that have not been printed yet, after the words `lead`. #}
{% macro known(w, names, lead="") %}
{% set quantities = {"M": "mass", "C": "damping", "K": "stiffness", "A": "flexibility"} %}
{% for name in names if w.first_showing("value of " ~ name) %}
{% if loop.first %}
{{ lead }}
$
{%- endif %}
  bold({{ name }}) = {{ w.matrix(w.work.flexibility if name == "A" else w.model[quantities[name]], quantities[name]) }} {{ "$" if loop.last else "quad \\" }}
{% endfor %}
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
{% if not w.first_showing("equations") %}
{% elif not (w.model.stiffness_is_inverse and w.has_shown("flexibility")) %}
{{ properties(w) }}
== Equation{{ "s" if w.p.size > 1 or w.p.task == "absorber" }} of motion
{{ system.equations(w) }}
{% set _ = w.model.stiffness_is_inverse and w.first_showing("value of A") %}
{% elif not w.has_shown("value of K") %}
== Stiffness{{ " matrix" if w.p.size > 1 }}
The stiffness{{ " matrix" if w.p.size > 1 }} is $bold(K) = bold(A)^(-1)$.
{{ by_adjugate(w, w.model.flexibility, "bold(A)") }}
{% endif %}
{% endmacro %}

{% macro model(w, damping=false) %}
{% if w.in_flexibility_form %}
{{ flexibility(w) }}
{{ known(w, "AM") }}
{% else %}
{{ equations(w) }}
{% set names = ("MCK" if damping and w.p.system.damped else "MK") | reject("in", w.p.model_parts | map(attribute="name") | list) | list %}
{{ known(w, names, "The method also needs" if w.has_shown("value of M") or w.has_shown("value of K") else "In matrix form," if w.p.size > 1 else "The coefficients are") }}
{% endif %}
{% endmacro %}

{# The steps up to the flexibility matrix, which the caller prints. #}
{% macro flexibility(w) %}
{% import "systems/" ~ w.p.system.name ~ ".typ" as system %}
{% set words = w.p.system.words %}
{% if w.has_shown("flexibility") %}
{% elif "A" in w.p.system.givens %}
== Flexibility
{{ "The flexibility%s is given." % (" matrix" if w.p.size > 1 else "") if w.p.show_matrices else system.written_flexibility(w) }}
{% elif w.model.stiffness_is_inverse and w.has_shown("equations") %}
== Flexibility
The flexibility matrix $bold(A)$ was found above, in deriving $bold(K)$.
{% elif system.unit_loads is defined %}
== Flexibility
{{ system.unit_loads(w) }}
{% elif w.p.size == 1 %}
{{ model(w) }}
== Flexibility
The {{ words.stretch }} under a unit {{ words.force }} is the reciprocal of the stiffness.
{% elif w.tree and w.p.system.name not in ("matrices", "torsion-bar") %}
{% set k = system.spring | default("k") %}
{{ properties(w) }}
== Flexibility
A unit {{ words.force }} at coordinate $j$ is carried only by the {{ words.spring }}s between that coordinate and the support. Adding their
{{ words.stretch }}s from the support to each coordinate gives column $j$ of $bold(A)$.
$ {% for j in w.p.places %}
  bold(a)_{{ j }} = vec({% for i in w.p.places %}
    {% for n in w.shared_springs(i, j) %}1 \/ {{ k }}_{{ n }} {{ "+" if not loop.last }} {% else %}0{% endfor %},
  {% endfor %}) {{ "quad \\" if not loop.last }}
{% endfor %} $
{% else %}
{{ model(w) }}
== Flexibility
Column $j$ of $bold(A)$ is the static response to a unit load at coordinate $j$, so $bold(A) = bold(K)^(-1)$.
{% if w.tree and w.p.system.name == "torsion-bar" %}
The elements are in series, and each has the stiffness $k = {{ w.p.name("G") }} {{ w.p.name("J") }} \/ {{ w.p.name("L") }}$. Each entry is therefore $1 \/ k$ times the number
of elements that lead from the fixed end to both stations.
{% elif w.tree %}
The springs are in series, so each entry is the sum of $1 \/ k$ over those that lead from the support to both coordinates.
{% else %}
{{ by_adjugate(w, w.model.stiffness, "bold(K)") }}
{% endif %}
{% endif %}
{% set _ = w.first_showing("flexibility") %}
{% endmacro %}

{% macro dynamic_matrix(w) %}
{% if w.first_showing("dynamic matrix") %}
{{ flexibility(w) }}
{{ known(w, "A") }}
== Dynamic matrix
In a normal mode, the inertia {{ "loads" if w.p.mixed else w.p.system.words.force ~ "s" }} $omega^2 bold(M) bold(X)$ produce the displacements $bold(X)$. Hence
$bold(D) bold(X) = bold(X) \/ omega^2$, where $bold(D) = bold(A) bold(M)$.
{{ known(w, "M") }}
{% endif %}
{% endmacro %}

{% macro by_adjugate(w, matrix, name) %}
{% if matrix | length == 1 %}
The inverse of a single number is its reciprocal.
{% elif w.is_diagonal(matrix) %}
To invert a diagonal matrix, take the reciprocal of each diagonal entry.
{% else %}
The inverse is the adjugate (the transposed matrix of cofactors) divided by the determinant.
{% if w.p.style != "symbols" or w.p.size < 4 and w.model.flexibility is none %}
{% set steps = w.adjugate(matrix) %}
$ op("adj") {{ name }} = {{ w.matrix(steps.adjugate) }} $
{% if w.p.style == "symbols" %}
$ det {{ name }} = {{ w.long(steps.determinant) }} $
{% else %}
The determinant is the first row of ${{ name }}$ times the first column of its adjugate.
$ det {{ name }} = {{ w.products(matrix[0], steps.cofactors[0]) }} \ = {{ w.long(steps.determinant) }} $
{% endif %}
{% endif %}
{% endif %}
{% endmacro %}

{% macro by_rows(w, matrix, name) %}
Gauss–Jordan elimination reduces $[{{ name }} | bold(I)]$ to $[bold(I) | {{ name }}^(-1)]$, one column at a time, where $bold(I)$ is the identity matrix.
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
