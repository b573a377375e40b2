"""What every task provides. Each subclass with a `name`, in tasks/, joins the bank."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from inspect import getmembers
from math import floor, log10
from types import MappingProxyType
from typing import ClassVar, TypeAlias

from problem_bank.errors import ProblemError
from problem_bank.figures import Figure, Loads
from problem_bank.givens import Choice, Given, Givens, PrintedGiven, Range, Values
from problem_bank.limits import Motion
from problem_bank.method import COMBINATIONS, FULL_PRECISION, MethodChoice, MethodChoices, RunSettings
from problem_bank.mistake import Mistake
from problem_bank.model import Model
from problem_bank.part import Kind, Part, Value
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Arithmetic, Number
from problem_bank.solver.assembly import as_tree, in_series, unit_load_flexibility
from problem_bank.solver.caching import cached_property
from problem_bank.solver.eigenproblem import Spectrum
from problem_bank.solver.inversion import inverse_by_adjugate, inverse_by_rows
from problem_bank.solver.matrices import Matrix, Vector, diagonal, is_diagonal
from problem_bank.systems.base import Layout, System
from problem_bank.units import NUMERIC_STYLES, ONE, Monomial, Quantity, Style

NOTHING: Mapping[str, Value] = MappingProxyType({})
WriteCell: TypeAlias = Callable[[int, int, Number], Number]
"""Given a table's row and column, counted from 0, and the value worked out, returns the value written there."""

CYCLES = 6
"""How many cycles of an iteration can be asked for by number."""
_MATRICES = {"M": "mass", "C": "damping", "K": "stiffness"}
_VISIBLE_ANGLE = 0.02
_VISIBLE_LENGTH = {"SI": 0.005, "US": 0.2}


