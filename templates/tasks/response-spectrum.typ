{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% set uses_dampers = true %}

{% macro givens(p) %}
{% if p.elements("Sa") %}
  ([Spectral accelerations], {% for element in p.elements("Sa") %}$S_(a {{ loop.index }}) = {{ p.value(element) }}$, {% endfor %}),
{% else %}
{% set heights = p.elements("corner_accelerations") %}
  ([Spectrum $(T, S_a)$], {% for period in p.elements("corner_periods") %}$({{ p.value(period) }}, thick {{ p.value(heights[loop.index0]) }})$, {% endfor %}),
{% endif %}
{% if p.elements("influence") %}
  ([Influence vector], $bold(iota) = {{ p.vector("influence") }}$),
{% endif %}
{% if p.elements("zeta") and "form" not in p.system.givens %}
  ([Damping ratios], {% for element in p.elements("zeta") %}$zeta_{{ loop.index }} = {{ p.value(element) }}$, {% endfor %}),
{% endif %}
{% endmacro %}

{% macro spectrum(p, marks, description) %}
{% set unit = "m/s²" if p.units == "SI" else "in/s²" %}
{% set plot = curve_plot({"": p.key.corners}, "Period T (s)", "Pseudo-acceleration (%s)" % unit, marks=marks, height=100) %}
#plot({{ p.quoted(plot.svg) }}, {{ plot.width }}pt, "{{ description }}")
{% endmacro %}

{% macro statement(p) %}
{% if p.elements("influence") %}
The system is excited by the motion of a support. A unit static displacement of that support displaces the coordinates by the influence vector $bold(iota)$.
Displacements are measured relative to this quasi-static position.
{% elif p.size == 1 %}
The ground moves in the direction of ${{ p.x(1) }}$, which is measured relative to the ground.
{% else %}
The ground moves in the direction of the coordinates, and all the supports move with it, so every entry of the influence vector $bold(iota)$ is 1.
Displacements are relative to the ground.
{% endif %}
{% if p.key.corners %}
Read {{ "each mode's" if p.size > 1 else "the" }} pseudo-acceleration $S_a$ from the response spectrum, which is linear between the points listed.
It already includes the effect of damping.
{{ spectrum(p, p.key.corners, "The response spectrum: straight lines between the points listed.") }}
{% else %}
The response spectrum, which already includes the effect of damping, gives {{ "each mode " if p.size > 1 }}the pseudo-acceleration $S_a$ listed.
{% endif %}
{{ modes.numbering(p) }} {{ modes.scale(p) if p.asks("participation") }}
{% if p.asks("participation", "forces") %}
The participation factor is $Gamma_r = bold(X)_r^top bold(M) bold(iota) \/ bold(X)_r^top bold(M) bold(X)_r$, with its sign{{ " and with $bold(iota) = 1$" if p.size == 1 and not p.elements("influence") }}.
{% endif %}
{% if p.asks("forces") %}
The equivalent static forces of mode $r$ are $bold(f)_r = Gamma_r S_(a r) bold(M) bold(X)_r$, so that its base shear is positive.
{% endif %}
{{ "The base shear is the force on the moving support, in the direction of its motion." if p.asks("base_shear") and p.elements("influence") }}
{{ "The base shear is the total %s on the ground." % ("horizontal force" if p.system.name in ("building", "network", "pendulum") or p.system.givens.get("orientation") == "horizontal" else "force, in the direction of its motion,") if p.asks("base_shear") and not p.elements("influence") }}
{% if p.parts | selectattr("name", "in", ("base_shear", "displacements")) | list %}
{% if p.size == 1 %}
Give each peak as a positive number.
{% elif p.key.rule == "cqc" %}
Combine the peak responses $R_r$ of all the modes by the complete quadratic combination (CQC), with $b = omega_s \/ omega_r$:
$ R = sqrt(sum_r sum_s rho_(r s) R_r R_s) quad \
  rho_(r s) = (8 sqrt(zeta_r zeta_s) (zeta_r + b zeta_s) b^(3 \/ 2)) / ((1 - b^2)^2 + 4 zeta_r zeta_s b (1 + b^2) + 4 (zeta_r^2 + zeta_s^2) b^2) $
{% elif p.key.rule == "srss" %}
Combine the peak responses of all the modes by the square root of the sum of their squares (SRSS).
{% else %}
Combine the peak responses of all the modes by the sum of their absolute values.
{% endif %}
{% endif %}
{% endmacro %}

