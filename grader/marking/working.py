"""Running a variant's method: rightly, with a mistake, or from a student's own answers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import inf

from grader.marking import thresholds
from grader.marking.hands import CALCULATOR
from grader.marking.response import Response
from grader.marking.target import Target, target_for
from problem_bank.method import Habits, MethodChoices
from problem_bank.mistake import RIGHT, Route
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.errors import SolverError
from problem_bank.task import NOTHING, Task
from problem_bank.variant import Variant

Responses = Mapping[str, Response]
"""By the name of the part."""

DEAD_ENDS = (SolverError, ArithmeticError)
"""Wrong inputs can take a method anywhere; such a run gives no answer."""


class Working:
    """A variant's method, run on demand at full precision or by hand, with its results cached.

    It is the right method unless a mistake's `route` or some of the student's `own` earlier answers are given.
    With `choices`, every run keeps to that one combination of method choices.
    """

    def __init__(
        self,
        variant: Variant,
        digits: int,
        route: Route = RIGHT,
        own: Responses = NOTHING,
        choices: MethodChoices | None = None,
        sharing: "Working | None" = None,
    ) -> None:
        self.variant = variant
        self.task = variant.family.task
        self.digits = digits
        self.route = route
        self.own = own
        self.choices = choices
        self._right = sharing
        # A slip only changes what is written down, so it reads from the right work.
        self._works: dict[tuple[int, Habits | None], Task | None] = sharing._works if sharing and route.slip else {}
        self._values: dict[tuple[str, int, Habits | None], Value | None] = {}
        self._targets: dict[tuple[str, int], Target | None] = {}

    @property
    def is_key(self) -> bool:
        """Whether it is the right method on the right inputs."""
        return self.route is RIGHT and not self.own

    def by(self, route: Route, choices: MethodChoices | None = None) -> "Working":
        return Working(self.variant, self.digits, route, choices=choices, sharing=self)

    def work(self, point: int = 0, hand: Habits | None = None) -> Task | None:
        if (point, hand) not in self._works:
            self._works[point, hand] = self._start(point, hand)
        return self._works[point, hand]

    def _start(self, point: int, hand: Habits | None) -> Task | None:
        if hand is None and not self.own and (self.route is RIGHT or self.route.slip):
            return self.variant.work(point=point) if point else self.variant.key
        habits = hand or Habits(CALCULATOR)
        if self.choices is not None:
            habits = replace(habits, choices=self.choices)
        own = {name: response.values[point] for name, response in self.own.items()}
        try:
            return self.variant.work(habits, self.route, own, point)
        except DEAD_ENDS:
            return None

    def value(self, part: Part, point: int = 0, hand: Habits | None = None) -> Value | None:
        key = part.name, point, hand
        if key not in self._values:
            work, slip = self.work(point, hand), self.route.slip
            try:
                self._values[key] = work and (slip(work, part) if slip else work.answer(part))
            except DEAD_ENDS:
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
        right = (self._right or self).work(point)
        # A mistake's number is measured against itself: to the problem's scale, any tiny one would be zero.
        own_scale = self.route is not RIGHT and part.kind is Kind.NUMBER
        try:
            space = right.eigenspace(part) if right and self.is_key else ()
            return target_for(part, value, right.magnitude(part) if right and not own_scale else 0.0, space)
        except DEAD_ENDS:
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
        return target.distance(target.gaps(given)) if target else inf

    def within(self, part: Part, response: Response, band: float | Sequence[float]) -> bool:
        for point in self.points(response):
            target = self.target(part, point)
            if target is None or not target.fits(response.values[point], band):
                return False
        return True

    def points(self, response: Response) -> range:
        """The points at which to compare. One is enough if every answer involved has the right symbols."""
        scaled = response.scaled and not self.route.unscaled and all(own.scaled for own in self.own.values())
        return range(1 if scaled else len(response.values))

    def inputs(self, part: Part, earlier: Responses) -> list[str]:
        """Those of the `earlier` answers that the part is worked out from."""
        probe = Working(self.variant, self.digits, own=earlier, choices=self.choices)
        work = probe.work() if earlier else None
        if work is None:
            return []
        probe.value(part)
        return [name for name in earlier if name in work.used]
