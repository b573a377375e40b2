"""Recognising the right method carried to fewer figures than were asked for."""

from collections.abc import Iterable, Sequence

from grader.marking.allowance import MARGIN, WIDE, allowance, final_spread
from grader.marking.hands import coarse_hands, honest_hands
from grader.marking.precision import FEWEST_FIGURES, figures_of, last_place, on_grid, typed_entries
from grader.marking.response import Response
from grader.marking.target import Target
from grader.marking.working import Working
from problem_bank.part import Kind, Part

_FARTHEST = 0.06
"""Rounding 10.5 to 11 is 5% off. Nothing much beyond that counts as rounding."""
_FARTHEST_IN_DECIMALS = 0.04
_HUNDREDTH = 0.01


def is_coarse(working: Working, part: Part, response: Response, tolerance: float) -> bool:
    """Whether the response is the working's result rounded short, or what coarser working gives."""
    target, digits = working.target(part), working.digits
    if target is None or digits <= FEWEST_FIGURES:
        return False
    typed = typed_entries(part, response)
    aligned = target.aligned(response.values[0])
    if len(typed) != len(target.entries) or target.distance(target.gaps_of(aligned)) > _FARTHEST:
        return False
    spread = final_spread(working, part, honest_hands(digits)) or [0.0] * len(typed)
    band = [min(share, max(WIDE, tolerance)) for share in allowance(working, part, spread, tolerance)]

    def within(wider: Iterable[float]) -> bool:
        return working.within(part, response, [max(pair) for pair in zip(band, wider, strict=True)])

    def worked_coarsely(decimals: bool, margin: float, farthest: float) -> bool:
        coarse = final_spread(working, part, coarse_hands(digits, decimals))
        return bool(coarse) and within(min(margin * error, farthest) for error in coarse)

    slacks = zip(_rounding_slack(target, typed, aligned, digits), spread, strict=True)
    if within(min(slack + error, max(slack, WIDE)) if slack else 0.0 for slack, error in slacks):
        return True
    in_figures = all(figures_of(entry) < digits for entry in typed)
    if in_figures and worked_coarsely(decimals=False, margin=1.0, farthest=_FARTHEST):
        return True
    return _in_decimals(typed, digits) and worked_coarsely(decimals=True, margin=MARGIN, farthest=_FARTHEST_IN_DECIMALS)


def _in_decimals(typed: Sequence[complex], digits: int) -> bool:
    """Whether the entries look like work to one decimal place fewer than the figures asked for."""
    if len(typed) == 1 and figures_of(typed[0]) > digits:
        return False
    return all(on_grid(x, 10.0 ** (1 - digits)) for entry in typed for x in (entry.real, entry.imag))


def _rounding_slack(target: Target, typed: Sequence[complex], aligned: Sequence[complex], digits: int) -> list[float]:
    """For each entry typed short, the share by which that can have moved it: half a unit up, or a whole one down."""
    shape = target.part.kind is Kind.SHAPE
    sizes = [abs(given) for given in typed]
    largest = max(sizes)
    slacks = []
    for given, scaled, entry in zip(typed, aligned, target.entries, strict=True):
        slack = 0.0
        if given and (figures := figures_of(given)) < digits and not (shape and abs(given) == 1):
            units = 1.0 if abs(scaled) < abs(entry) else 0.5
            moved = units * last_place(abs(given), figures) * abs(scaled / given)
            slack = min(moved / abs(entry or scaled or 1) + 1e-9, _FARTHEST)
        # A mode written to two decimals is right to two figures of its whole, however small one entry is.
        if shape and entry and abs(given) < 0.1 and largest >= 1 and on_grid(given.real, _HUNDREDTH):
            slack = max(slack, _HUNDREDTH / 2 / largest * target.scale / abs(entry))
        slacks.append(slack)
    # Unless one entry is an exact 1, the entry that the mode is scaled on was rounded too.
    if shape and 1 not in sizes:
        of_pivot = slacks[sizes.index(largest)]
        return [min(slack + of_pivot, _FARTHEST) for slack in slacks]
    return slacks
