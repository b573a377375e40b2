"""From verdicts to points, part by part or by the method."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import ceil, floor
from typing import Literal, NamedTuple, TypeAlias

from grader.assignment.sheet import Exercise, Sheet
from grader.marking import thresholds
from grader.marking.diagnosis import Diagnosis
from grader.marking.judgement import Judgement
from grader.marking.pipeline import ProblemAnswers, judge
from grader.marking.response import dimensions_of
from grader.marking.results import ACCEPTED
from problem_bank.mistakes.searched import SEARCHED

Answers = Mapping[tuple[str, str], str]
"""As typed, by (problem, part)."""
Basis: TypeAlias = Literal["", "slip", "model", "method", "figures", "mostly right", "withheld"]
"""Why points were taken off under the method scheme: the kind of an error; too few figures, or a miss as near; some
wrong entries; or follow-through from an answer with no cause. Empty where the verdict alone decides."""

_SEARCHED_IDS = {mistake.id for mistake in SEARCHED}


class Award(NamedTuple):
    """The points for one part."""

    judgement: Judgement
    points: float
    basis: Basis = ""
    charge: float = 0.0
    """All that was taken off for this one error, here and in other parts."""
    parts: tuple[str, ...] = ()
    """Those that it was taken from. Where follow-through is withheld, the answers with no cause."""
    also: "Award | None" = None
    """A further charge on this part, for another error."""
    full_charge: float = 0.0
    """What the error would have cost, had its parts been worth enough."""


def judge_sheet(sheet: Sheet, answers: Answers) -> list[tuple[Exercise, list[Award]]]:
    """Parts are judged in the order of the method, so that each can follow from those before it."""
    problems = []
    for exercise in sheet.exercises:
        problem, asked = exercise.problem, {part.name for part in exercise.parts}
        typed = {p: answers.get((problem.id, name), "") for name, p in exercise.variant.parts.items() if name in asked}
        problems.append(ProblemAnswers(exercise.variant, typed, problem.digits, problem.tolerance))
    scored = []
    for exercise, judgements in zip(sheet.exercises, judge(problems), strict=True):
        scheme = _by_method if exercise.problem.scheme == "method" else _by_parts
        awards = scheme(exercise, judgements)
        scored.append((exercise, [awards[part.name] for part in exercise.parts]))
    return scored


def total(scored: Sequence[tuple[Exercise, Sequence[Award]]]) -> float:
    return sum(award.points for _, awards in scored for award in awards)


def _credit(exercise: Exercise, judgement: Judgement) -> float:
    """The share set for its mistake or its verdict. An error that was searched for counts as `wrong`."""
    credit = exercise.problem.credit
    verdict = "wrong" if judgement.mistake in _SEARCHED_IDS else judgement.verdict
    return credit.get(judgement.mistake or "", credit.get(verdict, 0.0))


def _by_parts(exercise: Exercise, judgements: Sequence[Judgement]) -> dict[str, Award]:
    return {j.part.name: Award(j, _credit(exercise, j) * exercise.out_of[j.part.name]) for j in judgements}


def _by_method(exercise: Exercise, judgements: Sequence[Judgement]) -> dict[str, Award]:
    """Each error is charged once. An answer with no cause loses its own points, and most of what follows from it.

    Whatever the error, its parts keep the share that `credit` gives them.
    """
    out_of, charges = exercise.out_of, exercise.problem.charges
    judged = {judgement.part.name: judgement for judgement in judgements}
    sources, errors, untrusted = _sources(judgements), _errors(judgements), _untrusted(judgements)
    explained = {name for _, names in errors for name in names}
    others = {name: j for name, j in judged.items() if name not in explained}
    too_short = [name for name, j in others.items() if j.verdict == "rounded" or j.near_miss]
    mostly_right = [name for name, j in others.items() if j.mostly_right]
    charged = {*explained, *too_short, *mostly_right}

    def lost(name: str, share: float) -> float:
        return _in_halves(share * out_of[name], exercise)

    most = {name: lost(name, 1 - _credit(exercise, j)) for name, j in judged.items()}
    awards = {name: Award(j, out_of[name] - (0 if name in charged else most[name])) for name, j in judged.items()}

    def take(basis: Basis, charge: float, limits: Mapping[str, float], sources: Sequence[str] = ()) -> None:
        """Take the charge from these parts in turn, and from each no more than its limit."""
        left = charge = _in_halves(charge, exercise)
        taken = {}
        for name, limit in limits.items():
            taken[name] = min(left, limit, awards[name].points)
            left -= taken[name]
        parts = tuple(sources or (name for name in taken if taken[name]))
        for name in (name for name in taken if taken[name] or not awards[name].basis):
            points = round(awards[name].points - taken[name], 9)
            award = Award(judged[name], points, basis, charge - left, parts, full_charge=charge)
            awards[name] = _after(awards[name], award)

    def limit_for_a_slip(name: str) -> float:
        return min(most[name], lost(name, thresholds.MOSTLY_RIGHT_LOSS)) if judged[name].mostly_right else most[name]

    for name in sources:
        if origins := [each for each in judged if each in untrusted & sources[name]]:
            charge = awards[name].points * charges["unexplained"]
            if exercise.in_halves:
                charge = ceil(round(2 * charge, 9)) / 2  # up, since little is meant to be left
            if charge:
                take("withheld", charge, {name: charge}, origins)
    for cause, names in errors:
        if cause.kind == "slip":
            limits = {name: limit_for_a_slip(name) for name in names}
        else:
            share = 1 - max(_credit(exercise, judged[name]) for name in names)
            following = (name for name in sources if name not in names and not sources[name].isdisjoint(names))
            limits = {name: most[name] for name in names} | {name: lost(name, share) for name in following}
        take(cause.kind, charges.get(cause.mistake, charges[cause.kind]) * exercise.points, limits)
    for name in mostly_right:
        take("mostly right", charges["slip"] * exercise.points, {name: limit_for_a_slip(name)})
    shares = {name: 1 - max(exercise.problem.credit["rounded"], _credit(exercise, judged[name])) for name in too_short}
    charge = sum(share * out_of[name] for name, share in shares.items())
    take("figures", charge, {name: out_of[name] for name, share in shares.items() if share})
    return awards


def _after(earlier: Award, later: Award) -> Award:
    """The later award's points, with the charges of both."""
    if not earlier.basis:
        return later
    return earlier._replace(points=later.points, also=_after(earlier.also, later) if earlier.also else later)


