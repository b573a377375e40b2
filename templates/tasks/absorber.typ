{% import "steps/matrices.typ" as matrices %}

{# The letter for a mass, or for a moment of inertia. #}
{% macro inertia(p) %}{{ "I" if p.system.rotations[0] else "m" }}_a{% endmacro %}

{% macro givens(p) %}
  ([{{ "Inertia" if p.system.rotations[0] else "Mass" }} ratio], ${{ p.equation(p.elements("mass_ratio")[0]) }}$),
  ([Load amplitude], ${{ p.equation(p.elements("force")[0], "F_1") }}$),
  ([Forcing frequency], ${{ p.equation(p.elements("omega")[0]) }}$),
{% endmacro %}

{% macro statement(p) %}
{% set turning = p.system.rotations[0] %}
A {{ "torque" if turning else "force" }} $F_1 cos omega t$ acts in the direction of ${{ p.x(1) }}$. An absorber is attached to this
main system by a {{ "torsional " if turning }}spring $k_a$. Its {{ "moment of inertia" if turning else "mass" }} ${{ inertia(p) }}$ is $mu$ times that of the main system.
{{ "The earlier parts refer to the system without the absorber." if p.parts and p.letter(p.parts[0]) != "a" }}
{% if p.asks("absorber_stiffness", "absorber_amplitude", "omega") %}
#parbreak()
The _tuned_ absorber has no damper, and keeps ${{ p.x(1) }}$ at rest at the frequency $omega$.
{{ "Number the two modes of the combined system in ascending order of frequency." if p.asks("omega") }}
{% endif %}
{% if p.asks("tuning", "zeta_optimal", "peak", "stiffness_optimal", "damping_optimal") %}
#parbreak()
The _optimum_ absorber has the same ${{ inertia(p) }}$, a spring $k_"opt"$ and a viscous damper $c_"opt"$ in parallel, chosen by Den Hartog's
fixed-point method for a load of any frequency. Its own natural frequency is $omega_a = sqrt(k_"opt" \/ {{ inertia(p) }})$, and that of the
main system alone is $omega_n$.
{% endif %}
#parbreak()
{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "absorber_mass" %}
The absorber's {{ "moment of inertia" if p.system.rotations[0] else "mass" }} ${{ inertia(p) }}$
{% elif part.stem == "absorber_stiffness" %}
The stiffness $k_a$ of the tuned absorber
{% elif part.stem == "absorber_amplitude" %}
The amplitude ${{ symbol(p, part) }}$ of the tuned absorber at $omega$, as a positive number
{% elif part.stem == "omega" %}
The natural frequency $omega_{{ part.index }}$ with the tuned absorber attached
{% elif part.stem == "tuning" %}
The optimum tuning ratio $f = omega_a \/ omega_n$
{% elif part.stem == "zeta_optimal" %}
The optimum damping ratio, based on the absorber's own frequency, $zeta = c_"opt" \/ (2 {{ inertia(p) }} omega_a)$
{% elif part.stem == "peak" %}
The ratio $H$ of the peak amplitude of ${{ p.x(1) }}$ to its static deflection, taken as the height of the fixed points
{% else %}
The optimum {{ "stiffness" if part.stem == "stiffness_optimal" else "damping coefficient" }} ${{ symbol(p, part) }}$
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}
{{ {
  "absorber_mass": inertia(p), "absorber_stiffness": "k_a", "omega": "omega_%d" % part.index,
  "absorber_amplitude": "abs(%s_a)" % ("Theta" if p.system.rotations[0] else "X"),
  "tuning": "f", "zeta_optimal": "zeta", "peak": "H", "stiffness_optimal": 'k_"opt"', "damping_optimal": 'c_"opt"',
}[part.stem] }}
{%- endmacro %}

