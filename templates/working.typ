{# One problem's worked steps. `breakdown` says why the arithmetic that was asked for could not be used. #}
{% import "steps/matrices.typ" as matrices %}
{% import "tasks/" ~ w.p.task ~ ".typ" as task %}
{% set remarks %}
{% if not with_steps %}
The method breaks down here: #{{ breakdown }};. These results come from solving the eigenvalue problem directly.
{% elif breakdown %}
With this much rounding the method breaks down, so it is worked at full precision.
{% elif w.careful %}
{% set guard = w.rounding.digits - w.p.digits %}
Sums and products of the data are exact. Other steps are rounded to {{ w.rounding.digits }} significant figure{{ "s" if w.rounding.digits > 1 }}
{%- if guard %}, including {{ ("one guard figure", "two guard figures", "three guard figures", "four guard figures")[guard - 1] }}, because rounding errors build up in this problem{% endif %}.
{% elif w.rounding %}
Each step is {{ "cut off at" if w.rounding.cut else "rounded to" }} {{ w.rounding.digits }}
{{ "decimal place" if w.in_decimal_places else "significant figure" }}{{ "s" if w.rounding.digits > 1 }}, as in a hand calculation.
{% endif %}
{% if w.p.style == "multiples" and with_steps %}
In the intermediate steps,
{% for printed in w.p.symbols.values() %}${{ printed }}${{ "" if loop.last else " and " if loop.revindex == 2 else ", " }}{% endfor %}

{{ "are" if w.p.symbols | length > 1 else "is" }} set to 1. The symbols are restored in the results.
{% endif %}
{% endset %}
{% if remarks | trim %}
#note[{{ remarks | trim }}]
{% endif %}

{% if with_steps %}
{% if w.p.conversions %}
First convert the data to base units.
$ {{ w.p.conversions | join(" quad quad \\ ") }} $
{% endif %}
{{ task.working(w) }}
{% else %}
{% for part in w.p.parts %}
{{ matrices.result(w, part.name) }}
{% endfor %}
{% endif %}