def _in_halves(points: float, exercise: Exercise) -> float:
    """To the nearest half point above zero, where the parts are out of half points."""
    return max(floor(2 * points + 0.5 + 1e-9), points > 0) / 2 if exercise.in_halves else points


def _cause(judgement: Judgement) -> Diagnosis | None:
    return judgement.diagnosis or judgement.unnamed


def _errors(judgements: Sequence[Judgement]) -> list[tuple[Diagnosis, list[str]]]:
    """Each different error, with the parts in which it shows. One that shows only in a near miss is left out."""
    causes: dict[tuple[str, str], Diagnosis] = {}
    names = defaultdict(list)
    for judgement in judgements:
        cause = _cause(judgement)
        while cause:
            causes.setdefault((cause.mistake, cause.change), cause)
            names[cause.mistake, cause.change].append(judgement.part.name)
            cause = cause.after
    near = [[judgement.part.name] for judgement in judgements if judgement.near_miss]
    return [(cause, names[key]) for key, cause in causes.items() if names[key] not in near]


def _sources(judgements: Sequence[Judgement]) -> dict[str, set[str]]:
    """For each part that was worked from the student's earlier ones, the wrong answers that it goes back to."""
    wrong = {j.part.name for j in judgements if j.verdict in ("wrong", "mistake")}
    sources: dict[str, set[str]] = {}
    for judgement in judgements:
        if inputs := judgement.follows if judgement.verdict == "follow_through" else judgement.checked_from:
            sources[judgement.part.name] = wrong.intersection(inputs).union(*(sources.get(name, ()) for name in inputs))
    return sources


def _untrusted(judgements: Sequence[Judgement]) -> set[str]:
    """Wrong answers that may be invented or borrowed. One wrong number among right work is taken for a slip."""
    wrong = [j for j in judgements if j.verdict == "wrong" and not (j.unnamed or j.mostly_right or j.near_miss)]
    any_right = any(j.verdict in ACCEPTED and not j.part.of_model for j in judgements)
    if len(wrong) == 1 and any_right and dimensions_of(wrong[0].part, wrong[0].response) < 2:
        return set()
    return {judgement.part.name for judgement in wrong}
