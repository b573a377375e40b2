"""Recognising the right method carried to fewer figures than were asked for."""

from collections.abc import Sequence
from math import floor, log10, tau

from grader.marking.hands import coarse_hands
from grader.marking.response import Response
from grader.marking.target import Target, entries_of
from grader.marking.working import MARGIN, WIDE, Working
from problem_bank.part import Kind, Part
from problem_bank.quantities import CYCLIC_FREQUENCY, FREQUENCY

FEWEST_FIGURES = 2
_FARTHEST = 0.06
"""Rounding 10.5 to 11 is 5% off. Nothing much beyond that counts as rounding."""
_FARTHEST_IN_DECIMALS = 0.04


def last_place(value: float, figures: int) -> float:
    return 10.0 ** (floor(log10(abs(value))) + 1 - figures)


def _on_grid(value: float, step: float) -> bool:
    return abs(value / step - round(value / step)) < 1e-7


def figures_of(value: complex) -> int:
    """The fewest figures, two at least, that give this value. A spreadsheet may have dropped a final zero."""
    parts = [x for x in (value.real, value.imag) if x]
    return next((n for n in range(FEWEST_FIGURES, 7) if all(_on_grid(x, last_place(x, n)) for x in parts)), 7)


def typed_entries(part: Part, response: Response) -> list[complex]:
    """The numbers as typed, in the order of a target's entries."""
    if part.kind is Kind.MOTION:
        (_, offset, drift), *terms = response.values[0]
        return [offset, drift, *(entry for omega, a, b in terms for entry in (omega, complex(a, b)))]
    entries = [entry for group in entries_of(part, response.values[0]) for entry in group]
    if response.reading.unit and part.quantity in (FREQUENCY, CYCLIC_FREQUENCY):
        return [min((entries[0], entries[0] / tau, entries[0] * tau), key=figures_of)]  # it may have been in Hz
    return entries


def is_coarse(working: Working, part: Part, response: Response, tolerance: float) -> bool:
    """Whether the response is the working's result rounded short, or what coarser working gives."""
    target, digits = working.target(part), working.digits
    if target is None or digits <= FEWEST_FIGURES:
        return False
    typed = typed_entries(part, response)
    aligned = next(target.alignments(response.values[0]), ())
    if len(typed) != len(target.entries) or target.distance(target.gaps_of(aligned)) > _FARTHEST:
        return False
    spread = working.spread(part) or [0.0] * len(typed)
    band = [min(share, max(WIDE, tolerance)) for share in working.allowance(part, spread, tolerance)]
    slack = _rounding_slack(target, typed, aligned, digits)
    if working.within(
        part, response, [max(b, s and min(s + e, max(s, WIDE))) for b, s, e in zip(band, slack, spread, strict=True)]
    ):
        return True
    in_figures = all(figures_of(entry) < digits for entry in typed)
    in_decimals = all(_on_grid(x, 10.0 ** (1 - digits)) for entry in typed for x in (entry.real, entry.imag))
    in_decimals &= all(figures_of(entry) <= digits for entry in typed) or len(typed) > 1
    for decimals, applies, farthest in ((False, in_figures, _FARTHEST), (True, in_decimals, _FARTHEST_IN_DECIMALS)):
        coarse = working.spread(part, coarse_hands(digits, decimals)) if applies else []
        margin = MARGIN if decimals else 1.0
        if coarse and working.within(
            part, response, [max(b, min(margin * e, farthest)) for b, e in zip(band, coarse, strict=True)]
        ):
            return True
    return False


def _rounding_slack(target: Target, typed: Sequence[complex], aligned: Sequence[complex], digits: int) -> list[float]:
    """For each entry typed short, the share by which that can have moved it: half a unit up, or a whole one down."""
    shape = target.part.kind is Kind.SHAPE
    largest = max(map(abs, typed))
    slack = []
    for given, scaled, entry in zip(typed, aligned, target.entries, strict=True):
        share = 1.0 if abs(scaled) < abs(entry) else 0.5
        if given and (figures := figures_of(given)) < digits and not (shape and abs(given) == 1):
            moved = share * last_place(abs(given), figures) * abs(scaled / given)
            slack.append(min(moved / abs(entry or scaled or 1) + 1e-9, _FARTHEST))
        else:
            slack.append(0.0)
        # A mode written to two decimals is right to two figures of its whole, however small one entry is.
        if shape and entry and abs(given) < 0.1 and largest >= 1 and _on_grid(given.real, 0.01):
            slack[-1] = max(slack[-1], 0.005 / largest * target.scale / abs(entry))
    # Unless one entry is an exact 1, the entry that the mode is scaled on was rounded too.
    if shape and 1 not in map(abs, typed):
        return [min(share + slack[list(map(abs, typed)).index(largest)], _FARTHEST) for share in slack]
    return slack
