{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}

{% macro givens(p) %}
  ([Trial vector{{ "s" if p.key.basis[1:] }}], {% for name in p.key.printed_basis %}$bold(psi)_{{ loop.index }} = {{ p.vector(name) }}$, {% endfor %}),
{% endmacro %}

{% macro statement(p) %}
Use the Rayleigh–Ritz method, with $bold(x) = bold(Psi) bold(z)$.
{% if p.key.basis[1:] %}
The columns of $bold(Psi)$ are the trial vectors, in the order and at the scale given.
{% else %}
The one column of $bold(Psi)$ is the trial vector, at the scale given.
{% endif %}
{{ modes.energies() }}
{% if p.asks("omega", "mode") %}
Number the estimates by rising frequency{{ ", counting one of zero" if not p.key.omega(1) }}.
{% endif %}
{% if p.asks("mode") %}
Give each mode in the physical coordinates, as $bold(Psi) bold(z)$.
{% endif %}
{% endmacro %}

{% macro projection(letter) %}bold(Psi)^top bold({{ letter }}) bold(Psi){% endmacro %}

{% macro prompt(p, part) %}
{% if part.index %}
The estimate ${{ symbol(p, part) }}$ of {{ {"omega": "natural frequency", "period": "natural period", "mode": "the shape of mode"}[part.stem] }} {{ part.index }}
{% else %}
The reduced {{ "mass" if part.stem[0] == "M" else "stiffness" }} matrix ${{ symbol(p, part) }} = {{ projection(part.stem[0]) }}$
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}
{% if part.index %}
tilde({{ {"omega": "omega", "period": "T", "mode": "bold(X)"}[part.stem] }})_{{ part.index }}
{%- else %}
tilde(bold({{ part.stem[0] }}))
{%- endif %}
{% endmacro %}

{% macro working(w) %}
{% set p, basis = w.p, w.work.basis %}
{% set numbers = range(1, basis | length + 1) %}
{{ matrices.model(w) }}
== Reduced matrices
Putting $bold(x) = bold(Psi) bold(z)$ into the kinetic and strain energies gives ${{ projection("M") }}$ and ${{ projection("K") }}$ as
the matrices for $bold(z)$. Multiply each trial vector by the matrix; entry $(i, j)$ is then $bold(psi)_i^top$ times product $j$.
{% for letter, matrix in (("M", w.model.mass), ("K", w.model.stiffness)) %}
$ {% for vector in basis %}bold({{ letter }}) bold(psi)_{{ loop.index }} = {{ w.vector(w.apply(matrix, vector)) }} {{ "quad \\" if not loop.last }} {% endfor %}$
{{ matrices.result(w, letter ~ "_reduced", projection(letter)) }}
{% endfor %}
{% if p.asks("omega", "mode") %}
{% set reduced = w.work.reduced %}
== Estimates of the frequencies
Rayleigh's quotient is stationary where $(tilde(bold(K)) - lambda tilde(bold(M))) bold(z) = bold(0)$, with $lambda = tilde(omega)^2$. That needs
{% if basis[1:] %}
$ det {{ w.pencil(reduced.model.stiffness, reduced.model.mass, "lambda") }} = 0 $
$ {{ w.polynomial(reduced.polynomial, "lambda") }} = 0 $
{% if numbers | length == 2 and reduced.polynomial[0] %}
{% set c, b, a = reduced.polynomial %}
$ lambda = ({{ w.n(-b) }} plus.minus sqrt({{ w.factor(b) }}^2 - 4 times {{ w.factor(a) }} times {{ w.factor(c) }})) / (2 times {{ w.factor(a) }}) $
{% endif %}
{% else %}
$ lambda = ({{ w.n(reduced.model.stiffness[0][0]) }}) / ({{ w.n(reduced.model.mass[0][0]) }}) $
{% endif %}
{% for i in numbers %}
$ lambda_{{ i }} = {{ w.of(w.work.root(i), "squared_frequency") }} $
{{ matrices.result(w, "omega" ~ i, "sqrt(lambda_%d)" % i) }}
{{ matrices.result(w, "period" ~ i, "(2 pi) / tilde(omega)_%d" % i) if p.asks("period" ~ i) }}
{% endfor %}
{% for i in p.indices("mode") %}
{% set z = w.work.weights(i) %}
{% if loop.first %}
== Estimates of the modes
{% endif %}
{% if basis[1:] %}
With $lambda_{{ i }} = {{ w.n(w.work.root(i)) }}$, set one entry of $bold(z)$ to 1 and solve for the rest. Then add up the trial vectors, and normalise.
$ {{ w.matrix(reduced.impedance(i)) }} bold(z) = bold(0) quad \ bold(z) = {{ w.vector(z) }} $
$ bold(Psi) bold(z) = {% for vector in basis %}{{ "+" if not loop.first }} {{ w.factor(z[loop.index0]) }} {{ w.vector(vector) }} {% endfor %}$
{% else %}
One trial vector is itself the estimate of the mode.
{% endif %}
{{ matrices.result(w, "mode" ~ i) }}
{% endfor %}
== Comparison with the whole system
{% if numbers | length < p.size %}
Holding the motion to the trial vectors can only stiffen the system, so no estimate is below the frequency of the same number.
{% else %}
With as many trial vectors as coordinates, every motion is possible, so the estimates are the system's own frequencies.
{% endif %}
These figures are from work at full precision. In the plot, the estimates are dashed and the exact modes are solid.
#worked-table(([Mode], [Ritz estimate], [From $det(bold(K) - omega^2 bold(M)) = 0$], [Excess]),
{% for i in numbers %}
  [{{ i }}], ${{ w.of(w.arithmetic.round(p.key.omega(i)), "frequency") }}$,
  ${{ w.of(w.arithmetic.round(p.key.spectrum.frequencies[i - 1]), "frequency") }}$,
  [{{ "%.2f%%" % (100 * p.key.excess(i)) if p.key.spectrum.roots[i - 1] else "--" }}],
{% endfor %}
)
{% set plot = w.graphs.modes(numbers, "Mode", p.key.modes) %}
#plot({{ p.quoted(plot.svg) }}, {{ plot.width }}pt, "Each estimated shape, drawn against the coordinates together with the exact mode.")
{% endif %}
{% endmacro %}
