{# Steps that the tasks on frequencies and modes share. `w` is a problem's working. #}

{% macro numbering(p) %}
Modes are numbered by rising frequency{{ ", and a rigid-body mode, if there is one, is mode 1" if p.system.can_be_free and not p.key.spectrum.roots[0] }}.
{%- endmacro %}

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

{% macro frequency_equation(w) %}
== Frequency equation
A motion $bold(x) = bold(X) cos omega t$ needs $(bold(K) - lambda bold(M)) bold(X) = bold(0)$, where $lambda = omega^2$.
That has a solution other than zero only if
$ det {{ w.pencil(w.model.stiffness, w.model.mass, "lambda") }} = 0 $
Expanding along the first row gives
$ {{ w.polynomial(w.work.polynomial, "lambda") }} = 0 $
{% if w.p.size == 2 and w.p.style != "symbols" and w.work.polynomial[0] %}
{% set c, b, a = w.work.polynomial %}
$ lambda = ({{ w.n(-b) }} plus.minus sqrt({{ w.factor(b) }}^2 - 4 times {{ w.factor(a) }} times {{ w.factor(c) }})) / (2 times {{ w.factor(a) }}) $
{% endif %}
{% endmacro %}

{% macro roots(w) %}
The roots, and the natural frequencies $omega = sqrt(lambda)$, are
{% for i in w.p.places %}
$ lambda_{{ i }} = {{ w.of(w.work.root(i), "squared_frequency") }} quad \ omega_{{ i }} = {{ w.of(w.work.omega(i), "frequency") }} $
{% endfor %}
{% endmacro %}

{# How mode i is found. The caller prints it. #}
{% macro back_substitution(w, i) %}
{% if w.p.style == "symbols" %}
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
{% if modes and w.p.style != "symbols" %}
{% set plot = w.graphs.modes(modes, "Mode") %}
#plot({{ w.p.quoted(plot.svg) }}, {{ plot.width }}pt,
  "The shape of mode {{ modes | join(" and of mode ") }}, drawn against the coordinates.{{ " Rings mark the nodes." if w.graphs.fixed_ends }}")
{% endif %}
{% endmacro %}
