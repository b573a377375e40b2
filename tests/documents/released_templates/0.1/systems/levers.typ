{% import "statement.typ" as common %}
{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Masses", "springs": "Springs", "mass_arm": "Pivot to mass", "spring_arm": "Pivot to springs"} %}
{% set body, mass, spring = "rod", "I", "kappa" %}

{% macro statement(p) %}
{{ common.count(p) }} light, rigid rods turn about fixed pivots in a level plane, so gravity plays no part. Each has a point mass
at its tip, and the springs are attached part-way along, as shown. The small angle $theta_i$ of rod $i$ is in radians, and
all are positive in the same sense. Loads on a rod are moments about its pivot.
{% endmacro %}

{% macro properties(w) %}
About its pivot, a rod has the moment of inertia $I = m L^2$. A spring stretches by ${{ w.p.name("a") }} theta$ and acts at the arm
${{ w.p.name("a") }}$, so its torsional stiffness is $kappa = k {{ w.p.name("a") }}^2$.
$ {% for inertia in w.model.masses %}I_{{ loop.index }} = {{ w.of(inertia, "mass") }} {{ "quad \\" if not loop.last }} {% endfor %} $
$ {% for link in w.model.springs %}kappa_{{ loop.index }} = {{ w.of(link.value, "stiffness") }} {{ "quad \\" if not loop.last }} {% endfor %} $
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w, body, mass, spring) }}{% endmacro %}
