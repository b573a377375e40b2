"""Naming the mistake: run each known one on this student's givens, and see which gives what they wrote."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.marking import thresholds
from grader.marking.follow_through import is_trivial
from grader.marking.precision import figures_of, half_unit, typed_entries
from grader.marking.reach import reaches
from grader.marking.response import Response
from grader.marking.working import Working
from problem_bank.mistake import Mistake, Route
from problem_bank.part import Kind, Part

_OCTAVES = 1.386
"""The width, as a logarithm, of the neighbourhood from half an answer to twice it."""


@dataclass(frozen=True)
class Diagnosis:
    mistake: str
    route: Route | None
    """None for a wrong unit, where the working was right."""
    response: Response
    doubts: tuple[str, ...] = ()
    """Other mistakes that explain the student's answers as well."""


@dataclass
class _Suspect:
    mistake: Mistake
    working: Working
    fits: dict[Part, Response] = field(default_factory=dict)
    explained: int = 0
    contradicted: int = 0


class _Miss(NamedTuple):
    distance: float
    suspect: _Suspect
    part: Part
    response: Response
    band: float


def diagnose(
    right: Working, wrong: Mapping[Part, Sequence[Response]], sound: Mapping[Part, Response], tolerance: float
) -> dict[Part, Diagnosis]:
    """For those of the `wrong` answers that a known mistake explains. The `sound` ones can speak against one."""
    _, *other_choices = right.task.method_combinations(right.task.wrong_model_choices)
    candidates = [
        _Suspect(mistake, right.by(route, choices))
        for mistake, route in right.variant.routes
        for choices in (None, *(() if route.slip else other_choices))
    ]
    _try_by_hand(_near_misses(candidates, right, wrong, tolerance), candidates)
    suspects = [suspect for suspect in candidates if suspect.fits]
    for suspect in suspects:
        _weigh(suspect, suspects, right, [*wrong, *sound], tolerance)
    found = {}
    for part in wrong:
        named = [s for s in suspects if part in s.fits and _convincing(s, right, part, candidates, sound)]
        if named:
            best, *others = _best(named, part)
            equals = [other.mistake.id for other in others if other.mistake.id != best.mistake.id]
            found[part] = Diagnosis(best.mistake.id, best.working.route, best.fits[part], tuple(dict.fromkeys(equals)))
    return found


def _best(named: Sequence[_Suspect], part: Part) -> list[_Suspect]:
    """Those that explain most, in order of preference. An answer of many figures may fit one of them far better."""
    top = max(map(_score, named))
    equals = [suspect for suspect in named if _score(suspect) == top]
    typed = typed_entries(part, equals[0].fits[part])
    if len(equals) == 1 or (len(typed) <= 2 and max(map(figures_of, typed)) <= 3):
        return equals
    distances = [suspect.working.distance(part, suspect.fits[part]) for suspect in equals]
    return [
        s
        for s, distance in zip(equals, distances, strict=True)
        if distance <= thresholds.WORSE_FIT_FACTOR * min(distances) + 1e-6
    ]


def _score(suspect: _Suspect) -> tuple[int, int]:
    return suspect.explained - suspect.contradicted, suspect.explained


def _near_misses(
    candidates: Sequence[_Suspect], right: Working, wrong: Mapping[Part, Sequence[Response]], tolerance: float
) -> list[_Miss]:
    """Record the answers that each mistake gives outright. Returns those that it comes near, the nearest first."""
    misses = []
    for part, responses in wrong.items():
        touching = [suspect for suspect in candidates if suspect.mistake.touches(part)]
        for response in responses:
            typed = typed_entries(part, response)
            band = max(tolerance, half_unit(typed[0]) if len(typed) == 1 and abs(typed[0]) != 1 else 0.0)
            nearest = right.distance(part, response) * thresholds.NEAR_MISS_RATIO
            for suspect in touching:
                working = suspect.working
                distance = working.distance(part, response)
                if distance > thresholds.MAX_ROUNDING_ERROR or part in suspect.fits:
                    continue
                if not _changes(working, right, part, response, thresholds.VISIBLE_CHANGE * tolerance):
                    continue
                if working.within(part, response, band):
                    suspect.fits[part] = response
                elif distance < nearest:
                    misses.append(_Miss(distance, suspect, part, response, band))
    return sorted(misses, key=lambda miss: miss.distance)


