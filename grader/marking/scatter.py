"""Whether the errors in an answer's entries go together as rounding errors do.

A slightly wrong root can move every entry of a mode by 20%, but it moves them all in step. One entry that is 20% off
while its neighbours are right is no rounding error, though each entry alone lies within its allowance.
"""

from collections.abc import Sequence

import numpy as np

_RADIUS = 3.0
"""In standard deviations of the runs."""
_FLOOR = 0.008
"""The least standard deviation of any entry, for the orders of working that no run follows."""
_LOOSENESS = 0.1
"""The share of each entry's scatter that is taken to be its own, since a few runs overstate how tightly they move."""


def among(error: Sequence[complex], runs: Sequence[Sequence[complex]]) -> bool:
    """Whether `error` lies in the ellipsoid that the errors of the `runs` span. All are shares of the right entries."""
    if not runs:
        return False
    given, seen = (np.array(errors, dtype=complex).view(float) for errors in (error, runs))
    moments = seen.T @ seen / len(runs)
    moments += np.diag(_FLOOR**2 + _LOOSENESS**2 * moments.diagonal())
    return bool(given @ np.linalg.solve(moments, given) <= _RADIUS**2 + np.count_nonzero(seen.any(axis=0)))
