{# What the tasks on the motion in time share: the damping ratios, and the plot. #}

{# Ratios that an earlier task of the problem finds or prints are not printed again. #}
{% macro givens(p) %}
{% if p.key.is_damped and not ("zeta1", "coefficient1", "modal_force1") | select("in", p.key.found_by) | list %}
  ([Damping ratio{{ "s" if p.size > 1 }}], {% for i in p.places if p.key.spectrum.roots[i - 1] %}$zeta_{{ i }} = {{ p.value(p.elements("zeta")[i - 1]) }}$, {% endfor %}),
{% endif %}
{% endmacro %}

{% macro damping(p) %}
{% if not p.key.is_damped %}
{% if p.system.damped %}
{{ "Except in $bold(C)$, neglect" if p.asks("C") else "Neglect" }} damping.
{% endif %}
{% else %}
{% if p.size == 1 %}
The system has the viscous damping ratio $zeta_1${{ " that follows from the damping above" if "zeta1" in p.key.found_by }},
{% elif "zeta1" in p.key.found_by %}
Each mode has the damping ratio $zeta_r$ that follows from the damping above,
{% else %}
Each mode has its own viscous damping ratio $zeta_r$,
{% endif %}
{% set r = "r" if p.size > 1 else 1 %}
and oscillates at $omega_(upright(d) {{ r }}) = omega_{{ r }} sqrt(1 - zeta_{{ r }}^2)$.
{{ "The rigid-body mode is undamped." if not p.key.spectrum.roots[0] }}
{% if p.system.damped and "zeta1" not in p.key.found_by %}
These ratios represent all the damping, so do not include the dampers in the response.
{% endif %}
{% endif %}
{% endmacro %}

{% macro typing(p) %}
{% if p.asks("x") %}
{% if p.exam %}The{% else %}Type `t` for the time{{ " and `exp(...)` for an exponential" if p.key.is_damped }}; the{% endif %} angles in a sine or cosine are in radians.
{% endif %}
{% endmacro %}

{% macro rates(w) %}
{% if w.p.key.is_damped and w.first_showing("rates of decay") %}
{% set r = "r" if w.p.size > 1 else 1 %}
== {{ "Modal damping" if w.p.size > 1 else "Damping" }}
{{ "Mode $r$" if w.p.size > 1 else "Free vibration" }} decays at the rate $sigma_{{ r }} = zeta_{{ r }} omega_{{ r }}$, and oscillates at
$omega_(upright(d) {{ r }}) = omega_{{ r }} sqrt(1 - zeta_{{ r }}^2)$.
{% for i in w.p.places if w.p.key.spectrum.roots[i - 1] %}
{% set mode, zeta = w.work.oscillator(i), w.n(w.work.zeta(i)) %}
$ sigma_{{ i }} = {{ zeta }} times {{ w.n(mode.omega) }} = {{ w.of(mode.decay, "frequency") }} quad \
  omega_(upright(d) {{ i }}) = {{ w.n(mode.omega) }} sqrt(1 - {{ w.factor(w.work.zeta(i)) }}^2) = {{ w.of(mode.omega_d, "frequency") }} $
{% endfor %}
{% endif %}
{% endmacro %}

{# Lengths and angles each have a plot of their own. `marks` holds a point for each coordinate, or none. #}
{% macro history(w, marks=()) %}
{% set p = w.p %}
{% for turns in p.system.rotations | unique %}
{% set curves, dots = {}, [] %}
{% for j in p.places if p.system.rotations[j - 1] == turns %}
{% set _ = curves.update({w.graphs.names[j - 1]: p.key.history(j)}), dots.extend(marks[j - 1:j]) %}
{% endfor %}
{% set up = w.graphs.axis("Rotation" if turns else "Displacement", w.part("x1").quantity, p.system.rotations.index(turns) + 1) %}
{% set plot = w.graphs.curves(curves, w.graphs.axis("Time t", "time"), up if "(" in up else up ~ (" (rad)" if p.mixed else " (given unit)"), marks=dots) %}
#plot({{ p.quoted(plot.svg) }}, {{ plot.width }}pt, "The {{ "rotation" if turns else "displacement" }} of each coordinate against time.")
{% endfor %}
{% endmacro %}
