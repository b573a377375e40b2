"""Whether the errors in an answer's entries go together as rounding errors do.

A slightly wrong root can move every entry of a mode by 20%, but it moves them all in step. One entry that is 20% off
while its neighbours are right is no rounding error, though each entry alone lies within its allowance.
"""

from collections.abc import Sequence
from math import inf

import numpy as np

from grader.marking import thresholds

Errors = Sequence[complex]
"""Each as a share of the right entry."""


def among(error: Errors, runs: Sequence[Errors], inputs: int = 0) -> bool:
    """Whether the Mahalanobis distance of `error`, under the second moments of the `runs`, is within the limit.

    A slightly wrong root can move every entry of a mode by 20%, but it moves them together. One entry that is 20% off
    while its neighbours are right is no rounding error. The last `inputs` entries are errors of earlier answers.
    """
    if not runs:
        return False
    given, seen = (np.array(errors, dtype=complex).view(float) for errors in (error, runs))
    moments = seen.T @ seen / len(runs)
    floors = np.repeat(
        [thresholds.MIN_DEVIATION] * (len(error) - inputs) + [thresholds.MIN_INPUT_DEVIATION] * inputs, 2
    )
    varying = np.count_nonzero(seen.any(axis=0))
    moments += np.diag(floors**2 + (thresholds.SHRINKAGE * varying) ** 2 * moments.diagonal())
    return bool(given @ np.linalg.solve(moments, given) <= thresholds.ELLIPSOID_RADIUS**2 + varying)


def unlikeness(error: Errors, runs: Sequence[Errors]) -> float:
    """The least-squares residual of `error` against a multiple, up to three, of the one run that fits it best."""

    def left(run: Errors) -> float:
        size = sum(abs(entry) ** 2 for entry in run) or 1.0
        factor = sum((a * b.conjugate()).real for a, b in zip(error, run, strict=True)) / size
        return sum(abs(a - max(-3.0, min(factor, 3.0)) * b) ** 2 for a, b in zip(error, run, strict=True))

    return min(map(left, runs), default=inf)
