"""Recognising the right method carried to fewer figures than were asked for."""

from collections.abc import Iterable, Sequence

from grader.marking import thresholds
from grader.marking.allowance import allowance, final_spread
from grader.marking.hands import coarse_hands, honest_hands
from grader.marking.precision import figures_typed, has_one_figure, last_place, on_grid, typed_entries
from grader.marking.response import Response
from grader.marking.target import Target
from grader.marking.working import Working
from problem_bank.part import Kind, Part

_HUNDREDTH = 0.01


def is_coarse(working: Working, part: Part, response: Response, text: str, tolerance: float) -> bool:
    """Whether the answer was typed to fewer figures, and is the result rounded short or what coarser working gives."""
    target, digits = working.target(part), working.digits
    if target is None or digits <= thresholds.FEWEST_FIGURES:
        return False
    typed = typed_entries(part, response)
    aligned = target.aligned(response.values[0])
    if len(typed) != len(target.entries) or target.distance(target.gaps_of(aligned)) > thresholds.MAX_COARSE_ERROR:
        return False
    figures = [figures_typed(entry, text, response.reading.decimal_mark) for entry in typed]
    if max(figures) < thresholds.FEWEST_FIGURES:
        return False
    spread = final_spread(working, part, honest_hands(working.task, digits)) or [0.0] * len(typed)
    band = [min(share, max(thresholds.LARGE_ERROR, tolerance)) for share in allowance(working, part, spread, tolerance)]
    # 2000 or 0.3 counts as two figures only where it is the result itself, rounded to two.
    guess = all(has_one_figure(abs(entry)) for entry in typed)

    def within(wider: Iterable[float]) -> bool:
        return working.within(part, response, [max(pair) for pair in zip(band, wider, strict=True)])

    def worked_coarsely(decimals: bool, margin: float, farthest: float) -> bool:
        coarse = final_spread(working, part, coarse_hands(working.task, digits, decimals))
        return bool(coarse) and not guess and within(min(margin * error, farthest) for error in coarse)

    slacks = zip(_rounding_slack(target, typed, figures, aligned, digits), spread, strict=True)
    if within(
        min(slack + error * (not guess), max(slack, thresholds.LARGE_ERROR)) if slack else 0.0
        for slack, error in slacks
    ):
        return True
    # The 1.00 that a mode is scaled on is exact, and shows nothing of the figures carried.
    if all(count < digits or abs(entry) == 1 for entry, count in zip(typed, figures, strict=True)) and worked_coarsely(
        decimals=False, margin=1.0, farthest=thresholds.MAX_COARSE_ERROR
    ):
        return True
    in_decimals = _in_decimals(typed, figures, digits)
    return in_decimals and worked_coarsely(
        decimals=True, margin=thresholds.ALLOWANCE_FACTOR, farthest=thresholds.MAX_DECIMALS_ERROR
    )


def _in_decimals(typed: Sequence[complex], figures: Sequence[int], digits: int) -> bool:
    """Whether the entries look like work to one decimal place fewer than the figures asked for."""
    if len(typed) == 1 and figures[0] > digits:
        return False
    return all(on_grid(x, 10.0 ** (1 - digits)) for entry in typed for x in (entry.real, entry.imag))


def _rounding_slack(
    target: Target, typed: Sequence[complex], figures: Sequence[int], aligned: Sequence[complex], digits: int
) -> list[float]:
    """For each entry typed short, the share by which that can have moved it: half a unit up, or a whole one down."""
    shape = target.part.kind is Kind.SHAPE
    sizes = [abs(given) for given in typed]
    largest = max(sizes)
    slacks = []
    for given, count, scaled, entry in zip(typed, figures, aligned, target.entries, strict=True):
        slack = 0.0
        if given and count < digits and not (shape and abs(given) == 1):
            units = 1.0 if abs(scaled) < abs(entry) else 0.5
            moved = units * last_place(abs(given), max(count, thresholds.FEWEST_FIGURES)) * abs(scaled / given)
            slack = min(moved / abs(entry or scaled or 1) + 1e-9, thresholds.MAX_COARSE_ERROR)
        # A mode written to two decimals is right to two figures of its whole, however small one entry is.
        if shape and entry and abs(given) < 0.1 and largest >= 1 and on_grid(given.real, _HUNDREDTH):
            slack = max(slack, _HUNDREDTH / 2 / largest * target.scale / abs(entry))
        slacks.append(slack)
    # Unless one entry is an exact 1, the entry that the mode is scaled on was rounded too.
    if shape and 1 not in sizes:
        of_pivot = slacks[sizes.index(largest)]
        return [min(slack + of_pivot, thresholds.MAX_COARSE_ERROR) for slack in slacks]
    return slacks
