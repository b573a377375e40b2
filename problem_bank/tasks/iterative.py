"""What the iterative tasks share: a start vector, cycles that can be asked for, and stopping too soon."""

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar, cast, get_args

from problem_bank.errors import ProblemError
from problem_bank.givens import Given, PrintedGiven
from problem_bank.mistake import Mistake, MistakeForm, replacing, stems
from problem_bank.part import TABLE, Kind, Part, Value
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.matrices import Matrix, Pivot, Vector, apply, normalise
from problem_bank.solver.orthogonality import share_of_mode
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task, WriteCell, vector_givens
from problem_bank.tasks.modal import ModalTask
from problem_bank.units import SHAPE

STEP = Part(
    "step",
    Kind.SHAPE,
    SHAPE,
    numbering="cycle",
    label="the shape after step {n}",
    caption="Shape after step {n}",
    hint="Multiply the previous shape by the matrix again, and divide every entry by the same factor.",
)
START = Given("start", "list", "the first assumed shape", SHAPE, signed=True)
_SLOWEST = 0.45
_SMALLEST_SHARE = 0.05
_VISIBLE_STEP = 0.03
"""How far a cycle must be from the mode, so that an eigensolver's mode is not accepted for it."""


class IterativeTask(ModalTask):
    specs = (START,)
    needs_support = True
    cycle_stem: ClassVar[str] = "step"
    table_rows: ClassVar[tuple[str, ...]]
    """The headings of the table's rows. They may use `System.words`."""
    distinct_cycles: ClassVar[int] = 1
    """How many cycles are usually asked for. Later ones are bound to come close to the mode."""
    stop_after: ClassVar[int | None] = None
    """None to go on until a column repeats."""

    @classmethod
    def table_part(cls, system: System, hint: str, headings: Sequence[str] = ()) -> Part:
        words = system.words | {"Spring": system.spring.capitalize()}
        rows = tuple(heading.format(**words) for heading in headings or cls.table_rows)
        columns = tuple(f"{system.body.capitalize()} {number}" for number in range(1, system.size + 1))
        return replace(TABLE, headings=(rows, columns), hint=hint)

    @classmethod
    def usual_start(cls, size: int) -> Vector:
        return (1,) * size

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: Task) -> None:
        if not any(draw.keep("start", cls.usual_start(draw.size))):
            raise ProblemError("given.start", "every entry is zero", "Give a first guess at the mode.")

    @classmethod
    def elements(cls, system: System) -> list[PrintedGiven]:
        return vector_givens(system, "start", SHAPE)

    @property
    def shape_rows(self) -> tuple[int, ...]:
        """The row of the table that ends each cycle."""
        return (1, 3)

    @property
    def pivot(self) -> Pivot:
        return self.settings.pivot

    @property
    def start(self) -> Vector:
        return self.vector("start") or ()

    @property
    def iterated(self) -> Matrix:
        """The matrix that each cycle multiplies by."""
        raise NotImplementedError

    def advance(self, shape: Vector) -> Vector:
        """The normalised shape after one more cycle."""
        return normalise(apply(self.iterated, shape, self.arithmetic), self.arithmetic, self.pivot)[1]

    def fill_table(self, write: WriteCell) -> None:
        shape = self.start
        for row in self.shape_rows:
            product = written_row(write, row - 1, apply(self.iterated, shape, self.arithmetic))
            shape = written_row(write, row, normalise(product, self.arithmetic, self.pivot)[1])

    def cycle(self, i: int) -> Vector:
        """The normalised shape after i cycles."""
        if i == 0:
            return self.start
        if shape := self.student_answer(f"{self.cycle_stem}{i}"):
            return cast(Vector, shape)
        if i <= len(self.shape_rows) and (cells := self.student_answer("table")):
            return cast(Vector, cells[self.shape_rows[i - 1]])
        return self.advance(self.cycle(i - 1))

    def result(self, part: Part) -> Value:
        return self.cycle(part.index) if part.stem == self.cycle_stem else super().result(part)

    def mode_equations(self, i: int) -> None:
        return None

    def convergence(self, i: int) -> Number:
        """The factor by which the error in mode i shrinks each cycle."""
        roots = self.spectrum.roots
        return self.arithmetic.round(roots[i - 1] / roots[i]) if i < len(roots) else 0

    @property
    def sought(self) -> int:
        """The mode that the start vector is to lead to."""
        return 1

    def share_of_start(self) -> float:
        return share_of_mode(self.start, self.spectrum.modes[self.sought - 1], self.model.mass)

    def unfairness(self, parts: Sequence[Part]) -> str | None:
        highest = max((part.index for part in parts if part.stem in ("omega", "mode")), default=1)
        if any(self.convergence(i) > _SLOWEST for i in range(1, highest + 1)):
            return "the iteration converges too slowly"
        if self.share_of_start() < _SMALLEST_SHARE:
            return "the start vector holds so little of the mode that the iteration may settle on another"
        for part in parts:
            early = part.stem == self.cycle_stem and part.index <= self.distinct_cycles
            if early and self.change_to_come(part.index) < _VISIBLE_STEP:
                return f"{part.words} cannot be told from the mode"
        return None

    def change_to_come(self, i: int) -> float:
        """The least share by which some entry still changes after cycle i, whichever entry the shapes are scaled on."""
        ratios = [x / mode for x, mode in zip(self.cycle(i), self.spectrum.modes[self.sought - 1], strict=True) if mode]
        return float(min(max(abs(other / ratio - 1) for other in ratios) for ratio in ratios if ratio))


def written_row(write: WriteCell, row: int, values: Vector) -> Vector:
    return [write(row, column, value) for column, value in enumerate(values)]


def stopped_early(task: type[IterativeTask]) -> Mistake:
    """Before the columns settle, the frequency depends on which entry they are normalised on."""

    def form(cycles: int, pivot: Pivot) -> MistakeForm:
        step = type("Stopped", (task,), {"stop_after": cycles, "force_hand_method": True, "pivot": pivot})
        return MistakeForm(step=step, detail=(cycles,))

    forms = tuple(form(cycles, pivot) for pivot in get_args(Pivot) for cycles in (1, 2, 3))
    return Mistake("stopped-early", forms, stems("omega", "mode"), may_be_hidden=True)


def _other_extreme(solution: IterativeTask, part: Part) -> Value | None:
    ends = (1, solution.model.size)
    if part.index not in ends:
        return None
    return solution.answer(part.numbered(sum(ends) - part.index))


def wrong_extreme(lowest_wanted: bool, *other_matrix: type[IterativeTask]) -> tuple[Mistake, ...]:
    """Iterating on the inverse of the right matrix reaches the other end of the spectrum.

    Where the matrix and its first steps are asked for, the step `other_matrix` shows it there already.
    """
    at_the_end = Mistake(
        "wrong-extreme",
        (MistakeForm(slip=_other_extreme),),
        lambda part: part.stem in ("omega", "mode") and (part.index == 1) == lowest_wanted,
        kind="method",
    )
    return at_the_end, *(
        replacing("wrong-extreme", step, affects=stems("D", "Dinv", "table", "step")) for step in other_matrix
    )
