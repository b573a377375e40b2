"""Naming the mistake: run each known one on this student's givens, and see which gives what they wrote."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from math import inf, log
from typing import NamedTuple, get_args

from grader.marking import thresholds
from grader.marking.follow_through import is_trivial
from grader.marking.method_runs import MethodRuns
from grader.marking.precision import figures_of, half_unit, typed_entries
from grader.marking.response import Response, dimensions_of
from grader.marking.rounding_error import explained_by_rounding
from grader.marking.tables import WrongCell, worked_cells
from problem_bank.mistake import ErrorKind, Mistake, MistakeForm
from problem_bank.part import Kind, Part


@dataclass(frozen=True)
class Diagnosis:
    """An error that gives the student's answer to one part."""

    mistake: str
    form: MistakeForm | None
    """None where nothing in the working was replaced, as for a wrong unit."""
    response: Response
    doubts: tuple[str, ...] = ()
    """Other mistakes that explain the student's answers as well."""
    kind: ErrorKind = "slip"
    change: str = ""
    """For an error that was searched for, words that complete "as if": "k1 were 9400 N/m"."""
    numbers: int = thresholds.NUMBERS_FOR_A_FIT
    """How many different numbers in the student's answers it gives. Where there is one, the message hedges."""
    contradicted: bool = False
    """Whether a correct answer speaks against it. It is then not named, but the answers still count as one error."""
    after: "Diagnosis | None" = None
    """The first of a pair of errors, where it takes both to give this answer."""


@dataclass
class _Candidate:
    mistake: Mistake
    method: MethodRuns
    fits: dict[Part, Response] = field(default_factory=dict)
    explained: int = 0
    unexplained: int = 0
    """Answers that it should have changed, and does not give."""
    contradicted: bool = False


class _Miss(NamedTuple):
    distance: float
    candidate: _Candidate
    part: Part
    response: Response
    rtol: float


def diagnose(
    right: MethodRuns,
    wrong: Mapping[Part, Sequence[Response]],
    accepted: Mapping[Part, Response],
    tolerance: float,
    forms: Sequence[tuple[Mistake, MistakeForm]] = (),
) -> dict[Part, Diagnosis]:
    """For those of the `wrong` answers that a known mistake, or else one of the `forms` given, explains."""
    _, *other_choices = right.task.method_combinations(right.task.wrong_model_choices)
    candidates = [
        _Candidate(mistake, right.by(form, choices))
        for mistake, form in forms or right.variant.forms
        if any(map(mistake.affects, wrong))
        for choices in (None, *(() if form.is_slip else other_choices))
    ]
    _try_by_hand(_near_misses(candidates, right, wrong, tolerance), candidates)
    fitting = [candidate for candidate in candidates if candidate.fits]
    for candidate in fitting:
        _weigh(candidate, fitting, right, wrong, accepted, tolerance)
    found = {}
    for part in wrong:
        if named := [each for each in fitting if part in each.fits and _convincing(each, right, part, candidates)]:
            best, *others = equals = _best(named, part)
            doubts = dict.fromkeys(other.mistake.id for other in others if other.mistake.id != best.mistake.id)
            found[part] = Diagnosis(
                best.mistake.id,
                best.method.form,
                best.fits[part],
                tuple(doubts),
                # Where the cause is in doubt, the student is charged for the least of them.
                kind=min((each.mistake.kind_of(each.method.form) for each in equals), key=get_args(ErrorKind).index),
                numbers=_numbers(best, part),
                contradicted=best.contradicted,
            )
    return found


def contradicts(method: MethodRuns, right: MethodRuns, part: Part, response: Response, tolerance: float) -> bool:
    """Whether a correct answer could not have come from this mistaken method."""
    obvious = thresholds.OBVIOUS_CHANGE * tolerance
    if not changes(method, right, part, None, obvious) or method.within(part, response, obvious):
        return False
    return not explained_by_rounding(method, part, response, tolerance)


