"""Maxwell's theorem: two loads do the same work in whichever order they are applied."""

from collections.abc import Sequence

from problem_bank.figures import Loads
from problem_bank.givens import Given, PrintedGiven
from problem_bank.limits import Motion, State
from problem_bank.mistake import stems, worded
from problem_bank.mistakes.inverses import flexibility_mistakes
from problem_bank.model import Model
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
        hint="A gradually applied load does the work ½ × load × {stretch}, "
        "and the first also does load × the further {stretch} due to the second.",
    )


def _held_through(model: Model) -> int | None:
    """Of coordinates 1 and 2, that through which the other is held, if either is. Its own coefficient is then a12."""
    for near, far in ((1, 2), (2, 1)):
        reached = {far}
        for _ in range(model.size):
            reached |= {end for s in model.springs if reached & set(s[:2]) for end in s[:2]} - {near}
        if model.springs and 0 not in reached:
            return near
    return None


class Reciprocity(Task):
    name = "reciprocity"
    summary = "Maxwell's theorem, from the work of two loads applied in either order"
    part_types = (
        _coefficient(1, 1, "a₁₁"),
        _coefficient(1, 2, "a₁₂"),
        _coefficient(2, 1, "a₂₁"),
        _coefficient(2, 2, "a₂₂"),
        _work(1, 2),
        _work(2, 1),
    )
    specs = (Given("loads", "list", "[at coordinate 1, at coordinate 2]", FORCE, signed=True),)
    styles = STYLES
    largest_usual_size = usual_size_in_symbols = 4
    needs_support = True
    unlikely = ("mass-ignored", "weight-as-mass", "lumped-mass", "damper-diagonal")

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        return ("a12", "a21", "energy12", "energy21")

    @classmethod
    def parts_with_working(cls, system: System) -> Sequence[str]:
        """No number twice. The work needs a12, which the theorem gives from a21."""
        return ("a11", *(() if _held_through(system.nominal) else ("a21",)), "a22", "energy12")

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

    @classmethod
    def dynamic_loads(cls, loads: Loads) -> Loads:
        """These loads are static."""
        return {}

    def coefficient(self, i: int, j: int) -> Number:
        """The deflection at i under a unit load at j. A student may rightly copy a12 to a21."""
        through = _held_through(self.model) if i != j and self.student_answers else None
        for name in (f"a{i}{j}", f"a{j}{i}", *([f"a{through}{through}"] if through else [])):
            if (own := self.student_answer(name)) is not None:
                return own
        return self.flexibility[i - 1][j - 1]

    def works(self, first: int, second: int) -> Vector:
        """Of the first load as it grows, of the second as it grows, and of the first as the second moves it."""
        rounded, loads = self.arithmetic.round, {n: self.values[f"F{n}"] for n in (1, 2)}
        interim = self.arithmetic.interim
        growing = [rounded(interim(self.coefficient(n, n) * loads[n]) * loads[n] / 2) for n in (first, second)]
        return (*growing, rounded(interim(self.coefficient(first, second) * loads[second]) * loads[first]))

    def motions(self) -> list[Motion]:
        """Under each load alone, and under both."""
        first, second = self.values["F1"], self.values["F2"]
        return [
            Motion(("loads",), steady=State([row[0] * one + row[1] * other for row in self.flexibility]))
            for one, other in ((first, 0), (0, second), (first, second))
        ]

    def result(self, part: Part) -> Value:
        i, j = int(part.stem[-2]), int(part.stem[-1])
        if part.quantity is FLEXIBILITY:
            return self.coefficient(i, j)
        return total(self.works(i, j), self.arithmetic)

    def magnitude(self, part: Part) -> float:
        return (
            float(abs(self.flexibility[0][0] * self.flexibility[1][1]) ** 0.5) if part.quantity is FLEXIBILITY else 0.0
        )


def _weighted(growing: float, cross: float) -> type[Task]:
    """The step that has these factors, in place of 1/2 and 1, on the work of a growing load and on the cross term."""

    class Misweighted(Reciprocity):
        def works(self, first: int, second: int) -> Vector:
            factors = (2 * growing, 2 * growing, cross)
            return [self.arithmetic.round(f * w) for f, w in zip(factors, super().works(first, second), strict=True)]

    return Misweighted


class _LoadsNotSquared(Reciprocity):
    def works(self, first: int, second: int) -> Vector:
        *_, cross = super().works(first, second)
        return (*(self.arithmetic.round(self.coefficient(n, n) * self.values[f"F{n}"] / 2) for n in (1, 2)), cross)


_WORK = "The work is ½a₁₁F₁² + ½a₂₂F₂² + a₁₂F₁F₂, since the first load remains constant while the second is applied."
Reciprocity.mistakes = (
    *flexibility_mistakes(),
    *(
        worded(id, title, _WORK, *steps, affects=stems("energy12", "energy21"))
        for id, title, *steps in (
            ("cross-work-halved", "used ½a₁₂F₁F₂ instead of a₁₂F₁F₂ in the work", _weighted(0.5, 0.5)),
            (
                "growing-work-not-halved",
                "used aF² instead of ½aF² for the work of a gradually applied load",
                _weighted(1, 1),
                _weighted(1, 2),
            ),
            ("cross-work-left-out", "left the cross term a₁₂F₁F₂ out of the work", _weighted(0.5, 0)),
            ("cross-work-twice", "used 2a₁₂F₁F₂ instead of a₁₂F₁F₂ in the work", _weighted(0.5, 2)),
            ("loads-not-squared", "used F instead of F² in the work of each load", _LoadsNotSquared),
        )
    ),
)
