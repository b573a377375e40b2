"""Stodola's table for the lowest mode."""

from collections.abc import Sequence
from functools import cached_property
from typing import ClassVar

from problem_bank.method import MethodChoice
from problem_bank.mistake import Mistake, MistakeForm, replacing, stems, worded
from problem_bank.mistakes.connections import STIFFNESS_MULTIPLIED
from problem_bank.mistakes.cycles import FACTOR_AS_FREQUENCY
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Vector, is_diagonal, normalise
from problem_bank.solver.stodola import StodolaCycle, StodolaRules, require_tree, stodola_cycles
from problem_bank.systems.base import System
from problem_bank.tasks.base import CYCLES, WriteCell
from problem_bank.tasks.iterative import IterativeTask, stopped_early, written_row, wrong_extreme
from problem_bank.tasks.modal import MODE, OMEGA
from problem_bank.units import NUMBER, SHAPE

_CYCLE = Part(
    "cycle",
    Kind.SHAPE,
    SHAPE,
    numbering="cycle",
    label="the shape after cycle {n}",
    caption="Shape after cycle {n}",
    hint="Go through the table again: add the inertia {force}s inwards from the free end, "
    "then the {stretch}s outwards from the support.",
)
_CONVERGENCE = Part(
    "convergence",
    Kind.NUMBER,
    NUMBER,
    label="the convergence factor",
    caption="Convergence factor",
    hint="The factor is the square of the ratio of the first two frequencies, (ω₁/ω₂)².",
)


class Stodola(IterativeTask):
    name = "stodola"
    summary = "Stodola's table for the lowest mode"
    part_types = (_CYCLE, OMEGA, MODE, _CONVERGENCE)
    largest_usual_size = 4
    layout = "tree"
    cycle_stem = "cycle"
    table_rows = (
        "Inertia {force}/ω²",
        "Spring {force}/ω²",
        "Spring {stretch}/ω²",
        "Calculated {stretch}/ω²",
        "Normalised",
    )
    shape_rows = (4,)
    distinct_cycles = 2
    inputs = ()
    unlikely = ("coupling-sign", "missing-neighbour")
    rules: ClassVar[StodolaRules] = StodolaRules()

    first_root_from = MethodChoice("table", "characteristic equation")
    """For the convergence factor."""

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        steps = (cls.table_part(system, _CYCLE.hint), *_CYCLE.each(CYCLES))
        return [*steps, OMEGA.numbered(1), MODE.numbered(1), _CONVERGENCE]

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        return ("cycle1", "cycle2", "omega1", "mode1")

    @classmethod
    def parts_with_working(cls, system: System) -> Sequence[str]:
        return ("table", "omega1", "mode1")

    def check(self) -> None:
        self.require_stiffness()
        if not is_diagonal(self.model.mass):
            raise SolverError("Stodola's table needs separate masses, and this mass matrix is not diagonal")
        require_tree(self.model.size, self.model.springs)

    def table(self, start: Vector, cycles: int | None) -> tuple[StodolaCycle, ...]:
        masses, springs = self.model.masses, self.model.springs
        return stodola_cycles(masses, springs, self.arithmetic, start, self.pivot, cycles, self.rules)

    def advance(self, shape: Vector) -> Vector:
        return self.table(shape, 1)[0].shape

    def fill_table(self, write: WriteCell) -> None:
        """The first cycle. Each sum goes on from its neighbour in the row, as it does on paper."""
        tree, arithmetic, rules = require_tree(self.model.size, self.model.springs), self.arithmetic, self.rules
        outwards = sorted(range(self.model.size), key=lambda i: len(tree.path(i + 1)))
        inertia = written_row(write, 0, [m * x for m, x in zip(self.model.masses, self.start, strict=True)])
        force: dict[int, Number] = {}
        for i in reversed(outwards):
            carried = [force[j] for j in force if tree.parents[j] == i + 1]
            force[i] = write(1, i, rules.spring_force([inertia[i], *carried], arithmetic))
        stretch = written_row(write, 2, [force[i] / spring for i, spring in enumerate(tree.springs)])
        moved: dict[int, Number] = {}
        for i in outwards:
            moved[i] = write(3, i, rules.deflection([moved.get(tree.parents[i] - 1, 0), stretch[i]], arithmetic))
        written_row(write, 4, normalise([moved[i] for i in sorted(moved)], arithmetic, self.pivot)[1])

    @cached_property
    def cycles(self) -> tuple[StodolaCycle, ...]:
        return self.table(self.start, self.stop_after)

    def worked_root(self, i: int) -> Number:
        return self.cycles[-1].root if i == 1 else self.spectrum.roots[i - 1]

    def worked_mode(self, i: int) -> Vector:
        return self.cycles[-1].shape if i == 1 else self.spectrum.modes[i - 1]

    def result(self, part: Part) -> Value:
        if part.stem == "convergence":
            # The table gives one root; by hand, the second comes from the characteristic equation.
            second = self.worked_roots[1] if self.arithmetic.rounds else self.spectrum.roots[1]
            from_table = self.first_root_from == "table" or not self.arithmetic.rounds
            first = self.root(1) if from_table else self.worked_roots[0]
            return self.arithmetic.round(first / second)
        return super().result(part)


class _OwnForceOnly(Stodola):
    force_hand_method = True
    rules = StodolaRules(spring_force=lambda forces, _: forces[0])


class _OwnDeflectionOnly(Stodola):
    force_hand_method = True
    rules = StodolaRules(deflection=lambda stretches, _: stretches[-1])


def _unsettled(id: str, step: type[Stodola]) -> Mistake:
    """A table that does not add up settles slowly or never, so its last cycle may be any of the first few."""
    stops = ({"stop_after": cycles, "pivot": pivot} for pivot in ("first", "last") for cycles in range(2, CYCLES + 1))
    forms = tuple(MistakeForm(step=type("Stopped", (step,), stop)) for stop in stops)
    return Mistake(id, forms, may_be_hidden=True)


def _convergence_to(power: float) -> type[Stodola]:
    class Misquoted(Stodola):
        def result(self, part: Part) -> Value:
            return super().result(part) ** power if part.stem == "convergence" else super().result(part)

    return Misquoted


Stodola.mistakes = (
    replacing("force-not-accumulated", _OwnForceOnly),
    replacing("deflection-not-accumulated", _OwnDeflectionOnly),
    *wrong_extreme(lowest_wanted=True),
    stopped_early(Stodola),
    _unsettled("force-not-accumulated", _OwnForceOnly),
    _unsettled("deflection-not-accumulated", _OwnDeflectionOnly),
    STIFFNESS_MULTIPLIED,
    FACTOR_AS_FREQUENCY,
    worded(
        "convergence-power",
        "used another power of ω₁/ω₂ as the convergence factor",
        _CONVERGENCE.hint,
        _convergence_to(0.5),
        _convergence_to(-1),
        affects=stems("convergence"),
        kind="slip",
    ),
)
