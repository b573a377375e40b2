"""Is the marking fair to hand work, and does it name the right mistake? Measured on simulated students."""

from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from operator import call
from typing import NamedTuple, TypeAlias

from benchmarks.fairness.classroom import sit
from benchmarks.fairness.records import Record
from benchmarks.fairness.students import simulated_families
from benchmarks.fairness.students.no_work import WAYS
from benchmarks.fairness.students.unlisted import ERRORS
from benchmarks.fairness.tables import summary
from benchmarks.fairness.unlisted import sit_with_error, sit_with_no_work

VARIANTS = 2
"""Of each family in each set. Two take a family through four of its sizes, and three through all of them."""
HELD_OUT = (1000, 2000)
"""The first number of each set. Tune the marker on lower numbers, so that the reported figures are a fair test."""

Job: TypeAlias = Callable[[], Record]


class Section(NamedTuple):
    sit: Callable[[str, int], Record]
    names: Collection[str]
    repeats: int = 1
    """How many numbers each name is run with, for each variant of a family."""


_FAMILIES = [family.name for family in simulated_families()]
SECTIONS = {
    "families": Section(sit, _FAMILIES),
    "unlisted": Section(sit_with_error, ERRORS),
    "no-work": Section(sit_with_no_work, WAYS, 4),
    "faultless": Section(partial(sit, honest_only=True), _FAMILIES),
}
USUAL = ("families", "unlisted", "no-work")
"""`faultless` is the quick part of `families`."""


def jobs(
    variants: int, firsts: Sequence[int] = HELD_OUT, sections: Sequence[str] = USUAL, match: str = ""
) -> list[Job]:
    return [
        partial(section.sit, name, number)
        for section in map(SECTIONS.__getitem__, sections)
        for name in section.names
        if match in name
        for first in firsts
        for number in range(first, first + variants * section.repeats)
    ]


def measure(work: Sequence[Job], workers: int | None = None) -> list[Record]:
    with ProcessPoolExecutor(workers) as pool:
        return list(pool.map(call, work))


def report(variants: int = VARIANTS) -> str:
    """The headline figures, as Markdown."""
    return summary(measure(jobs(variants)))
