{# What the iterative tasks share. `w` is a problem's working. #}
{% import "steps/matrices.typ" as matrices %}

{% macro start(p, label="Trial vector") %}
  ([{{ label }}], $bold(u)_0 = {{ p.vector("start") }}$),
{% endmacro %}

{% macro cycles(w, run, name, letter="u") %}
$ {% for n, step in w.abridged(run.steps) %}
  {% if loop.previtem is defined and n > loop.previtem[0] + 1 %}dots.c quad \ {% endif %}
  {{ name }} bold({{ letter }})_({{ n - 1 }}) = {% if loop.first %}{{ name }} {{ w.vector(step.assumed) }} \ = {% endif %}
  {{ w.vector(step.product) }} = {{ w.n(step.factor) }} {{ w.vector(step.shape) }} {{ "quad \\" if not loop.last }}
{% endfor %} $
The iteration has converged.
{% endmacro %}

{# As `cycles`, from the sheet's trial vector: the table and each step that is asked are boxed where they are found. #}
{% macro asked_cycles(w, run, name) %}
{% import "table.typ" as table %}
{% set asked = w.p.indices("step") %}
{{ table.result(w) }}
{% set boxed = namespace(before=true) %}
{% for n, step in w.abridged(run.steps, asked) %}
{{ "$" if boxed.before }} {% if loop.previtem is defined and n > loop.previtem[0] + 1 %}dots.c quad \ {% endif %}
  {{ name }} bold(u)_({{ n - 1 }}) = {% if loop.first %}{{ name }} {{ w.vector(step.assumed) }} \ = {% endif %}
  {{ w.vector(step.product) }} = {{ w.n(step.factor) }} {{ w.vector(step.shape) }} {{ "$" if loop.last or n in asked else "quad \\" }}
{% set boxed.before = n in asked %}
{% if n in asked %}
{{ matrices.result(w, "step" ~ n) }}
{% endif %}
{% endfor %}
The iteration has converged.
{% for n in asked if n > run.steps | length %}
{{ matrices.result(w, "step" ~ n) }}
{% endfor %}
{% endmacro %}

{# Stodola's tables, each from `table(p, number, w, cycle)`, with the shape boxed after each cycle that is asked. #}
{% macro tables(w, table) %}
{% import "table.typ" as asked_table %}
{% set asked = w.p.indices("cycle") %}
{% for number, cycle in w.abridged(w.work.cycles, asked) %}
{% if loop.previtem is defined and number > loop.previtem[0] + 1 %}
Continuing in the same way,
{% endif %}
{{ asked_table.result(w) if number == 1 and w.p.table else table(w.p, number, w, cycle) }}
{{ matrices.result(w, "cycle" ~ number) if number in asked }}
{% endfor %}
{% for number in asked if number > w.work.cycles | length %}
{{ matrices.result(w, "cycle" ~ number) }}
{% endfor %}
{% endmacro %}

{% macro convergence(w) %}
{% if w.p.asks("convergence") %}
== Rate of convergence
The error consists mainly of the second mode, which is multiplied by $(omega_1 \/ omega_2)^2$ in each cycle. The second root of
$det(bold(K) - omega^2 bold(M)) = 0$ is $omega_2^2 = {{ w.of(w.arithmetic.round(w.work.spectrum.roots[1]), "squared_frequency") }}$.
{{ matrices.result(w, "convergence") }}
{% endif %}
{% endmacro %}

{# The frequency of mode i, which the iteration puts at the square root of `root`. #}
{% macro frequency(w, i, root, working) %}
{% if w.strays(root, i) %}
The trial vector contains too little of mode {{ i }}, so the iteration has converged to another mode. A different trial vector gives
{{ matrices.result(w, "omega" ~ i) }}
{% else %}
{{ matrices.result(w, "omega" ~ i, working) }}
{% endif %}
{% endmacro %}
