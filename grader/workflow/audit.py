"""Whether an assignment is sound, judged on many variants of each problem."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from statistics import median
from typing import NamedTuple

from grader.assignment.consistency import check_part_names
from grader.assignment.settings import Assignment, Problem
from grader.marking.variant_checks import Inspection, inspect
from grader.workflow.issue.variants import draw_for, givens_text
from grader.workflow.pool import Progress, quiet, start_pool

_VARIANTS_A_WORKER = 40
_MIN_DISTINCT_FRACTION = 0.95
"""The fraction of the variants that should differ from all the others."""
_MIN_RANGE = 0.05
"""Answers whose whole range is within this fraction of their median are much the same."""
_MAX_EFFORT_RATIO = 2.5
"""The most work that a variant may take, as a multiple of the least."""


class Spread(NamedTuple):
    least: float
    median: float
    most: float

    @staticmethod
    def of(values: Sequence[float]) -> "Spread":
        return Spread(min(values), median(values), max(values))


class Confusion(NamedTuple):
    mistakes: tuple[str, str]
    share: float
    """The fraction of the variants in which the two cannot be told apart."""


@dataclass(frozen=True)
class Audit:
    problem: str
    family: str
    variants: int
    distinct: int
    methods_agree: bool
    key_correct: bool
    answers: dict[str, Spread]
    """Of each part that is one real number."""
    effort: Spread
    """The number of results that a student has to work out and write down."""
    indistinguishable: tuple[Confusion, ...]
    faults: tuple[str, ...]
    remarks: tuple[str, ...]


class _Sample(NamedTuple):
    givens: str
    parts: tuple[str, ...]
    flaw: str
    remarks: list[str]
    inspection: Inspection


def audit(assignment: Assignment, variants: int, workers: int | None = None, progress: Progress = quiet) -> list[Audit]:
    ids = [f"audit-{n}" for n in range(variants)]
    with start_pool(workers, variants * len(assignment.problems) / _VARIANTS_A_WORKER, progress, __name__) as pool:
        return [
            _summary(problem, pool.map(f"Auditing {problem.id}", partial(_sample, problem, assignment.seed), ids))
            for problem in assignment.problems
        ]


def _sample(problem: Problem, seed: str, id: str) -> _Sample:
    variant, flaw = draw_for(problem, seed, id)
    parts = variant.asked_by(problem.request)
    inspection = inspect(variant, parts, problem.digits, problem.tolerance)
    names = tuple(part.name for part in parts)
    return _Sample(givens_text(variant.givens), names, flaw.reason if flaw else "", variant.remarks(), inspection)


def _summary(problem: Problem, samples: Sequence[_Sample]) -> Audit:
    check_part_names(problem, dict.fromkeys(name for sample in samples for name in sample.parts))
    count, inspections = len(samples), [sample.inspection for sample in samples]
    disagreeing = Counter(name for each in inspections for name in each.disagreeing)
    refused = Counter(name for each in inspections for name in each.refused)
    flaws = Counter(sample.flaw for sample in samples if sample.flaw)
    faults = [f"the methods disagree on {name} in {n} of {count} variants" for name, n in disagreeing.items()]
    faults += (f"the key to {name} is not marked correct in {n} of {count} variants" for name, n in refused.items())
    unworked = Counter(name for each in inspections for name in each.not_by_hand)
    faults += (
        f"the hand work for {name} does not go through the task's method in {n} of {count} variants, "
        "so honest rounding would be marked wrong"
        for name, n in unworked.items()
    )
    if flaws:
        faults.append(f"{flaws.total()} of {count} variants are unfair by hand: {flaws.most_common(1)[0][0]}")
    distinct, effort = len({sample.givens for sample in samples}), Spread.of([each.effort for each in inspections])
    names = dict.fromkeys(name for each in inspections for name in each.answers)
    answers = {name: Spread.of([each.answers[name] for each in inspections if name in each.answers]) for name in names}
    remarks = next((sample.remarks for sample in samples if sample.remarks), [])
    if distinct < _MIN_DISTINCT_FRACTION * count:
        why = ': under "symbols" only the structure can vary' if problem.request.style == "symbols" else ""
        remarks.append(f"students will share variants{why}")
    elif count > 1 and (alike := [n for n, s in answers.items() if s.most - s.least <= _MIN_RANGE * abs(s.median)]):
        remarks.append(f"every student has much the same {', '.join(alike)}")
    if effort.most > _MAX_EFFORT_RATIO * effort.least:
        remarks.append(f"some students have {effort.most / max(effort.least, 1):.1f} times the work of others")
    confused = Counter(pair for each in inspections for pair in each.confused)
    confusions = tuple(Confusion(pair, n / count) for pair, n in confused.most_common())
    return Audit(
        problem=problem.id,
        family=problem.family.name,
        variants=count,
        distinct=distinct,
        methods_agree=not disagreeing,
        key_correct=not refused,
        answers=answers,
        effort=effort,
        indistinguishable=confusions,
        faults=tuple(faults),
        remarks=tuple(remarks),
    )
