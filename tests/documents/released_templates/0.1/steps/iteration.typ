{# What the iterative tasks share. `w` is a problem's working. #}
{% import "steps/matrices.typ" as matrices %}

{% macro start(p, label="Start from") %}
  ([{{ label }}], $bold(u)_0 = {{ p.vector("start") }}$),
{% endmacro %}

{% macro cycles(w, run, name, letter="u") %}
$ {% for n, step in w.abridged(run.steps) %}
  {% if loop.previtem is defined and n > loop.previtem[0] + 1 %}dots.c quad \ {% endif %}
  {{ name }} bold({{ letter }})_({{ n - 1 }}) = {% if loop.first %}{{ name }} {{ w.vector(step.assumed) }} \ = {% endif %}
  {{ w.vector(step.product) }} = {{ w.n(step.factor) }} {{ w.vector(step.shape) }} {{ "quad \\" if not loop.last }}
{% endfor %} $
The column now repeats.
{% endmacro %}

{# The frequency of mode i, which the iteration puts at the square root of `root`. #}
{% macro frequency(w, i, root, working) %}
{% if w.strays(root, i) %}
The start holds too little of mode {{ i }}, so the iteration has settled on another mode. Try a different start.
{{ matrices.result(w, "omega" ~ i) }}
{% else %}
{{ matrices.result(w, "omega" ~ i, working) }}
{% endif %}
{% endmacro %}
