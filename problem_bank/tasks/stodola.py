"""Stodola's table for the lowest mode, from the spring forces or from influence coefficients."""

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

from problem_bank.errors import ProblemError
from problem_bank.givens import Choice
from problem_bank.method import MethodChoice
from problem_bank.mistake import Mistake, MistakeForm, replacing, stems, worded
from problem_bank.mistakes.connections import STIFFNESS_MULTIPLIED, is_tree
from problem_bank.mistakes.cycles import FACTOR_AS_FREQUENCY
from problem_bank.mistakes.inverses import flexibility_mistakes
from problem_bank.part import CHECK_FLEXIBILITY, Kind, Part, Value
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.caching import cached_property
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Matrix, Vector, apply, is_diagonal, normalise, uncoupled
from problem_bank.solver.stodola import (
    FlexibilityCycle,
    StodolaCycle,
    StodolaRules,
    require_tree,
    stodola_by_flexibility,
    stodola_cycles,
)
from problem_bank.systems.base import System
from problem_bank.tasks.base import CYCLES, Task, WriteCell
from problem_bank.tasks.iterative import IterativeTask, stopped_early, written_row, wrong_extreme
from problem_bank.tasks.modal import MODE, OMEGA
from problem_bank.units import FLEXIBILITY, NUMBER, SHAPE

_DEFLECTIONS = Choice(
    "deflections",
    "what Stodola's table finds them from; by default the springs, where each mass has one path to a support",
    ("springs", "flexibility"),
    kept=True,
)
_FLEXIBILITY = Part("A", Kind.MATRIX, FLEXIBILITY, caption="Flexibility matrix", hint=CHECK_FLEXIBILITY)
_FLEXIBILITY_ROWS = ("Assumed {stretch}", "Inertia {force}/ω²", "Calculated {stretch}/ω²", "Normalised")
_FLEXIBILITY_HINT = (
    "Check the table: the inertia {force}s are M times the assumed shape, "
    "and each {stretch} is a row of A times all of those."
)
_CYCLE = Part(
    "cycle",
    Kind.SHAPE,
    SHAPE,
    numbering="cycle",
    label="the shape after cycle {n}",
    caption="Shape after cycle {n}",
    hint="Check the table: add the inertia {force}s inwards from the free end, "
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


def _by_springs(system: System) -> bool:
    return bool(_DEFLECTIONS.of(system.givens) == "springs")


def _may_be_a_tree(draw: GivenSampler, system: System) -> bool:
    """Whether this draw or another, with the same settings, can have the table of spring forces."""
    if "tree" not in system.layouts or draw.pinned("A") or not is_diagonal(system.nominal.mass):
        return False
    ends = draw.request.choices.get("ends", ("fixed-free",))
    settled = draw.pinned("springs", "segments", "K", "stiffnesses", "lengths", "diameters", "ends")
    open_to_one = not settled and not {"fixed-free", "free-fixed"}.isdisjoint(ends)
    return open_to_one or is_tree(system)


class Stodola(IterativeTask):
    name = "stodola"
    summary = "Stodola's table for the lowest mode"
    part_types = (_FLEXIBILITY, _CYCLE, OMEGA, MODE, _CONVERGENCE)
    choices = (_DEFLECTIONS,)
    largest_usual_size = 4
    layout = "tree"
    needs_layout = False
    cycle_stem = "cycle"
    table_rows = (
        "Inertia {force}/ω²",
        "{Spring} {force}/ω²",
        "{Spring} {stretch}/ω²",
        "Calculated {stretch}/ω²",
        "Normalised",
    )
    distinct_cycles = 2
    inputs = ("A",)
    unlikely = ("coupling-sign", "missing-neighbour")
    rules: ClassVar[StodolaRules] = StodolaRules()

    first_root_from = MethodChoice("table", "characteristic equation")
    """For the convergence factor."""

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        steps = [cls.table_part(system, _CYCLE.hint), *_CYCLE.each(CYCLES)]
        if not _by_springs(system):
            table = cls.table_part(system, _FLEXIBILITY_HINT, _FLEXIBILITY_ROWS)
            steps = [_FLEXIBILITY, table, *replace(_CYCLE, hint=_FLEXIBILITY_HINT).each(CYCLES)]
        return [*steps, OMEGA.numbered(1), MODE.numbered(1), _CONVERGENCE]

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        if _by_springs(system):
            return ("cycle1", "cycle2", "omega1", "mode1")
        return (*cls.flexibility_parts(system), "cycle1", "omega1", "mode1")  # on a beam, cycle 2 is all but the mode

    @classmethod
    def parts_with_working(cls, system: System) -> Sequence[str]:
        return (*cls.flexibility_parts(system), "table", "omega1", "mode1")

    @classmethod
    def template(cls, system: System, parts: Sequence[Part]) -> str:
        return cls.name if _by_springs(system) else "stodola-flexibility"

    @staticmethod
    def flexibility_parts(system: System) -> Sequence[str]:
        return () if _by_springs(system) or "A" in system.givens else ("A",)

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: Task) -> None:
        """Where a tree can be drawn, `check` refuses all else, so that the whole class fills in the same table."""
        if not _may_be_a_tree(draw, system):
            draw.keep(_DEFLECTIONS.name, "flexibility")
        if _by_springs(system) and "tree" not in system.layouts:
            raise ProblemError(_DEFLECTIONS.name, f"{system.name} has no table of spring forces", "Leave it out.")
        super().draw(draw, system, solution)

    @property
    def by_springs(self) -> bool:
        """It is read from the givens, since a wrong model must not change the table."""
        return bool(_DEFLECTIONS.of(self.givens) == "springs")

    @property
    def shape_rows(self) -> tuple[int, ...]:
        return (4,) if self.by_springs else (3,)

    def check(self) -> None:
        if not self.by_springs:
            super().check()
            return
        self.require_stiffness()
        if not is_diagonal(self.model.mass):
            raise SolverError("Stodola's table needs separate masses, and this mass matrix is not diagonal")
        require_tree(self.model.size, self.model.springs)

    @property
    def factors(self) -> tuple[Matrix, Matrix]:
        """M, which gives the inertia forces, and A, which gives the deflections under them."""
        return self.model.mass, self.flexibility

    def table(self, start: Vector, cycles: int | None) -> Sequence[StodolaCycle | FlexibilityCycle]:
        if not self.by_springs:
            return stodola_by_flexibility(*self.factors, self.arithmetic, start, self.pivot, cycles)
        masses, springs = self.model.masses, self.model.springs
        return stodola_cycles(masses, springs, self.arithmetic, start, self.pivot, cycles, self.rules)

    def advance(self, shape: Vector) -> Vector:
        return self.table(shape, 1)[0].shape

    def fill_table(self, write: WriteCell) -> None:
        """The first cycle."""
        if self.by_springs:
            self._fill_by_springs(write)
            return
        values = written_row(write, 0, self.start)
        for row, matrix in enumerate(self.factors, 1):
            values = written_row(write, row, apply(matrix, values, self.arithmetic))
        written_row(write, 3, normalise(values, self.arithmetic, self.pivot)[1])

    def _fill_by_springs(self, write: WriteCell) -> None:
        """Each sum goes on from its neighbour in the row, as it does on paper."""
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
    def cycles(self) -> Sequence[StodolaCycle | FlexibilityCycle]:
        return self.table(self.start, self.stop_after)

    def worked_root(self, i: int) -> Number:
        return self.cycles[-1].root if i == 1 else self.spectrum.roots[i - 1]

    def worked_mode(self, i: int) -> Vector:
        return self.cycles[-1].shape if i == 1 else self.spectrum.modes[i - 1]

    def result(self, part: Part) -> Value:
        if part.stem == "A":
            return self.flexibility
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