class Task(ABC):
    """The class says what is asked. An instance is the method worked once, on one model, in one arithmetic.

    docs/architecture.md gives the whole contract.
    """

    name: ClassVar[str]
    summary: ClassVar[str]
    part_types: ClassVar[tuple[Part, ...]]
    """What can be asked, in the order of the method. A numbered part is listed once."""
    inner_steps: ClassVar[tuple[Part, ...]] = ()
    """Results that the method passes through and that cannot be asked. A slip is looked for in them too."""
    further_types: ClassVar[tuple[Part, ...]] = ()
    """Those that `with_further_parts` may add."""
    specs: ClassVar[tuple[Given, ...]] = ()
    choices: ClassVar[tuple[Choice, ...]] = ()
    styles: ClassVar[tuple[Style, ...]] = NUMERIC_STYLES
    smallest_size: ClassVar[int] = 2
    largest_size: ClassVar[int] = 6
    largest_usual_size: ClassVar[int] = 3
    usual_size_in_symbols: ClassVar[int] = 3
    largest_in_symbols: ClassVar[int] = 4
    layout: ClassVar[Layout | None] = None
    needs_layout: ClassVar[bool] = True
    """False if the method has another form for systems without its `layout`."""
    needs_support: ClassVar[bool] = False
    damped: ClassVar[bool] = False
    """Whether dampers are drawn unless the instructor says otherwise."""
    follow_through_choices: ClassVar[tuple[str, ...]] = ()
    """The method choices whose options give different results from a wrong earlier answer."""
    wrong_model_choices: ClassVar[tuple[str, ...]] = ()
    """Those whose options give different results from wrong matrices."""
    mistakes: ClassVar[tuple[Mistake, ...]] = ()
    """Those in the method's own steps, likeliest first."""
    unlikely: ClassVar[tuple[str, ...]] = ()
    """The modelling mistakes that this method gives no occasion for."""
    force_hand_method: ClassVar[bool] = False
    """Set by a mistake in a step that the key, which comes from the eigenproblem, does not go through."""

    inversion = MethodChoice("adjugate", "rows")
    flexibility_from = MethodChoice(*3 * ("formula",), *3 * ("stiffness",))
    """Where a formula gives A, as for a string, some invert K all the same."""

    def __init__(
        self,
        model: Model,
        values: Values,
        settings: RunSettings = FULL_PRECISION,
        own: Mapping[str, Value] = NOTHING,
        givens: Givens = NOTHING,
    ) -> None:
        self.model = model
        self.values = values
        self.givens = givens
        """For the settings that are kept with them. Numbers come from `values`, which a mistake may change."""
        self.found_by: Mapping[str, Task] = NOTHING
        """Where a problem has several tasks: by the name of each part that an earlier one finds, its solution."""
        self.whole: Task | None = None
        """And the solution of that whole problem."""
        self.settings = settings
        self.arithmetic = settings.arithmetic
        self.student_answers = own
        """A student's earlier answers, to be used in place of the right ones."""
        self.used: list[str] = []
        """The names of those that the method has used."""
        if self.arithmetic.rounds and model.stiffness_is_inverse and self.inversion == "adjugate":
            by_adjugate = inverse_by_adjugate(model.flexibility or (), self.arithmetic)  # the model went by rows
            self.model = replace(model, stiffness=by_adjugate.inverse)

    @classmethod
    def worked(
        cls, system: System, model: Model, values: Values, settings: RunSettings, own: Mapping[str, Value]
    ) -> "Task":
        """One solution on this system."""
        return cls(model, values, settings, own, system.givens)

    @classmethod
    def with_step(cls, step: type) -> "type[Task]":
        """The task with a mistake's step in place of its own."""
        return step if issubclass(step, cls) else type(step.__name__, (step, cls), {})

    @classmethod
    def on_system(cls, mistake: Mistake, system: System) -> Mistake:
        """The mistake, with what it `affects` fitted to the parts that this system has."""
        return mistake

    @classmethod
    def worked_from(cls, part: Part) -> Sequence[str]:
        """The names of other tasks' parts that this one is a formula in."""
        return ()

    @classmethod
    def objection(cls, system: type[System]) -> str | None:
        """Why the task makes no sense on this system, where `layout` and `needs_support` do not say so."""
        return None

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        """All that can be asked of this system, in the order of the method."""
        return all_numbered(cls.part_types, system.size)

    @classmethod
    def with_further_parts(cls, system: System) -> list[Part]:
        """The `parts`, and those that many tasks share, which are asked only by name and need no template."""
        return cls.parts(system)

    @classmethod
    @cache
    def method_combinations(cls, covering: tuple[str, ...] | None = None) -> tuple[MethodChoices, ...]:
        """The combinations of options that are worked by hand. The first is the textbook's.

        With `covering`, only as many as it takes to pair the options of the choices named in every way.
        """
        if covering is not None:
            every = cls.method_combinations()
            seen = [tuple(each.options[name] for name in covering) for each in every]
            return every[: max(map(seen.index, seen)) + 1]
        choices = getmembers(cls, lambda member: isinstance(member, MethodChoice))
        return tuple(
            MethodChoices({name: choice.options[n % len(choice.options)] for name, choice in choices})
            for n in range(COMBINATIONS)
        )

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        return [part.name for part in cls.parts(system)]

    @classmethod
    def parts_with_working(cls, system: System) -> Sequence[str]:
        """The default parts where the working is marked too. The model goes in front of them."""
        return cls.default_parts(system)

    @classmethod
    def model_parts(cls, system: System) -> Sequence[str]:
        """The matrices that the method starts from, but for those that the sheet prints."""
        if system.matrices_are_given:
            return ()
        if system.size == 1:
            return ("K",)  # the mass is a given
        names = ("M", "C") if cls.damped and system.damped else ("M",)
        return names if cls.needs_support and system.nominal.stiffness_is_inverse else (*names, "K")

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: "Task") -> None:
        """Draw the task's own givens. `solution` has the system's model and none of these givens yet."""
        return

    @classmethod
    def elements(cls, system: System) -> list[PrintedGiven]:
        """The task's own givens, as printed."""
        return []

    @classmethod
    def derived_symbols(cls, system: System) -> Mapping[str, Monomial]:
        return {}

    @classmethod
    def figure(cls, system: System, loads: Loads) -> Figure | None:
        """The system's own, unless the task adds to it or labels the loads in another way."""
        return system.figure(loads)

    @classmethod
    def dynamic_loads(cls, loads: Loads) -> Loads:
        """The applied loads as the free-body diagrams and the equations of motion show them."""
        return loads

    @classmethod
    def template(cls, system: System, parts: Sequence[Part]) -> str:
        """Its name in templates/tasks/. A new form of a task has its own, since instructors keep older copies."""
        return cls.name

    def worked_by(self, part: Part) -> "tuple[Task, Part]":
        """The solution that works a part, and the part as it knows it. They differ only among several tasks."""
        return self, part

    def answer(self, part: Part) -> Value:
        """The result for any part, laid out as its `Kind` says. Raises SolverError if the method breaks down."""
        if part.of_model:
            return getattr(self.model, _MATRICES[part.stem])
        if part.kind is Kind.TABLE:
            return self.student_answer(part.name) or self.filled_table(part, lambda row, column, value: value)
        return self.result(part)

    @abstractmethod
    def result(self, part: Part) -> Value:
        """The `answer` to one of the task's own parts."""

    def fill_table(self, write: WriteCell) -> None:
        """Work the table cell by cell, going on each time from what `write` returns."""
        raise NotImplementedError

    def filled_table(self, part: Part, write: WriteCell) -> Matrix:
        """The table, with each value rounded and then passed through `write`. A cell that is not used holds 0."""
        rows, columns = part.shape(self.model.size)
        cells = [[self.arithmetic.number(0)] * columns for _ in range(rows)]

        def record(row: int, column: int, value: Number) -> Number:
            cells[row][column] = write(row, column, self.arithmetic.round(value))
            return cells[row][column]

        self.fill_table(record)
        return cells

    def magnitude(self, part: Part) -> float:
        """The problem's own scale for a part, against which an answer that is truly zero is judged."""
        return 0.0

    def eigenspace(self, part: Part) -> Matrix:
        """For a mode at a repeated root, the modes whose every combination is right. Otherwise empty."""
        return ()

    def rough_tolerance(self, part: Part) -> float:
        """How far off a coarser way to the result, such as reading a graph, may land and be `rounded`."""
        return 0.0

    def check(self) -> None:
        """Raise ProblemError or SolverError if the method does not apply to this model."""
        self.require_stiffness()
        if not self.spectrum.roots[0] and self.needs_support:
            raise ProblemError(
                "task",
                f"{self.name} needs the flexibility matrix, and a system that is free to move as a whole has none",
                "Tie a mass to the ground, or choose another task.",
            )

    def require_stiffness(self) -> None:
        if not self.spectrum.roots[-1]:
            raise ProblemError("given", "the system has no stiffness, so it cannot vibrate", "Give it a spring.")

    def unfairness(self, parts: Sequence[Part]) -> str | None:
        """Why this variant would be unfair to work by hand, if it would."""
        return None

    def motions(self) -> list[Motion]:
        """What the system goes through, where the task's givens say how large that is."""
        return []

    def student_answer(self, name: str) -> Value | None:
        """The student's own answer to an earlier part, to be used in place of the right one. None if there is none."""
        if name not in self.student_answers:
            return None
        self.used.append(name)
        return self.student_answers[name]

    def vector(self, given: str) -> Vector | None:
        """A given with one entry for each coordinate, if there is one."""
        if f"{given}_1" not in self.values:
            return None
        return tuple(self.values[f"{given}_{n}"] for n in range(1, self.model.size + 1))

    @cached_property
    def spectrum(self) -> Spectrum:
        if self.arithmetic.exact:
            from problem_bank.solver.exact import exact_modes

            return exact_modes(self.model.mass, self.model.stiffness)
        return self.model.spectrum

    def invert(self, matrix: Matrix) -> Matrix:
        if is_diagonal(matrix) and all(row[i] for i, row in enumerate(matrix)):
            return diagonal([self.arithmetic.round(1 / row[i]) for i, row in enumerate(matrix)])
        method = inverse_by_rows if self.inversion == "rows" else inverse_by_adjugate
        return method(matrix, self.arithmetic).inverse

    def stretch(self, springs: Vector, arithmetic: Arithmetic) -> Number:
        """The deflection under a unit load that passes through these springs, listed from the support."""
        return in_series(springs, arithmetic)

    def find_flexibility(self) -> Matrix:
        tree = as_tree(self.model.size, self.model.springs)
        can_invert = self.arithmetic.rounds and self.model.springs and not tree
        if self.model.flexibility is not None and not (can_invert and self.flexibility_from == "stiffness"):
            return self.model.flexibility
        if tree:
            return unit_load_flexibility(tree, self.arithmetic, self.stretch)
        return self.invert(self.model.stiffness)

    @cached_property
    def flexibility(self) -> Matrix:
        return self.student_answer("A") or self.find_flexibility()


