{# Steps that systems of separate masses and springs share. `w` is a problem's working. #}

{# A link between two bodies is taken to be in tension, as in the free-body diagrams. #}
{% macro forces(w, links, letter, i, accent="") %}
{% for link in links %}
{% if i in link[:2] %}
{% set low, high = link[:2] | sort %}
\ {{ "+" if i == low else "-" }} {{ letter }}_{{ loop.index }} {% if low %}({{ w.p.x(high, accent) }} - {{ w.p.x(low, accent) }}){% else %}{{ w.p.x(i, accent) }}{% endif %}

{% endif %}
{% endfor %}
{% endmacro %}

{% macro pattern(w, links, letter) %}
{{ "mat(" if w.p.size > 1 }}{% for i in w.p.places %}{% for j in w.p.places %}
{% set found = w.links_at(links, i, j) %}
{% for n in found %}{{ " - " if i != j else " + " if not loop.first }}{{ letter }}_{{ n }}{% else %}0{% endfor %}{{ ", " if not loop.last }}
{%- endfor %}{{ "; " if not loop.last }}{% endfor %}{{ ")" if w.p.size > 1 }}
{%- endmacro %}

{% macro drawings(w, figures) %}
{% for figure in figures %}
#drawing({{ w.p.quoted(figure.svg) }}, {{ figure.width }}pt, {{ w.p.quoted(figure.description) }})
{% endfor %}
{% endmacro %}

{# The term for the load on coordinate i, if the task applies one. #}
{% macro load(w, i) %}
{% if i in w.p.variant.dynamic_loads %}\ + F_{{ i }} {{ "cos omega t" if "cos" in w.p.variant.dynamic_loads[i] else "(t)" }}{% endif %}
{% endmacro %}

{% macro diagrams(w) %}
{% set ground = {0: "ι{n} xg" if w.p.elements("influence") else "xg"} %}
{{ drawings(w, w.p.system.free_bodies(ground if w.p.task == "response-spectrum" else w.p.variant.dynamic_loads)) }}
{% endmacro %}

{# The absolute acceleration of body i. #}
{% macro acceleration(p, i) %}
{% if p.task == "response-spectrum" %}
({{ p.x(i, "dot.double") }} + {{ "iota_%d " % i if p.elements("influence") }}dot.double(x)_g)
{%- else %}
{{ p.x(i, "dot.double") }}
{%- endif %}
{% endmacro %}

{% macro with_absorber(w, mass) %}
{% set p, pair = w.p, w.model.springs | length > 1 %}
{% set x = "theta" if p.system.rotations[0] else "x" %}
Draw the free-body diagrams of the main system and of the undamped absorber, assuming that ${{ x }}_a > {{ x }}_1 > 0$.
{{ "Weights and static spring forces cancel at equilibrium, and are omitted." if p.system.givens.get("orientation") == "hanging" }}
{{ drawings(w, p.key.free_bodies(p.system)) }}
Newton's second law{{ " for rotation" if p.system.rotations[0] }} gives
$ {{ mass }}_1 dot.double({{ x }})_1 = {{ forces(w, w.model.springs, "k", 1)[1:] }} \ + k_a ({{ x }}_a - {{ x }}_1) {{ load(w, 1) }} $
$ {{ mass }}_a dot.double({{ x }})_a = -k_a ({{ x }}_a - {{ x }}_1) $
{% if pair or p.model_parts %}
The main system alone has $M = {{ mass }}_1$ and $K = {{ pattern(w, w.model.springs, "k") }}$.
{% endif %}
{% endmacro %}

{% macro free_bodies(w, body="mass", mass="m", spring="k") %}
{{ with_absorber(w, mass) if w.p.task == "absorber" else each_body(w, body, mass, spring) }}
{% endmacro %}

{% macro each_body(w, body, mass, spring) %}
{% set p, several, name = w.p, w.p.size > 1, w.p.system.name %}
{% set turning = p.system.rotations[0] %}
Draw the free-body diagram of {{ "each" if several else "the" }} {{ body }}.
{% if p.task == "response-spectrum" %}
The {{ "support" if p.elements("influence") else "ground" }} moves by $x_g$, so the absolute displacement is
$x_{{ "i" if several else 1 }} + {{ "iota_%s " % ("i" if several else 1) if p.elements("influence") }}x_g$. The forces depend only on the relative motion.
{% endif %}
{% if several %}
{% set first = w.model.springs | selectattr("i") | selectattr("j") | first %}
Assume that ${{ p.x(first[:2] | max) }} > {{ p.x(first[:2] | min) }} > 0${{ ", and so on," if p.size > 2 }} to fix the directions of the arrows.
The equations hold whatever the actual signs.
{% endif %}
{% if name in ("shaft", "geared") %}
The view is along the shaft{{ " of the referred system" if name == "geared" }}, from the right.
{% elif name == "levers" %}
The reaction at each pivot has no moment about it, and is not shown.
{% elif name == "building" %}
Only the horizontal forces are shown.
{% elif name in ("pendulum", "string") %}
The heavy arrows beside the tensions are their {{ "horizontal" if name == "pendulum" else "transverse" }} components.
{% elif name == "branched" or p.system.givens.get("orientation") == "hanging" %}
Weights and static spring forces cancel at equilibrium, and are omitted.
{% endif %}
{{ diagrams(w) }}
{% if name == "levers" %}
Taking moments about each pivot, with $kappa = k {{ p.name("a") }}^2$, gives
{% else %}
Newton's second law{{ " for rotation" if turning }} gives
{% endif %}
{% for i in p.places %}
{% set terms = forces(w, w.model.springs, spring, i) ~ forces(w, w.model.dampers, "c", i, "dot") ~ load(w, i) %}
$ {{ mass }}_{{ i }} {{ acceleration(p, i) }} = {{ terms[1:].lstrip(" +") }} $
{% endfor %}
{% if several %}
Move the terms in the coordinates to the left-hand side. In equation $i$, the coefficients of the
{{ "angles" if turning else "displacements" }} form row $i$ of $bold(K)$
{{- ", and those of the velocities form row $i$ of $bold(C)$" if w.model.dampers }}.
$bold(M)$ is diagonal, with entries ${{ mass }}_i$.
{% else %}
{{ "The two %ss act in parallel, so their stiffnesses add." % p.system.spring if w.model.springs | length > 1 }}
{% endif %}
$ bold(K) = {{ pattern(w, w.model.springs, spring) }}
{% if w.model.dampers %}
  quad \ bold(C) = {{ pattern(w, w.model.dampers, "c") }}
{% endif %}
$
{% endmacro %}