class _OwnCoefficientOnly(Stodola):
    force_hand_method = True

    @property
    def factors(self) -> tuple[Matrix, Matrix]:
        return self.model.mass, uncoupled(self.flexibility)


class _MassesLast(Stodola):
    force_hand_method = True

    @property
    def factors(self) -> tuple[Matrix, Matrix]:
        return self.flexibility, self.model.mass


class _UnderTheWeights(Stodola):
    """The first cycle over again: the loads never follow the shape."""

    force_hand_method = True

    def table(self, start: Vector, cycles: int | None) -> Sequence[StodolaCycle | FlexibilityCycle]:
        return super().table((1,) * len(start), 1)


def _only(by_springs: bool, *mistakes: Mistake) -> list[Mistake]:
    """The mistakes, for one of the two tables alone."""

    def limited(mistake: Mistake) -> Mistake:
        return replace(mistake, forms=lambda s: mistake.forms_for(s) if _by_springs(s) == by_springs else ())

    return list(map(limited, mistakes))


def _in_assembling(id: str) -> Mistake:
    """One of the `unlikely` mistakes, which does reach the table where A is found by inverting K."""

    def forms(system: System) -> list[MistakeForm]:
        own = [] if system.nominal.stiffness_is_inverse else [each for each in system.mistakes if each.id == id]
        return [form for mistake in own for form in mistake.forms_for(system)]

    return Mistake(id, forms)


def _after_the_flexibility(part: Part) -> bool:
    return not part.of_model and part.stem != "A"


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
    *_only(
        True,
        replacing("force-not-accumulated", _OwnForceOnly),
        replacing("deflection-not-accumulated", _OwnDeflectionOnly),
    ),
    *wrong_extreme(lowest_wanted=True),
    stopped_early(Stodola),
    *_only(
        True,
        _unsettled("force-not-accumulated", _OwnForceOnly),
        _unsettled("deflection-not-accumulated", _OwnDeflectionOnly),
        STIFFNESS_MULTIPLIED,
    ),
    *_only(
        False,
        *flexibility_mistakes(),
        *map(_in_assembling, Stodola.unlikely),
        worded(
            "own-coefficient-only",
            "used only the diagonal of A instead of the whole matrix for the {stretch}s",
            "Every inertia {force} moves every {body}, so add up aᵢⱼ times the {force} at j, over all j.",
            _OwnCoefficientOnly,
            affects=_after_the_flexibility,
        ),
        worded(
            "masses-after-flexibility",
            "used MAu instead of AMu for the {stretch}s",
            "Find the inertia {force}s M u first; then multiply by A for the {stretch}s.",
            _MassesLast,
            affects=_after_the_flexibility,
        ),
        worded(
            "loads-without-shape",
            "used M alone instead of M times the assumed shape for the inertia {force}s",
            "In every cycle, the inertia {force}s are M times the latest shape.",
            _UnderTheWeights,
            affects=stems("cycle", "omega", "mode"),
        ),
    ),
    FACTOR_AS_FREQUENCY,
    worded(
        "convergence-power",
        "used ω₁/ω₂ or (ω₂/ω₁)² instead of (ω₁/ω₂)² as the convergence factor",
        _CONVERGENCE.hint,
        _convergence_to(0.5),
        _convergence_to(-1),
        affects=stems("convergence"),
        kind="slip",
    ),
)
