{% import "steps/determinants.typ" as determinants %}
{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}

{% macro givens(p) %}
  ([Trial vector{{ "s" if p.key.basis[1:] }}], {% for name in p.key.printed_basis %}$bold(psi)_{{ loop.index }} = {{ p.vector(name) }}$, {% endfor %}),
{% endmacro %}

{% macro statement(p) %}
Use the Rayleigh–Ritz method, with $bold(x) = bold(Psi) bold(z)$.
{% if p.key.basis[1:] %}
The columns of $bold(Psi)$ are the trial vectors, in the order given and without rescaling.
{% else %}
The one column of $bold(Psi)$ is the trial vector, without rescaling.
{% endif %}
{{ modes.definitions(p) }}
{% if p.asks("omega", "mode") %}
Number the estimates in ascending order of frequency{{ ", counting the zero frequency as the first" if not p.key.omega(1) }}.
{% endif %}
{% if p.asks("mode") %}
Give each mode shape in the physical coordinates, as $bold(Psi) bold(z)$.
{% endif %}
{% endmacro %}

{% macro projection(letter) %}bold(Psi)^top bold({{ letter }}) bold(Psi){% endmacro %}

{% macro prompt(p, part) %}
{% if part.index %}
The estimate ${{ symbol(p, part) }}$ of the {{ modes.ordinal(p, part.index) }}{{ {"omega": "natural frequency", "period": "natural period", "mode": "mode shape"}[part.stem] }}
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
Substituting $bold(x) = bold(Psi) bold(z)$ into the kinetic and strain energies gives ${{ projection("M") }}$ and ${{ projection("K") }}$ as
the matrices for $bold(z)$. Premultiply each trial vector by the matrix. Entry $(i, j)$ is then $bold(psi)_i^top$ times the $j$th product.
{% for letter, matrix in (("M", w.model.mass), ("K", w.model.stiffness)) %}
$ {% for vector in basis %}bold({{ letter }}) bold(psi)_{{ loop.index }} = {{ w.vector(w.apply(matrix, vector)) }} {{ "quad \\" if not loop.last }} {% endfor %}$
{{ matrices.result(w, letter ~ "_reduced", projection(letter)) }}
{% endfor %}
{% if p.asks("omega", "mode") %}
{% set reduced = w.work.reduced %}
== Estimates of the natural frequencies
Rayleigh's quotient is stationary where $(tilde(bold(K)) - lambda tilde(bold(M))) bold(z) = bold(0)$, with $lambda = tilde(omega)^2$. This requires
{% if basis[1:] %}
$ det {{ w.pencil(reduced.model.stiffness, reduced.model.mass, "lambda") }} = 0 $
{{ determinants.pencil(w, reduced.model.stiffness, reduced.model.mass) }}
$ {{ w.polynomial(reduced.polynomial, "lambda") }} = 0 $
{{ determinants.roots(w, reduced) }}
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
== Estimates of the mode shapes
{% endif %}
{% if basis[1:] %}
With $lambda_{{ i }} = {{ w.n(w.work.root(i)) }}$, the reduced equations are
$ {{ w.matrix(reduced.impedance(i)) }} bold(z) = bold(0) $
{% if reduced.spectrum.roots[i - 1] and not reduced.spectrum.sharing(i - 1)[1:] %}
{{ determinants.ratios(w, reduced, i, "z_%d") }}
{% endif %}
Combine the trial vectors in the proportions $bold(z)$, and normalise.
$ bold(Psi) bold(z) = {% for vector in basis %}{{ "+" if not loop.first }} {{ w.factor(z[loop.index0]) }} {{ w.vector(vector) }} {% endfor %}$
{% else %}
With one trial vector, that vector is the estimate of the mode shape.
{% endif %}
{{ matrices.result(w, "mode" ~ i) }}
{% endfor %}
== Comparison with the exact solution
{% if numbers | length < p.size %}
Constraining the motion to the trial vectors can only stiffen the system, so each estimate is an upper bound on the corresponding frequency.
{% else %}
With as many trial vectors as coordinates, every motion is possible, so the estimates are exact.
{% endif %}
These values are calculated at full precision. In the plot, the estimates are dashed and the exact modes are solid.
{{ "A red ring marks a node of an exact mode." if w.graphs.fixed_ends }}
#worked-table(([Mode], [Ritz estimate], [From $det(bold(K) - omega^2 bold(M)) = 0$], [Error]),
{% for i in numbers %}
  [{{ i }}], ${{ w.of(w.arithmetic.round(p.key.omega(i)), "frequency") }}$,
  ${{ w.of(w.arithmetic.round(p.key.spectrum.frequencies[i - 1]), "frequency") }}$,
  [{{ "%.2f%%" % (100 * p.key.excess(i)) if p.key.spectrum.roots[i - 1] else "--" }}],
{% endfor %}
)
{% set plot = w.graphs.modes(numbers, "Mode", p.key.modes) %}
#plot({{ p.quoted(plot.svg) }}, {{ plot.width }}pt, "Each estimated shape, plotted against the coordinates together with the exact mode.")
{% endif %}
{% endmacro %}
