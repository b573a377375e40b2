{% import "steps/determinants.typ" as determinants %}
{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% import "statement.typ" as common %}

{% macro statement(p) %}
{% if p.size == 1 %}
Find the frequency equation by summing the impedances at ${{ p.x(1) }}$.
{% else %}
Find the frequency equation by summing the impedances at each coordinate, in the order {{ common.coordinates(p) }}.
{% endif %}
{{ modes.definitions(p) }} {{ "Type `w` for $omega$, or `lambda` for $omega^2$." if not p.exam }}
{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "Z" %}
The impedance{{ " matrix" if p.size > 1 }} $bold(Z) = bold(K) - omega^2 bold(M)$
{% else %}
The equation ${{ "det(bold(K) - omega^2 bold(M))" if p.size > 1 else "Z" }} = 0$ as a polynomial in $omega$; any multiple is accepted
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}{{ "bold(Z)" if part.stem == "Z" }}{% endmacro %}

{% macro working(w) %}
{{ matrices.model(w) }}
== Impedances
{% set turning = false not in w.p.system.rotations %}
At the frequency $omega$, the impedance of a {{ "torsional " if turning }}spring is $k$ and that of {{ "an inertia is $-I omega^2$" if turning else "a mass is $-m omega^2$" }}.
{% if w.p.size == 1 %}
With one coordinate, $bold(Z)$ is the sum of these impedances.
{% else %}
Each diagonal entry of $bold(Z)$ is the sum of the impedances at one coordinate. The off-diagonal entries are the coupling terms.
{% endif %}
{{ matrices.result(w, "Z") }}
{% if w.p.asks("polynomial") %}
== Frequency equation
{% if w.p.size == 1 %}
Free vibration requires $Z = 0$:
{% elif w.first_showing("determinant") %}
For a non-trivial solution, $det bold(Z) = 0$.
{{ determinants.pencil(w, w.model.stiffness, w.model.mass, "omega", 2) }}
{% endif %}
{% if w.p.style != "symbols" and not w.is_exact_polynomial(w.part("polynomial")) %}
$ {{ w.polynomial(w.work.polynomial(), "omega", 2) }} = 0 $
Divide by the leading coefficient:
{% endif %}
{{ matrices.result(w, "polynomial") }}
{% endif %}
{% endmacro %}
