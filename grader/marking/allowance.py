"""How far from a working's result honest hand work may end."""

from collections.abc import Iterator, Sequence
from math import inf

from grader.marking import thresholds
from grader.marking.working import Working
from problem_bank.method import Habits
from problem_bank.mistake import RIGHT
from problem_bank.part import Part


def spreads(working: Working, part: Part, hands: Sequence[Habits]) -> Iterator[list[float]]:
    """Each entry's largest error so far, after each run by hand. A run that breaks down or diverges is left out."""
    target = working.target(part)
    if target is None or working.variant.style == "symbols":
        return
    spread = [0.0] * len(target.entries)
    for hand in hands:
        value = working.value(part, 0, hand)
        if value is not None and target.distance(gaps := target.gaps(value)) <= thresholds.MAX_ROUNDING_ERROR:
            spread = list(map(max, spread, gaps))
        yield spread


def final_spread(working: Working, part: Part, hands: Sequence[Habits]) -> list[float]:
    """Each entry's largest error over all the runs. Empty under "symbols", where nothing is rounded."""
    found = list(spreads(working, part, hands))
    return found[-1] if found else []


def ceiling(working: Working, part: Part) -> float:
    """The largest allowance that this part may have: only the fundamental frequency has a limit."""
    if working.route is RIGHT and (part.is_frequency or part.is_root):
        lower_roots = working.variant.key.spectrum.roots[: max(part.index - 1, 0)]
        if not any(lower_roots):
            return thresholds.MAX_FUNDAMENTAL_ERROR if part.is_frequency else 2 * thresholds.MAX_FUNDAMENTAL_ERROR
    return inf


def allowance(working: Working, part: Part, spread: Sequence[float], tolerance: float) -> list[float]:
    """The share by which each entry may be off."""
    most = ceiling(working, part)
    widened = (
        max(thresholds.ALLOWANCE_FACTOR * error, min(thresholds.SMALL_ALLOWANCE_FACTOR * error, thresholds.LARGE_ERROR))
        for error in spread
    )
    return [max(tolerance, min(share, most)) for share in widened]
