"""What the class report counts: each part, each mistake, and whether some kind of variant scored lower."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import TypeAlias

import numpy as np

from grader.assignment.sheet import Sheet
from grader.assignment.student import Student
from grader.marking.results import Mark, Result, Verdict
from problem_bank.part import Part
from problem_bank.variant import Variant

FEWEST_TO_CORRELATE = 10
BINS = 10
_SHUFFLES = 19_999


def histogram(shares: Sequence[float]) -> list[int]:
    """How many fall in each tenth. A boundary belongs to the tenth above it, and full marks to the last."""
    tenths = np.floor(np.round(np.asarray(shares, dtype=float) * BINS, 9)).clip(0, BINS - 1)
    return [int(count) for count in np.bincount(tenths.astype(int), minlength=BINS)]


def correlation(one: Sequence[float], other: Sequence[float]) -> float | None:
    """Pearson's. None where it would mean nothing: too few pairs, or one side that never varies."""
    if len(one) < FEWEST_TO_CORRELATE or min(np.ptp(one), np.ptp(other)) < 1e-9:
        return None
    return float(np.corrcoef(one, other)[0, 1])


def chance_of_so_low(group: Sequence[float], rest: Sequence[float]) -> float:
    """How often a group of this size, picked at random from both, has a mean as low: a permutation test.

    Variants are drawn at random, so this holds for any spread of scores and any size of group, which a t-test does
    not. Shares are taken to the nearest per cent and drawn as counts, so a large class costs no more than a small one.
    """
    percents = np.rint(100 * np.array([*group, *rest])).astype(int)
    values, counts = np.unique(percents, return_counts=True)
    drawn = np.random.default_rng(0).multivariate_hypergeometric(counts, len(group), size=_SHUFFLES)
    as_low = np.count_nonzero(drawn @ values <= percents[: len(group)].sum())
    return float((as_low + 1) / (_SHUFFLES + 1))


def holm(chances: Sequence[float]) -> list[float]:
    """Holm's correction: each p-value, raised to allow for the number of comparisons made."""
    adjusted, floor = [1.0] * len(chances), 0.0
    for rank, place in enumerate(sorted(range(len(chances)), key=chances.__getitem__)):
        floor = adjusted[place] = min(1.0, max(floor, (len(chances) - rank) * chances[place]))
    return adjusted


@dataclass(frozen=True)
class PartSummary:
    problem: str
    part: Part
    verdicts: Mapping[Verdict, int]
    earned: float | None
    """The mean share of its points. None for a dropped part."""
    discrimination: float | None
    """The correlation of that share with the share earned on all the student's other parts."""
    commonest: tuple[str, int] | None
    """A mistake, and how many made it here."""

    @property
    def students(self) -> int:
        return sum(self.verdicts.values())


@dataclass(frozen=True)
class MistakeSummary:
    id: str
    students: tuple[Student, ...]
    places: tuple[tuple[str, str], ...]
    """Each problem and part in which it was made, the commonest first."""
    points_lost: float


def summarise_parts(sheets: Sequence[Sheet], results: Sequence[Result]) -> list[PartSummary]:
    """Over the students who sent work and were set that part, before any late penalty.

    The `sheets` have every part among them, and need not be everybody's.
    """
    parts: dict[str, dict[str, Part]] = defaultdict(dict)
    for exercise in (exercise for sheet in sheets for exercise in sheet.exercises):
        parts[exercise.problem.id].update((part.name, part) for part in exercise.parts)
    marked: dict[tuple[str, str], list[tuple[Mark, float, float]]] = defaultdict(list)
    for result in results:
        if result.by_parts:
            points, out_of = sum(mark.points for mark in result.marks), sum(mark.out_of for mark in result.marks)
            for mark in result.marks:
                marked[mark.problem, mark.part].append((mark, points - mark.points, out_of - mark.out_of))
    return [
        _summary(problem, part, marked[problem, name])
        for problem, named in parts.items()
        for name, part in named.items()
        if (problem, name) in marked
    ]


def _summary(problem: str, part: Part, marked: Sequence[tuple[Mark, float, float]]) -> PartSummary:
    """Each mark comes with the points earned, and to be had, on the rest of that student's sheet."""
    shares = [mark.points / mark.out_of for mark, _, _ in marked if mark.out_of]
    pairs = [(mark.points / mark.out_of, rest / most) for mark, rest, most in marked if mark.out_of and most > 1e-9]
    mistakes = Counter(mark.mistake for mark, _, _ in marked if mark.mistake)
    return PartSummary(
        problem=problem,
        part=part,
        verdicts=Counter(mark.verdict for mark, _, _ in marked),
        earned=fmean(shares) if shares else None,
        discrimination=correlation([own for own, _ in pairs], [rest for _, rest in pairs]),
        commonest=next(iter(mistakes.most_common(1)), None),
    )


