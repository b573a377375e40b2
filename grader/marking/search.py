"""Searching for the one change that makes a student's answers follow, where no known mistake does.

A change is accepted only if chance would seldom give as good a fit. A fitted number explains any one answer, so it
must also reproduce several.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import asinh, exp, inf, log, prod, radians

from grader.marking import thresholds
from grader.marking.changes import Change, Variable, discrete_changes, variables
from grader.marking.compare import Target
from grader.marking.diagnosis import Diagnosis, cell_errors, changes, contradicts, distance_from
from grader.marking.follow_through import is_trivial
from grader.marking.method_runs import MethodRuns
from grader.marking.precision import half_unit, has_one_figure, last_place, typed_entries
from grader.marking.response import Response, dimensions_of
from grader.marking.rounding_error import explained_by_rounding
from grader.marking.tables import WrongCell
from problem_bank.part import Kind, Part
from problem_bank.solver.caching import cached_property
from problem_bank.solver.matrices import Vector

_FIRST_STEP, _LARGEST_STEP, _SETTLED, _ITERATIONS = 0.1, 1.6, 1e-4, 9
"""Of the secant method, in the logarithm of the fitted number."""
_LINEAR_BELOW = 0.3
"""The share of an entry below which its residual is linear, so that a fit may pass through zero."""


@dataclass(frozen=True)
class _Explanation:
    change: Change
    parts: tuple[Part, ...]
    numbers: int
    contradicted: bool
    doubts: tuple[str, ...] = ()
    """Other sorts of change that fit as well, as a slip in one entry of M does a misread mass."""

    @property
    def rank(self) -> tuple[bool, int]:
        return not self.contradicted, len(self.parts)


@dataclass(frozen=True)
class Search:
    """The search in one student's answers to one problem."""

    right: MethodRuns
    answers: Mapping[Part, Response]
    accepted: Collection[Part]
    follows: Collection[Part]
    """The answers that follow through."""
    tolerance: float
    _contradictions: dict[tuple[MethodRuns, Part], bool] = field(default_factory=dict, init=False)
    _key_errors: dict[Part, tuple[Vector, list[float], float]] = field(default_factory=dict, init=False)

    @cached_property
    def wrong(self) -> list[Part]:
        """The answers to explain."""
        errors = (part for part in self.answers if part not in self.accepted and part not in self.follows)
        return [part for part in errors if not is_trivial(self.right, part, self.answers[part])]

    @cached_property
    def _cells(self) -> dict[Part, list[WrongCell]]:
        """Those cells of a table that do not follow by the right method. They are its only evidence."""
        right, tables = self.right, (part for part in self.answers if part.kind is Kind.TABLE)
        return {part: right.wrong_cells(part, self.answers[part], right.digits, self.tolerance) for part in tables}

    @property
    def _visible(self) -> float:
        return thresholds.VISIBLE_CHANGE * self.tolerance

    def run(self, fit: bool) -> dict[Part, Diagnosis]:
        """The answers that the best change explains. A discrete change is simpler than one with a number to `fit`."""
        if not self.wrong:
            return {}
        variant = self.right.variant
        found = list(variables(variant, self.wrong))
        best = self._best(list(discrete_changes(variant, found, self.answers)), fitted=False)
        enough = len(self._numbers([*self.wrong, *self.follows])) >= thresholds.NUMBERS_FOR_A_FIT
        if fit and enough and not self._is_complete(best):
            # One wrong frequency can be put down to any given at all.
            any_given = len(self._numbers(self.wrong)) > 1 or self.wrong[0].dimensions == 2
            fits = filter(None, (self._fit(variable) for variable in found if any_given or not variable.is_given))
            other = self._best([change for _, change in sorted(fits, key=lambda pair: pair[0])], fitted=True)
            best = other if best is None or (other and other.rank > best.rank) else best
        if best is None:
            return {}
        mistake, form, _ = best.change
        return {
            part: Diagnosis(
                mistake.id,
                form,
                self.answers[part],
                best.doubts,
                change=best.change.words(),
                numbers=best.numbers,
                contradicted=best.contradicted,
            )
            for part in best.parts
        }

    def _best(self, candidates: Sequence[Change], fitted: bool) -> _Explanation | None:
        """Of those that come nearest. Where several fit about as well, the first is the simplest."""
        methods = [self.right.by(change.form) for change in candidates]
        costs = list(map(self._cost, methods))
        limit = thresholds.AS_GOOD_A_FIT * min(costs, default=0.0) + self._visible
        order = sorted(range(len(costs)), key=lambda n: max(costs[n], limit))[: thresholds.CHANGES_TRIED]
        best: _Explanation | None = None
        for n in order:
            if costs[n] < inf and not self._is_complete(best):
                best = self._weigh(candidates[n], methods[n], methods, fitted, best) or best
        if best is None or not fitted:
            return best
        alike = (change.mistake for change, cost in zip(candidates, costs, strict=True) if cost <= limit)
        return replace(best, doubts=tuple(dict.fromkeys(each.id for each in alike if each is not best.change.mistake)))

    def _is_complete(self, found: _Explanation | None) -> bool:
        return found is not None and found.rank == (True, len(self.wrong))

    def _cost(self, method: MethodRuns) -> float:
        """The sum of the distances of the wrong answers, each of them capped. Infinite if none comes near."""
        distances = [self._distance(method, part) for part in self.wrong]
        cap = thresholds.MAX_CHANGE_MISS
        return sum(min(distance, cap) for distance in distances) if min(distances) < cap else inf

    def _distance(self, method: MethodRuns, part: Part) -> float:
        """Infinite where the change leaves the part as it is."""
        distance = distance_from(method, part, self.answers[part], self._cells.get(part, ()))
        if distance < inf and changes(method, self.right, part, self.answers[part], self._visible):
            return distance
        return inf

    def _weigh(
        self, change: Change, method: MethodRuns, rivals: Sequence[MethodRuns], fitted: bool, best: _Explanation | None
    ) -> _Explanation | None:
        """None unless it is convincing, and ranks above the `best` so far. Work by hand is slow, so it comes last."""
        beaten = best.rank if best else (False, 0)
        changed = [p for p in self.wrong if changes(method, self.right, p, self.answers[p], self.tolerance)]
        if (True, len(changed)) <= beaten or self._least_chance(method, changed, fitted) >= thresholds.MAX_CHANCE:
            return None
        parts = [part for part in changed if self._gives(method, part)]
        chances = self._numbers(self._evidence(parts), method).values()
        chance = self._chance(chances, parts, fitted)
        if not parts or (True, len(parts)) <= beaten or chance >= thresholds.MAX_CHANCE:
            return None
        contradicted = any(self._contradicted(method, part) for part in self.accepted)
        if contradicted and len(chances) == 1 and not dimensions_of(parts[0], self.answers[parts[0]]):
            return None
        found = _Explanation(change, tuple(parts), len(chances), contradicted)
        return found if found.rank > beaten and self._outweighs(method, rivals, parts[0], chance) else None

    def _evidence(self, parts: Sequence[Part]) -> list[Part]:
        """Answers that follow through would do so from any value. They count only where nothing else is wrong."""
        return [*parts, *(self.follows if len(parts) == len(self.wrong) else ())]

    def _chance(self, chances: Collection[float], parts: Sequence[Part], fitted: bool) -> float:
        """A fit uses up one number, and each wrong answer that the change leaves gave chance another try."""
        if fitted and len(chances) < thresholds.NUMBERS_FOR_A_FIT:
            return inf
        return float(prod(sorted(chances)[fitted:]) * thresholds.MISSED_ANSWER_FACTOR ** (len(self.wrong) - len(parts)))

    def _least_chance(self, method: MethodRuns, changed: Sequence[Part], fitted: bool) -> float:
        """A lower bound, whichever of the `changed` answers it turns out to give."""
        least: dict[object, float] = {}
        for part in self._evidence(changed):
            for number, chance in self._numbers([part], method).items():
                least[number] = min(chance, least.get(number, 1.0))
        return self._chance(least.values(), changed, fitted)

    def _outweighs(self, method: MethodRuns, rivals: Sequence[MethodRuns], part: Part, chance: float) -> bool:
        """Whether the chance stays small, with one try for each change that touches the part.

        A rival counts unless a correct answer rules it out and not this change, so no such answer raises the chance.
        """
        near = [rival for rival in rivals if self._distance(rival, part) < inf]
        most, tries = len(near), 0
        for rival in near:
            if most * chance < thresholds.MAX_CHANCE or tries * chance >= thresholds.MAX_CHANCE:
                break
            if any(not self._contradicted(method, each) and self._contradicted(rival, each) for each in self.accepted):
                most -= 1
            else:
                tries += 1
        return most * chance < thresholds.MAX_CHANCE

    def _gives(self, method: MethodRuns, part: Part) -> bool:
        response, tolerance = self.answers[part], self.tolerance
        return method.within(part, response, tolerance) or explained_by_rounding(method, part, response, tolerance)

    def _contradicted(self, method: MethodRuns, part: Part) -> bool:
        if (method, part) not in self._contradictions:
            self._contradictions[method, part] = contradicts(
                method, self.right, part, self.answers[part], self.tolerance
            )
        return self._contradictions[method, part]

    def _numbers(self, parts: Iterable[Part], method: MethodRuns | None = None) -> dict[object, float]:
        """The different wrong numbers in these answers, each with its chance of lying so near to `method`'s."""
        chances: dict[object, float] = {}
        for part in parts:
            entries, errors, precision = self._against_key(part)
            fitted = method and part not in self.follows
            misses = self._errors(method, part)[1] if method and fitted else [self.tolerance] * len(errors)
            for entry, error, miss in zip(entries, errors, misses, strict=False):
                if error > self.tolerance:
                    # Lambda, omega and f of one mode are one number, and so are the halves of a symmetric matrix.
                    number = part.index if part.is_root else f"{abs(entry):.3e}"
                    chances.setdefault(number, min(1.0, max(miss, precision) / min(error, thresholds.NEIGHBOURHOOD)))
        return chances

    def _against_key(self, part: Part) -> tuple[Vector, list[float], float]:
        if part not in self._key_errors:
            self._key_errors[part] = *self._errors(self.right, part), self._precision(part)
        return self._key_errors[part]

    def _errors(self, method: MethodRuns, part: Part) -> tuple[Vector, list[float]]:
        """The numbers in an answer, and the relative error of each."""
        response, value = self.answers[part], self.answers[part].values[0]
        if (cells := self._cells.get(part)) is not None:
            return [value[i][j] for i, j, _ in cells], list(map(abs, cell_errors(method, part, response, cells)))
        target = method.target(part)
        return (target.aligned(value), target.relative_errors(value)) if target else ((), [])

    def _precision(self, part: Part) -> float:
        """No fit counts as closer than the figures typed. A measured number may have lost its final zeros."""
        typed = [entry for entry in typed_entries(part, self.answers[part]) if entry]
        shares = list(map(half_unit, typed))
        if self.right.variant.style == "numbers" and len(typed) == 1 and not has_one_figure(size := abs(typed[0])):
            shares.append(last_place(size, self.right.digits) / 2 / size)
        return min(shares, default=0.0)

    def _fit(self, variable: Variable) -> tuple[float, Change] | None:
        """The value at which most of the wrong numbers fit, by the secant method on their absolute deviations."""

        def residuals(logarithm: float) -> list[float]:
            method = self.right.by(variable.at(variable.value * exp(logarithm)).form)
            return self._residuals(method)

        before, now, logarithm, step = self._start, residuals(_FIRST_STEP), _FIRST_STEP, _FIRST_STEP
        for _ in range(_ITERATIONS):
            if len(now) != len(before):
                return None
            slopes = [(new - old) / step for new, old in zip(now, before, strict=True)]
            step = _weighted_median(
                [(-r / slope, abs(slope)) for r, slope in zip(now, slopes, strict=True) if abs(slope) > 1e-5]
            )
            step = max(-_LARGEST_STEP, min(step, _LARGEST_STEP))
            logarithm += step
            if abs(step) < _SETTLED:
                return self._shortest(variable, variable.value * exp(logarithm)) if any(slopes) else None
            before, now = now, residuals(logarithm)
        return None

    def _shortest(self, variable: Variable, value: float) -> tuple[float, Change]:
        """The fewest figures that fit about as well, and the change. A value that was copied wrongly has few."""
        exact = variable.at(value)
        cost = self._cost(self.right.by(exact.form)) if variable.is_given else inf
        for figures in (2, 3, 4) if cost < inf else ():
            short = variable.at(float(f"{value:.{figures}g}"))
            if self._cost(self.right.by(short.form)) <= thresholds.AS_GOOD_A_FIT * cost + self._visible:
                return figures, short
        return inf, exact

    @cached_property
    def _start(self) -> list[float]:
        return self._residuals(self.right)

    def _residuals(self, method: MethodRuns) -> list[float]:
        """Of every wrong answer's entries. Empty if the method breaks down."""
        targets = [method.target(part) for part in self.wrong]
        if None in targets:
            return []
        residuals = []
        for target in filter(None, targets):
            part, response = target.part, self.answers[target.part]
            if part in self._cells:
                errors = cell_errors(method, part, response, self._cells[part])
                residuals += [log(abs(1 + error)) if -1 != error < inf else 0.0 for error in errors]
            else:
                residuals += _residuals(target, response)
        return residuals


