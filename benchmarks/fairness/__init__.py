"""Is the marking fair to hand work, and does it name the right mistake? Measured on simulated students."""

from concurrent.futures import ProcessPoolExecutor

from benchmarks.fairness.sitting import Record, sit
from benchmarks.fairness.students import simulated_families
from benchmarks.fairness.tables import summary
from problem_bank.registry import families as families

VARIANTS = 8
"""Of each family. Eight take every family through every pairing of style, units and parts asked."""
HELD_OUT = 2000
"""The number of the first variant. Tune the marker on lower numbers, so that the reported figures are a fair test."""


def measure(variants: int = VARIANTS, first: int = HELD_OUT) -> list[Record]:
    names, numbers = zip(
        *((family.name, n) for family in simulated_families() for n in range(first, first + variants)), strict=True
    )
    with ProcessPoolExecutor() as pool:
        return list(pool.map(sit, names, numbers, chunksize=4))


def report(variants: int = VARIANTS) -> str:
    """The headline figures, as Markdown."""
    return summary(measure(variants))
