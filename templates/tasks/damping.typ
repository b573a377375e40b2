{% import "steps/matrices.typ" as matrices %}
{% import "steps/modes.typ" as modes %}
{% set uses_dampers = true %}

{% macro givens(p) %}
{% if p.key.form != "dampers" %}
  ([Damping ratios], {% for i in p.key.elastic if "zeta_%d" % i in p.key.values %}$zeta_{{ i }} = {{ "%.6g" % (100 * p.key.given_ratio(i)) }} %$, {% endfor %}),
{% endif %}
{% endmacro %}

{% macro statement(p) %}
{% if p.key.form == "rayleigh" %}
The system has Rayleigh damping, $bold(C) = alpha bold(M) + beta bold(K)$, which gives modes 1 and 2 the damping ratios listed.
{% elif p.key.form == "modal" and p.size == 1 %}
The system has viscous damping, with the damping ratio listed.
{% elif p.key.form == "modal" %}
The system has modal damping: $bold(C)$ does not couple the modes, and gives each the damping ratio listed.
{{ "The rigid-body mode is undamped." if not p.key.spectrum.roots[0] }}
{{ "Give $bold(C)$ in the coordinates $bold(x) = (%s)$, not in modal coordinates." % p.coordinates | join(", ") if p.asks("C") and p.size > 1 }}
{% elif p.asks("alpha", "beta") %}
The damping is proportional: $bold(C) = alpha bold(M) + beta bold(K)$.
{% elif p.size > 1 %}
The damping is classical: the undamped modes uncouple the equations.
{% endif %}
{{ modes.definitions(p) if p.asks("C") }}
{{ modes.numbering(p) if p.size > 1 }} A natural frequency $omega$ is that of the undamped system.
{{ ("Give" if p.exam else "Type") ~ " a damping ratio as a plain number, or as a percentage with its % sign." if p.asks("zeta") }}
{% endmacro %}

{% macro prompt(p, part) %}
{% if part.stem == "zeta" %}
The damping ratio $zeta_{{ part.index }}$ of mode {{ part.index }}
{% elif part.stem == "omega_d" %}
The damped natural frequency ${{ symbol(p, part) }}$ of mode {{ part.index }}
{% elif part.stem == "C" %}
The damping {{ "matrix" if p.size > 1 else "coefficient" }} $bold(C)$
{% else %}
The coefficient ${{ part.stem }}$ of $bold({{ "M" if part.stem == "alpha" else "K" }})$
{% endif %}
{% endmacro %}

{% macro symbol(p, part) %}{{ {"zeta": "zeta_%d" % part.index, "omega_d": "omega_(d %d)" % part.index, "C": "bold(C)"}.get(part.stem, part.stem) }}{% endmacro %}

{% macro working(w) %}
{% set p, work = w.p, w.work %}
{% if p.system.prints_matrices and p.show_matrices and not p.model_parts %}{% set _ = w.first_showing("equations") %}{% endif %}
{{ modes.solved(w, [] if p.key.is_rayleigh else p.key.elastic) }}
{% if p.key.form == "dampers" and not p.asks("C") %}
{{ matrices.known(w, "C", "The damping %s is" % ("matrix" if p.size > 1 else "coefficient")) }}
{% endif %}
{% if p.key.form == "modal" %}
{{ superposition(w) if p.asks("C") }}
{% elif p.key.is_rayleigh %}
{{ coefficients(w) }}
{% endif %}
{{ ratios(w) if p.asks("zeta", "omega_d") }}
{% set highest = p.key.marks() | map("last") | max %}
{% set plot = w.graphs.curves(p.key.curves(), modes.frequency_axis(w), "Damping ratio ζ (%)", marks=p.key.marks(), top=1.6 * highest) %}
#plot({{ p.quoted(plot.svg) }}, {{ plot.width }}pt, "The damping ratio against the frequency, with a dot for each mode.")
{% if p.asks("omega_d") %}
== Damped natural frequencies
Each mode vibrates freely at $omega_d = omega sqrt(1 - zeta^2)$.
{% for i in p.indices("omega_d") %}
{{ matrices.result(w, "omega_d" ~ i, "%s sqrt(1 - %s^2)" % (w.factor(work.omega(i)), w.factor(work.zeta(i)))) }}
{{ modes.period(w, i) if p.asks("period" ~ i) }}
{% endfor %}
{% endif %}
{% endmacro %}

