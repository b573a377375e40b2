{# Steps that the tasks on frequencies and modes share. `w` is a problem's working. #}
{% import "steps/determinants.typ" as determinants %}
{% import "steps/matrices.typ" as matrices %}

{% macro numbering(p) %}
{% if p.size > 1 %}
Number the modes in ascending order of frequency{{ ", counting a rigid-body mode as mode 1" if p.system.can_be_free and not p.key.spectrum.roots[0] }}.
{%- endif %}
{%- endmacro %}

{# Which parts of the whole problem take which scale of the modes. It is the same for each of its tasks. #}
{% macro scale(p) %}
{% if p.scaled_parts or (p.shape_parts and p.normalise != "first") %}
{% if p.shape_parts %}
Any scaling is accepted in {{ p.letters(p.shape_parts) }}.
{% endif %}
{% if p.size == 1 %}
{{ "In %s, take" % p.letters(p.scaled_parts) if p.scaled_parts else "The worked solution takes" }} the mode as $X_1 = {{ "1 \\/ sqrt(M)" if p.normalise == "mass" else 1 }}$.
{%- else %}
{{ "In %s, scale" % p.letters(p.scaled_parts) if p.scaled_parts else "The worked solution scales" }} each mode shape $bold(X)_r$ so that
{% if p.normalise == "mass" %}
its first non-zero entry is positive and $bold(X)_r^top bold(M) bold(X)_r = 1$
{%- if not p.unit_of("mass") %}, in the units of $bold(M)$.
{#- A participation factor is then asked in the root of that unit, which pure numbers would not give. #}
{%- elif "participation" in p.all_stems %}, with $bold(M)$ in #{{ p.unit_of("mass") }};.
{%- else %}~#{{ p.unit_of("mass") }};. Its entries are pure numbers.
{%- endif %}
{%- elif p.normalise == "largest" %}
its entry of largest magnitude is $+1$ (the first, if two are equal).
{%- else %}
its {{ p.normalise }} non-zero entry is 1.
{%- endif %}
{%- endif %}
{%- endif %}
{% endmacro %}

{# Of M and K, those that the whole problem asks for or uses. It is the same for each of its tasks. #}
{% macro definitions(p) %}
{% set both = ["Z", "polynomial", "MinvK", "alpha", "beta"] + ["C"] * (p.system.givens.get("form") == "rayleigh") %}
{% set mass = p.all_stems.intersection(both + ["M", "Minv", "modal_mass", "cross_mass", "M_reduced"]) %}
{% set stiffness = p.all_stems.intersection(both + ["K", "modal_stiffness", "cross_stiffness", "K_reduced"]) %}
{% if p.size == 1 %}
{% if p.all_stems.intersection(both) %}
$M$ is the {{ "moment of inertia" if p.system.rotations[0] else "mass" }}, and $K$ is the total stiffness.
{%- endif %}
{% elif mass and stiffness %}
{{ energies() }}
{%- elif mass or stiffness %}
$bold({{ "M" if mass else "K" }})$ is the symmetric {{ "mass" if mass else "stiffness" }} matrix, with no factor divided out.
{%- endif %}
{% endmacro %}

{% macro energies() %}
$bold(M)$ and $bold(K)$ are the symmetric mass and stiffness matrices, with no factor divided out.
{%- endmacro %}

{# With a space after it, or nothing where there is only one mode. #}
{% macro ordinal(p, i) %}{{ ("first ", "second ", "third ", "fourth ", "fifth ", "sixth ")[i - 1] if p.size > 1 }}{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "omega" %}
The {{ ordinal(p, part.index) }}natural frequency $omega_{{ part.index }}$
{% else %}
The {{ ordinal(p, part.index) }}mode shape $bold(X)_{{ part.index }}$
{% endif %}
{% endmacro %}

{% macro symbol(part) %}{{ "omega" if part.stem == "omega" else "bold(X)" }}_{{ part.index }}{% endmacro %}

{% macro period(w, i) %}
{{ matrices.result(w, "period" ~ i, "(2 pi) / omega_%d" % i ~ ("" if w.p.style == "symbols" else " = (2 pi) / (%s)" % w.n(w.work.omega(i)))) }}
{% endmacro %}

{# From the matrices to the frequencies and the scaled modes, for a task that goes on from them.
   `wanted` lists the modes whose shapes it needs: by default all.
   What an earlier task of the problem has found is only recalled. #}
{% macro solved(w, wanted=none) %}
{% set p = w.p %}
{% set wanted = ((p.places | list if wanted is none else wanted) + p.indices("mode")) | unique | sort %}
{% set missing, recalled, new = [], [], [] %}
{% for i in p.places if not (w.work.found_by.get("omega" ~ i) and (w.has_shown("value of omega" ~ i) or w.has_shown("value of lambda" ~ i))) %}
{% set _ = missing.append(i) %}
{% endfor %}
{% for i in wanted %}{% set _ = (recalled if w.has_shown("value of mode" ~ i) else new).append(i) %}{% endfor %}
{{ matrices.model(w) }}
{% if missing %}
{{ frequency_equation(w) }}
{{ roots(w) }}
{% elif w.first_showing("recalled") %}
== Natural frequencies{{ " and mode shapes" if recalled }}
From above,
$ {% for i in p.places %}omega_{{ i }} = {{ w.of(w.work.omega(i), "frequency") }} {{ "quad \\" if not loop.last }} {% endfor %}$
{% endif %}
{% if recalled and w.first_showing("recalled modes") %}
The mode shapes found above, at the scale used from here on, are
$ {% for i in recalled %}bold(X)_{{ i }} = {{ w.vector(w.work.scaled(i), "shape") }} {{ "quad \\" if not loop.last }} {% endfor %}$
{% endif %}
{{ scaled_modes(w, new) if new }}
{% endmacro %}

{% macro scaled_modes(w, wanted) %}
{% if w.p.size == 1 and not w.p.asks("mode") %}
{{ "The mode is $X_1 = %s$." % w.n(w.work.scaled(1)[0]) if w.p.normalise == "mass" or w.p.scaled_parts }}
{% else %}
== Mode shapes
{% for i in wanted %}
{% set _ = w.first_showing("value of mode" ~ i) %}
{{ back_substitution(w, i) }}
{% if w.p.normalise == "mass" %}
{% set mode, mass = w.unit_mode(i) %}
This gives $bold(u) = {{ w.vector(mode) }}$, with $bold(u)^top bold(M) bold(u) = {{ w.n(mass) }}$. Divide $bold(u)$ by the square root of this product.
{% elif w.p.normalise != "first" and w.p.style != "symbols" %}
Normalise on the {{ w.p.normalise }} entry.
{% endif %}
{% if w.part("mode" ~ i) in w.p.parts %}
{{ matrices.result(w, "mode" ~ i) }}
{% else %}
$ bold(X)_{{ i }} = {{ w.vector(w.work.scaled(i), "shape") }} $
{% endif %}
{% endfor %}
{{ shapes(w, wanted) }}
{% endif %}
{% endmacro %}

{% macro frequency_equation(w) %}
{% set stiffness, mass = w.work.pencil %}
{% if not w.first_showing("roots") %}
{% elif w.p.size == 1 %}
== Natural frequency
Substituting ${{ w.p.x(1) }} = X cos omega t$ gives $K - lambda M = 0$, where $lambda = omega^2$. Hence $lambda = K \/ M$
{%- if w.p.style != "symbols" %} $= {{ w.factor(w.model.stiffness[0][0]) }} \/ {{ w.factor(w.model.mass[0][0]) }}${% endif %}.
{% else %}
{% if not w.first_showing("determinant") %}
== Roots of the frequency equation
With $lambda = omega^2$, the equation found above is
{% else %}
== Frequency equation
{% if w.in_flexibility_form %}
The flexibility form has the same roots as $det(bold(K) - lambda bold(M)) = 0$, and avoids inverting $bold(A)$. Substituting $bold(x) = bold(X) cos omega t$ into
$bold(x) = -bold(A) bold(M) dot.double(bold(x))$ gives $(bold(I) - lambda bold(A) bold(M)) bold(X) = bold(0)$, where $lambda = omega^2$.
{% else %}
Substituting $bold(x) = bold(X) cos omega t$ gives $(bold(K) - lambda bold(M)) bold(X) = bold(0)$, where $lambda = omega^2$.
{% endif %}
For a non-trivial solution,
$ det {{ w.pencil(stiffness, mass, "lambda") }} = 0 $
{{ determinants.pencil(w, stiffness, mass) }}
{% endif %}
$ {{ w.polynomial(w.work.polynomial, "lambda") }} = 0 $
{{ determinants.roots(w, w.work) }}
{% endif %}
{% endmacro %}

{% macro roots(w) %}
{% if w.p.size == 1 %}
The root and the natural frequency $omega = sqrt(lambda)$ are
{% else %}
The roots and the natural frequencies $omega = sqrt(lambda)$ are
{% endif %}
{% for i in w.p.places %}
{% set _ = w.first_showing("value of omega" ~ i) %}
{% set root = "lambda_%d = %s" % (i, w.of(w.work.root(i), "squared_frequency")) %}
{% if w.part("omega" ~ i) in w.p.parts %}
$ {{ root }} $
{{ matrices.result(w, "omega" ~ i) }}
{% else %}
$ {{ root }} quad \ omega_{{ i }} = {{ w.of(w.work.omega(i), "frequency") }} $
{% endif %}
{{ period(w, i) if w.p.asks("period" ~ i) and not w.p.asks("omega_d" ~ i) }}
{% endfor %}
{% endmacro %}

{# How mode i is found. The caller prints it. #}
{% macro back_substitution(w, i) %}
{% import "systems/" ~ w.p.system.name ~ ".typ" as system %}
{% set is_rigid = w.p.style != "symbols" and not w.p.key.spectrum.roots[i - 1] %}
{% set shape = w.p.key.spectrum.modes[i - 1] if is_rigid else () %}
{% set matrix = "bold(I) - lambda_%d bold(A) bold(M)" % i if w.in_flexibility_form else "bold(K) - lambda_%d bold(M)" % i %}
{% if w.p.size == 1 %}
With one degree of freedom there is no ratio of amplitudes to find.
{% elif w.p.style == "symbols" %}
{% set k, m = w.model.stiffness[0], w.model.mass[0] %}
The first row of $({{ matrix }}) bold(X)_{{ i }} = bold(0)$ gives the ratio of the amplitudes{{ ":" if w.p.size == 2 and (k[1] or m[1]) else "." }}
{% if w.p.size == 2 and (k[1] or m[1]) %}
$ X_2^(({{ i }})) / X_1^(({{ i }})) = ({{ w.pencil([[k[0]]], [[m[0]]], "lambda_%d" % i) }}) / ({{ w.pencil([[-k[1]]], [[-m[1]]], "lambda_%d" % i) }}) $
{% endif %}
{% elif is_rigid and system.rigid_body is defined %}
*Mode {{ i }}.* At $lambda_{{ i }} = 0$ the system moves with no strain energy. {{ system.rigid_body(w) }}
{% elif is_rigid and shape | max - shape | min < 1e-9 %}
*Mode {{ i }}.* At $lambda_{{ i }} = 0$ the system moves as a rigid body, with no strain energy. Nothing is deformed, so all the amplitudes are equal.
{% elif w.p.key.spectrum.sharing(i - 1)[1:] %}
*Mode {{ i }}.* The root $lambda_{{ i }}$ is repeated, so any solution of these equations is a mode shape. Those chosen here are orthogonal.
$ {{ w.matrix(w.work.impedance(i)) }} bold(X)_{{ i }} = bold(0) $
{% else %}
*Mode {{ i }}.* With $lambda_{{ i }} = {{ w.n(w.work.root(i)) }}$, the equations $({{ matrix }}) bold(X)_{{ i }} = bold(0)$ are
$ {{ w.matrix(w.work.impedance(i)) }} vec({% for j in w.p.places %}X_{{ j }}^(({{ i }})), {% endfor %}) = bold(0) $
{{ determinants.ratios(w, w.work, i, "X_%%d^((%d))" % i) }}
{% endif %}
{% endmacro %}

{% macro frequency_axis(w) %}{{ w.graphs.axis("Frequency ω", "frequency") }}{% endmacro %}

{# Angles and lengths cannot share an axis, so a mode that has both is not drawn. #}
{% macro shapes(w, modes) %}
{% set listed, modes = modes, [] %}
{% for i in listed if w.first_showing("plot of mode %d" % i) %}{% set _ = modes.append(i) %}{% endfor %}
{% if modes and w.p.size > 1 and w.p.style != "symbols" and not w.p.mixed %}
{% set plot = w.graphs.modes(modes, "Mode") %}
{{ "In the plot, a red ring marks a node: a point that stays at rest." if w.graphs.fixed_ends and modes | max > 1 and w.first_showing("rings") }}
#plot({{ w.p.quoted(plot.svg) }}, {{ plot.width }}pt,
  "The shape of mode {{ modes | join(" and of mode ") }}, plotted against the coordinates.{{ " Circles mark the nodes." if w.graphs.fixed_ends }}")
{% endif %}
{% endmacro %}