def summarise_mistakes(results: Sequence[Result]) -> list[MistakeSummary]:
    """Those made by most students come first. A student counts once, however many parts a mistake spoilt."""
    made: dict[str, list[tuple[Student, Mark]]] = defaultdict(list)
    for result in results:
        for mark in result.marks:
            if mark.mistake:
                made[mark.mistake].append((result.student, mark))
    summaries = [
        MistakeSummary(
            id,
            tuple(dict.fromkeys(student for student, _ in cases)),
            tuple(place for place, _ in Counter((mark.problem, mark.part) for _, mark in cases).most_common()),
            sum(max(mark.out_of - mark.points, 0.0) for _, mark in cases),
        )
        for id, cases in made.items()
    ]
    return sorted(summaries, key=lambda summary: (-len(summary.students), -summary.points_lost, summary.id))


SMALLEST_GROUP = 5
LEVEL = 0.05
"""How often, at most, a class whose variants are all as hard is told that any one is not."""
SMALLEST_GAP = 0.05
"""In a very large class a smaller gap can be real, and still not worth a lecturer's time."""

TraitValue: TypeAlias = str | int


@dataclass(frozen=True)
class Group:
    """The students whose variant of a problem has one value of one trait."""

    problem: str
    trait: str
    value: TraitValue
    students: int
    earned: float
    """Their mean share of the problem's points."""
    others_earned: float
    chance: float | None
    """The p-value, allowing for every comparison in the report. None if either side is too small to test."""

    @property
    def lower(self) -> bool:
        return self.chance is not None and self.chance <= LEVEL and self.others_earned - self.earned >= SMALLEST_GAP


def traits(variant: Variant) -> Iterator[tuple[str, TraitValue]]:
    """What can differ in the structure of one problem's variants."""
    system, givens, choices = variant.system, variant.givens, variant.family.choices
    yield "size", system.size
    yield "damped", system.damped
    if "ends" in choices and (ends := getattr(system, "ends", "")):
        yield "ends", ends
    if "orientation" in givens:
        yield "orientation", givens["orientation"]
    if "force" in givens:
        yield "forced", ", ".join(str(n) for n, force in enumerate(givens["force"], 1) if force)
    if "v0" in givens:
        yield "struck", any(givens["v0"])
    if "disc" in choices:
        yield "disc", "disc" in givens
    if "stiffness" in choices:
        yield "segments", "segments" in givens
    if "grounded" in choices:
        yield "grounded", sum(0 in spring[:2] for spring in givens["springs"])
    if "branch" in choices:
        carried = Counter(min(spring[:2]) for spring in givens["springs"] if all(spring[:2]))
        fork, branches = carried.most_common(1)[0]
        yield "branch", fork
        yield "branches", branches


def compare_variants(variants: Iterable[Mapping[str, Variant]], results: Sequence[Result]) -> list[Group]:
    """Each kind against the rest of the students who sent work, on that problem alone and before any late penalty.

    Each student's `variants` are by problem, in the order of the `results`.
    """
    shares: dict[tuple[str, str], dict[TraitValue, list[float]]] = defaultdict(lambda: defaultdict(list))
    for held, result in zip(variants, results, strict=True):
        if not result.by_parts:
            continue
        for problem, variant in held.items():
            marks = [mark for mark in result.marks if mark.problem == problem]
            if out_of := sum(mark.out_of for mark in marks):
                share = sum(mark.points for mark in marks) / out_of
                for trait, value in traits(variant):
                    shares[problem, trait][value].append(share)
    groups = []
    for (problem, trait), kinds in shares.items():
        for value in sorted(kinds, key=str) if len(kinds) > 1 else ():
            own, rest = kinds[value], [share for other in kinds if other != value for share in kinds[other]]
            chance = chance_of_so_low(own, rest) if min(len(own), len(rest)) >= SMALLEST_GROUP else None
            groups.append(
                Group(
                    problem=problem,
                    trait=trait,
                    value=value,
                    students=len(own),
                    earned=fmean(own),
                    others_earned=fmean(rest),
                    chance=chance,
                )
            )
    adjusted = iter(holm([group.chance for group in groups if group.chance is not None]))
    return [group if group.chance is None else replace(group, chance=next(adjusted)) for group in groups]
