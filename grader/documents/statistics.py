"""The statistics of the class report, on plain numbers."""

from collections.abc import Sequence

import numpy as np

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

    Variants are dealt at random, so this holds for any spread of scores and any size of group, which a t-test does
    not. Shares are taken to the nearest per cent and drawn as counts, so a large class costs no more than a small one.
    """
    percents = np.rint(100 * np.array([*group, *rest])).astype(int)
    values, counts = np.unique(percents, return_counts=True)
    drawn = np.random.default_rng(0).multivariate_hypergeometric(counts, len(group), size=_SHUFFLES)
    as_low = np.count_nonzero(drawn @ values <= percents[: len(group)].sum())
    return float((as_low + 1) / (_SHUFFLES + 1))


def holm(chances: Sequence[float]) -> list[float]:
    """Each p-value, raised to allow for the number of comparisons made."""
    adjusted, floor = [1.0] * len(chances), 0.0
    for rank, place in enumerate(sorted(range(len(chances)), key=chances.__getitem__)):
        floor = adjusted[place] = min(1.0, max(floor, (len(chances) - rank) * chances[place]))
    return adjusted
