{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% import "steps/time_response.typ" as response %}
{% set uses_dampers = true %}

{% macro givens(p) %}
  ([Initial displacement{{ "s" if p.size > 1 }}], {% for element in p.elements("x0") %}${{ p.x(loop.index) }} (0) = {{ p.value(element) }}$, {% endfor %}),
  ([Initial {{ "velocities" if p.size > 1 else "velocity" }}], {% for element in p.elements("v0") %}${{ p.x(loop.index, "dot") }} (0) = {{ p.value(element) }}$, {% endfor %}),
{{ response.givens(p) }}
{% endmacro %}

{% macro statement(p) %}
Find the free response{{ " by modal superposition" if p.size > 1 }}:
{% if p.size == 1 %}
{% set omega = "omega_(upright(d) 1)" if p.key.is_damped else "omega_1" %}
$ {{ p.x(1) }} (t) = \ {{ "X_1" if p.scaled_parts or p.normalise == "mass" }} {{ "upright(e)^(-zeta_1 omega_1 t)" if p.key.is_damped }} (A_1 cos {{ omega }} t + B_1 sin {{ omega }} t) $
{% elif p.key.is_damped %}
$ bold(x)(t) = \ sum_r bold(X)_r upright(e)^(-zeta_r omega_r t) (A_r cos omega_(upright(d) r) t + B_r sin omega_(upright(d) r) t) $
{% else %}
$ bold(x)(t) = \ sum_r bold(X)_r (A_r cos omega_r t + B_r sin omega_r t) $
{% endif %}
{% if not p.key.spectrum.roots[0] %}
For a rigid-body mode, replace the bracket by $A_r + B_r t$.
{% endif %}
{{ modes.numbering(p) }} {{ modes.scale(p) }}
{% if p.style == "multiples" and not p.mixed %}
Give displacements as plain numbers, in the unit of the initial displacements.
{% endif %}
{{ response.typing(p) | trim }} {{ response.damping(p) | trim }}
{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "x" %}
The response ${{ symbol(p, part) }}$
{% else %}
The {{ "cosine coefficient" if p.key.spectrum.roots[part.index - 1] else "coefficient" }} $A_{{ part.index }}${{ " of mode %d" % part.index if p.size > 1 }}
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}{{ p.x(part.index) ~ " (t)" if part.stem == "x" else "A_%d" % part.index }}{% endmacro %}

{% macro working(w) %}
{% set p = w.p %}
{{ modes.solved(w) }}
{{ response.rates(w) }}
{% if p.size == 1 and p.normalise != "mass" %}
{{ single(w) }}
{% else %}
{{ by_modes(w) }}
{% endif %}
{{ motions(w) }}
{% endmacro %}

{% macro single(w) %}
{% set p, motion = w.p, w.work.motion(1) %}
== Coefficients
Setting $t = 0$ in the response and in its derivative gives
{{ matrices.result(w, "coefficient1", p.x(1) ~ " (0)") }}
$ B_1 = ({{ p.x(1, "dot") }} (0) {{ "+ sigma_1 A_1" if motion.decay }}) / {{ "omega_(upright(d) 1)" if motion.decay else "omega_1" }}
  = ({{ w.n(w.work.vector("v0")[0]) }} {{ "+ %s times %s" % (w.n(motion.decay), w.factor(motion.cosine)) if motion.decay }}) / ({{ w.n(motion.omega) }})
  \ = {{ w.of(motion.sine, "displacement") }} $
{% endmacro %}

{% macro by_modes(w) %}
{% set p = w.p %}
== Modal coefficients
By orthogonality, the initial conditions give the coefficients of each mode separately. With $M_r = bold(X)_r^top bold(M) bold(X)_r$,
$ A_r = (bold(X)_r^top bold(M) bold(x)(0)) / M_r quad \ B_r =
{% if p.key.is_damped %}
  (bold(X)_r^top bold(M) dot(bold(x))(0) \/ M_r + sigma_r A_r) / omega_(upright(d) r) $
The term $sigma_r A_r$ accounts for the slope of the exponential at $t = 0$.
{{ "For the rigid-body mode, $B_r$ is the first term of the numerator alone." if not p.key.spectrum.roots[0] }}
{% else %}
  (bold(X)_r^top bold(M) dot(bold(x))(0)) / (omega_r M_r) $
{{ "For the rigid-body mode, omit $omega_r$ from $B_r$." if not p.key.spectrum.roots[0] }}
{% endif %}
{% set starts = {"bold(x)(0)": w.work.vector("x0"), "dot(bold(x))(0)": w.work.vector("v0")} %}
{% for name, start in starts.items() if start | select | list %}
$ bold(M) {{ name }} = {{ w.matrix(w.model.mass) }} {{ "times" if w.vector(start)[0].isdigit() }} {{ w.vector(start) }} \ = {{ w.vector(w.apply(w.model.mass, start)) }} $
{% endfor %}
{% for i in p.places %}
{% set motion = w.work.motion(i) %}
{% set mass = w.n(motion.modal_mass) %}
{% set displacement, velocity, _ = w.cells((motion.displacement, motion.velocity, motion.modal_mass)) %}
$ M_{{ i }} = bold(X)_{{ i }}^top (bold(M) bold(X)_{{ i }}) = {{ w.products(motion.mode, w.apply(w.model.mass, motion.mode)) }} \ = {{ w.of(motion.modal_mass, "mass") }} $
{% for name, start in starts.items() if start | select | list %}
$ bold(X)_{{ i }}^top bold(M) {{ name }} = {{ w.products(motion.mode, w.apply(w.model.mass, start)) }} \ = {{ velocity if name.startswith("dot") else displacement }} $
{% endfor %}
{{ matrices.result(w, "coefficient" ~ i, "(%s) / (%s)" % (displacement, mass)) }}
$ B_{{ i }} =
{% if motion.decay %}
  ({% if velocity != "0" %}{{ velocity }} \/ {{ w.factor(motion.modal_mass) }} + {% endif %}{{ w.n(motion.decay) }} times {{ w.factor(motion.cosine) }}) / ({{ w.n(motion.omega) }})
  = {{ w.of(motion.sine, "displacement") }}
{% elif velocity == "0" %}
  0
{% else %}
  ({{ velocity }}) / ({% if motion.omega %}{{ w.n(motion.omega) }} times {% endif %}{{ mass }})
  = {{ w.of(motion.sine, "displacement" if motion.omega else "velocity") }}
{% endif %}
$
{% endfor %}
{% endmacro %}

{% macro motions(w) %}
{% set p = w.p %}
{% if p.asks("x") %}
== Response
{{ "Multiply each mode shape by its function of time, and add the modes." if p.size > 1 }}
{% for i in p.indices("x") %}
{{ matrices.result(w, "x" ~ i) }}
{% endfor %}
== Time history
{{ "Each coordinate" if p.size > 1 else "The system" }} starts from its initial displacement{{ ", and its vibration decays" if p.key.is_damped }}.
{{ response.history(w) }}
{% endif %}
{% endmacro %}
