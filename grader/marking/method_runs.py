"""Running a variant's method: at full precision or as by hand; rightly, with a mistake, or from a student's answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from math import floor, inf, log10
from typing import ClassVar

from grader.marking import thresholds
from grader.marking.compare import Target, target_for
from grader.marking.response import Response
from grader.marking.tables import WrongCell, wrong_cells
from problem_bank.method import COMBINATIONS, MethodChoices, RunSettings
from problem_bank.mistake import NO_MISTAKE, MistakeForm
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.arithmetic import Arithmetic, Decimals, Figures
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Pivot
from problem_bank.tasks.base import NOTHING, Task
from problem_bank.variant import Variant

_PIVOTS: tuple[Pivot, ...] = ("first", "largest", "last")


class _Calculator(Arithmetic):
    """No rounding, but a search stops at seven figures: ample for trying out a mistake."""

    patience: ClassVar[int] = 80

    @property
    def resolution(self) -> float:
        return 1e-7


CALCULATOR = _Calculator()
_ON_A_CALCULATOR = RunSettings(CALCULATOR)


@dataclass(frozen=True)
class _Stochastic(Figures):
    """Stochastic rounding, which stands for the orders of working that no run here follows."""

    salt: int = 0

    def whole(self, scaled: float) -> int:
        # A function of the value, so that every run is repeatable and equal entries stay equal.
        return floor(scaled + 1e-6 + (scaled * (7919.371 + 613.717 * self.salt)) % 0.999)


class _Places(Decimals):
    """Decimal places, as textbooks use for numbers near 1, and never fewer than two figures."""

    def places(self, magnitude: float) -> int:
        return max(self.digits, 1 - floor(log10(magnitude)))


@cache
def runs_with(task: type[Task], digits: int, choices: MethodChoices) -> tuple[RunSettings, ...]:
    """Enough runs with one combination of choices to show how its errors go together."""
    n = task.method_combinations().index(choices)
    dithered = [_Stochastic(digits, salt=n + turn * COMBINATIONS) for turn in range(7)]
    arithmetics = (Figures(digits, cut=True), *dithered[:2], Figures(digits), *dithered[2:])
    return tuple(RunSettings(each, _pivot(n, turn), choices) for turn, each in enumerate(arithmetics))


def _pivot(combination: int, turn: int) -> Pivot:
    """Shifted after three combinations, so that no option is always paired with one pivot."""
    return _PIVOTS[(combination + combination // 3 + turn) % 3]


@cache
def rounding_runs(task: type[Task], digits: int) -> tuple[RunSettings, ...]:
    """The runs that set the allowance: the first few of each combination, those with the largest errors first."""
    places = [(0, 0), (1, 0), (4, 1), (5, 1), (2, 0), (3, 0), (4, 0), (5, 0)]
    places += ((0, 1), (1, 1), (2, 1), (3, 1), (0, 2), (1, 2), (0, 3), (1, 3))
    return tuple(runs_with(task, digits, task.method_combinations()[n])[turn] for n, turn in places)


@cache
def coarse_runs(task: type[Task], digits: int, decimals: bool) -> tuple[RunSettings, ...]:
    """Runs to one figure fewer than asked, or to that many decimal places."""

    def each_combination(arithmetic: Arithmetic, turn: int = 0) -> list[RunSettings]:
        return [
            RunSettings(arithmetic, _pivot(n, turn), choices) for n, choices in enumerate(task.method_combinations())
        ]

    if decimals:
        return (*each_combination(_Places(digits - 1)), *each_combination(_Places(digits - 1, cut=True), 1)[:3])
    return tuple(each_combination(Figures(digits - 1)))


@lru_cache(maxsize=4096)
def _with_choices(settings: RunSettings, choices: MethodChoices) -> RunSettings:
    return replace(settings, choices=choices)


Responses = Mapping[str, Response]
"""By the name of the part."""

BREAKDOWNS = (SolverError, ArithmeticError)
"""Wrong inputs can take a method anywhere; such a run gives no answer."""


class MethodRuns:
    """A variant's method, run on demand at full precision or by hand, with its results cached.

    It is the right method unless a mistake's `form` or some earlier `student_answers` are given. With `choices`,
    every run keeps to that one combination of method choices.
    """

    def __init__(
        self,
        variant: Variant,
        digits: int,
        form: MistakeForm = NO_MISTAKE,
        student_answers: Responses = NOTHING,
        choices: MethodChoices | None = None,
        sharing: "MethodRuns | None" = None,
    ) -> None:
        self.variant = variant
        self.task = variant.family.task
        self.digits = digits
        self.form = form
        self.student_answers = student_answers
        self.choices = choices
        self._right = sharing
        # A slip only changes what is written down, so it reads from the right work.
        self._solutions: dict[tuple[int, RunSettings | None], Task | None] = (
            sharing._solutions if sharing and form.is_slip else {}
        )
        self._values: dict[tuple[str, int, RunSettings | None], Value | None] = {}
        self._targets: dict[tuple[str, int], Target | None] = {}

    @property
    def is_key(self) -> bool:
        """Whether it is the right method on the right inputs."""
        return self.form is NO_MISTAKE and not self.student_answers

    def by(self, form: MistakeForm, choices: MethodChoices | None = None) -> "MethodRuns":
        return MethodRuns(self.variant, self.digits, form, choices=choices, sharing=self)

    def solution(self, point: int = 0, run: RunSettings | None = None) -> Task | None:
        key = point, run
        if key not in self._solutions:
            self._solutions[key] = self._start(point, run)
        return self._solutions[key]

    def _start(self, point: int, run: RunSettings | None) -> Task | None:
        if run is None and not self.student_answers and (self.form is NO_MISTAKE or self.form.is_slip):
            return self.variant.solve(point=point) if point else self.variant.key
        settings = run or _ON_A_CALCULATOR
        if self.choices is not None:
            settings = _with_choices(settings, self.choices)
        student_answers = {name: response.values[point] for name, response in self.student_answers.items()}
        try:
            return self.variant.solve(settings, self.form, student_answers, point)
        except BREAKDOWNS:
            return None

    def value(self, part: Part, point: int = 0, run: RunSettings | None = None) -> Value | None:
        key = part.name, point, run
        if key not in self._values:
            solution, slip = self.solution(point, run), self.form.slip
            try:
                self._values[key] = solution and (slip(*solution.worked_by(part)) if slip else solution.answer(part))
            except BREAKDOWNS:
                self._values[key] = None
        return self._values[key]

    def target(self, part: Part, point: int = 0) -> Target | None:
        """The result at full precision, to compare answers with. None if the method breaks down."""
        if (part.name, point) not in self._targets:
            self._targets[part.name, point] = self._new_target(part, point)
        return self._targets[part.name, point]

    def _new_target(self, part: Part, point: int) -> Target | None:
        value = self.value(part, point)
        if value is None:
            return None
        right = (self._right or self).solution(point)
        # A mistake's number is measured against itself: to the problem's scale, any tiny one would be zero.
        own_scale = self.form is not NO_MISTAKE and part.kind is Kind.NUMBER
        try:
            space = right.eigenspace(part) if right and self.is_key else ()
            return target_for(part, value, right.magnitude(part) if right and not own_scale else 0.0, space)
        except BREAKDOWNS:
            return None

    def distance(self, part: Part, response: Response) -> float:
        """How far the response is from the result, as a share of the whole answer."""
        given = response.values[0]
        if part.kind is Kind.NUMBER and self._right:
            # Most mistakes are far off, and one subtraction shows it.
            value = self.value(part)
            if value is None or abs(given - value) > abs(value) * thresholds.MAX_ROUNDING_ERROR:
                return inf
        target = self.target(part)
        return target.error(given) if target else inf

    def within(self, part: Part, response: Response, rtol: float | Sequence[float]) -> bool:
        """Whether every entry is within its share of the result. A table's cells may follow from one another."""
        if part.kind is Kind.TABLE and isinstance(rtol, float) and not self.form.slip and (table := self.target(part)):
            return table.fits(response.values[0], rtol) or not self.wrong_cells(part, response, self.digits, rtol)
        for point in self.points(response):
            target = self.target(part, point)
            if target is None or not target.fits(response.values[point], rtol):
                return False
        return True

    def wrong_cells(self, part: Part, response: Response, figures: int, tolerance: float) -> list[WrongCell]:
        """For a table that this method can work out."""
        solution = self.solution(0, _ON_A_CALCULATOR)
        assert solution is not None
        return wrong_cells(solution, part, response.values[0], figures, tolerance)

    def points(self, response: Response) -> range:
        """The points at which to compare. One is enough if every answer involved has the right symbols."""
        if len(response.values) == 1:
            return range(1)
        scaled = all(each.scaled for each in (response, *self.student_answers.values()))
        return range(1 if scaled and not self.form.unscaled else len(response.values))

    def inputs(self, part: Part, earlier: Responses) -> list[str]:
        """Those of the `earlier` answers that the part is worked out from."""
        probe = self.going_on_from(earlier, self.choices)
        solution = probe.solution() if earlier else None
        if solution is None:
            return []
        value = probe.value(part)

        def changes_it(name: str) -> bool:
            """M, C and K go into the model whether or not the part depends on them."""
            without = self.going_on_from({other: earlier[other] for other in earlier if other != name}, self.choices)
            target = without.target(part)
            return value is None or target is None or not target.fits(value, 1e-6)

        parts = self.variant.parts
        return [name for name in earlier if name in solution.used or (parts[name].of_model and changes_it(name))]

    def going_on_from(self, earlier: Responses, choices: MethodChoices | None = None) -> "MethodRuns":
        """The right method, from the student's own `earlier` answers."""
        return MethodRuns(self.variant, self.digits, student_answers=earlier, choices=choices)
