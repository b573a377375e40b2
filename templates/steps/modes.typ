{# Steps that the tasks on frequencies and modes share. `w` is a problem's working. #}
{% import "steps/matrices.typ" as matrices %}

{% macro numbering(p) %}
{% if p.size > 1 %}
Modes are numbered by rising frequency{{ ", and a rigid-body mode, if there is one, is mode 1" if p.system.can_be_free and not p.key.spectrum.roots[0] }}.
{%- endif %}
{%- endmacro %}

{# The scale of the modes, for a task whose results depend on it. #}
{% macro scale(p) %}
{% if p.size == 1 %}
Take the mode as $X_1 = {{ "1 \\/ sqrt(M)" if p.normalise == "mass" else 1 }}$.
{%- else %}
Scale each mode $bold(X)_r$ so that
{% if p.normalise == "mass" %}
$bold(X)_r^top bold(M) bold(X)_r = 1$, in the units of $bold(M)$, and its first entry that is not zero is positive.
{%- elif p.normalise == "largest" %}
its entry of greatest magnitude is $+1$ (the first, if two are equal).
{%- else %}
its {{ p.normalise }} entry that is not zero is 1.
{%- endif %}
{%- endif %}
{% endmacro %}

{% macro energies() %}
$bold(M)$ and $bold(K)$ are the symmetric mass and stiffness matrices, with no factor divided out.
{%- endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "omega" %}
The natural frequency $omega_{{ part.index }}$
{% else %}
The shape $bold(X)_{{ part.index }}$ of mode {{ part.index }}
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
{% if w.work.found_by.get("omega" ~ p.size) and w.work.found_by.get("omega1") %}
{% if w.first_showing("recalled") %}
== Frequencies{{ " and modes" if wanted }}
From above,
$ {% for i in p.places %}omega_{{ i }} = {{ w.of(w.work.omega(i), "frequency") }} {{ "quad \\" if not loop.last }} {% endfor %}$
{% endif %}
{% if wanted and w.first_showing("recalled modes") %}
At the scale that the problem sets, the modes are
$ {% for i in wanted %}bold(X)_{{ i }} = {{ w.vector(w.work.scaled(i), "shape") }} {{ "quad \\" if not loop.last }} {% endfor %}$
{% endif %}
{% else %}
{{ matrices.model(w) }}
{{ frequency_equation(w) }}
{{ roots(w) }}
{{ scaled_modes(w, wanted) if wanted }}
{% endif %}
{% endmacro %}

{% macro scaled_modes(w, wanted) %}
{% if w.p.size == 1 and not w.p.asks("mode") %}
With one coordinate there is no shape to find, and the mode is $X_1 = {{ w.n(w.work.scaled(1)[0]) }}$.
{% else %}
== Mode shapes
{% for i in wanted %}
{{ back_substitution(w, i) }}
{% if w.p.normalise == "mass" %}
{% set mode, mass = w.unit_mode(i) %}
That gives $bold(u) = {{ w.vector(mode) }}$, with $bold(u)^top bold(M) bold(u) = {{ w.n(mass) }}$. Divide by the square root of this.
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
== Frequency equation
{% if w.p.size == 1 %}
A motion ${{ w.p.x(1) }} = X cos omega t$ needs $K - lambda M = 0$, where $lambda = omega^2$. So $lambda = K \/ M$
{%- if w.p.style != "symbols" %} $= {{ w.factor(w.model.stiffness[0][0]) }} \/ {{ w.factor(w.model.mass[0][0]) }}${% endif %}.
{% else %}
A motion $bold(x) = bold(X) cos omega t$ needs $(bold(K) - lambda bold(M)) bold(X) = bold(0)$, where $lambda = omega^2$.
That has a solution other than zero only if
$ det {{ w.pencil(w.model.stiffness, w.model.mass, "lambda") }} = 0 $
Expanding along the first row gives
$ {{ w.polynomial(w.work.polynomial, "lambda") }} = 0 $
{% if w.p.size == 2 and w.p.style != "symbols" and w.work.polynomial[0] %}
{% set c, b, a = w.work.polynomial %}
$ lambda = ({{ w.n(-b) }} plus.minus sqrt({{ w.factor(b) }}^2 - 4 times {{ w.factor(a) }} times {{ w.factor(c) }})) / (2 times {{ w.factor(a) }}) $
{% endif %}
{% endif %}
{% endmacro %}

{% macro roots(w) %}
{% if w.p.size == 1 %}
The root, and the natural frequency $omega = sqrt(lambda)$, are
{% else %}
The roots, and the natural frequencies $omega = sqrt(lambda)$, are
{% endif %}
{% for i in w.p.places %}
{% set root = "lambda_%d = %s" % (i, w.of(w.work.root(i), "squared_frequency")) %}
{% if w.part("omega" ~ i) in w.p.parts %}
$ {{ root }} $
{{ matrices.result(w, "omega" ~ i) }}
{% else %}
$ {{ root }} quad \ omega_{{ i }} = {{ w.of(w.work.omega(i), "frequency") }} $
{% endif %}
{{ period(w, i) if w.p.asks("period" ~ i) }}
{% endfor %}
{% endmacro %}

{# How mode i is found. The caller prints it. #}
{% macro back_substitution(w, i) %}
{% if w.p.size == 1 %}
With one coordinate there is no shape to find.
{% elif w.p.style == "symbols" %}
The first row of $(bold(K) - lambda_{{ i }} bold(M)) bold(X)_{{ i }} = bold(0)$ gives the ratio of the entries.
{% elif not w.p.key.spectrum.roots[i - 1] %}
At $lambda_{{ i }} = 0$ the system moves without straining any spring.
{% else %}
{% if w.p.key.spectrum.sharing(i - 1)[1:] %}
The root $lambda_{{ i }}$ is repeated, so any solution of the following is a mode. Those chosen here are orthogonal.
{% else %}
With $lambda_{{ i }} = {{ w.n(w.work.root(i)) }}$, set one entry to 1 and solve for the rest. One equation is left over as a check.
{% endif %}
$ {{ w.matrix(w.work.impedance(i)) }} bold(X)_{{ i }} = bold(0) $
{% endif %}
{% endmacro %}

{% macro frequency_axis(w) %}
Frequency ω ({{ "rad/s" if w.p.style == "numbers" else "with every symbol at 1" }})
{%- endmacro %}

{% macro shapes(w, modes) %}
{% if modes and w.p.size > 1 and w.p.style != "symbols" %}
{% set plot = w.graphs.modes(modes, "Mode") %}
#plot({{ w.p.quoted(plot.svg) }}, {{ plot.width }}pt,
  "The shape of mode {{ modes | join(" and of mode ") }}, drawn against the coordinates.{{ " Rings mark the nodes." if w.graphs.fixed_ends }}")
{% endif %}
{% endmacro %}
