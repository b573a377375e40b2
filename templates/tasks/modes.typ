{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}

{% macro statement(p) %}
{% if p.size == 1 %}
Consider free vibration at the natural frequency $omega_1$.
{% elif p.asks("lambda", "omega", "f", "mode", "node") %}
Solve the characteristic equation $det(bold(K) - lambda bold(M)) = 0$, where $lambda = omega^2$. {{ modes.numbering(p) }}
{% else %}
Set up the eigenvalue problem $bold(M)^(-1) bold(K) bold(X) = omega^2 bold(X)$.
{% endif %}
{{ modes.scale(p) if p.normalise != "first" and p.asks("mode") }}
{{ modes.definitions(p) if p.asks("Minv", "MinvK") }}
{% endmacro %}

{% macro prompt(p, part) %}
{% import "systems/" ~ p.system.name ~ ".typ" as system %}
{% set body = system.body | default("mass") %}
{% if part.stem == "Minv" %}
The inverse ${{ symbol(p, part) }}$ of the mass{{ " matrix" if p.size > 1 }}
{% elif part.stem == "MinvK" %}
The product ${{ symbol(p, part) }}$
{% elif part.stem == "lambda" %}
The eigenvalue $lambda_{{ part.index }} = omega_{{ part.index }}^2$
{% elif part.stem == "f" %}
The {{ modes.ordinal(p, part.index) }}natural frequency $f_{{ part.index }}$, in cycles per second
{% elif part.stem == "node" %}
The distance $s$ from {{ body }} 1 to the node of the second mode, assuming that the amplitude varies linearly
{{- " along each segment" if p.key.model.steps else " between one %s and the next" % body }}
{% else %}
{{ modes.prompt(p, part) }}
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}
{% if part.stem in ("omega", "mode") %}
{{ modes.symbol(part) }}
{%- elif part.index %}
{{ part.stem }}_{{ part.index }}
{%- else %}
{{ {"Minv": "bold(M)^(-1)", "MinvK": "bold(M)^(-1) bold(K)", "node": "s"}[part.stem] }}
{%- endif %}
{% endmacro %}

{% macro working(w) %}
{% set p = w.p %}
{{ matrices.model(w) }}
{% if p.asks("Minv", "MinvK") %}
== {{ "Premultiplying by the inverse of the mass matrix" if p.size > 1 else "Dividing by the mass" }}
{{ matrices.by_adjugate(w, w.model.mass, "bold(M)") }}
{{ matrices.result(w, "Minv") }}
{{ matrices.result(w, "MinvK") }}
{% endif %}
{% if p.asks("lambda", "omega", "f", "mode", "node") %}
{{ modes.frequency_equation(w) }}
{% if p.size > 1 %}
The roots are
{% endif %}
{% for i in p.places %}
{{ matrices.result(w, "lambda" ~ i) }}
{% endfor %}
{% for i in p.indices("omega", "f") %}
{{ matrices.result(w, "omega" ~ i, "sqrt(lambda_%d)" % i) }}
{% endfor %}
{% for i in p.places %}
{{ matrices.result(w, "f" ~ i, "omega_%d / (2 pi)" % i) if p.asks("f" ~ i) }}
{{ modes.period(w, i) if p.asks("period" ~ i) }}
{% endfor %}
{% endif %}
{% set wanted = (p.indices("mode") + ([2] if p.asks("node") else [])) | unique | sort %}
{{ modes.scaled_modes(w, wanted) if wanted }}
{% if p.asks("node") %}
{% set n = w.work.crossing() %}
{% set shape = w.work.mode(2) %}
== Node
The second mode changes sign between coordinates {{ n }} and {{ n + 1 }}, which are ${{ w.of(w.model.gaps[n - 1], "length") }}$ apart.
{% if w.work.segments(n) %}
{% import "systems/shaft.typ" as shaft %}
{{ shaft.node(w, n, shape[n - 1], shape[n]) }}
{% else %}
By similar triangles, the node divides that length in the ratio of their amplitudes.
{% set triangles %}
{% if p.style != "symbols" %}
{% for gap in w.model.gaps[:n - 1] %}{{ w.n(gap) }} + {% endfor %}
({{ w.factor(w.model.gaps[n - 1]) }} times {{ w.n(shape[n - 1] | abs) }}) / ({{ w.n(shape[n - 1] | abs) }} + {{ w.n(shape[n] | abs) }})
{% endif %}
{% endset %}
{{ matrices.result(w, "node", triangles) }}
{% endif %}
{% endif %}
{% endmacro %}