{% macro coefficients(w) %}
{% set p, work = w.p, w.work %}
== Rayleigh coefficients
{% if p.key.form == "dampers" %}
Any two entries of $bold(C) = alpha bold(M) + beta bold(K)$ that are not in the same proportion give $alpha$ and $beta$, and the others are a check.
{% for i, j in work.entries %}
$ C_({{ i + 1 }} {{ j + 1 }}) = {{ w.n(w.model.damping[i][j]) }} = {{ w.combination((w.model.mass[i][j], w.model.stiffness[i][j]), ("alpha", "beta")) }} $
{% endfor %}
{{ matrices.result(w, "alpha") }}
{{ matrices.result(w, "beta") }}
{% else %}
{% set z1, z2, w1, w2 = w.factor(work.given_ratio(1)), w.factor(work.given_ratio(2)), w.factor(work.omega(1)), w.factor(work.omega(2)) %}
The modes are orthogonal with respect to $bold(M)$ and $bold(K)$, and hence to $bold(C)$. Each modal coordinate then satisfies
$dot.double(q) + (alpha + beta omega^2) dot(q) + omega^2 q = 0$, so that $alpha + beta omega^2 = 2 zeta omega$. For modes 1 and 2,
$ alpha + {{ w1 }}^2 beta = 2 times {{ z1 }} times {{ w1 }} quad \ alpha + {{ w2 }}^2 beta = 2 times {{ z2 }} times {{ w2 }} $
Subtract one equation from the other to find $beta$, and substitute back to find $alpha$.
$ beta = (2 (zeta_2 omega_2 - zeta_1 omega_1)) / (omega_2^2 - omega_1^2) \ = (2 ({{ z2 }} times {{ w2 }} - {{ z1 }} times {{ w1 }})) / ({{ w2 }}^2 - {{ w1 }}^2) \ = {{ w.n(work.proportions.beta) }} $
{{ matrices.result(w, "alpha", "2 zeta_1 omega_1 - beta omega_1^2 \\ = 2 times %s times %s - %s times %s^2" % (z1, w1, w.factor(work.proportions.beta), w1)) }}
{{ matrices.result(w, "beta") }}
{% if p.asks("C") %}
== Damping {{ "matrix" if w.p.size > 1 else "coefficient" }}
{{ matrices.result(w, "C", "%s thin bold(M) + %s thin bold(K)" % (w.factor(work.proportions.alpha), w.factor(work.proportions.beta))) }}
{% endif %}
{% endif %}
{% endmacro %}

{% macro superposition(w) %}
== Damping {{ "matrix" if w.p.size > 1 else "coefficient" }}
In modal coordinates $bold(C)$ is diagonal, with the entries $2 zeta_r omega_r M_r$, where $M_r = bold(X)_r^top bold(M) bold(X)_r$.
Transforming back to the physical coordinates gives
$ bold(C) = sum_r c_r (bold(M) bold(X)_r) (bold(M) bold(X)_r)^top quad \ c_r = (2 zeta_r omega_r) / M_r $
{% for i in w.p.key.elastic %}
{% set share = w.work.share(i) %}
$ bold(M) bold(X)_{{ i }} = {{ w.vector(share.inertia) }} quad \ M_{{ i }} = {{ w.n(share.modal_mass) }} quad \
  c_{{ i }} = (2 times {{ w.factor(w.work.given_ratio(i)) }} times {{ w.factor(w.work.omega(i)) }}) / ({{ w.n(share.modal_mass) }}) = {{ w.n(share.factor) }} $
{% endfor %}
{{ matrices.result(w, "C") }}
{% endmacro %}

{% macro ratios(w) %}
{% set p, work = w.p, w.work %}
== Damping ratios
{% if p.key.is_rayleigh %}
Dividing $alpha + beta omega^2 = 2 zeta omega$ by $2 omega$ gives $zeta = alpha \/ (2 omega) + beta omega \/ 2$.
The mass term damps the low modes most, and the stiffness term the high ones.
{% elif p.key.form == "dampers" %}
Each mode behaves as a single mass $bold(X)^top bold(M) bold(X)$ with a damper $bold(X)^top bold(C) bold(X)$, so
$zeta = bold(X)^top bold(C) bold(X) \/ (2 omega thin bold(X)^top bold(M) bold(X))$.
{% endif %}
{% for i in p.indices("zeta", "omega_d") %}
{% set omega = w.factor(work.omega(i)) %}
{% if p.key.form != "dampers" and "zeta_%d" % i in work.values %}
{{ matrices.result(w, "zeta" ~ i) }}
{% elif p.key.is_rayleigh %}
{{ matrices.result(w, "zeta" ~ i, "(%s) / (2 times %s) + (%s times %s) / 2" % (w.n(work.proportions.alpha), omega, w.n(work.proportions.beta), omega)) }}
{% else %}
{% set damper, mass = work.generalised(i) %}
{{ matrices.result(w, "zeta" ~ i, "(%s) / (2 times %s times %s)" % (w.n(damper), omega, w.factor(mass))) }}
{% endif %}
{{ "This is not less than 1, so mode %d returns to rest without oscillating." % i if p.key.zeta(i) >= 1 }}
{% endfor %}
{% endmacro %}
