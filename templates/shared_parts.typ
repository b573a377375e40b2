{# The parts that several tasks can ask for: the matrices M, C and K, a table of working, periods, and the
   frequencies and modes that a task passes through.
   Each macro takes the task's own words for `p`, or its own steps for `w`, and adds these parts to them. #}
{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% import "table.typ" as table %}

{% macro statement(p, own) %}
{{ own | trim }}
{% if p.model_parts %}
{% if "no factor divided out" not in own and modes.definitions(p) not in own %}
{{ modes.definitions(p) }}
{% endif %}
{% set order = "$bold(x) = (%s)$" % p.coordinates | join(", ") %}
{% if p.size > 1 and order not in own and not (p.system.name == "matrices" and not p.text) %}
Order the rows and columns of each matrix as {{ order }}.
{% endif %}
{% endif %}
{% if p.normalise != "first" and p.asks("mode", "modal_mass", "modal_stiffness", "coefficient") and modes.scale(p) not in own %}
{{ modes.scale(p) }}
{% endif %}
{% if p.indices("period") | select | list and "rising frequency" not in own and "order of frequency" not in own %}
{{ modes.numbering(p) }}
{% endif %}
{% if p.table %}
#parbreak()
{{ table.instructions(p) }}
#parbreak()
{% endif %}
{% endmacro %}

{% macro prompt(p, part, own) %}
{% if part.of_model and p.size == 1 %}
The {{ {"M": "moment of inertia" if p.system.rotations[0] else "mass", "C": "damping coefficient", "K": "stiffness"}[part.stem] }} ${{ part.stem }}$
{{- " of the main system, without the absorber" if p.whole.tasks | selectattr("task", "eq", "absorber") | list }}
{% elif part.of_model %}
The {{ {"M": "mass", "C": "damping", "K": "stiffness"}[part.stem] }} matrix $bold({{ part.stem }})$
{% elif part.headings %}
{{ table.prompt(p) }}
{% elif part.stem == "period" and "period" in p.further_stems %}
The {{ modes.ordinal(p, part.index) }}natural period $T_{{ part.index }}$
{% elif part.stem in p.further_stems %}
{{ modes.prompt(p, part) }}
{% else %}
{{ own(p, part) }}
{% endif %}
{% endmacro %}

{% macro symbol(p, part, own) %}
{% if part.of_model %}
bold({{ part.stem }})
{%- elif part.stem == "period" and "period" in p.further_stems %}
T_{{ part.index }}
{%- elif part.stem in p.further_stems %}
{{ modes.symbol(part) }}
{%- elif not part.headings %}
{{ own(p, part) }}
{%- endif %}
{% endmacro %}

{% macro working(w, own) %}
{% import "systems/" ~ w.p.system.name ~ ".typ" as system %}
{% if w.p.model_parts %}
{% if w.p.asks("C", "K") or system.unit_loads is not defined %}
{{ matrices.equations(w) }}
{% else %}
== Mass matrix
Each mass has one coordinate of its own, so $bold(M)$ is diagonal.
{% endif %}
{% for part in w.p.model_parts %}
{{ matrices.result(w, part.name) }}
{% endfor %}
{% endif %}
{{ own(w) }}
{% for part in w.p.parts if part.stem in w.p.further_stems and not w.has_shown("result " ~ part.name) %}
{% if loop.first %}
== {{ "Natural periods" if part.stem == "period" else "Natural frequencies and mode shapes" }}
{% endif %}
{{ modes.period(w, part.index) if part.stem == "period" else matrices.result(w, part.name) }}
{% endfor %}
{% if w.p.table and not w.has_shown("table") %}
== Table
{{ table.result(w) }}
{% endif %}
{% endmacro %}