def _try_by_hand(misses: Sequence[_Miss], candidates: Sequence[_Suspect]) -> None:
    """Rounding must not hide a mistake. To work every near miss by hand is slow, and gives chance too many tries.

    So it is done for the nearest few, and for any mistake that already explains another part.
    """
    explained = {part for suspect in candidates for part in suspect.fits}
    tries: Counter[Part] = Counter()
    for distance, suspect, part, response, band in misses:
        if part in suspect.fits:
            continue
        if suspect.fits:
            if suspect.working.within(part, response, thresholds.CONFIRMED_FACTOR * band):
                suspect.fits[part] = response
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
        if reaches(suspect.working, part, response, band):
            suspect.fits[part] = response


def _changes(working: Working, right: Working, part: Part, response: Response | None, band: float) -> bool:
    """Whether the mistake changes this part by more than `band`."""
    for point in working.points(response) if response else range(1):
        key, value = right.target(part, point), working.value(part, point)
        if key and value is not None and not key.fits(value, band):
            return True
    return False


def _evidence(parts: Sequence[Part], right: Working) -> int:
    """How many separate results these are: w and f of one mode, or a12 and a21, are one."""
    results = set()
    for part in parts:
        if part.is_root:
            results.add(f"frequency{part.index}")
        else:
            results.add(f"{right.value(part):.9g}" if part.kind is Kind.NUMBER else part.name)
    return len(results)


def _weigh(
    suspect: _Suspect, suspects: Sequence[_Suspect], right: Working, answered: Sequence[Part], tolerance: float
) -> None:
    """A slip is made part by part. A mistake in the method should show in every part that it changes."""
    if suspect.working.route.slip:
        parts = [part for other in suspects if other.mistake is suspect.mistake for part in other.fits]
        suspect.explained = _evidence(parts, right)
        return
    suspect.explained = _evidence(list(suspect.fits), right)
    suspect.contradicted = sum(
        suspect.mistake.touches(part)
        and part not in suspect.fits
        and _changes(suspect.working, right, part, None, thresholds.OBVIOUS_CHANGE * tolerance)
        for part in answered
    )


def _convincing(
    suspect: _Suspect, right: Working, part: Part, candidates: Sequence[_Suspect], sound: Mapping[Part, Response]
) -> bool:
    """Several numbers do not fit by chance. One alone must be nearer than chance would bring it."""
    response, working = suspect.fits[part], suspect.working
    target = working.target(part)
    assert target is not None
    if working.route.model and part.dimensions < 2 and all(is_trivial(right, *fit) for fit in suspect.fits.items()):
        return False  # a zero or a column of ones is a guess far more often than the result of a lost spring
    if target.free_entries > 1 or suspect.explained > 1 or (not response.scaled and len(response.values) > 1):
        return True
    typed = min(typed_entries(part, response), key=lambda entry: abs(entry) == 1)
    gap = max(target.gaps(response.values[0]))
    if suspect.contradicted:
        only_way = len({other.working.route for other in candidates if other.mistake is suspect.mistake}) <= 2
        return only_way and bool(sound) and figures_of(typed) > 2 and gap <= half_unit(typed)
    if working.route.slip:
        if gap <= thresholds.SLIP_FIT:
            return True
    elif working.route.step and not suspect.mistake.subtle and gap <= thresholds.STEP_FIT:
        return True
    return gap <= max(half_unit(typed), thresholds.FALSE_NAME_RATE * _OCTAVES / 2 / _crowd(part, response, candidates))


def _crowd(part: Part, response: Response, candidates: Sequence[_Suspect]) -> int:
    """How many different results of known mistakes lie between half this answer and twice it."""
    near = set()
    for other in candidates:
        target = other.working.target(part) if other.mistake.touches(part) else None
        if target and not other.working.route.unscaled:
            aligned = target.aligned(response.values[0])
            ratios = [(a / b).real for a, b in zip(aligned, target.entries, strict=False) if b]
            if ratios and all(0.5 <= ratio <= 2 for ratio in ratios):
                near.add(round(sum(ratios), 3))
    return max(len(near), 1)
