"""A shear building: rigid floors on columns that act as one spring for each storey."""

from dataclasses import replace

from problem_bank.errors import ProblemError
from problem_bank.figures import Canvas, Figure, Loads, narration
from problem_bank.figures.actions import isolated
from problem_bank.figures.arrows import coordinate, force
from problem_bank.figures.free_bodies import floor_slab
from problem_bank.figures.links import gathered
from problem_bank.figures.panels import in_rows
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP
from problem_bank.figures.symbols import block, dashpot, rod, wall
from problem_bank.givens import Values
from problem_bank.limits import Limit, between
from problem_bank.mistake import worded
from problem_bank.mistakes.connections import MASSES_ACCUMULATED, OF_CONNECTIONS
from problem_bank.mistakes.coordinates import RELATIVE_COORDINATES
from problem_bank.mistakes.formulas import springs_times
from problem_bank.mistakes.modelling import (
    OF_SPRINGS,
    WEIGHT_AS_MASS,
    WRONG_END,
)
from problem_bank.sampling import GivenSampler
from problem_bank.systems.base import DAMPERS
from problem_bank.systems.lumped import DASHPOTS, MASSES, SPRINGS, LumpedSystem, row_pairs
from problem_bank.units import LENGTH

_LIKE_MASS, _LIGHTEST_ROOF = 0.15, 0.6
"""A floor's mass is within the first share of the lowest floor's. The roof's may be as little as the second."""
_TAPER = 0.4
"""The least stiffness of a storey, as a share of that of the one below; and of the lowest, of the stiffest allowed."""
_DRIFT = {"SI": 0.06, "US": 2.4}
"""2% of a storey 3 m high."""

_PER_COLUMN = worded(
    "stiffness-per-column",
    "took each given stiffness as that of one column instead of the whole storey",
    "The stiffness given is that of the whole storey, with all its columns.",
    springs_times(lambda values, n: 2),
)


class Building(LumpedSystem):
    name = "building"
    summary = "a shear building, with a spring and an optional damper for each storey"
    body = "floor"
    spring = "storey"
    specs = (
        replace(MASSES, about="the floors' masses, from the lowest", si=(20e3, 90e3), us=(100, 500)),
        replace(SPRINGS, si=(10e6, 95e6), us=(50e3, 500e3)),
        replace(DASHPOTS, si=(200e3, 900e3), us=(1000, 5000)),
    )
    choices = (DAMPERS,)
    sizes = range(1, 7)
    layouts = ("row", "tree")
    can_be_free = False
    mistakes = (
        *OF_SPRINGS,
        WRONG_END,
        WEIGHT_AS_MASS,
        _PER_COLUMN,
        *OF_CONNECTIONS,
        MASSES_ACCUMULATED,
        RELATIVE_COORDINATES,
    )

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        """Floors of like mass, on storeys that get no stiffer upwards."""
        stiffest = draw.range_of("springs")[1]
        masses, stiffnesses = [draw.value("masses")], [draw.value("springs", within=(_TAPER * stiffest, stiffest))]
        for floor in range(2, draw.size + 1):
            least = _LIGHTEST_ROOF if floor == draw.size else 1 - _LIKE_MASS
            masses.append(draw.value("masses", within=(least * masses[0], (1 + _LIKE_MASS) * masses[0])))
            stiffnesses.append(draw.value("springs", within=(_TAPER * stiffnesses[-1], stiffnesses[-1])))
        draw.keep("masses", tuple(masses))
        storeys = zip(row_pairs(draw.size, "fixed-free"), stiffnesses, strict=True)
        draw.keep("springs", tuple((*pair, stiffness) for pair, stiffness in storeys))
        cls.draw_dampers(draw, "springs")

    def limits(self, values: Values) -> list[Limit]:
        words = "storey {} could drift by {{peak}}, and columns of the usual height yield by {{most}}"
        return [
            Limit(words.format(n), _DRIFT[self.units], between(self.size, n - 1, n), unit=LENGTH.unit(self.units))
            for n in range(1, self.size + 1)
        ]

    def check(self) -> None:
        super().check()
        if self.size == 1 and max(len(self.givens.get(name, ())) for name in ("springs", "dampers")) > 1:
            raise ProblemError("given", "one storey has one stiffness and one damper at most", "Give their sums.")
        self.require_row("fixed-free", *(["free-fixed"] if self.size == 1 else []))

    def free_bodies(self, loads: Loads) -> list[Figure]:
        return in_rows(floor_slab, isolated(self.nominal, loads, far_support=False))

    def figure(self, loads: Loads) -> Figure:
        canvas, links = Canvas(), gathered(self.elements)
        storey, slab, half = min(50, 216 // self.size), 13, 62
        braced = any(not i and j > 1 for i, j in links)
        wall(canvas, 0, 2 * half + 47, DOWN)
        for floor in range(1, self.size + 1):
            centre = (floor * storey - slab / 2) * UP
            below, above = (floor - 1) * storey * UP, centre + slab / 2 * DOWN
            middle = (below + above) / 2
            for x in (7 - half, half - 7):
                rod(canvas, below + x, above + x)
            columns, *dampers = links[floor - 1, floor]
            canvas.label(columns.symbol, middle + 5 - half, LEFT)
            for damper in dampers:
                rod(canvas, below - 24, middle - 24 + 2 * UP)
                rod(canvas, above + 16, middle + 16 + 2 * DOWN)
                dashpot(canvas, middle - 24, middle + 16, damper.symbol, RIGHT)
            block(canvas, centre, complex(2 * half, slab), f"m{floor}")
            for damper in links.get((0, floor), ()) if floor > 1 else ():
                dashpot(canvas, centre + half + 66, centre + half, damper.symbol, DOWN)
                wall(canvas, centre + half + 66, 18, RIGHT)
            if braced:
                coordinate(canvas, centre + half - 3 + slab / 2 * UP, 4 * UP, 18, f"x{floor}", RIGHT)
            else:
                coordinate(canvas, centre + half + 5 + 3 * DOWN, 3 * UP, 22, f"x{floor}", RIGHT)
            if floor in loads:
                force(canvas, centre - half - 32, centre - half - 0.5, loads[floor], LEFT)
        return canvas.figure(
            [
                f"A building has rigid floors {narration.numbered('m', self.size)}, from the lowest up."
                if self.size > 1
                else "A single-storey building has a rigid floor m1.",
                *narration.joins(links, "m", lambda _: "the ground", "The storey of stiffness"),
                narration.displacements(self.size, "to the right"),
                *narration.loading(loads),
            ]
        )
