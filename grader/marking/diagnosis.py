"""Naming the mistake: run each known one on this student's givens, and see which gives what they wrote."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.marking import thresholds
from grader.marking.follow_through import is_trivial
from grader.marking.method_runs import MethodRuns
from grader.marking.precision import figures_of, half_unit, typed_entries
from grader.marking.response import Response
from grader.marking.rounding_error import explained_by_rounding
from problem_bank.mistake import Mistake, MistakeForm
from problem_bank.part import Kind, Part

_OCTAVES = 1.386
"""The width, as a logarithm, of the neighbourhood from half an answer to twice it."""


@dataclass(frozen=True)
class Diagnosis:
    mistake: str
    form: MistakeForm | None
    """None for a wrong unit, where the working was right."""
    response: Response
    doubts: tuple[str, ...] = ()
    """Other mistakes that explain the student's answers as well."""


@dataclass
class _Candidate:
    mistake: Mistake
    method: MethodRuns
    fits: dict[Part, Response] = field(default_factory=dict)
    explained: int = 0
    contradicted: int = 0


class _Miss(NamedTuple):
    distance: float
    candidate: _Candidate
    part: Part
    response: Response
    rtol: float


def diagnose(
    right: MethodRuns, wrong: Mapping[Part, Sequence[Response]], accepted: Mapping[Part, Response], tolerance: float
) -> dict[Part, Diagnosis]:
    """For those of the `wrong` answers that a known mistake explains. The `accepted` ones can speak against one."""
    _, *other_choices = right.task.method_combinations(right.task.wrong_model_choices)
    candidates = [
        _Candidate(mistake, right.by(form, choices))
        for mistake, form in right.variant.forms
        for choices in (None, *(() if form.slip else other_choices))
    ]
    _try_by_hand(_near_misses(candidates, right, wrong, tolerance), candidates)
    fitting = [candidate for candidate in candidates if candidate.fits]
    for candidate in fitting:
        _weigh(candidate, fitting, right, [*wrong, *accepted], tolerance)
    found = {}
    for part in wrong:
        named = [s for s in fitting if part in s.fits and _convincing(s, right, part, candidates, accepted)]
        if named:
            best, *others = _best(named, part)
            equals = [other.mistake.id for other in others if other.mistake.id != best.mistake.id]
            found[part] = Diagnosis(best.mistake.id, best.method.form, best.fits[part], tuple(dict.fromkeys(equals)))
    return found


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


def _score(candidate: _Candidate) -> tuple[int, int]:
    return candidate.explained - candidate.contradicted, candidate.explained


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
            for candidate in touching:
                method = candidate.method
                distance = method.distance(part, response)
                if distance > thresholds.MAX_ROUNDING_ERROR or part in candidate.fits:
                    continue
                if not _changes(method, right, part, response, thresholds.VISIBLE_CHANGE * tolerance):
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
    explained = {part for candidate in candidates for part in candidate.fits}
    tries: Counter[Part] = Counter()
    for distance, candidate, part, response, rtol in misses:
        if part in candidate.fits:
            continue
        if candidate.fits:
            if candidate.method.within(part, response, thresholds.CONFIRMED_FACTOR * rtol):
                candidate.fits[part] = response
                continue
        else:
            lone_number = part.dimensions == 0 and part.kind is not Kind.MOTION
            if (
                part in explained
                or tries[part] >= thresholds.NEAR_MISSES_TRIED
                or (lone_number and distance > thresholds.MAX_NEAR_MISS)
            ):
                continue
            tries[part] += 1
        if explained_by_rounding(candidate.method, part, response, rtol):
            candidate.fits[part] = response


def _changes(method: MethodRuns, right: MethodRuns, part: Part, response: Response | None, rtol: float) -> bool:
    """Whether the mistake changes this part by more than `rtol`."""
    for point in method.points(response) if response else range(1):
        key, value = right.target(part, point), method.value(part, point)
        if key and value is not None and not key.fits(value, rtol):
            return True
    return False


def _evidence(parts: Sequence[Part], right: MethodRuns) -> int:
    """How many separate results these are: w and f of one mode, or a12 and a21, are one."""
    results = set()
    for part in parts:
        if part.is_root:
            results.add(f"frequency{part.index}")
        else:
            results.add(f"{right.value(part):.9g}" if part.kind is Kind.NUMBER else part.name)
    return len(results)


def _weigh(
    candidate: _Candidate, fitting: Sequence[_Candidate], right: MethodRuns, answered: Sequence[Part], tolerance: float
) -> None:
    """A slip is made part by part. A mistake in the method should show in every part that it changes."""
    if candidate.method.form.slip:
        parts = [part for other in fitting if other.mistake is candidate.mistake for part in other.fits]
        candidate.explained = _evidence(parts, right)
        return
    candidate.explained = _evidence(list(candidate.fits), right)
    candidate.contradicted = sum(
        candidate.mistake.affects(part)
        and part not in candidate.fits
        and _changes(candidate.method, right, part, None, thresholds.OBVIOUS_CHANGE * tolerance)
        for part in answered
    )


def _convincing(
    candidate: _Candidate,
    right: MethodRuns,
    part: Part,
    candidates: Sequence[_Candidate],
    accepted: Mapping[Part, Response],
) -> bool:
    """Several numbers do not fit by chance. One alone must be nearer than chance would bring it."""
    response, method = candidate.fits[part], candidate.method
    target = method.target(part)
    assert target is not None
    if method.form.model and part.dimensions < 2 and all(is_trivial(right, *fit) for fit in candidate.fits.items()):
        return False  # a zero or a column of ones is a guess far more often than the result of a lost spring
    if target.free_entries > 1 or candidate.explained > 1 or (not response.scaled and len(response.values) > 1):
        return True
    typed = min(typed_entries(part, response), key=lambda entry: abs(entry) == 1)
    gap = max(target.relative_errors(response.values[0]))
    if candidate.contradicted:
        only_way = len({other.method.form for other in candidates if other.mistake is candidate.mistake}) <= 2
        return only_way and bool(accepted) and figures_of(typed) > 2 and gap <= half_unit(typed)
    if method.form.slip:
        if gap <= thresholds.SLIP_FIT:
            return True
    elif method.form.step and not candidate.mistake.may_be_hidden and gap <= thresholds.STEP_FIT:
        return True
    return gap <= max(
        half_unit(typed), thresholds.FALSE_NAME_RATE * _OCTAVES / 2 / _nearby_results(part, response, candidates)
    )


def _nearby_results(part: Part, response: Response, candidates: Sequence[_Candidate]) -> int:
    """How many different results of known mistakes lie between half this answer and twice it."""
    near = set()
    for other in candidates:
        target = other.method.target(part) if other.mistake.affects(part) else None
        if target and not other.method.form.unscaled:
            aligned = target.aligned(response.values[0])
            ratios = [(a / b).real for a, b in zip(aligned, target.entries, strict=False) if b]
            if ratios and all(0.5 <= ratio <= 2 for ratio in ratios):
                near.add(round(sum(ratios), 3))
    return max(len(near), 1)