{% macro prompt(p, part) %}
{% set order = ", in the order $%s$" % p.coordinates | join(", ") if part.dimensions and p.size > 1 else "" %}
{% if part.index %}
The {{ {"Sa": "pseudo-acceleration", "participation": "participation factor", "effective_mass": "effective modal mass",
  "forces": "equivalent static forces", "base_shear": "base shear"}[part.stem] }} ${{ symbol(p, part) }}${{ " of mode %d" % part.index if p.size > 1 }}{{ order }}
{% else %}
The peak {{ "base shear" if part.stem == "base_shear" else "displacement" ~ "s" * (p.size > 1) }} ${{ symbol(p, part) }}${{ order }}
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}
{{- {"Sa": "S_(a %d)", "participation": "Gamma_%d", "effective_mass": "M_%d^*", "forces": "bold(f)_%d", "base_shear": "V_%d"}[part.stem] % part.index
  if part.index else "V" if part.stem == "base_shear" else "bold(x)_max" -}}
{% endmacro %}

{% macro working(w) %}
{% set p, work = w.p, w.work %}
{% set shear, moves = w.part("base_shear") in p.parts, p.asks("displacements") %}
{% set wanted = p.places | list if shear or moves else p.indices("Sa", "participation", "effective_mass", "forces", "base_shear") %}
{{ matrices.model(w) }}
With the ground acceleration $dot.double(x)_g$, the {{ "equations of motion are" if p.size > 1 else "equation of motion is" }}
$ bold(M) dot.double(bold(x)) {{ "+ bold(C) dot(bold(x))" if p.system.damped }} + bold(K) bold(x) = -bold(M) {{ "bold(iota)" if p.size > 1 or p.elements("influence") }} dot.double(x)_g $
The natural {{ "frequencies and modes are those" if p.size > 1 else "frequency is that" }} of undamped free vibration, with $dot.double(x)_g = 0$.
{{ modes.solved(w, wanted) }}
{% if p.size == 1 and not p.elements("influence") and not p.asks("participation", "effective_mass", "forces", "base_shear1") %}
{{ single(w, shear, moves) }}
{% else %}
{{ by_modes(w, wanted, shear, moves) }}
{% endif %}
{% endmacro %}

