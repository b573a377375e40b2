{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}

{% macro statement(p) %}
Find the mode shapes $bold(X)_r${{ " and check their orthogonality" if p.asks("cross_mass", "cross_stiffness") }}. {{ modes.numbering(p) }} {{ modes.definitions(p) }}
{{ modes.scale(p) }}
{% endmacro %}

{% macro product(part) %}
bold(X)_{{ part.index or 1 }}^top bold({{ "M" if part.stem.endswith("mass") else "K" }}) bold(X)_{{ part.index or 2 }}
{%- endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "mode" %}
{{ modes.prompt(p, part) }}
{% elif part.index %}
The generalised {{ part.stem.split("_")[1] }} ${{ symbol(p, part) }} = {{ product(part) }}$
{% else %}
The product ${{ product(part) }}$
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}
{% if part.stem == "mode" %}
{{ modes.symbol(part) }}
{%- elif part.index %}
{{ "M" if part.stem == "modal_mass" else "K" }}_{{ part.index }}
{%- else %}
{{ product(part) }}
{%- endif %}
{% endmacro %}

{% macro multiplied(w, r, matrix, s) %}
{% set column = w.vector(w.apply(matrix, w.work.scaled(s))) %}
{{ w.matrix([w.work.scaled(r)]) }} {{ "times" if column[0].isdigit() }} {{ column }}
{% endmacro %}

{% macro working(w) %}
{% set p = w.p %}
{% set crossed = p.asks("cross_mass", "cross_stiffness") %}
{% set wanted = (p.indices("mode", "modal_mass", "modal_stiffness") + ([1, 2] if crossed else [])) | unique | sort %}
{{ modes.solved(w, wanted) }}
{% if wanted[:2] == [1, 2] %}
== Orthogonality
Distinct modes are orthogonal with respect to both $bold(M)$ and $bold(K)$.{{ " Any difference from zero is rounding error." if w.arithmetic.rounds }}
{{ matrices.result(w, "cross_mass", multiplied(w, 1, w.model.mass, 2)) }}
{{ matrices.result(w, "cross_stiffness", multiplied(w, 1, w.model.stiffness, 2)) }}
{% endif %}
{% if p.asks("modal_mass", "modal_stiffness") %}
== Generalised masses and stiffnesses
Premultiply each mode shape by $bold(M)$ or $bold(K)$, and then by its own transpose.
{% for stem, matrix in (("modal_mass", w.model.mass), ("modal_stiffness", w.model.stiffness)) %}
{% for i in p.indices("modal_mass", "modal_stiffness") %}
{{ matrices.result(w, stem ~ i, multiplied(w, i, matrix, i)) }}
{% endfor %}
{% endfor %}
As a check, each $K_r$ should equal $omega_r^2 M_r$:
{% for i in p.indices("modal_mass", "modal_stiffness") %}
$ omega_{{ i }}^2 M_{{ i }} = {{ w.n(w.work.root(i)) }} times {{ w.factor(w.work.modal_mass(i)) }}
  \ = {{ w.of(w.arithmetic.round(w.work.root(i) * w.work.modal_mass(i)), "stiffness") }} $
{% endfor %}
{% endif %}
{% endmacro %}