@cache
def with_step(task: type[Task], step: type) -> type[Task]:
    return task.with_step(step)


def all_numbered(part_types: Sequence[Part], size: int) -> list[Part]:
    """The parts, with one of each numbered type for every mode, coordinate or cycle."""
    counts = {"mode": size, "coordinate": size, "cycle": CYCLES}
    return [each for part in part_types for each in (part.each(counts[part.numbering]) if part.numbering else (part,))]


def vector_givens(system: System, given: str, quantity: Quantity) -> list[PrintedGiven]:
    """The elements given_1, given_2, ... that `Task.vector` gathers."""
    if given not in system.givens:
        return []
    system.require_count(given, system.size)
    return [
        system.element(
            f"{given}_{n}",
            given,
            value,
            system.scale_of(quantity, n) if system.style != "numbers" else ONE,
            quantity.unit(system.units, system.rotations[n - 1]),
            (n,),
            own_symbol=False,
        )
        for n, value in enumerate(system.givens[given], 1)
    ]


def usual_force(system: System, coordinate: int) -> Range | None:
    """A range of loads that deflect the system visibly and yet keep its motion small."""
    if system.style != "numbers":
        return None
    deflection = _VISIBLE_ANGLE if system.rotations[coordinate - 1] else _VISIBLE_LENGTH[system.units]
    decade = 10.0 ** floor(log10(deflection * system.nominal.stiffness[coordinate - 1][coordinate - 1] / 2))
    return 1.1 * decade, 6 * decade


CLEARANCE = 0.08


def draw_frequency(draw: GivenSampler, name: str, solution: Task) -> None:
    """Among the natural frequencies, where the table or the response has something to show."""
    elastic = [omega for omega in solution.spectrum.frequencies if omega]
    centre = draw.random.between(0.7 * elastic[0], 1.1 * elastic[min(1, len(elastic) - 1)])
    draw.number(name, (float(f"{centre:.2g}"),) * 2)


def nearest_mode(omega: float, solution: Task) -> int | None:
    """The mode whose frequency is within the clearance of omega, if there is one."""
    frequencies = enumerate(solution.spectrum.frequencies, 1)
    return next((mode for mode, natural in frequencies if abs(omega - natural) < CLEARANCE * natural), None)
