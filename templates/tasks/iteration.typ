{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% import "steps/iteration.typ" as iteration %}

{% macro givens(p) %}{{ iteration.start(p) }}{% endmacro %}

{% macro statement(p) %}
Use matrix iteration on $bold(D) = bold(A) bold(M)$, where $bold(A)$ is the flexibility matrix. In step $i$, premultiply
$bold(u)_(i - 1)$ by $bold(D)$ and normalise the result to obtain $bold(u)_i$. Iterate to convergence.
{% if p.asks("S") or p.indices("omega", "mode") | select("gt", 1) | list %}
For a higher mode, iterate on $bold(D) bold(S)_r$ from a trial vector of your choice, where the sweeping matrix $bold(S)_r$ removes the first $r$ modes.
{% endif %}
{{ modes.numbering(p) }}
{% endmacro %}

{% macro eliminated(p, sweeping) %}
{% for i in p.places if not sweeping[i - 1][i - 1] %}
${{ p.x(i) }}${{ "" if loop.last else " and " if loop.revindex == 2 else ", " }}
{%- endfor %}
{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "D" %}
The dynamic matrix $bold(D)$
{% elif part.stem == "step" %}
The vector $bold(u)_{{ part.index }}$ after step {{ part.index }}
{% elif part.stem == "S" %}
The sweeping matrix $bold(S)_{{ part.index }}$, which expresses {{ eliminated(p, p.key.sweeping(part.index)) }} in terms of the
other coordinates and leaves those unchanged
{% else %}
{{ modes.prompt(p, part) }}
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}
{% if part.stem in ("omega", "mode") %}
{{ modes.symbol(part) }}
{% else %}
bold({{ "u" if part.stem == "step" else part.stem }}){{ "_%d" % part.index if part.index }}
{% endif %}
{% endmacro %}

{% macro working(w) %}
{% set p = w.p %}
{% set highest = ([0] + p.indices("omega", "mode", "S")) | max %}
{{ matrices.dynamic_matrix(w) }}
{{ matrices.result(w, "D") }}
{% if highest or p.asks("step", "table") %}
== First mode
Premultiply by $bold(D)$ and normalise on the first entry. The normalising factor converges to $1 \/ omega_1^2$.
{{ iteration.asked_cycles(w, w.work.run(1), "bold(D)") }}
{% endif %}
{% for i in range(1, highest + 1) %}
{% if i > 1 %}
{% set swept = "bold(D) bold(S)_%d" % (i - 1) %}
== {{ modes.ordinal(p, i) | capitalize }}mode
$ {{ swept }} = {{ w.matrix(w.work.run(i).matrix) }} $
Iterate on this matrix, from a new trial vector $bold(v)_0$ with {{ "one change" if i == 2 else "%d changes" % (i - 1) }} of sign.
{{ iteration.cycles(w, w.work.run(i), swept, "v") }}
{% endif %}
{{ iteration.frequency(w, i, 1 / w.work.run(i).factor, "1 / sqrt(%s)" % w.n(w.work.run(i).factor)) }}
{{ modes.period(w, i) if p.asks("period" ~ i) }}
{{ matrices.result(w, "mode" ~ i) }}
{% if i < highest or p.asks("S" ~ i) %}
== Sweeping out {{ "the first mode" if i == 1 else "the first %d modes" % i }}
A vector $bold(x)$ contains none of mode $r$ if it satisfies the orthogonality condition $bold(X)_r^top bold(M) bold(x) = 0$:
{% for r in range(1, i + 1) %}
$ {{ w.combination(w.apply(w.model.mass, w.work.mode(r)), p.coordinates) }} = 0 $
{% endfor %}
Solve for {{ eliminated(p, w.work.sweeping(i)) }}, and leave the other coordinates unchanged.
{% if i < 3 %}
{{ matrices.result(w, "S" ~ i) }}
{% else %}
$ bold(S)_{{ i }} = {{ w.matrix(w.work.sweeping(i), "sweeping") }} $
{% endif %}
{% endif %}
{% endfor %}
{{ modes.shapes(w, range(1, highest + 1) | list) }}
{% endmacro %}
