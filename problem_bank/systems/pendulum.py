"""A double or triple pendulum, in the horizontal displacements of its bobs."""

from cmath import rect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from math import radians

from problem_bank.figures import Canvas, Figure, Loads, narration
from problem_bank.figures.actions import isolated
from problem_bank.figures.arrows import arrow, force
from problem_bank.figures.canvas import DASHED, MOTION
from problem_bank.figures.free_bodies import pendulum_bob
from problem_bank.figures.labels import names
from problem_bank.figures.panels import in_rows
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP
from problem_bank.figures.symbols import bob, pin, wall
from problem_bank.givens import Given, Givens, PrintedGiven, Values
from problem_bank.limits import SMALL_ANGLE, Limit, between
from problem_bank.mistake import Mistake, worded
from problem_bank.mistakes.connections import MASSES_ACCUMULATED, OF_CONNECTIONS
from problem_bank.mistakes.coordinates import RELATIVE_COORDINATES, other_coordinates
from problem_bank.mistakes.formulas import OF_LENGTHS, length
from problem_bank.mistakes.modelling import (
    COUPLING_SIGN,
    MASS_IGNORED,
    MISSING_NEIGHBOUR,
    WEIGHT_AS_MASS,
    varied,
)
from problem_bank.model import Model, lumped_model
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Arithmetic
from problem_bank.solver.assembly import Link
from problem_bank.solver.matrices import Vector, total
from problem_bank.systems.base import LENGTHS, System
from problem_bank.systems.lumped import MASSES
from problem_bank.units import ACCELERATION, GRAVITY, LENGTH, Monomial

_OWN_MASS = varied(carried=lambda masses, i: masses[i : i + 1])
_WRONG_BOBS = worded(
    "tension-from-wrong-bobs",
    "included bobs above a link in its tension, instead of only those below it",
    "Each link carries the weight of every bob below it, and of no other.",
    varied(carried=lambda masses, i: masses),
    varied(carried=lambda masses, i: masses[: i + 1]),
)
_LINK_ANGLES = other_coordinates(
    "link-angles",
    "used the angles of the links as coordinates instead of the displacements",
    lambda model, values: [[length(values, j + 1) * int(j <= i) for j in range(model.size)] for i in range(model.size)],
)


class Pendulum(System):
    name = "pendulum"
    summary = "a double or triple pendulum, in small oscillations"
    body = "bob"
    spring = "link"
    specs = (
        replace(MASSES, about="the bobs' masses, from the top", si=(0.5, 5), us=(0.003, 0.025)),
        Given(
            "lengths",
            "list",
            "the links, from the top",
            LENGTH,
            si=(0.2, 0.95),
            us=(8, 40),
            multiples=(1, 6),
            plausible=LENGTHS,
        ),
        Given(
            "g",
            "number",
            "gravity",
            ACCELERATION,
            si=(GRAVITY["SI"],) * 2,
            us=(GRAVITY["US"],) * 2,
            multiples=(1, 1),
            plausible=((9.7, 10), (384, 390)),
        ),
    )
    sizes = range(2, 4)
    layouts = ("row", "tree")
    mistakes = (
        Mistake("own-mass-only", (_OWN_MASS,)),
        COUPLING_SIGN,
        MASS_IGNORED,
        WEIGHT_AS_MASS,
        MISSING_NEIGHBOUR,
        _WRONG_BOBS,
        _LINK_ANGLES,
        *OF_LENGTHS,
        *OF_CONNECTIONS,
        MASSES_ACCUMULATED,
        RELATIVE_COORDINATES,
    )

    @classmethod
    def pinned_size(cls, pinned: Givens, choices: Mapping[str, Sequence[object]]) -> int | None:
        return len(pinned.get("masses") or pinned.get("lengths", ())) or None

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        draw.numbers("masses", draw.size)
        draw.numbers("lengths", draw.size)
        draw.number("g")

    @property
    def has_gaps(self) -> bool:
        return True

    @property
    def stiffness_scale(self) -> Monomial:
        return Monomial.of(m=1, g=1, L=-1)

    def check(self) -> None:
        self.require_count("lengths", self.size)

    def limits(self, values: Values) -> list[Limit]:
        """In swings this small the links also stay taut."""
        words = "link {} could swing by {{peak}}, and an angle is small only up to {{most}}"
        return [
            Limit(words.format(n), SMALL_ANGLE, between(self.size, n - 1, n, 1 / link), unit="rad")
            for n, link in enumerate(self.givens["lengths"], 1)
        ]

    def printed_givens(self) -> list[PrintedGiven]:
        return [*self.numbered("m", "masses"), *self.numbered("L", "lengths"), self.single("g", "g")]

    def model(
        self,
        values: Values,
        arithmetic: Arithmetic,
        carried: Callable[[Vector, int], Vector] = lambda masses, i: masses[i:],
    ) -> Model:
        """Each link acts as a spring of its tension over its length, and carries every bob below it."""
        masses, lengths, rounded = self.listed(values, "masses"), self.listed(values, "lengths"), arithmetic.round
        springs = [
            Link(i, i + 1, rounded(rounded(values["g"] * total(carried(masses, i), arithmetic)) / link))
            for i, link in enumerate(lengths)
        ]
        return lumped_model(masses, springs, (), arithmetic, lengths[1:])

    def free_bodies(self, loads: Loads) -> list[Figure]:
        return in_rows(partial(pendulum_bob, gravity=names(self.elements)["g"]), isolated(self.nominal, loads))

    def figure(self, loads: Loads) -> Figure:
        """Swung to the right, and far enough to leave room for the arrows."""
        canvas, lengths, bobs = Canvas(), self.givens["lengths"], [0j]
        gravity = names(self.elements)["g"]
        for link, lean in zip(lengths, (38, 22, 36), strict=False):
            bobs.append(bobs[-1] + rect(round(58 + 19 * self.size * link / sum(lengths)), radians(90 - lean)))
        wall(canvas, 0, 72, UP)
        canvas.line(0, (bobs[-1].imag + 14) * DOWN, DASHED)
        for n, (upper, lower) in enumerate(pairwise(bobs), 1):
            canvas.line(upper, lower)
            canvas.label(f"L{n}", (upper + lower) / 2 + 3 + 4 * UP, RIGHT)
        pin(canvas, 0)
        for n, centre in enumerate(bobs[1:], 1):
            bob(canvas, centre, f"m{n}")
            arrow(canvas, centre.imag * DOWN, centre - 10.5, MOTION)
            canvas.label(f"x{n}", complex(centre.real / 2 - 6, centre.imag), UP, MOTION)
            if n in loads:
                force(canvas, centre + 10.5, centre + 38, loads[n], RIGHT)
        arrow(canvas, -26 + 22j, -26 + 48j)
        canvas.label(gravity, -27 + 33j, LEFT)
        return canvas.figure(
            [
                f"A pendulum hangs from a pivot in the ceiling, and gravity {gravity} acts downwards.",
                *(
                    f"A link of length L{n} hangs from {f'm{n - 1}' if n > 1 else 'the pivot'} and carries mass m{n}."
                    for n in range(1, self.size + 1)
                ),
                narration.displacements(self.size, "to the right, each from the vertical through the pivot"),
                *narration.loading(loads),
            ]
        )
