"""One way through a variant's method, and the answers that it can lead to at full precision and by hand."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import inf

from grader.marking.hands import CALCULATOR, WAYS, hands_in_one_way, honest_hands, textbook_hands
from grader.marking.response import Response
from grader.marking.scatter import among, unlikeness
from grader.marking.target import Target, target_for
from problem_bank.mistake import RIGHT, Route
from problem_bank.part import Kind, Part, Value
from problem_bank.quantities import CYCLIC_FREQUENCY, FREQUENCY
from problem_bank.solver.errors import SolverError
from problem_bank.task import NOTHING, Habits, Task
from problem_bank.variant import Variant

MARGIN = 1.3
"""A few runs do not find the worst case, so the allowance is this many times their largest error."""
LOST = 0.3
"""A result this far off, as a share of the whole answer, is not rounding error."""
WIDE = 0.06
"""An allowance beyond this is not taken on trust: the answer must also bear the signs of rounding."""
_NARROW_MARGIN = 1.8
"""Short of that, little is lost by a wider margin."""
_WIDEST_ALONE = 0.12
"""One number by itself bears no signs of anything."""
_FUNDAMENTAL = 0.05
_HOPELESS = 12
"""An answer is given up when it is this many times farther off than the first runs by hand."""
_FIRST_RUNS = 4
_LIKELIEST_WAYS = 4

Responses = Mapping[str, Response]
"""By the name of the part."""

# Wrong inputs can take a method anywhere; then that way simply gives no answer.
_DEAD_ENDS = (SolverError, ArithmeticError)


class Working:
    """The method by one route, perhaps from a student's own earlier answers, kept to one `way` if that is given."""

    def __init__(
        self,
        variant: Variant,
        digits: int,
        route: Route = RIGHT,
        own: Responses = NOTHING,
        way: int | None = None,
        sharing: "Working | None" = None,
    ) -> None:
        self.variant = variant
        self.digits = digits
        self.route = route
        self.own = own
        self.way = way
        self._right = sharing
        # A slip only changes what is written down, so it reads from the right work.
        self._works: dict[tuple[int, Habits | None], Task | None] = sharing._works if sharing and route.slip else {}
        self._values: dict[tuple[str, int, Habits | None], Value | None] = {}
        self._targets: dict[tuple[str, int], Target | None] = {}

    def by(self, route: Route, way: int | None = None) -> "Working":
        return Working(self.variant, self.digits, route, way=way, sharing=self)

    def work(self, point: int = 0, hand: Habits | None = None) -> Task | None:
        if (point, hand) not in self._works:
            self._works[point, hand] = self._start(point, hand)
        return self._works[point, hand]

    def _start(self, point: int, hand: Habits | None) -> Task | None:
        if hand is None and not self.own and (self.route is RIGHT or self.route.slip):
            return self.variant.work(point=point) if point else self.variant.key
        habits = hand or Habits(CALCULATOR)
        if self.way is not None:
            habits = replace(habits, way=self.way)
        own = {name: response.values[point] for name, response in self.own.items()}
        try:
            return self.variant.work(habits, self.route, own, point)
        except _DEAD_ENDS:
            return None

    def value(self, part: Part, point: int = 0, hand: Habits | None = None) -> Value | None:
        key = part.name, point, hand
        if key not in self._values:
            work, slip = self.work(point, hand), self.route.slip
            try:
                self._values[key] = work and (slip(work, part) if slip else work.answer(part))
            except _DEAD_ENDS:
                self._values[key] = None
        return self._values[key]

    def target(self, part: Part, point: int = 0) -> Target | None:
        """None where this way gives no answer."""
        if (part.name, point) not in self._targets:
            value, target = self.value(part, point), None
            if value is not None:
                right = (self._right or self).work(point)
                try:
                    space = right.eigenspace(part) if right and self.route is RIGHT and not self.own else ()
                    # A mistake's number is measured against itself: to the problem's scale, any tiny one would be zero.
                    own_scale = self.route is not RIGHT and part.kind is Kind.NUMBER
                    target = target_for(part, value, 0.0 if own_scale or not right else right.magnitude(part), space)
                except _DEAD_ENDS:
                    pass
            self._targets[part.name, point] = target
        return self._targets[part.name, point]

    def distance(self, part: Part, response: Response) -> float:
        """How far the response is from this way's answer, as a share of the whole."""
        given = response.values[0]
        if part.kind is Kind.NUMBER and self._right:
            # Most mistakes are far off, and one subtraction shows it.
            value = self.value(part)
            if value is None or abs(given - value) > abs(value) * LOST:
                return inf
        target = self.target(part)
        return target.distance(target.gaps(given)) if target else inf

    def spreads(self, part: Part, hands: Sequence[Habits]) -> Iterator[list[float]]:
        """Each entry's largest error so far, after each run by hand. A run that got lost adds nothing."""
        target = self.target(part)
        if target is None or self.variant.style == "symbols":
            return
        spread = [0.0] * len(target.entries)
        for hand in hands:
            value = self.value(part, 0, hand)
            if value is not None and target.distance(gaps := target.gaps(value)) <= LOST:
                spread = list(map(max, spread, gaps))
            yield spread

    def spread(self, part: Part, hands: Sequence[Habits] = ()) -> list[float]:
        *_, last = [], *self.spreads(part, hands or honest_hands(self.digits))
        return last

    def ceiling(self, part: Part) -> float:
        """No allowance lets the fundamental frequency stray far."""
        if self.route is RIGHT and (part.quantity in (FREQUENCY, CYCLIC_FREQUENCY) or part.stem == "lambda"):
            roots = self.variant.key.spectrum.roots
            if not any(roots[: max(part.index - 1, 0)]):
                return _FUNDAMENTAL * (2 if part.stem == "lambda" else 1)
        return inf

    def allowance(self, part: Part, spread: Sequence[float], tolerance: float) -> list[float]:
        """The share by which each entry may be off."""
        ceiling = self.ceiling(part)
        return [
            max(tolerance, min(max(MARGIN * error, min(_NARROW_MARGIN * error, WIDE)), ceiling)) for error in spread
        ]

    def within(self, part: Part, response: Response, band: float | Sequence[float]) -> bool:
        for point in self.points(response):
            target = self.target(part, point)
            if target is None or not target.fits(response.values[point], band):
                return False
        return True

    def points(self, response: Response) -> range:
        """Where answers have the right symbols, their coefficients alone are left to compare."""
        scaled = response.scaled and not self.route.unscaled and all(own.scaled for own in self.own.values())
        return range(1 if scaled else len(response.values))

    def reaches(self, part: Part, response: Response, tolerance: float, earlier: Responses = NOTHING) -> bool:
        """Whether honest hand work by this way can end at the response, having passed the `earlier` answers."""
        target = self.target(part)
        if target is None:
            return False
        gaps = target.gaps(response.values[0])
        distance = target.distance(gaps)
        if distance > LOST * MARGIN or not self._allows(part, target, response, distance, tolerance):
            return False
        if max(gaps) <= max(WIDE, tolerance):
            return True
        inputs = [(self.variant.parts[name], earlier[name]) for name in self.inputs(part, earlier)]
        inputs = [(other, given) for other, given in inputs if len(other.shape(2)) < 2]
        if inputs or len(gaps) > 1 + (part.kind is Kind.SHAPE):
            return self._reproduced(part, response) or self._in_step([(part, response), *inputs])
        # A small difference of large terms, such as a residual near a root, is as good as those terms are.
        modest = max(gaps) <= _WIDEST_ALONE or (len(gaps) == 1 and distance <= WIDE / 2)
        return (modest and any(target.entries)) or self._reproduced(part, response)

    def _reproduced(self, part: Part, response: Response) -> bool:
        """Whether rounding half-up or cutting off, in some order of working, gives this very answer."""
        values = (self.value(part, 0, hand) for hand in textbook_hands(self.digits))
        band = 5 * 10.0**-self.digits
        return any(value is not None and target_for(part, value).fits(response.values[0], band) for value in values)

    def inputs(self, part: Part, earlier: Responses) -> list[str]:
        """Those of the `earlier` answers that the part is worked out from."""
        probe = Working(self.variant, self.digits, own=earlier, way=self.way)
        work = probe.work() if earlier else None
        if work is None:
            return []
        probe.value(part)
        return [name for name in earlier if name in work.used]

    def _in_step(self, answers: Sequence[tuple[Part, Response]]) -> bool:
        """Whether the errors of an answer and of its inputs go together as in some one order of working."""
        targets = [target for part, _ in answers if (target := self.target(part))]

        def errors(values: Sequence[Value]) -> list[complex]:
            paired = list(zip(targets, values, strict=True))
            lost = any(value is None or target.distance(target.gaps(value)) > 2 * LOST for target, value in paired)
            return [] if lost else [error for target, value in paired for error in target.errors(value)]

        given = errors([response.values[0] for _, response in answers])
        if not given:
            return False

        def runs(way: int, count: int | None = None) -> list[list[complex]]:
            hands = hands_in_one_way(self.digits, way)[:count]
            return list(filter(None, (errors([self.value(part, 0, hand) for part, _ in answers]) for hand in hands)))

        # The runs that set the allowance show which ways are worth more of them.
        ways = sorted(range(WAYS), key=lambda way: unlikeness(given, runs(way, 2))) if self.way is None else [self.way]
        inputs = len(given) - len(targets[0].entries)
        return any(among(given, runs(way), inputs) for way in ways[:_LIKELIEST_WAYS])

    def _allows(self, part: Part, target: Target, response: Response, distance: float, tolerance: float) -> bool:
        # A near miss of the right method is worth every run. A few runs can all happen to be exact.
        hopeful = self.route is RIGHT and not self.own and distance <= WIDE
        for runs, spread in enumerate(self.spreads(part, honest_hands(self.digits)), 1):
            if any(spread) and self.within(part, response, self.allowance(part, spread, tolerance)):
                return True
            seen = max(target.distance(spread), 10.0**-self.digits)
            if runs >= _FIRST_RUNS and not hopeful and distance > tolerance + _HOPELESS * seen:
                return False
        return False

    def accepts(self, part: Part, response: Response, tolerance: float) -> bool:
        return self.within(part, response, tolerance) or self.reaches(part, response, tolerance)
