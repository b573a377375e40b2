"""A solid cylinder hung at its axle, with a mass on a cord round its hub and another on a spring at its rim."""

from collections.abc import Callable
from dataclasses import replace
from math import isclose

from problem_bank.errors import ProblemError
from problem_bank.figures import Canvas, Figure, Loads
from problem_bank.figures.arrows import arrow, coordinate, force
from problem_bank.figures.canvas import BODY, LOAD, SHADED
from problem_bank.figures.labels import names
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP, ellipse, on_ellipse
from problem_bank.figures.symbols import block, pin, spring, wall
from problem_bank.figures.wheels import cylinder_bodies
from problem_bank.givens import Given, PrintedGiven, Values
from problem_bank.limits import Limit, overstretched, taut
from problem_bank.mistake import Mistake, MistakeForm, worded
from problem_bank.mistakes.connections import SPRING_OVERLOOKED
from problem_bank.mistakes.coordinates import other_coordinates
from problem_bank.mistakes.formulas import OF_ENERGIES
from problem_bank.mistakes.modelling import (
    COUPLING_SIGN,
    LUMPED_MASS,
    MASS_IGNORED,
    WEIGHT_AS_MASS,
    misread,
    varied,
    with_stiffness,
)
from problem_bank.model import Model
from problem_bank.sampling import GivenSampler, plain
from problem_bank.solver.arithmetic import Arithmetic, Number
from problem_bank.solver.assembly import assemble
from problem_bank.solver.matrices import Vector
from problem_bank.systems.base import LENGTHS, System
from problem_bank.units import FORCE, GRAVITY, LENGTH, MASS, STIFFNESS, Monomial

_HUB, _MASS = Monomial.of(a=1), Monomial.of(m=1)
_RATIOS = (1.5, 2, 2.5)
"""Of the radii. The textbook's is 2."""
_BALANCE = 0.005
"""How far apart the moments of the two weights may be, since a mass is given to three figures."""
_EQUAL_RADII = MistakeForm(
    model=lambda cylinder, values, a: cylinder.model({**values, "R": values["r"]}, a), detail=("ratio",)
)


def _without_second_spring(cylinder: "Cylinder", values: Values, arithmetic: Arithmetic) -> Model:
    model = cylinder.model(values, arithmetic)
    return with_stiffness(model, [(values["k1"], *model.stiffness[0][1:]), *model.stiffness[1:]])


_RIM = "The extension of k₂ is x₃ − x₁ + (R/r)(x₂ − x₁), since the rim both translates and rotates."
_ENERGY = "The cylinder's kinetic energy is ½Mẋ₁² + ½Iθ̇², with I = ½MR² and θ = (x₂ − x₁)/r."
_OF_THE_CYLINDER = (
    worded(
        "rotation-left-out",
        "left out the cylinder's rotational kinetic energy",
        _ENERGY,
        varied(inertia=lambda ratio: 0),
    ),
    worded(
        "translation-left-out", "left out the cylinder's translational kinetic energy", _ENERGY, varied(translating=0)
    ),
    worded(
        "cylinder-inertia",
        "used MR², ¼MR², 3MR²/2 or ½Mr² instead of ½MR² for the cylinder's moment of inertia",
        _ENERGY,
        varied(inertia=lambda ratio: ratio**2),
        varied(inertia=lambda ratio: ratio**2 / 4),
        varied(inertia=lambda ratio: 3 * ratio**2 / 2),
        varied(inertia=lambda ratio: ratio**0 / 2),
    ),
    worded(
        "rotation-from-cord-alone",
        "used x₂/r instead of (x₂ − x₁)/r for the cylinder's angle",
        "The cord moves with the axle too, so θ = (x₂ − x₁)/r.",
        varied(axle=0, stretch=lambda ratio: (-1, ratio, 1)),
    ),
    worded("rim-without-axle", "left out the translation of the rim", _RIM, varied(stretch=lambda r: (-r, r, 1))),
    worded("rim-without-rotation", "left out the rotation of the rim", _RIM, varied(stretch=lambda r: (-1, 0, 1))),
    worded("rim-direction", "reversed the rotation of the rim", _RIM, varied(stretch=lambda r: (r - 1, -r, 1))),
    replace(SPRING_OVERLOOKED, forms=(misread(lambda symbol, value: 0 * value if symbol == "k1" else value),)),
    other_coordinates(
        "cylinder-angle",
        "used the cylinder's angle instead of x₂ as a coordinate",
        lambda _, values: ((1, 0, 0), (1, values["r"], 0), (0, 0, 1)),
    ),
)


