"""How far from a working's result honest hand work may end."""

from collections.abc import Iterator, Sequence
from math import inf

from grader.marking.working import LOST, Working
from problem_bank.mistake import RIGHT
from problem_bank.part import Part
from problem_bank.task import Habits

MARGIN = 1.3
"""A few runs do not find the worst case, so the allowance is this many times their largest error."""
WIDE = 0.06
"""An allowance beyond this is not taken on trust: the answer must also bear the signs of rounding."""
_NARROW_MARGIN = 1.8
"""Short of that, little is lost by a wider margin."""
_FUNDAMENTAL = 0.05


def spreads(working: Working, part: Part, hands: Sequence[Habits]) -> Iterator[list[float]]:
    """Each entry's largest error so far, after each run by hand. A run that got lost adds nothing."""
    target = working.target(part)
    if target is None or working.variant.style == "symbols":
        return
    spread = [0.0] * len(target.entries)
    for hand in hands:
        value = working.value(part, 0, hand)
        if value is not None and target.distance(gaps := target.gaps(value)) <= LOST:
            spread = list(map(max, spread, gaps))
        yield spread


def final_spread(working: Working, part: Part, hands: Sequence[Habits]) -> list[float]:
    """Empty where there is no work by hand."""
    found = list(spreads(working, part, hands))
    return found[-1] if found else []


def ceiling(working: Working, part: Part) -> float:
    """No allowance lets the fundamental frequency stray far."""
    if working.route is RIGHT and (part.is_frequency or part.stem == "lambda"):
        lower_roots = working.variant.key.spectrum.roots[: max(part.index - 1, 0)]
        if not any(lower_roots):
            return 2 * _FUNDAMENTAL if part.stem == "lambda" else _FUNDAMENTAL
    return inf


def allowance(working: Working, part: Part, spread: Sequence[float], tolerance: float) -> list[float]:
    """The share by which each entry may be off."""
    most = ceiling(working, part)
    widened = (max(MARGIN * error, min(_NARROW_MARGIN * error, WIDE)) for error in spread)
    return [max(tolerance, min(share, most)) for share in widened]
