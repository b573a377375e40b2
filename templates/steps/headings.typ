{# The headings of Holzer's and Stodola's tables, with their units. Each list is one text, divided by "|". #}

{# Under "multiples" the cells are plain numbers. #}
{% macro unit(p, quantity) %}{% if p.unit_of(quantity) %} (#{{ p.unit_of(quantity) }};){% endif %}{% endmacro %}

{% macro holzer(p, m, k) %}
{% set x, words = "theta" if p.system.rotations[0] else "x", p.system.words %}
${{ m }}${{ unit(p, "mass") }}|${{ m }} omega^2${{ unit(p, "stiffness") }}|${{ x }}${{ unit(p, "displacement") }}|${{ m }} omega^2 {{ x }}${{ unit(p, "force") }}|
{{- "" }}$Sigma {{ m }} omega^2 {{ x }}${{ unit(p, "force") }}|${{ k }}${{ unit(p, "stiffness") }}|{{ words.stretch | capitalize }} $Sigma \/ {{ k }}${{ unit(p, "displacement") }}
{%- endmacro %}

{# The assumed shape is a pure number, so a load over the square of the frequency has the unit of the masses. #}
{% macro stodola(p, by_springs=true) %}
{% set words, load, motion = p.system.words, unit(p, "mass"), unit(p, "squared_time") %}
{% set force, spring = "load" if p.mixed else words.force, words.spring | capitalize %}
Assumed shape|Inertia {{ force }} $\/ omega^2${{ load }}|
{%- if by_springs %}{{ spring }} {{ force }} $\/ omega^2${{ load }}|{{ spring }} {{ words.stretch }} $\/ omega^2${{ motion }}|{% endif -%}
Calculated {{ words.stretch }} $\/ omega^2${{ motion }}|Normalised
{%- endmacro %}

{# The "rows" or the "columns" of the part `table`. They keep the words that its boxes and its feedback have. #}
{% macro of_asked_table(p, side) %}
{% for heading in p.table[side] %}
{% if p.task == "holzer" and side == "columns" %}
{% set all = holzer(p, p.system.words.m, "k").split("|") %}
{{ (all[1:5] + all[6:])[loop.index0] }}
{%- else %}
#{{ p.quoted(heading) }};{{ unit(p, "mass" if p.system.words.force in heading else "squared_time") if heading.endswith("/ω²") }}
{%- endif %}{{ "|" if not loop.last }}
{%- endfor %}
{% endmacro %}
