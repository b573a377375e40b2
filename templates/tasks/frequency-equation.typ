{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% import "statement.typ" as common %}

{% macro statement(p) %}
{% if p.size == 1 %}
Find the frequency equation from the impedances that meet at ${{ p.x(1) }}$.
{% else %}
Find the frequency equation from the impedances at each junction, in the order {{ common.coordinates(p) }}.
{% endif %}
{{ modes.energies() }} {{ "Type `w` for $omega$, or `lambda` for $omega^2$." if not p.exam }}
{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "Z" %}
The impedance matrix $bold(Z) = bold(K) - omega^2 bold(M)$
{% else %}
The equation ${{ "det(bold(K) - omega^2 bold(M))" if p.size > 1 else "Z" }} = 0$ as a polynomial; any multiple of it counts
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}{{ "bold(Z)" if part.stem == "Z" }}{% endmacro %}

{% macro working(w) %}
{{ matrices.model(w) }}
== Impedances
At the frequency $omega$ a spring has the impedance $k$, and a mass $-m omega^2$.
{% if w.p.size == 1 %}
All of them meet at the one junction, so $bold(Z)$ is their sum.
{% else %}
Each diagonal entry of $bold(Z)$ adds up all that meets at one junction, and the other entries couple two junctions.
{% endif %}
{{ matrices.result(w, "Z") }}
{% if w.p.asks("polynomial") %}
== Frequency equation
Free motion needs {{ "$det bold(Z) = 0$. Expanding along the first row gives" if w.p.size > 1 else "$Z = 0$, which is" }}
{% if w.p.style != "symbols" %}
$ {{ w.polynomial(w.work.polynomial(), "omega", 2) }} = 0 $
and dividing by the leading coefficient,
{% endif %}
{{ matrices.result(w, "polynomial") }}
{% endif %}
{% endmacro %}
