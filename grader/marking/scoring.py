"""From verdicts to points, part by part or by the method."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import ceil, floor
from typing import Literal, NamedTuple, TypeAlias

from grader.assignment.sheet import Exercise, Sheet
from grader.marking.diagnosis import Diagnosis
from grader.marking.judgement import Judgement
from grader.marking.pipeline import ProblemAnswers, judge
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


def _by_parts(exercise: Exercise, judgements: Sequence[Judgement]) -> dict[str, Award]:
    """Each part earns the credit for its mistake or its verdict. An error that was searched for counts as `wrong`."""
    credit, awards = exercise.problem.credit, {}
    for judgement in judgements:
        verdict = "wrong" if judgement.mistake in _SEARCHED_IDS else judgement.verdict
        share = credit.get(judgement.mistake or "", credit.get(verdict, 0.0))
        awards[judgement.part.name] = Award(judgement, share * exercise.out_of[judgement.part.name])
    return awards


def _by_method(exercise: Exercise, judgements: Sequence[Judgement]) -> dict[str, Award]:
    """Each error is charged once. An answer with no cause loses its own points, and most of what follows from it."""
    out_of, problem = exercise.out_of, exercise.problem
    awards = _by_parts(exercise, judgements)
    least = {name: award.points for name, award in awards.items()}

    def take(basis: Basis, charge: float, limits: Mapping[str, float], sources: Sequence[str] = ()) -> None:
        """Take the charge from these parts in turn, and from each no more than its limit."""
        left = charge = min(_in_halves(charge, exercise), sum(limits.values()))
        taken = {}
        for name, limit in limits.items():
            taken[name] = min(left, limit, awards[name].points)
            left -= taken[name]
        parts = tuple(sources or (name for name in taken if taken[name]))
        for name, award in ((name, awards[name]) for name in taken if taken[name] or not awards[name].basis):
            awards[name] = Award(award.judgement, round(award.points - taken[name], 9), basis, charge - left, parts)

    sources = _sources(judgements)
    errors = _errors(judgements)
    explained = {name for _, names in errors for name in names}
    too_short = [
        j.part.name for j in judgements if j.verdict == "rounded" or (j.near_miss and j.part.name not in explained)
    ]
    mostly_right = [j.part.name for j in judgements if j.mostly_right and j.part.name not in explained]
    for name in (*explained, *too_short, *mostly_right):
        awards[name] = awards[name]._replace(points=out_of[name])

    def half(name: str) -> float:
        return _in_halves(out_of[name] / 2, exercise)

    unexplained = _untrusted(judgements)
    for name in (name for name in sources if unexplained & sources[name]):
        charge = awards[name].points * problem.charges["unexplained"]
        charge = ceil(2 * charge) / 2 if exercise.in_halves else charge  # up, since little is meant to be left
        take(
            "withheld",
            charge,
            {name: awards[name].points},
            [each for each in awards if each in unexplained & sources[name]],
        )
    for cause, names in errors:
        limits = {name: out_of[name] - least[name] for name in names}
        if cause.kind == "slip":
            limits |= {name: min(limits[name], half(name)) for name in names if awards[name].judgement.mostly_right}
        else:
            limits |= {name: awards[name].points for name in sources if not sources[name].isdisjoint(names)}
        take(cause.kind, problem.charges.get(cause.mistake, problem.charges[cause.kind]) * exercise.points, limits)
    for name in mostly_right:
        take(
            "mostly right",
            problem.charges["slip"] * exercise.points,
            {name: min(half(name), out_of[name] - least[name])},
        )
    limits = {name: out_of[name] for name in too_short}
    take("figures", (1 - problem.credit["rounded"]) * sum(limits.values()), limits)
    return awards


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
    """For each part that follows through, the wrong answers that it goes back to."""
    wrong = {j.part.name for j in judgements if j.verdict in ("wrong", "mistake")}
    sources: dict[str, set[str]] = {}
    for judgement in judgements:
        if judgement.verdict == "follow_through":
            earlier = (sources.get(name, wrong & {name}) for name in judgement.follows)
            sources[judgement.part.name] = set().union(*earlier)
    return sources


def _untrusted(judgements: Sequence[Judgement]) -> set[str]:
    """Wrong answers that may be invented or borrowed. One wrong number among right work is taken for a slip."""
    wrong = [j for j in judgements if j.verdict == "wrong" and not (j.unnamed or j.mostly_right or j.near_miss)]
    any_right = any(j.verdict in ACCEPTED and not j.part.of_model for j in judgements)
    if len(wrong) == 1 and any_right and wrong[0].part.dimensions < 2:
        return set()
    return {judgement.part.name for judgement in wrong}