class Cylinder(System):
    name = "cylinder"
    summary = "a cylinder suspended at its axle, carrying one mass on its hub and one on its rim"
    body = "coordinate"
    specs = (
        Given(
            "masses", "list", "[cylinder, on the hub's cord, on the rim's spring]", MASS, si=(1.5, 9.8), us=(0.01, 0.06)
        ),
        Given("springs", "list", "[at the axle, at the rim]", STIFFNESS, si=(800, 9500), us=(5, 60)),
        Given(
            "radii",
            "list",
            "[cylinder, hub]; the range is the hub's",
            LENGTH,
            si=(0.04, 0.08),
            us=(1.5, 3),
            multiples=(1, 1),
            plausible=LENGTHS,
        ),
    )
    sizes = range(3, 4)
    can_be_free = always_free = True
    mistakes = (
        LUMPED_MASS,
        Mistake("missing-radius", (_EQUAL_RADII,)),
        COUPLING_SIGN,
        MASS_IGNORED,
        WEIGHT_AS_MASS,
        Mistake("missing-neighbour", (MistakeForm(model=_without_second_spring, detail=("spring", 1)),)),
        *_OF_THE_CYLINDER,
        *OF_ENERGIES,
    )

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        if draw.request.style == "symbols":
            # The textbook's cylinder: M, 2m and m, with radii 2a and a.
            draw.givens.update(masses=(1, 2, 1), radii=(2, 1))
        hub = draw.value("radii")
        varies = draw.request.style == "numbers" and draw.is_free("masses")
        radii = draw.keep("radii", (plain(hub * (draw.random.pick(_RATIOS) if varies else 2)), hub))
        # The cylinder is free to turn, so it rests only if m2 r = m3 R.
        ratio, heaviest = radii[0] / radii[-1], draw.range_of("masses")[1]
        on_rim = draw.value("masses", within=(0, heaviest / ratio))
        on_hub = draw.value("masses") if ratio * on_rim > heaviest * (1 + _BALANCE) else ratio * on_rim
        draw.keep("masses", (draw.value("masses"), plain(float(f"{on_hub:.3g}")), on_rim))
        # The axle's spring carries everything. With a soft one, three figures also lose the lower frequency.
        stiffest = draw.range_of("springs")[1]
        at_rim = draw.value("springs", within=(0, stiffest / (ratio + 1)))
        draw.keep("springs", (draw.value("springs", within=(ratio * at_rim, stiffest)), at_rim))

    def check(self) -> None:
        self.require_count("springs", 2)
        self.require_count("radii", 2)
        if self.givens["radii"][1] >= self.givens["radii"][0]:
            raise ProblemError("given.radii", "the hub is not smaller than the cylinder", "Write [cylinder, hub].")

    def impossibilities(self) -> list[str]:
        masses, (rim, hub) = self.givens["masses"], self.givens["radii"]
        if not isclose(masses[1] * hub, masses[2] * rim, rel_tol=_BALANCE):
            return [
                "the cylinder has no equilibrium unless m2 r = m3 R, "
                f"and here m2/m3 is {masses[1] / masses[2]:.3g} where R/r is {rim / hub:.3g}"
            ]
        carried = zip((sum(masses), masses[2]), self.givens["springs"], strict=True)
        stretch, n = max((mass * GRAVITY[self.units] / k, n) for n, (mass, k) in enumerate(carried, 1))
        return overstretched(f"spring k{n}", stretch, self.units) if self.style == "numbers" else []

    def limits(self, values: Values) -> list[Limit]:
        """The hub's cord balances the moment of the rim's, and gives the cylinder its angular acceleration."""
        g, unit, ratio = GRAVITY[self.units], FORCE.unit(self.units), values["R"] / values["r"]
        rim, turning = [values["k2"] * share for share in (-1 - ratio, ratio, 1)], values["M"] * ratio**2 / 2
        return [
            taut("spring k1", g * sum(self.givens["masses"]), unit, (values["k1"], 0, 0)),
            taut("the hub's cord", g * values["m2"], unit, [ratio * share for share in rim], (-turning, turning, 0)),
            taut("the rim's cord", g * values["m3"], unit, rim),
        ]

    def printed_givens(self) -> list[PrintedGiven]:
        masses, radii = self.givens["masses"], self.givens["radii"]
        mass, length = self.unit_of("masses"), self.unit_of("radii")
        return [
            self.element("M", "masses", masses[0], _MASS, mass, (1,)),
            self.element("m2", "masses", masses[1], _MASS, mass, (2,), own_symbol=False),
            self.element("m3", "masses", masses[2], _MASS, mass, (3,), own_symbol=False),
            *self.numbered("k", "springs"),
            self.element("R", "radii", radii[0], _HUB, length, (1,), own_symbol=False),
            self.element("r", "radii", radii[1], _HUB, length, (2,), own_symbol=False),
        ]

    def model(
        self,
        values: Values,
        arithmetic: Arithmetic,
        inertia: Callable[[Number], Number] = lambda ratio: ratio**2 / 2,
        stretch: Callable[[Number], Vector] = lambda ratio: (-1 - ratio, ratio, 1),
        translating: int = 1,
        axle: int = 1,
    ) -> Model:
        """The cylinder turns by (x2 - x1)/r, so the rim's spring stretches by x3 - x1 + (R/r)(x2 - x1).

        Mistakes vary the rest: I/(M r^2) and that stretch, from R/r; and whether M, and x1 in the angle, are counted.
        """
        rounded, zero = arithmetic.round, arithmetic.number(0)
        ratio = rounded(values["R"] / values["r"])
        turning = rounded(values["M"] * inertia(ratio))
        mass = (
            (rounded(translating * values["M"] + axle * turning), -axle * turning, zero),
            (-axle * turning, rounded(turning + values["m2"]), zero),
            (zero, zero, values["m3"]),
        )
        stiffness = [[rounded(values["k2"] * (a * b)) for b in stretch(ratio)] for a in stretch(ratio)]
        stiffness[0][0] = rounded(stiffness[0][0] + values["k1"])
        return Model(mass, assemble(3, (), arithmetic), stiffness)

    def free_bodies(self, loads: Loads) -> list[Figure]:
        return cylinder_bodies(names(self.elements), loads)

    def figure(self, loads: Loads) -> Figure:
        """The cord and the rim's spring hang on opposite sides: as m2 falls, the top of k2 rises."""
        canvas, radius, name = Canvas(), 46, names(self.elements)
        hub = round(radius * min(0.6, max(0.45, self.givens["radii"][1] / self.givens["radii"][0])))
        masses = {2: -hub + 92j, 3: radius + 92j}
        canvas.place(ellipse(radius * (1 + 1j)), 0, BODY)
        canvas.place(ellipse(hub * (1 + 1j)), 0, SHADED)
        wall(canvas, 90 * UP, 54, UP)
        spring(canvas, 90 * UP, radius * UP, "k1", LEFT)
        canvas.line(radius * UP, 0)
        canvas.label(name["M"], on_ellipse((radius + hub) / 2 * (1 + 1j), -130))
        arrow(canvas, 0, on_ellipse(radius * (1 + 1j), -25))
        canvas.label("R", on_ellipse((radius + hub) / 2 * (1 + 1j), -43))
        arrow(canvas, 0, on_ellipse(hub * (1 + 1j), 160))
        canvas.label(name["r"], on_ellipse(13 + 13j, 122))
        canvas.line(-hub, masses[2])
        canvas.line(radius, radius + 30j)
        spring(canvas, radius + 30j, masses[3] + 11 * UP, "k2", RIGHT)
        coordinate(canvas, 0, (radius + 16) * LEFT, 20 * DOWN, "x1", LEFT)
        if 1 in loads:
            arrow(canvas, 0, 56 * DOWN, LOAD)
            canvas.label(loads[1], 56 * DOWN + 10 * LEFT, DOWN + RIGHT, LOAD)
        pin(canvas, 0)
        for (n, centre), side in zip(masses.items(), (LEFT, RIGHT), strict=True):
            block(canvas, centre, 32 + 22j, f"m{n}")
            coordinate(canvas, centre + 16 * side, 14 * side, 20 * DOWN, f"x{n}", side)
            if n in loads:
                force(canvas, centre + 11j, centre + 32j, loads[n], DOWN)
        bodies = {1: "the axle", 2: "m2", 3: "m3"}
        return canvas.figure(
            [
                f"A solid cylinder of mass {name['M']} and radius R hangs from the ceiling by spring k1, at its axle.",
                f"Mass m2 is suspended by a cord from the left side of its hub, of radius {name['r']}.",
                "Mass m3 is suspended by spring k2 from the right side of its rim.",
                "The displacements x1 of the axle, x2 of m2 and x3 of m3 are positive downwards.",
                *(f"Force {label} acts downwards on {bodies[n]}." for n, label in loads.items()),
            ]
        )
