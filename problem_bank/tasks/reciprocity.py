"""Maxwell's theorem: two loads do the same work in whichever order they are applied."""

from collections.abc import Sequence

from problem_bank.givens import Given, PrintedGiven
from problem_bank.mistakes.inverses import flexibility_mistakes
from problem_bank.part import CHECK_FLEXIBILITY, Kind, Part, Value
from problem_bank.sampling import GivenSampler, plain
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.matrices import Vector, total
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task, usual_force
from problem_bank.units import ENERGY, FLEXIBILITY, FORCE, STYLES


def _coefficient(i: int, j: int, label: str) -> Part:
    caption = f"Influence coefficient {label}"
    return Part(f"a{i}{j}", Kind.NUMBER, FLEXIBILITY, at=(i, j), label=label, caption=caption, hint=CHECK_FLEXIBILITY)


def _work(first: int, second: int) -> Part:
    return Part(
        f"energy{first}{second}",
        Kind.NUMBER,
        ENERGY,
        label=f"the work with load {first} first",
        caption=f"Work with load {first} first",
        hint="Each load does half of load × {stretch} as it grows, "
        "and the first does full work again as the second moves it.",
    )


class Reciprocity(Task):
    name = "reciprocity"
    summary = "Maxwell's theorem, from the work of two loads applied in either order"
    part_types = (_coefficient(1, 2, "a₁₂"), _coefficient(2, 1, "a₂₁"), _work(1, 2), _work(2, 1))
    specs = (Given("loads", "list", "[at coordinate 1, at coordinate 2]", FORCE, signed=True),)
    styles = STYLES
    largest_usual_size = usual_size_in_symbols = 4
    needs_support = True
    mistakes = flexibility_mistakes()
    unlikely = ("mass-ignored", "weight-as-mass", "lumped-mass", "damper-diagonal")

    @classmethod
    def model_parts(cls, system: System) -> Sequence[str]:
        """The influence coefficients are the model here."""
        return ()

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: Task) -> None:
        solution.check()
        draw.keep("loads", tuple(plain(draw.value("loads", usual_force(system, n))) for n in (1, 2)))

    @classmethod
    def elements(cls, system: System) -> list[PrintedGiven]:
        system.require_count("loads", 2)
        return [
            system.element(f"F{n}", "loads", load, system.scale_of(FORCE, n), FORCE.unit(system.units, rotation), (n,))
            for n, load, rotation in zip((1, 2), system.givens["loads"], system.rotations, strict=False)
        ]

    def coefficient(self, i: int, j: int) -> Number:
        """The deflection at i under a unit load at j. A student may rightly copy a12 to a21."""
        for name in (f"a{i}{j}", f"a{j}{i}"):
            if (own := self.student_answer(name)) is not None:
                return own
        return self.flexibility[i - 1][j - 1]

    def works(self, first: int, second: int) -> Vector:
        """Of the first load as it grows, of the second as it grows, and of the first as the second moves it."""
        rounded, loads = self.arithmetic.round, {n: self.values[f"F{n}"] for n in (1, 2)}
        growing = [rounded(rounded(self.coefficient(n, n) * loads[n]) * loads[n] / 2) for n in (first, second)]
        return (*growing, rounded(rounded(self.coefficient(first, second) * loads[second]) * loads[first]))

    def result(self, part: Part) -> Value:
        i, j = int(part.stem[-2]), int(part.stem[-1])
        if part.quantity is FLEXIBILITY:
            return self.coefficient(i, j)
        return total(self.works(i, j), self.arithmetic)

    def magnitude(self, part: Part) -> float:
        return (
            float(abs(self.flexibility[0][0] * self.flexibility[1][1]) ** 0.5) if part.quantity is FLEXIBILITY else 0.0
        )
