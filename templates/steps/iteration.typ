{# What the iterative tasks share. `w` is a problem's working. #}

{% macro start(p, label="Start from") %}
  ([{{ label }}], $bold(u)_0 = {{ p.vector("start") }}$),
{% endmacro %}

{% macro cycles(w, run, name) %}
{% for n, step in w.abridged(run.steps) %}
{% if loop.previtem is defined and n > loop.previtem[0] + 1 %}
Going on in the same way, step {{ n }} is
{% endif %}
$ {{ name }} bold(u)_({{ n - 1 }}) = {% if loop.first %}{{ name }} {{ w.vector(step.assumed) }} \ = {% endif %}
  {{ w.vector(step.product) }} \ = {{ w.n(step.factor) }} {{ w.vector(step.shape) }} $
{% endfor %}
The column now repeats.
{% endmacro %}
