"""python -m benchmarks.individuality: whether each family's usual settings give a class fair, individual work."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Annotated

import numpy as np
import typer

from grader.marking.screening import draw_screened_variant
from problem_bank.part import Kind, Part
from problem_bank.registry import Family, families
from problem_bank.sampling import SeededRandom, VariantSpec
from problem_bank.variant import Variant

SCHEMES = {"method": (VariantSpec(with_working=True), 4), "parts": (VariantSpec(), 3)}
"""Each scheme's usual settings, and the figures that students carry under it."""
_ALIKE = 0.01
"""The usual tolerance: an answer this close to another would pass for it."""


@dataclass(frozen=True)
class Survey:
    family: str
    students: int
    flaws: Counter[str]
    """Why no fair variant was found, with the number of students."""
    distinct: dict[str, int]
    """For each part, how many answers differ from one another."""
    shared: list[str]
    """Parts to which more than half of the class has one answer."""
    repeated: list[str]
    """Pairs of parts that have one answer, for more than half of the class."""
    given: list[str]
    """Parts whose every entry is a given or zero, for more than half of the class. M, C and K are not counted."""


def _answer(variant: Variant, part: Part) -> np.ndarray:
    value = np.array(variant.key.answer(part), dtype=complex).ravel()
    if part.kind in (Kind.SHAPE, Kind.POLYNOMIAL):  # these count at any scale
        value /= next(entry for entry in value if abs(entry) > 1e-9 * abs(value).max())
    return value


def _alike(first: np.ndarray, second: np.ndarray) -> bool:
    return first.shape == second.shape and np.allclose(first, second, rtol=_ALIKE, atol=0)


def _groups(answers: Iterable[np.ndarray]) -> list[int]:
    """The sizes of the groups of students who could use one answer."""
    firsts: list[np.ndarray] = []
    sizes: Counter[int] = Counter()
    for answer in answers:
        place = next((n for n, first in enumerate(firsts) if _alike(answer, first)), len(firsts))
        firsts[place : place + 1] = firsts[place : place + 1] or [answer]
        sizes[place] += 1
    return list(sizes.values())


def _is_given(variant: Variant, answer: np.ndarray) -> bool:
    givens = [0, *(element.coefficient for element in variant.elements)]
    return bool(answer.any() and np.isclose(answer[:, None], givens, rtol=1e-9, atol=0).any(axis=1).all())


def survey(family: Family, scheme: str, students: int, seed: str = "") -> Survey:
    request, digits = SCHEMES[scheme]
    flaws, repeated, given = Counter[str](), Counter[str](), Counter[str]()
    answers: dict[str, list[np.ndarray]] = {}
    for student in range(students):
        variant, flaw = draw_screened_variant(family, request, SeededRandom(seed, family.name, str(student)), digits)
        flaws.update([flaw.reason] if flaw else [])
        own = {part: _answer(variant, part) for part in variant.asked_by(request)}
        for part, answer in own.items():
            answers.setdefault(part.name, []).append(answer)
        given.update(part.name for part, answer in own.items() if not part.of_model and _is_given(variant, answer))
        repeated.update(f"{a.name} = {b.name}" for a, b in combinations(own, 2) if _alike(own[a], own[b]))
    groups = {name: _groups(each) for name, each in answers.items()}

    def of_most(counts: Iterable[tuple[str, int]]) -> list[str]:
        return [name for name, count in counts if count > students / 2]

    return Survey(
        family.name,
        students,
        flaws,
        {name: len(sizes) for name, sizes in groups.items()},
        of_most((name, max(sizes)) for name, sizes in groups.items()),
        of_most(repeated.items()),
        of_most(given.items()),
    )


def _row(found: Survey) -> str:
    unfair = f"{found.flaws.total()} ({found.flaws.most_common(1)[0][0]})" if found.flaws else ""
    distinct = ", ".join(f"{name} {count}" for name, count in found.distinct.items())
    cells = (found.family, unfair, *map(", ".join, (found.shared, found.repeated, found.given)), distinct)
    return f"| {' | '.join(cells)} |"


def _totals(surveys: Sequence[Survey]) -> str:
    return (
        f"{len(surveys)} families. No fair variant for {sum(each.flaws.total() for each in surveys)} of "
        f"{sum(each.students for each in surveys)} students, in {sum(bool(each.flaws) for each in surveys)} families. "
        f"Of {sum(len(each.distinct) for each in surveys)} parts, {sum(len(each.shared) for each in surveys)} have "
        f"one answer for most of the class, {sum(len(each.repeated) for each in surveys)} repeat another part, "
        f"and {sum(len(each.given) for each in surveys)} are givens."
    )


def main(
    students: Annotated[int, typer.Option(min=2, help="How many in each family.")] = 8,
    scheme: Annotated[list[str] | None, typer.Option(help='"method" or "parts". Both by default.')] = None,
    only: Annotated[list[str] | None, typer.Option(help="Families with this in their name.")] = None,
    seed: Annotated[str, typer.Option(help="Another seed gives another class.")] = "",
) -> None:
    """Draw a class for each family, as `generate` does, and compare the students' answers."""
    chosen = [family for family in families() if not only or any(word in family.name for word in only)]
    for name in scheme or SCHEMES:
        print(f'\n### scheme = "{name}", {SCHEMES[name][1]} digits\n')
        print("| Family | No fair variant | One answer for most | Repeated | A given | Distinct answers |")
        print("|---" * 6 + "|")
        surveys = []
        for family in chosen:
            surveys.append(survey(family, name, students, seed))
            print(_row(surveys[-1]), flush=True)
        print(f"\n{_totals(surveys)}")


if __name__ == "__main__":
    typer.run(main)
