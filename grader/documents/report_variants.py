"""Whether some kind of variant of a problem scored lower than the others."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import TypeAlias

from grader.assignment.sheet import Sheet
from grader.documents.statistics import chance_of_so_low, holm
from grader.marking.marks import Result
from problem_bank.variant import Variant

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


def compare_variants(sheets: Sequence[Sheet], results: Sequence[Result]) -> list[Group]:
    """Each kind against the rest of the students who sent work, on that problem alone and before any late penalty."""
    shares: dict[tuple[str, str], dict[TraitValue, list[float]]] = defaultdict(lambda: defaultdict(list))
    for sheet, result in zip(sheets, results, strict=True):
        if not result.by_parts:
            continue
        for exercise in sheet.exercises:
            marks = [mark for mark in result.marks if mark.problem == exercise.problem.id]
            if out_of := sum(mark.out_of for mark in marks):
                share = sum(mark.points for mark in marks) / out_of
                for trait, value in traits(exercise.variant):
                    shares[exercise.problem.id, trait][value].append(share)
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
