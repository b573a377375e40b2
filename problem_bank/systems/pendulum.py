"""A double or triple pendulum, in the horizontal displacements of its bobs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from problem_bank.draw import Draw
from problem_bank.givens import Element, Given, Givens
from problem_bank.lumped import MASSES
from problem_bank.mistake import Mistake, Route
from problem_bank.mistakes.modelling import COUPLING_SIGN, MASS_IGNORED, MISSING_NEIGHBOUR, WEIGHT_AS_MASS
from problem_bank.model import Model, lumped_model
from problem_bank.quantities import ACCELERATION, GRAVITY, LENGTH
from problem_bank.scale import Scale
from problem_bank.solver.arithmetic import Arithmetic, Number
from problem_bank.solver.assembly import Link
from problem_bank.solver.matrices import Vector, total
from problem_bank.system import LENGTHS, System, Values

_OWN_MASS = Route(model=lambda pendulum, values, a: pendulum.model(values, a, lambda below, _: below[0]))


class Pendulum(System):
    name = "pendulum"
    summary = "a double or triple pendulum, in small swings"
    specs = (
        replace(MASSES, about="the bobs' masses, from the top", si=(0.5, 5), us=(0.003, 0.025)),
        Given("lengths", "list", "the links, from the top", LENGTH, (0.2, 0.95), (8, 40), (1, 6), plausible=LENGTHS),
        Given(
            "g",
            "number",
            "gravity",
            ACCELERATION,
            (GRAVITY["SI"],) * 2,
            (GRAVITY["US"],) * 2,
            (1, 1),
            plausible=((9.7, 10), (384, 390)),
        ),
    )
    sizes = range(2, 4)
    layouts = ("row", "tree")
    mistakes = (Mistake("own-mass-only", (_OWN_MASS,)), COUPLING_SIGN, MASS_IGNORED, WEIGHT_AS_MASS, MISSING_NEIGHBOUR)

    @classmethod
    def pinned_size(cls, pinned: Givens, choices: Mapping[str, Sequence[object]]) -> int | None:
        return len(pinned.get("masses") or pinned.get("lengths", ())) or None

    @classmethod
    def draw(cls, draw: Draw) -> None:
        draw.numbers("masses", draw.size)
        draw.numbers("lengths", draw.size)
        draw.number("g")

    @property
    def has_gaps(self) -> bool:
        return True

    @property
    def stiffness_scale(self) -> Scale:
        return Scale.of(m=1, g=1, L=-1)

    def check(self) -> None:
        self.require_count("lengths", self.size)

    def list_elements(self) -> list[Element]:
        return [*self.numbered("m", "masses"), *self.numbered("L", "lengths"), self.single("g", "g")]

    def model(
        self, values: Values, arithmetic: Arithmetic, carried: Callable[[Vector, Arithmetic], Number] = total
    ) -> Model:
        """Each link acts as a spring of its tension over its length, and carries every bob below it."""
        masses, lengths, rounded = self.listed(values, "masses"), self.listed(values, "lengths"), arithmetic.round
        springs = [
            Link(i, i + 1, rounded(rounded(values["g"] * carried(masses[i:], arithmetic)) / length))
            for i, length in enumerate(lengths)
        ]
        return lumped_model(masses, springs, (), arithmetic, lengths[1:])
