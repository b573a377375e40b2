{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}

{% macro givens(p) %}
  ([Initial displacements], {% for element in p.elements("x0") %}${{ p.x(loop.index) }} (0) = {{ p.value(element) }}$, {% endfor %}),
  ([Initial velocities], {% for element in p.elements("v0") %}${{ p.x(loop.index, "dot") }} (0) = {{ p.value(element) }}$, {% endfor %}),
{% endmacro %}

{% macro statement(p) %}
Find the free motion by adding the modes:
$ bold(x)(t) = \ sum_r bold(X)_r (A_r cos omega_r t + B_r sin omega_r t) $
{% if not p.key.spectrum.roots[0] %}
A rigid-body mode has $A_r + B_r t$ in place of the bracket.
{% endif %}
{{ modes.numbering(p) }} {{ modes.scale(p) }}
{% if p.style == "multiples" and not p.mixed %}
Displacements are plain numbers, all in one unit.
{% endif %}
{{ "Type `t` for the time; the angles in a sine or cosine are in radians." if p.asks("x") }}
{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "x" %}
The motion ${{ symbol(p, part) }}$
{% else %}
The {{ "cosine coefficient" if p.key.spectrum.roots[part.index - 1] else "coefficient" }} $A_{{ part.index }}$ of mode {{ part.index }}
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}{{ p.x(part.index) ~ " (t)" if part.stem == "x" else "A_%d" % part.index }}{% endmacro %}

{% macro working(w) %}
{% set p = w.p %}
{{ modes.solved(w) }}
== Share of each mode
Orthogonality picks each mode out of the initial conditions. With $M_r = bold(X)_r^top bold(M) bold(X)_r$,
$ A_r = (bold(X)_r^top bold(M) bold(x)(0)) / M_r quad \ B_r = (bold(X)_r^top bold(M) dot(bold(x))(0)) / (omega_r M_r) $
{{ "For the rigid-body mode, $omega_r$ is left out of $B_r$." if not p.key.spectrum.roots[0] }}
{% for i in p.places %}
{% set motion = w.work.motion(i) %}
{% set mass = w.n(motion.modal_mass) %}
{% set displacement, velocity, _ = w.cells((motion.displacement, motion.velocity, motion.modal_mass)) %}
$ M_{{ i }} = {{ w.of(motion.modal_mass, "mass") }} quad \ B_{{ i }} =
{% if velocity == "0" %}
  0
{% else %}
  ({{ velocity }}) / ({% if motion.omega %}{{ w.n(motion.omega) }} times {% endif %}{{ mass }})
  = {{ w.of(motion.sine, "displacement" if motion.omega else "velocity") }}
{% endif %}
$
{{ matrices.result(w, "coefficient" ~ i, "(%s) / (%s)" % (displacement, mass)) }}
{% endfor %}
{% if p.asks("x") %}
== Motion
Multiply each mode by its coefficients, and add.
{% for i in p.indices("x") %}
{{ matrices.result(w, "x" ~ i) }}
{% endfor %}
{% endif %}
{% endmacro %}
