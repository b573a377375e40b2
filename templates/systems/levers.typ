{% import "statement.typ" as common %}
{% import "steps/springs.typ" as springs %}
{% set labels = {"masses": "Mass", "springs": "Spring stiffness", "mass_arm": "Distance from pivot to mass", "spring_arm": "Distance from pivot to springs"} %}
{% set body, mass, spring = "rod", "I", "kappa" %}

{% macro statement(p) %}
{{ common.count(p) }} light, rigid rods rotate about fixed pivots in a horizontal plane, so gravity has no effect. Each carries a point mass
at its free end, and springs are attached to the rods as shown. The rotation $theta_i$ of rod $i$ is small, and is measured
in radians from the equilibrium position, positive anticlockwise.
{{ "A load on a rod is a moment about its pivot." if p.elements("force", "loads") }}
{% endmacro %}

{% macro properties(w) %}
The moment of inertia of a rod about its pivot is $I = m L^2$. A rotation $theta$ deflects a spring by ${{ w.p.name("a") }} theta$, and the spring
force has the moment arm ${{ w.p.name("a") }}$, so the equivalent torsional stiffness is $kappa = k {{ w.p.name("a") }}^2$.
$ {% for inertia in w.model.masses %}I_{{ loop.index }} = {{ w.of(inertia, "mass") }} {{ "quad \\" if not loop.last }} {% endfor %} $
$ {% for link in w.model.springs %}kappa_{{ loop.index }} = {{ w.of(link.value, "stiffness") }} {{ "quad \\" if not loop.last }} {% endfor %} $
{% endmacro %}

{% macro equations(w) %}{{ springs.free_bodies(w, body, mass, spring) }}{% endmacro %}
