{# One problem's worked steps. `breakdown` says why the arithmetic that was asked for could not be used. #}
{% import "steps/matrices.typ" as matrices %}
{% import "tasks/" ~ w.p.task ~ ".typ" as task %}
{% set remarks %}
{% if not with_steps %}
The method breaks down here: #{{ breakdown }};. These results are from the eigenproblem.
{% elif breakdown %}
With so much rounding the method breaks down, so it is worked at full precision.
{% elif w.rounding %}
Each step is {{ "cut off at" if w.rounding.cut else "rounded to" }} {{ w.rounding.digits }}
{{ "decimal place" if w.in_decimal_places else "significant figure" }}{{ "s" if w.rounding.digits > 1 }}, as by hand.
{% endif %}
{% if w.p.style == "multiples" and with_steps %}
Where the working has bare numbers,
{% for printed in w.p.symbols.values() %}${{ printed }}${{ "" if loop.last else " and " if loop.revindex == 2 else ", " }}{% endfor %}

are taken as 1; the results have them back.
{% endif %}
{% endset %}
{% if remarks | trim %}
#note[{{ remarks | trim }}]
{% endif %}

{% if with_steps %}
{{ task.working(w) }}
{% else %}
{% for part in w.p.parts %}
{{ matrices.result(w, part.name) }}
{% endfor %}
{% endif %}
