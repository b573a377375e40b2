{# A problem of the instructor's own text and parts alone. #}
{% set labels = {} %}

{% macro statement(p) %}{% endmacro %}

{% macro equations(w) %}{% endmacro %}