def _best(named: Sequence[_Candidate], part: Part) -> list[_Candidate]:
    """Those that explain most, in order of preference. An answer of many figures may fit one of them far better."""
    top = max(map(_score, named))
    equals = [candidate for candidate in named if _score(candidate) == top]
    typed = typed_entries(part, equals[0].fits[part])
    if len(equals) == 1 or (len(typed) <= 2 and max(map(figures_of, typed)) <= 3):
        return equals
    distances = [candidate.method.distance(part, candidate.fits[part]) for candidate in equals]
    return [
        s
        for s, distance in zip(equals, distances, strict=True)
        if distance <= thresholds.WORSE_FIT_FACTOR * min(distances) + 1e-6
    ]


def _score(candidate: _Candidate) -> tuple[bool, int, int]:
    return not candidate.contradicted, candidate.explained - candidate.unexplained, candidate.explained


def _near_misses(
    candidates: Sequence[_Candidate], right: MethodRuns, wrong: Mapping[Part, Sequence[Response]], tolerance: float
) -> list[_Miss]:
    """Record the answers that each mistake gives outright. Returns those that it comes near, the nearest first."""
    misses = []
    for part, responses in wrong.items():
        touching = [candidate for candidate in candidates if candidate.mistake.affects(part)]
        for response in responses:
            typed = typed_entries(part, response)
            rtol = max(tolerance, half_unit(typed[0]) if len(typed) == 1 and abs(typed[0]) != 1 else 0.0)
            nearest = right.distance(part, response) * thresholds.NEAR_MISS_RATIO
            cells = right.wrong_cells(part, response, right.digits, tolerance) if part.kind is Kind.TABLE else []
            for candidate in touching:
                method = candidate.method
                distance = distance_from(method, part, response, cells)
                if distance > thresholds.MAX_ROUNDING_ERROR or part in candidate.fits:
                    continue
                if not changes(method, right, part, response, thresholds.VISIBLE_CHANGE * tolerance):
                    continue
                if method.within(part, response, rtol):
                    candidate.fits[part] = response
                elif distance < nearest:
                    misses.append(_Miss(distance, candidate, part, response, rtol))
    return sorted(misses, key=lambda miss: miss.distance)


def _try_by_hand(misses: Sequence[_Miss], candidates: Sequence[_Candidate]) -> None:
    """Rounding must not hide a mistake. To work every near miss by hand is slow, and gives chance too many tries.

    So it is done for the nearest few, and for any mistake that already explains another part.
    """
    # Any small number fits a result of zero, so that leaves room for a better cause.
    explained = {part for each in candidates for part in each.fits if each.method.value(part) != 0}
    tries: Counter[Part] = Counter()
    for distance, candidate, part, response, rtol in misses:
        if part in candidate.fits:
            continue
        if candidate.fits:
            if candidate.method.within(part, response, thresholds.CONFIRMED_FACTOR * rtol):
                candidate.fits[part] = response
                continue
        else:
            lone_number = dimensions_of(part, response) == 0 and part.kind is not Kind.MOTION
            if (
                part in explained
                or tries[part] >= thresholds.NEAR_MISSES_TRIED
                or (lone_number and distance > thresholds.MAX_NEAR_MISS)
            ):
                continue
            tries[part] += 1
        if explained_by_rounding(candidate.method, part, response, rtol):
            candidate.fits[part] = response


def cell_errors(method: MethodRuns, part: Part, response: Response, cells: Sequence[WrongCell]) -> list[float]:
    """The signed relative error of these cells of a table, if this method is worked from the cells before each."""
    solution, typed = method.solution(), response.values[0]
    worked = worked_cells(solution, part, typed) if solution else {}
    return [typed[i][j] / worked[i, j] - 1 if worked.get((i, j)) else inf for i, j, _ in cells]


def distance_from(method: MethodRuns, part: Part, response: Response, cells: Sequence[WrongCell]) -> float:
    """A table is measured by its wrong `cells` alone, since the others follow from them at the student's own scale."""
    if cells and not method.form.slip:
        return max(map(abs, cell_errors(method, part, response, cells)))
    return method.distance(part, response)


