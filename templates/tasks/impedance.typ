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
Find the steady motion by mechanical impedance. Coordinate ${{ j }}$ moves as the real part of $X_{{ j }} upright(e)^(upright(i) omega t)$
{%- if p.asks("amplitude", "phase") %}, which is $abs(X_{{ j }}) cos(omega t + phi_{{ j }})$, so a lag is a negative phase{% endif %}.
{{ modes.energies() if p.asks("Z") }}
{{ "Type `i` for the imaginary unit." if p.asks("Z", "X") and not p.exam }}
{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "Z" %}
The impedance matrix $bold(Z) = bold(K) {{ "+ upright(i) omega bold(C)" if p.system.damped }} - omega^2 bold(M)$
{% else %}
The {{ {"X": "complex amplitude", "amplitude": "amplitude", "phase": "phase"}[part.stem] }} ${{ symbol(p, part) }}$ of ${{ p.x(part.index) }}$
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
With $bold(x) = bold(X) upright(e)^(upright(i) omega t)$ the {{ "equations of motion become" if p.size > 1 else "equation of motion becomes" }} $bold(Z) bold(X) = bold(F)$, where
$bold(Z) = bold(K) {{ "+ upright(i) omega bold(C)" if p.system.damped }} - omega^2 bold(M)$.
{{ matrices.result(w, "Z") }}
{% if wanted %}
{% set state = w.work.state %}
{% if p.size == 1 %}
== Response
With one coordinate, the complex amplitude is the load over the impedance.
{% else %}
== Cramer's rule
Each $X_j$ is $Delta_j \/ Delta$, where $Delta = det bold(Z)$, and $Delta_j$ is the same with $bold(F)$ in place of column $j$.
$ bold(F) = {{ w.vector(w.work.vector("force"), "force") }} quad \ Delta = {{ w.long(state.determinant) }} $
{% endif %}
{% for i in wanted %}
{% if p.size == 1 %}
{{ matrices.result(w, "X1", "F_1 / Z = (%s) / (%s)" % (w.n(state.numerators[0]), w.n(state.determinant))) }}
{% else %}
$ Delta_{{ i }} = {{ w.long(state.numerators[i - 1]) }} $
{{ matrices.result(w, "X" ~ i, "Delta_%d / Delta" % i) }}
{% endif %}
{{ matrices.result(w, "amplitude" ~ i) if p.asks("amplitude" ~ i) }}
{{ matrices.result(w, "phase" ~ i, "arg X_%d" % i) if p.asks("phase" ~ i) }}
{% endfor %}
{{ "The signs of the real and the imaginary part fix the quadrant of each phase." if p.asks("phase") }}
{% if p.style != "symbols" %}
{% set plot = w.graphs.response(wanted, modes.frequency_axis(w), "Amplitude") %}
== Frequency response
The same work at other frequencies gives these amplitudes. The dots are at the forcing frequency.
#plot({{ p.quoted(plot.svg) }}, {{ plot.width }}pt,
  "The amplitude of each coordinate, on a logarithmic scale, against the forcing frequency.")
{% endif %}
{% endif %}
{% endmacro %}
