{# Steps that systems of separate masses and springs share. `w` is a problem's working. #}

{% macro forces(w, links, letter, i, accent="") %}
{% for link in links %}
{% if i in link[:2] %}
{% set other = link.i + link.j - i %}
\ - {{ letter }}_{{ loop.index }} {% if other %}({{ w.p.x(i, accent) }} - {{ w.p.x(other, accent) }}){% else %}{{ w.p.x(i, accent) }}{% endif %}

{% endif %}
{% endfor %}
{% endmacro %}

{% macro pattern(w, links, letter) %}
{{ "mat(" if w.p.size > 1 }}{% for i in w.p.places %}{% for j in w.p.places %}
{% set found = w.links_at(links, i, j) %}
{% for n in found %}{{ " - " if i != j else " + " if not loop.first }}{{ letter }}_{{ n }}{% else %}0{% endfor %}{{ ", " if not loop.last }}
{%- endfor %}{{ "; " if not loop.last }}{% endfor %}{{ ")" if w.p.size > 1 }}
{%- endmacro %}

{% macro free_bodies(w, body="mass", mass="m", spring="k") %}
Newton's second law, on {{ "each" if w.p.size > 1 else "the" }} {{ body }} taken as a free body, gives
{% for i in w.p.places %}
$ {{ mass }}_{{ i }} {{ w.p.x(i, "dot.double") }} = {{ (forces(w, w.model.springs, spring, i) ~ forces(w, w.model.dampers, "c", i, "dot"))[1:] }} $
{% endfor %}
{% if w.p.size == 1 %}
With one coordinate, each matrix is a single number.
{{ "Both springs deform as much as the %s moves, so their stiffnesses add." % body if w.model.springs | length > 1 }}
{% else %}
Column $j$ of $bold(K)$ lists the loads that hold coordinate $j$ at 1 and the others at 0.
{% if w.model.dampers %}
Column $j$ of $bold(C)$ does the same for a unit velocity.
{% endif %}
{% endif %}
$ bold(K) = {{ pattern(w, w.model.springs, spring) }}
{% if w.model.dampers %}
  quad \ bold(C) = {{ pattern(w, w.model.dampers, "c") }}
{% endif %}
$
{% endmacro %}