def changes(method: MethodRuns, right: MethodRuns, part: Part, response: Response | None, rtol: float) -> bool:
    """Whether the mistake changes this part by more than `rtol`."""
    for point in method.points(response) if response else range(1):
        key, value = right.target(part, point), method.value(part, point)
        if key and value is not None and not key.fits(value, rtol):
            return True
    return False


def _evidence(fits: Mapping[Part, Response], right: MethodRuns) -> int:
    """How many separate results these are: w and f of one mode are one, and so are equal answers.

    Zeros and columns of ones, with nothing else, are a guess far more often than the result of a mistake.
    """
    if all(
        dimensions_of(part, response) < 2 and is_trivial(right, part, response, any_signs=True)
        for part, response in fits.items()
    ):
        return 0
    results = {part.index if part.is_root else part.name for part in fits}
    return min(len(results), len({repr(response.values[0]) for response in fits.values()}))


def _weigh(
    candidate: _Candidate,
    fitting: Sequence[_Candidate],
    right: MethodRuns,
    wrong: Collection[Part],
    accepted: Mapping[Part, Response],
    tolerance: float,
) -> None:
    """Count the evidence. A slip is made part by part, but a mistake in the method shows in every part it changes."""
    method, affects = candidate.method, candidate.mistake.affects
    if method.form.slip:
        fits = {
            part: each for other in fitting if other.mistake is candidate.mistake for part, each in other.fits.items()
        }
        candidate.explained = _evidence(fits, right)
        return
    candidate.explained = _evidence(candidate.fits, right)
    others = (part for part in wrong if affects(part) and part not in candidate.fits)
    candidate.unexplained = sum(
        changes(method, right, part, None, thresholds.OBVIOUS_CHANGE * tolerance) for part in others
    )
    candidate.contradicted = any(
        affects(p) and contradicts(method, right, p, r, tolerance) for p, r in accepted.items()
    )


def _numbers(candidate: _Candidate, part: Part) -> int:
    """The numbers in this answer, and one for each other result. A formula has a value at every point."""
    response, target = candidate.fits[part], candidate.method.target(part)
    assert target is not None
    return target.free_entries * len(candidate.method.points(response)) + candidate.explained - 1


def _convincing(candidate: _Candidate, right: MethodRuns, part: Part, candidates: Sequence[_Candidate]) -> bool:
    """Several numbers do not fit by chance, though two of many may. One must be nearer than chance would bring it."""
    response, method = candidate.fits[part], candidate.method
    target = method.target(part)
    assert target is not None
    if not candidate.explained:
        return False
    if (numbers := _numbers(candidate, part)) > 1:
        return numbers >= min(candidate.unexplained, thresholds.NUMBERS_FOR_A_FIT)
    if candidate.contradicted or candidate.unexplained:
        return False
    typed = min(typed_entries(part, response), key=lambda entry: abs(entry) == 1)
    gap = max(target.relative_errors(response.values[0]))
    if method.form.slip:
        if gap <= thresholds.SLIP_FIT:
            return True
    elif method.form.step and not candidate.mistake.may_be_hidden and gap <= thresholds.STEP_FIT:
        return True
    return gap <= max(
        half_unit(typed),
        thresholds.FALSE_NAME_RATE * log(thresholds.NEARBY_FACTOR) / _nearby_results(part, response, candidates),
    )


def _nearby_results(part: Part, response: Response, candidates: Sequence[_Candidate]) -> int:
    """How many different results of known mistakes lie near this answer."""
    near = set()
    for other in candidates:
        target = other.method.target(part) if other.mistake.affects(part) else None
        if target and not other.method.form.unscaled:
            aligned = target.aligned(response.values[0])
            ratios = [(a / b).real for a, b in zip(aligned, target.entries, strict=False) if b]
            if ratios and all(1 / thresholds.NEARBY_FACTOR <= ratio <= thresholds.NEARBY_FACTOR for ratio in ratios):
                near.add(round(sum(ratios), 3))
    return max(len(near), 1)
