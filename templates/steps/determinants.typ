{# Determinants written out, and the roots of a frequency equation. `w` is a problem's working. #}

{# `cells` holds the entries as mathematics. Of order 2 or 3; terms that are zero are left out. #}
{% macro expansion(cells, breaks=true) %}
{% set terms = [] %}
{% for entry in cells[0] %}
{% set j, minor = loop.index0, [] %}
{% for row in cells[1:] %}{% set _ = minor.append(row[:j] + row[j + 1:]) %}{% endfor %}
{% set rest = minor[0][0] if minor | length == 1 else expansion(minor, false) | trim %}
{% if entry != "0" and rest != "0" %}
{% set _ = terms.append(("- " if j % 2 else "+ " if terms else "") ~ ("(%s)^2" % entry if entry == rest else ("(%s) (%s)" if minor | length == 1 else "(%s) [%s]") % (entry, rest))) %}
{% endif %}
{% endfor %}
{{ terms | join(" \\ " if breaks else " ") or 0 }}
{%- endmacro %}

{# A determinant of numbers: its name, its products where they are few, and its value. #}
{% macro evaluated(w, name, matrix, value) %}
{% set cells = [] %}
{% for row in matrix %}{% set _ = cells.append(w.cells(row)) %}{% endfor %}
$ {{ name }} = {% if w.p.style != "symbols" and cells | length in (2, 3) %}{{ expansion(cells) }} \ = {% endif %}{{ w.long(value) }} $
{% endmacro %}

{# From det(stiffness - lambda mass) = 0 to just before its polynomial. Lambda is `variable` to the power `step`. #}
{% macro pencil(w, stiffness, mass, variable="lambda", step=1) %}
{% set n, cells = stiffness | length, w.pencil_cells(stiffness, mass, variable ~ ("^%d" % step if step > 1 else "")) %}
{% set collect = "terms and change the sign" if n % 2 else "terms" %}
{% if n > 3 and w.p.style == "symbols" %}
Expand by cofactors along the first row, and collect {{ collect }}:
{% else %}
{{ "Expand the determinant:" if n == 2 else "Expand by cofactors along the first row" ~ (":" if n == 3 else ", and expand each minor in the same way:") }}
{% if n <= 3 %}
$ {{ expansion(cells) }} = 0 $
{% endif %}
{% if n > 2 and w.p.style != "symbols" %}
{{ "Evaluate each minor:" if n == 3 }}
$ {% for j in range(n) if cells[0][j] != "0" %}{{ "\\ - " if j % 2 else "\\ + " if not loop.first }}({{ cells[0][j] }}) ({{ w.pencil_minor(stiffness, mass, j, variable, step) | replace(" \\ ", " ") }}) {% endfor %}= 0 $
{% endif %}
Multiply out{{ "," if n % 2 else " and" }} collect {{ collect }}:
{% endif %}
{% endmacro %}

{# How the roots of `work.polynomial` are found. The caller prints them. #}
{% macro roots(w, work) %}
{% if w.p.style != "symbols" %}
{% set rigid = not work.polynomial[0] %}
{# A polynomial is printed with a sign that depends on its degree, so a degree less needs the other sign. #}
{% set coefficients = [] %}
{% for c in work.polynomial[1 if rigid else 0:] %}{% set _ = coefficients.append(-c if rigid else c) %}{% endfor %}
{% if rigid %}
The constant term is zero, so $lambda_1 = 0$: this is the rigid-body mode. Dividing by $lambda$ leaves
$ {{ w.polynomial(coefficients, "lambda") }} = 0 $
{% endif %}
{% if coefficients | length == 3 %}
{% set sign = 1 if coefficients[2] > 0 else -1 %}
{% set c, b, a = sign * coefficients[0], sign * coefficients[1], sign * coefficients[2] %}
By the quadratic formula,
$ lambda = ({{ w.n(-b) }} plus.minus sqrt({{ w.factor(-b) }}^2 - 4 times {{ w.factor(a) }} times {{ w.factor(c) }})) / (2 times {{ w.factor(a) }}) $
{% elif coefficients | length > 3 %}
{{ searched(w, coefficients, work.worked_roots[1:] if rigid else work.worked_roots, 2 if rigid else 1) }}
{% endif %}
{% endif %}
{% endmacro %}

{% macro searched(w, coefficients, roots, first) %}
{% set search = w.root_search(coefficients, roots) %}
{% if search %}
Call the left side $p(lambda)$, and tabulate it until it has changed sign once for each root.
#worked-table(($lambda$, {% for trial, _ in search.trials %}${{ w.n(trial) }}$, {% endfor %}),
  $p(lambda)$, {% for _, value in search.trials %}${{ w.n(value) }}$, {% endfor %})
{% if search.refinements | select | list %}
From a value in each interval, Newton's method replaces $lambda$ by $lambda - p \/ p'$ until it converges, where
$ p'(lambda) = {{ w.derivative(coefficients, "lambda") }} $
#worked-table(([Root], $lambda$, $p$, $p'$, $lambda - p \/ p'$),
{% for steps in search.refinements %}
{% set number = loop.index0 + first %}
{% for step in steps %}
  [{{ number if loop.first }}], {% for value in step %}${{ w.n(value) }}$, {% endfor %}

{% endfor %}
{% endfor %}
)
{% endif %}
Check: the roots must add up to ${{ w.factor(coefficients[-2] | abs) }} \/ {{ w.factor(coefficients[-1] | abs) }} = {{ w.n(w.arithmetic.round(-coefficients[-2] / coefficients[-1])) }}$,
and their sum is ${{ w.n(w.total(roots)) }}$.
{% else %}
Two roots are equal or nearly so. They lie where the slope of the left side is zero too, and dividing them out leaves the rest.
{% endif %}
{% endmacro %}

{# The rows of mode i, solved for its entries, which are named by putting their numbers into `entry`. #}
{% macro ratios(w, work, i, entry) %}
{% set rows, found = work.impedance(i), w.ratios(work, i) %}
{% set names, entries = [], w.cells(found.entries) %}
{% for _ in rows %}{% set _ = names.append("" if loop.index0 == found.unit else entry % loop.index) %}{% endfor %}
Set ${{ entry % (found.unit + 1) }} = 1$, and keep row {{ found.spare + 1 }} as a check.
{% for row, j in found.substitutions %}
$ "Row {{ row + 1 }}:" quad {{ w.combination(rows[row], names) }} = 0, quad \ "so" quad {{ names[j] }} = {{ entries[j] }} $
{% endfor %}
{% for row in found.simultaneous %}
$ "Row {{ row + 1 }}:" quad {{ w.combination(rows[row], names) }} = 0 $
{% endfor %}
{% if found.simultaneous %}
{{ "Elimination gives" if found.simultaneous[1:] else "This gives" }}
{% for name in names if name and names.index(name) not in found.substitutions | map("last") %}
${{ name }} = {{ entries[names.index(name)] }}${{ "." if loop.last else " and" if loop.revindex == 2 else "," }}
{% endfor %}
{% endif %}
{% set left = w.remainder(rows[found.spare], found.entries) %}
$ "Check, row {{ found.spare + 1 }}:" quad {{ w.products(rows[found.spare], found.entries) }} \ = {{ left }} $
{{ "The remainder is small compared with the terms, and is due to rounding." if left != "0" and w.careful and w.first_showing("remainder") }}
{{ "Divide by the first entry." if found.unit and found.entries[0] and w.p.normalise in ("first", "mass") }}
{% endmacro %}
