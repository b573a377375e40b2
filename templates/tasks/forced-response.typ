{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% import "steps/time_response.typ" as response %}
{% set uses_dampers = true %}

{% macro letter(p) %}{{ "hat(F)" if p.key.load == "impulse" else "F" }}{% endmacro %}

{% macro givens(p) %}
  ([{{ {"impulse": "Impulse", "sine": "Load amplitude"}.get(p.key.load, "Load") }}],
  {% for element in p.elements("force") if element.coefficient %}${{ p.equation(element, "%s_%d" % (letter(p), element.place[0])) }}$, {% endfor %}),
{% if p.key.load == "pulse" %}
  ([Duration], ${{ p.equation(p.elements("duration")[0], "t_upright(d)") }}$),
{% elif p.key.load == "sine" %}
  ([Forcing frequency], ${{ p.equation(p.elements("omega")[0]) }}$),
{% endif %}
{% if p.asks("displacements") %}
  ([Time], ${{ p.equation(p.elements("time")[0], "t_1") }}$),
{% endif %}
{{ response.givens(p) }}
{% endmacro %}

{% macro statement(p) %}
{% set load = p.key.load %}
The system is at rest in equilibrium until $t = 0$.
{% for element in p.elements("force") if element.coefficient %}
{% set i = element.place[0] %}
{% set force = "torque" if p.system.rotations[i - 1] else "force" %}
{% if load == "impulse" %}
At that instant an {{ "angular " if force == "torque" }}impulse $hat(F)_{{ i }}$ acts in the positive direction of ${{ p.x(i) }}$.
{% else %}
From then {{ "until $t = t_upright(d)$" if load == "pulse" else "on" }}, a
{{ "%s $F_%d sin omega t$" % (force, i) if load == "sine" else "constant %s $F_%d$" % (force, i) }}
acts in the positive direction of ${{ p.x(i) }}$.
{% endif %}
{% endfor %}
{{ "After that there is no load." if load == "pulse" }}
Find the response{{ ", including the transient" ~ "," * (p.size > 1) if load == "sine" }}{{ " by modal superposition, $bold(x)(t) = sum_r bold(X)_r q_r (t)$" if p.size > 1 }}.
{{ modes.numbering(p) }} {{ modes.scale(p) }}
{{ "Measure $t$ from the start of the pulse, even after it has ended." if p.key.is_over and p.asks("x") }}
{{ response.damping(p) | trim }} {{ response.typing(p) | trim }}
{{ "Keep every term of a response, however small." if p.asks("x") and p.size > 1 }}
{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "x" %}
The response ${{ symbol(p, part) }}$
{{- "" if p.key.load != "pulse" else " after the pulse, for $t >= t_upright(d)$" if p.key.is_over else " during the pulse, for $0 <= t <= t_upright(d)$" }}
{% elif part.stem == "modal_force" %}
The generalised {{ "impulse" if p.key.load == "impulse" else "force amplitude" if p.key.load == "sine" else "force" }}
$Q_{{ part.index }} = bold(X)_{{ part.index }}{{ "^top" if p.size > 1 }} bold({{ letter(p) }})$
{% else %}
The {{ "displacements $(%s)$" % p.coordinates | join(", ") if p.size > 1 else "displacement $%s$" % p.x(1) }} at $t = t_1$
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}
{{ p.x(part.index) ~ " (t)" if part.stem == "x" else "Q_%d" % part.index if part.index else "bold(x)(t_1)" }}
{%- endmacro %}

