{% import "steps/determinants.typ" as determinants %}
{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% set uses_dampers = true %}

{% macro givens(p) %}
  ([Load amplitude],
  {% for element in p.elements("force") if element.coefficient %}${{ p.equation(element, "F_%d" % element.place[0]) }}$, {% endfor %}),
  ([Forcing frequency], ${{ p.equation(p.elements("omega")[0]) }}$),
{% endmacro %}

{% macro statement(p) %}
{% for element in p.elements("force") if element.coefficient %}
{% set i = element.place[0] %}
A {{ "torque" if p.system.rotations[i - 1] else "force" }} $F_{{ i }} cos omega t$ acts in the positive direction of ${{ p.x(i) }}$.
{% endfor %}
{% set j = "j" if p.size > 1 else 1 %}
Find the steady-state response by the impedance method. The response {{ "of coordinate $j$ " if p.size > 1 }}is the real part of $X_{{ j }} upright(e)^(upright(i) omega t)$
{%- if p.asks("amplitude", "phase") %}, which is $abs(X_{{ j }}) cos(omega t + phi_{{ j }})$, so a lag is a negative phase{% endif %}.
{{ modes.definitions(p) if p.asks("Z") }}
{{ "Type `i` for the imaginary unit." if p.asks("Z", "X") and not p.exam }}
{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "Z" %}
The impedance{{ " matrix" if p.size > 1 }} $bold(Z) = bold(K) {{ "+ upright(i) omega bold(C)" if p.system.damped }} - omega^2 bold(M)$
{% else %}
The {{ {"X": "complex amplitude", "amplitude": "amplitude", "phase": "phase angle"}[part.stem] }} ${{ symbol(p, part) }}$ of ${{ p.x(part.index) }}$
{{- ", from $-180 degree$ to $180 degree$" if part.stem == "phase" }}
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}
{{ {"X": "X_%d", "amplitude": "abs(X_%d)", "phase": "phi_%d"}[part.stem] % part.index if part.index else "bold(Z)" }}
{%- endmacro %}

{% macro working(w) %}
{% set p = w.p %}
{% set wanted = p.indices("X", "amplitude", "phase") %}
{{ matrices.model(w, damping=true) }}
== Impedance
With $bold(x) = bold(X) upright(e)^(upright(i) omega t)$, the {{ "equations of motion become" if p.size > 1 else "equation of motion becomes" }} $bold(Z) bold(X) = bold(F)$, where
$bold(Z) = bold(K) {{ "+ upright(i) omega bold(C)" if p.system.damped }} - omega^2 bold(M)$.
{{ matrices.result(w, "Z") }}
{% if wanted %}
{% set state = w.work.state %}
{% if p.size == 1 %}
== Response
With one coordinate, the complex amplitude is the load amplitude divided by the impedance.
{% else %}
== Cramer's rule
Each $X_j$ is $Delta_j \/ Delta$, where $Delta = det bold(Z)$, and $Delta_j$ is that determinant with column $j$ replaced by $bold(F)$.
{{ "Expand each by cofactors along its first row." if p.size > 2 }}
$ bold(F) = {{ w.vector(w.work.vector("force"), "force") }} $
{{ determinants.evaluated(w, "Delta", state.impedance, state.determinant) }}
{% endif %}
{% for i in wanted %}
{% if p.size == 1 %}
{{ matrices.result(w, "X1", "F_1 / Z = (%s) / (%s)" % (w.n(state.numerators[0]), w.n(state.determinant))) }}
{% else %}
{% set replaced = [] %}
{% for row in state.impedance %}{% set _ = replaced.append((row | list)[:i - 1] + [w.work.vector("force")[loop.index0]] + (row | list)[i:]) %}{% endfor %}
{{ determinants.evaluated(w, "Delta_%d" % i, replaced, state.numerators[i - 1]) }}
{{ matrices.result(w, "X" ~ i, "Delta_%d / Delta" % i) }}
{% endif %}
{% endfor %}
{{ "The amplitude is the modulus of the complex amplitude." if p.asks("amplitude") }}
{% for i in p.indices("amplitude") %}
{{ matrices.result(w, "amplitude" ~ i) }}
{% endfor %}
{{ "The phase angle is the argument of the complex amplitude, in the quadrant given by the signs of its real and imaginary parts." if p.asks("phase") }}
{% for i in p.indices("phase") %}
{{ matrices.result(w, "phase" ~ i, "arg X_%d" % i) }}
{% endfor %}
{% if p.style != "symbols" %}
== Frequency response
Repeating the calculation at other frequencies gives these curves. The dots mark the given forcing frequency.
{% for group in w.graphs.by_unit(wanted) %}
{% set plot = w.graphs.response(group, modes.frequency_axis(w), w.graphs.axis("Amplitude", "response", group[0])) %}
#plot({{ p.quoted(plot.svg) }}, {{ plot.width }}pt,
  "The amplitude of each {{ "angle" if p.system.rotations[group[0] - 1] else "displacement" }}, on a logarithmic scale, against the forcing frequency.")
{% endfor %}
{% endif %}
{% endif %}
{% endmacro %}