def _residuals(target: Target, response: Response) -> list[float]:
    """On a scale that is logarithmic for large entries, so that a power law is fitted in one step."""
    given, entries = list(target.aligned(response.values[0])), target.entries
    if len(given) != len(entries):
        return []
    if target.part.kind is Kind.PHASE:
        return [radians(given[0] - entries[0])]
    largest = max(map(abs, given))
    if target.part.kind is Kind.SHAPE:
        # Scaled on the student's largest entry, since the target's own changes as the fit goes on.
        pivot = list(map(abs, given)).index(largest)
        given, entries = ([x / (vector[pivot] or 1) for x in vector] for vector in (given, entries))
        scales = [_LINEAR_BELOW] * len(given)
    else:
        scales = [_LINEAR_BELOW * (abs(x) or largest or 1) for x in given]
    paired = list(zip(given, entries, scales, strict=True))
    real = [asinh(x.real / scale) - asinh(y.real / scale) for x, y, scale in paired]
    if not (target.part.imaginary or target.part.kind is Kind.MOTION):
        return real
    return real + [asinh(x.imag / scale) - asinh(y.imag / scale) for x, y, scale in paired]


def _weighted_median(weighted: Sequence[tuple[float, float]]) -> float:
    """Zero if there are no values."""
    half = sum(weight for _, weight in weighted) / 2
    for value, weight in sorted(weighted):
        half -= weight
        if half <= 0:
            return value
    return 0.0