{# The motion of a mode that oscillates, and then of a rigid-body mode. #}
{% macro formulas(p) %}
{% set load, damped, rigid = p.key.load, p.key.is_damped, not p.key.spectrum.roots[0] %}
{% set wd = "omega_(upright(d) r)" if damped else "omega_r" %}
{% set envelope = "upright(e)^(-sigma_r t)" if damped else "" %}
{% if load == "impulse" %}
The impulse gives {{ "each modal coordinate" if p.size > 1 else "the system" }} the initial velocity $p_r$, with no initial displacement. Free vibration follows:
$ q_r = p_r / {{ wd }} {{ envelope }} sin {{ wd }} t $
{{ "The rigid-body mode keeps its velocity, so $q_1 = p_1 t$." if rigid }}
{% elif load == "sine" %}
The response is the steady state at the forcing frequency, plus a transient that satisfies the zero initial conditions.
{% if damped %}
With $a_r = omega_r^2 - omega^2$ and $b_r = 2 sigma_r omega$,
$ q_r = C_r cos omega t + S_r sin omega t \ - {{ envelope }} (C_r cos {{ wd }} t + (sigma_r C_r + omega S_r) / {{ wd }} sin {{ wd }} t) $
$ C_r = - (p_r b_r) / (a_r^2 + b_r^2) quad \ S_r = (p_r a_r) / (a_r^2 + b_r^2) $
{% else %}
$ q_r = p_r / (omega_r^2 - omega^2) (sin omega t - omega / omega_r sin omega_r t) $
{% endif %}
{{ "For the rigid-body mode, integrate twice: $q_1 = p_1 (omega t - sin omega t) \\/ omega^2$." if rigid }}
{% else %}
Under a constant load, {{ "each mode" if p.size > 1 else "the system" }} oscillates about its static deflection $p_r \/ omega_r^2$:
{% set name = "s_r (t)" if p.key.is_over else "q_r" %}
{% if damped %}
$ {{ name }} = p_r / omega_r^2 [1 - {{ envelope }} (cos {{ wd }} t + sigma_r / {{ wd }} sin {{ wd }} t)] $
{% else %}
$ {{ name }} = p_r / omega_r^2 (1 - cos omega_r t) $
{% endif %}
{{ "The rigid-body mode accelerates uniformly, and moves by $p_1 t^2 \\/ 2$." if rigid }}
{% if p.key.is_over %}
The pulse is this step plus an equal and opposite step at $t_upright(d)$. After the pulse, therefore, $q_r = s_r (t) - s_r (t - t_upright(d))$, and
the static deflections cancel. Expand each function of $t - t_upright(d)$, and collect the terms.
{% elif load == "pulse" %}
During the pulse, the response is the same as for this step.
{% endif %}
{% endif %}
{% endmacro %}

{% macro working(w) %}
{% set p, work = w.p, w.work %}
{% set load, quantity = p.key.load, w.part("modal_force1").quantity %}
{{ modes.solved(w) }}
{{ response.rates(w) }}
{% if p.size == 1 %}
== Standard form
Write ${{ p.x(1) }} = X_1 q_1$, with $X_1 = {{ w.n(work.scaled(1)[0]) }}$. With $M_1 = M X_1^2$, $Q_1 = X_1 {{ letter(p) }}_1$ and $p_1 = Q_1 \/ M_1$, the equation of motion is
{% else %}
== Modal equations
Orthogonality uncouples the equations. With $M_r = bold(X)_r^top bold(M) bold(X)_r$, $Q_r = bold(X)_r^top bold({{ letter(p) }})$
and $p_r = Q_r \/ M_r$, each modal coordinate satisfies
{% endif %}
{% set r = "r" if p.size > 1 else "1" %}
$ dot.double(q)_{{ r }} {{ "+ 2 sigma_%s dot(q)_%s" % (r, r) if p.key.is_damped }} + omega_{{ r }}^2 q_{{ r }} = p_{{ r }} {{ {"impulse": "delta(t)", "sine": "sin omega t"}.get(load, "") }} $
{{ "while the pulse lasts." if load == "pulse" }}
{% for i in p.places %}
{% set products %}
{% for force in work.vector("force") %}{% if force %}{{ w.factor(work.scaled(i)[loop.index0]) }} times {{ w.factor(force) }} + {% endif %}{% endfor %}
{% endset %}
{{ matrices.result(w, "modal_force" ~ i, products.strip().rstrip("+")) }}
$ M_{{ i }} = {{ w.of(work.modal_mass(i), "mass") }} quad \ p_{{ i }} = ({{ w.n(work.modal_force(i)) }}) / ({{ w.n(work.modal_mass(i)) }}) = {{ w.n(work.modal_load(i)) }} $
{% endfor %}
{% if p.asks("x", "displacements") %}
== {{ "Modal responses" if p.size > 1 else "Solution" }}
{{ formulas(p) if p.size > 1 else formulas(p) | replace("_r", "_1") | replace("(d) r)", "(d) 1)") }}
Substituting the values,
{% for i in p.places %}
{% set mode = work.oscillator(i) %}
{% if mode.omega and load in ("step", "pulse") %}
$ p_{{ i }} / omega_{{ i }}^2 = ({{ w.n(work.modal_load(i)) }}) / {{ w.factor(mode.omega) }}^2 = {{ w.n(mode.static(work.modal_load(i))) }} $
{% elif mode.omega and load == "sine" %}
{% set a, b = mode.impedance(w.values.w) %}
$ {{ "a_%d = " % i if p.key.is_damped }} omega_{{ i }}^2 - omega^2 = {{ w.n(a) }} {% if p.key.is_damped %}quad \ b_{{ i }} = {{ w.n(b) }}{% endif %} $
{% endif %}
$ q_{{ i }} = {{ w.motion(work.modal_motions[i - 1], "response") }} $
{% endfor %}
== Response
{{ "Multiply each mode shape by its modal coordinate $q_r$, and add the modes." if p.size > 1 }}
{% for j in (p.places if p.asks("displacements") else p.indices("x")) %}
{{ matrices.result(w, "x" ~ j) }}
{% endfor %}
{% if p.asks("displacements") %}
Substitute $t_1 = {{ p.value(p.elements("time")[0]) }}$, with the angles in radians.
{{ matrices.result(w, "displacements") }}
{% endif %}
== Time history
{% set marks = [] %}
{% for j in p.places if p.asks("displacements") %}
{% set _ = marks.append((p.key.values.time, p.key.displacement(j))) %}
{% endfor %}
{{ "The impulse acts at $t = 0$, where the motion starts with a finite slope." if load == "impulse" else "The load is plotted above the response." }}
{{ "The dots mark $t_1$." if marks }}
{% for turns in p.system.rotations | unique if load != "impulse" %}
{% set curves = {} %}
{% for element in p.elements("force") if element.coefficient and p.system.rotations[element.place[0] - 1] == turns %}
{% set _ = curves.update({"F" ~ "₁₂₃₄₅₆"[element.place[0] - 1]: p.key.load_history(element.place[0])}) %}
{% endfor %}
{% if curves %}
{% set up = w.graphs.axis("Torque" if turns else "Force", quantity, p.system.rotations.index(turns) + 1) %}
{% set plot = w.graphs.curves(curves, w.graphs.axis("Time t", "time"), up, height=60) %}
#plot({{ p.quoted(plot.svg) }}, {{ plot.width }}pt, "The load against time.")
{% endif %}
{% endfor %}
{{ response.history(w, marks) }}
{% endif %}
{% endmacro %}
