"""Whether the errors in an answer's entries go together as rounding errors do.

A slightly wrong root can move every entry of a mode by 20%, but it moves them all in step. One entry that is 20% off
while its neighbours are right is no rounding error, though each entry alone lies within its allowance.
"""

from collections.abc import Sequence
from math import inf

import numpy as np

_RADIUS = 2.6
"""In standard deviations of the runs."""
_FLOOR = 0.004
"""The least standard deviation of any entry, for the orders of working that no run follows."""
_LOOSENESS = 0.035
"""For each entry that varies, the share of its scatter that is taken to be its own.

A few runs overstate how tightly the entries move together, and the more so the more entries there are.
"""
_INPUT_FLOOR = 0.001

Errors = Sequence[complex]
"""Each as a share of the right entry."""


def among(error: Errors, runs: Sequence[Errors], inputs: int = 0) -> bool:
    """Whether `error` lies in the ellipsoid that the `runs` span. The last few entries are the errors of `inputs`."""
    if not runs:
        return False
    given, seen = (np.array(errors, dtype=complex).view(float) for errors in (error, runs))
    moments = seen.T @ seen / len(runs)
    floors = np.repeat([_FLOOR] * (len(error) - inputs) + [_INPUT_FLOOR] * inputs, 2)
    varying = np.count_nonzero(seen.any(axis=0))
    moments += np.diag(floors**2 + (_LOOSENESS * varying) ** 2 * moments.diagonal())
    return bool(given @ np.linalg.solve(moments, given) <= _RADIUS**2 + varying)


def unlikeness(error: Errors, runs: Sequence[Errors]) -> float:
    """How much of `error` is left when the best multiple of one run, up to three times it, is taken off."""

    def left(run: Errors) -> float:
        size = sum(abs(entry) ** 2 for entry in run) or 1.0
        factor = sum((a * b.conjugate()).real for a, b in zip(error, run, strict=True)) / size
        return sum(abs(a - max(-3.0, min(factor, 3.0)) * b) ** 2 for a, b in zip(error, run, strict=True))

    return min(map(left, runs), default=inf)