{# With one coordinate there is nothing to combine. #}
{% macro single(w, shear, moves) %}
{{ readings(w, [1]) if w.p.key.corners and w.p.asks("Sa", "base_shear", "displacements") }}
{% if shear or moves %}
== Peak response
The peak force in the springs is the mass times the pseudo-acceleration. Dividing it by the stiffness gives the peak displacement.
{{ matrices.result(w, "base_shear", "M S_(a 1) = " ~ times(w, 1, w.model.mass[0][0], w.work.acceleration(1))) }}
{{ matrices.result(w, "displacements", "S_(a 1) / omega_1^2 = (%s) / (%s)" % (w.n(w.work.acceleration(1)), w.n(w.work.root(1)))) if moves }}
{% endif %}
{% endmacro %}

{% macro by_modes(w, wanted, shear, moves) %}
{% set p, work = w.p, w.work %}
{{ readings(w, wanted) if p.key.corners and p.asks("Sa", "forces", "base_shear", "displacements") }}
{% if wanted %}
== Participation factors
The effective forces $-bold(M) bold(iota) dot.double(x)_g$ are shared among the modes. By orthogonality, the participation factor of each mode follows from
$ L_r = bold(X)_r^top bold(M) bold(iota) quad \ M_r = bold(X)_r^top bold(M) bold(X)_r quad \ Gamma_r = L_r / M_r $
{% for i in wanted %}
{% set found = work.participation(i) %}
{% set excitation, mass = w.cells((found.excitation, found.modal_mass)) %}
$ bold(M) bold(X)_{{ i }} = {{ w.vector(found.inertia) }} quad \ L_{{ i }} = {{ excitation }} quad \ M_{{ i }} = {{ mass }} $
{{ matrices.result(w, "participation" ~ i, "(%s) / (%s)" % (excitation, mass)) }}
{{ "The ground motion does not excite mode %d." % i if not p.key.is_excited(i) }}
{% endfor %}
{% endif %}
{% set weighed = p.places | list if shear else p.indices("effective_mass", "base_shear") %}
{% if weighed %}
== Effective modal masses
Each is $M_r^* = Gamma_r L_r$, whatever the normalisation. Their sum over all the modes is
{{ "$bold(iota)^top bold(M) bold(iota)$" if p.elements("influence") else "the total mass" }}.
{% for i in weighed %}
{{ matrices.result(w, "effective_mass" ~ i, times(w, i, work.factor(i), work.participation(i).excitation)) }}
{% endfor %}
{% endif %}
{% if p.asks("forces") %}
== Equivalent static forces
The forces $bold(f)_r = Gamma_r S_(a r) bold(M) bold(X)_r$, applied statically, produce the peak displacements of mode $r$.
{% for i in p.indices("forces") %}
{{ matrices.result(w, "forces" ~ i, times(w, i, work.factor(i), work.acceleration(i), " " ~ w.vector(work.participation(i).inertia))) }}
{% endfor %}
{% endif %}
{% if p.key.rule == "cqc" and (shear or moves) and p.size > 1 %}
== Correlation of the modes
The formula for $rho_(r s)$ gives 1 where $r = s$, and otherwise
$ {% for (r, s), rho in work.correlations.items() %}rho_({{ r }} {{ s }}) = {{ w.n(rho) }} {{ "quad \\" if not loop.last }} {% endfor %} $
{% endif %}
{% if p.asks("base_shear") %}
== Base shear
In mode $r$ it is the resultant of the equivalent static forces $bold(f)_r = Gamma_r S_(a r) bold(M) bold(X)_r$, so
$V_r = bold(iota)^top bold(f)_r = M_r^* S_(a r)$.
{% set shears = [] %}
{% for i in p.places if shear or p.asks("base_shear" ~ i) %}
{% set _ = shears.append(work.base_shear(i)) %}
{{ matrices.result(w, "base_shear" ~ i, times(w, i, work.effective_mass(i), work.acceleration(i))) }}
{% endfor %}
{% if shear %}
{{ "The modes reach their peaks at different times, so the combination is an %s." % ("upper bound" if p.key.rule == "sum" else "estimate") if p.size > 1 }}
{{ matrices.result(w, "base_shear", combination(w, shears)) }}
{% endif %}
{% endif %}
{% if moves %}
== Displacements
The spectral displacement is $S_(a r) \/ omega_r^2$, so the peak displacements in mode $r$ are $bold(x)_max^((r)) = Gamma_r bold(X)_r S_(a r) \/ omega_r^2$.
{% set firsts = [] %}
{% for i in p.places if p.key.is_excited(i) %}
{% set _ = firsts.append(work.displacements(i)[0]) %}
$ bold(x)_max^(({{ i }})) = ({{ times(w, i, work.factor(i), work.acceleration(i)) }}) / ({{ w.n(work.root(i)) }}) {{ w.vector(work.scaled(i)) }}
  \ = {{ w.vector(work.displacements(i), "displacement") }} $
{% endfor %}
{% if p.size > 1 %}
Combine them entry by entry{% if firsts | length == p.size %}. For ${{ p.x(1) }}$,
$ {{ combination(w, firsts) }} \ = {{ w.of(work.combined(firsts), "displacement") }} $
{% else %}.
{% endif %}
{% endif %}
{{ matrices.result(w, "displacements") }}
{% endif %}
{% endmacro %}

{# Empty for a mode that is not excited, whose factors are only what rounding leaves of zero. #}
{% macro times(w, i, first, second, tail="") %}{{ w.factor(first) ~ " times " ~ w.factor(second) ~ tail if w.p.key.is_excited(i) else "" }}{% endmacro %}

{% macro combination(w, peaks) %}
{% set cells = w.cells(peaks) %}
{% if w.p.size == 1 %}
{% elif w.p.key.rule == "sum" %}
{% for cell in cells %}abs({{ cell }}){{ " + " if not loop.last }}{% endfor %}
{% elif w.p.key.rule == "cqc" and w.p.size > 2 %}
sqrt(sum_r sum_s rho_(r s) R_r R_s)
{%- else %}
sqrt({% for cell in cells %}({{ cell }})^2{{ " + " if not loop.last }}{% endfor %}
{%- if w.p.key.rule == "cqc" %} + 2 ({{ w.n(w.work.correlations[1, 2]) }}) ({{ cells[0] }}) ({{ cells[1] }}){% endif %})
{%- endif %}
{% endmacro %}

{% macro readings(w, wanted) %}
== Reading the spectrum
Each period $T = 2 pi \/ omega$ lies between two listed points, where $S_a$ is found by linear interpolation.
{% for i in wanted %}
{% set (start, first), (end, last) = w.work.segment(i) %}
{% set period = w.n(w.work.period(i)) %}
{{ modes.period(w, i) if not w.has_shown("result period" ~ i) }}
{{ matrices.result(w, "Sa" ~ i, "" if first == last else
  "%s + (%s - %s) (%s - %s) / (%s - %s)" % (w.n(first), w.n(last), w.n(first), period, w.n(start), w.n(end), w.n(start))) }}
{% endfor %}
{{ spectrum(w.p, w.p.key.marks(), "The response spectrum, with a dot at the period of each mode.") }}
{% endmacro %}
