{# The instructor's own parts. Their words are the instructor's, so only the conventions are stated here. #}
{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}

{% macro statement(p) %}
{% set stems = p.key.stems_used(p.parts) %}
{{ modes.numbering(p) if p.size > 1 and stems | select("in", ("lambda", "omega", "f", "period", "mode")) | list }}
{{ modes.scale(p) if p.scaled_parts }}
{% endmacro %}

{% macro prompt(p, part) %}{{ p.own_words(part) }}{% endmacro %}

{% macro symbol(p, part) %}{{ p.own_symbol(part) }}{% endmacro %}

{% macro working(w) %}
{% set stems = w.work.stems_used(w.p.further) %}
{{ matrices.model(w, "C" in stems) if stems | select("in", ("M", "C", "K")) | list }}
{{ "== Further results" if w.p.system.name != "none" }}
{% for part in w.p.further %}
{{ prompt(w.p, part) }}
{{ matrices.result(w, part.name, w.own_formula(part)) }}
{% endfor %}
{% if "mode" in stems %}
Here $X_i^((r))$ is entry $i$ of the shape of mode $r$.
{% endif %}
{% endmacro %}