{% macro working(w) %}
{% set p, work = w.p, w.work %}
{% set m, mu = inertia(p), w.n(w.values.mu) %}
{% set mass = w.factor(work.absorber_mass()) %}
{% set M = "M" if p.system.prints_matrices else m[0] ~ "_1" %}
{% set K = "k_1" if not p.system.prints_matrices and w.model.springs | length == 1 else "K" %}
{% set X = "Theta" if p.system.rotations[0] else "X" %}
{{ matrices.model(w) if K == "K" else matrices.equations(w) }}
== The main system and the absorber's {{ "inertia" if p.system.rotations[0] else "mass" }}
$ omega_n = sqrt({{ K }} / {{ M }}) = sqrt(({{ w.n(work.main_stiffness) }}) / ({{ w.n(work.main_mass) }})) \ = {{ w.of(work.main_omega, "frequency") }} $
{{ matrices.result(w, "absorber_mass", "mu %s = %s times %s" % (M, mu, w.factor(work.main_mass))) }}
{% if p.asks("absorber_stiffness", "absorber_amplitude", "omega") %}
== The tuned absorber
With the absorber as a second coordinate, the steady-state amplitudes satisfy
$ mat({{ K }} + k_a - omega^2 {{ M }}, -k_a; -k_a, k_a - omega^2 {{ m }}) vec({{ X }}_1, {{ X }}_a) = vec(F_1, 0) $
From the second row, ${{ X }}_1 = 0$ if $k_a = omega^2 {{ m }}$: the natural frequency of the absorber alone must equal the forcing frequency.
{{ matrices.result(w, "absorber_stiffness", "%s omega^2 = %s times %s^2" % (m, mass, w.factor(w.values.w))) }}
{% if p.asks("absorber_amplitude") %}
The first row then gives $-k_a {{ X }}_a = F_1$. The absorber moves in antiphase with the load, and its spring {{ p.system.words.force }} balances the load.
{{ matrices.result(w, "absorber_amplitude", "abs(F_1) / k_a = (%s) / (%s)" % (w.n(w.values.force_1 | abs), w.n(work.absorber_stiffness()))) }}
{% endif %}
{% if p.asks("omega") %}
{% set c, b, a = work.polynomial %}
== Natural frequencies of the combined system
In free vibration, with $lambda$ for the square of the frequency, the determinant of that matrix is zero.
$ ({{ K }} + k_a - lambda {{ M }}) (k_a - lambda {{ m }}) - k_a^2 = 0 $
$ {{ M }} {{ m }} lambda^2 - ({{ M }} k_a + {{ m }} ({{ K }} + k_a)) lambda + {{ K }} k_a = 0 $
$ lambda = ({{ w.n(-b) }} plus.minus sqrt({{ w.factor(-b) }}^2 - 4 times {{ w.factor(a) }} times {{ w.factor(c) }})) / (2 times {{ w.factor(a) }}) $
{% for i in (1, 2) %}
{{ matrices.result(w, "omega" ~ i, "sqrt(%s)" % w.n(work.root(i))) }}
{{ matrices.result(w, "period" ~ i, "(2 pi) / omega_%d" % i) if p.asks("period" ~ i) }}
{% endfor %}
One lies below both $omega$ and $omega_n$, and the other above both.
{% endif %}
{% endif %}
{% if p.asks("tuning", "zeta_optimal", "peak", "stiffness_optimal", "damping_optimal") %}
== Den Hartog's optimum
For any damping, the response curve passes through two fixed points. The optimum tuning makes their heights equal.
{{ matrices.result(w, "tuning", "1 / (1 + mu) = 1 / (1 + %s)" % mu) }}
The optimum damping ratio brings the two peaks of the curve close to those points. Books that base it on $omega_n$
in place of $omega_a$ have $(1 + mu)^3$ under the root.
{{ matrices.result(w, "zeta_optimal", "sqrt((3 mu) / (8 (1 + mu))) = sqrt((3 times %s) / (8 (1 + %s)))" % (mu, mu)) }}
The height of the fixed points, divided by the static deflection $F_1 \/ {{ K }}$, is
{{ matrices.result(w, "peak", "sqrt(1 + 2 / mu) = sqrt(1 + 2 / (%s))" % mu) }}
{% if p.asks("stiffness_optimal", "damping_optimal") %}
{% set own = w.factor(work.optimum_omega()) %}
$ omega_a = f omega_n \ = {{ w.of(work.optimum_omega(), "frequency") }} $
{{ matrices.result(w, "stiffness_optimal", "%s omega_a^2 = %s times %s^2" % (m, mass, own)) }}
{{ matrices.result(w, "damping_optimal", "2 zeta %s omega_a = 2 times %s times %s times %s" % (m, w.factor(work.optimum.zeta), mass, own)) }}
{% endif %}
{% endif %}
{% set alone, tuned, optimum = p.key.responses() %}
{% set plot = w.graphs.curves(
  {"No absorber": alone, "Tuned, undamped": tuned, "Optimum": optimum},
  w.graphs.axis("Forcing frequency ω", "frequency"),
  "Amplitude / static deflection", marks=[(p.key.values.w, 0)] + p.key.fixed_points(), top=2 * p.key.optimum.peak, height=140
) %}
== Response of the main system
The tuned absorber stops the motion at $omega$ (the dot on the axis), but introduces a resonance on each side. The optimum absorber
does not stop it, but limits it at every frequency to about the height of the fixed points (the other two dots).
#plot({{ p.quoted(plot.svg) }}, {{ plot.width }}pt,
  "The amplitude of the main system against the forcing frequency: alone, with the tuned absorber, and with the optimum one.")
{% endmacro %}
