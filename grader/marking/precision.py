"""How many figures an answer was typed to, and whether it is the right result with too few."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import atan2, ceil, degrees, floor, hypot, log10, pi, tau

from grader.marking import thresholds
from grader.marking.compare import Target, flat_entries
from grader.marking.method_runs import MethodRuns, coarse_runs, rounding_runs
from grader.marking.response import Response
from grader.marking.rounding_error import allowance, max_errors
from problem_bank.part import Kind, Part
from problem_bank.solver.motion import terms_of

_MOST_FIGURES = 7
_NUMERAL = {mark: re.compile(rf"(?<![\w.^])(\d*)(?:[{mark}](\d+))?(\s*(?:[eE]|[x×*·]\s*10))?") for mark in ".,"}


def last_place(value: float, figures: int) -> float:
    return 10.0 ** (floor(log10(abs(value))) + 1 - figures)


def on_grid(value: float, step: float) -> bool:
    return abs(value / step - round(value / step)) < 1e-7


def figures_of(value: complex) -> int:
    """The fewest figures, two at least, that give this value. A spreadsheet may have dropped a final zero."""
    parts = [x for x in (value.real, value.imag) if x]
    for figures in range(thresholds.FEWEST_FIGURES, _MOST_FIGURES):
        if all(on_grid(x, last_place(x, figures)) for x in parts):
            return figures
    return _MOST_FIGURES


def figures_typed(value: complex, text: str, decimal_mark: str | None) -> int:
    """As `figures_of`, unless the `text` shows more or fewer: 13.00 has four figures, and 2e3 has one."""
    figures = figures_of(value)
    digits = f"{abs(value):.{figures - 1}e}".partition("e")[0].replace(".", "").rstrip("0")
    shown = []
    for whole, fraction, power in _NUMERAL[decimal_mark or "."].findall(text):
        numeral = (whole + fraction).lstrip("0")
        if numeral and numeral.rstrip("0") == digits:
            # The zeros of 130 may only fill places, and a spreadsheet may have shortened 0.30 to 0.3.
            written = len(numeral) if fraction else len(digits)
            shown.append(written if power else max(written, thresholds.FEWEST_FIGURES))
    return min(shown, default=figures)


def typed_entries(part: Part, response: Response) -> list[complex]:
    """The numbers as typed, in the order of a target's entries."""
    if part.kind is Kind.MOTION:
        first, *terms = terms_of(response.values[0])
        waves = (entry for term in terms if term.omega for entry in (term.omega, complex(term.cosine, term.sine)))
        others = [term.decay for term in terms if term.decay] + [term.cosine for term in terms if term.power]
        return [first.cosine, first.sine, *waves, *others]
    entries = flat_entries(part, response.values[0])
    if response.reading.unit and part.is_frequency:
        return [min((entries[0], entries[0] / tau, entries[0] * tau), key=figures_of)]  # it may have been in Hz
    return entries


def half_unit(entry: complex) -> float:
    """What writing a number to its last figure can change it by, as a share of it, with a little to spare."""
    return 0.51 * last_place(abs(entry), figures_of(entry)) / abs(entry) if entry else 0.0


def has_one_figure(value: float) -> bool:
    return float(f"{value:.1g}") == value


_HUNDREDTH = 0.01


def is_over_rounded(method: MethodRuns, part: Part, response: Response, text: str, tolerance: float) -> bool:
    """Whether the answer was typed to fewer figures, and is the result rounded short or what coarser working gives."""
    target, digits = method.target(part), method.digits
    if target is None or digits <= thresholds.FEWEST_FIGURES:
        return False
    typed = typed_entries(part, response)
    if part.kind is Kind.TABLE:
        most = max(map(figures_of, typed))
        return most < digits and not method.wrong_cells(part, response, most, tolerance)
    aligned = target.aligned(response.values[0])
    if (
        len(typed) != len(target.entries)
        or target.distance(target.relative_errors_of(aligned)) > thresholds.MAX_COARSE_ERROR
    ):
        return False
    figures = [figures_typed(entry, text, response.reading.decimal_mark) for entry in typed]
    if max(figures) < thresholds.FEWEST_FIGURES:
        return False
    errors_by_hand = max_errors(method, part, rounding_runs(method.task, digits)) or [0.0] * len(typed)
    rtol = [
        min(share, max(thresholds.LARGE_ERROR, tolerance))
        for share in allowance(method, part, errors_by_hand, tolerance)
    ]
    # 2000 or 0.3 counts as two figures only where it is the result itself, rounded to two.
    guess = all(has_one_figure(abs(entry)) for entry in typed)

    def within(wider: Iterable[float]) -> bool:
        return method.within(part, response, [max(pair) for pair in zip(rtol, wider, strict=True)])

    def worked_coarsely(decimals: bool, margin: float, farthest: float) -> bool:
        coarse = max_errors(method, part, coarse_runs(method.task, digits, decimals))
        return bool(coarse) and not guess and within(min(margin * error, farthest) for error in coarse)

    short = _rounding_slack(target, typed, figures, aligned, digits)
    if part.kind is Kind.MOTION and any(term.decay for term in terms_of(response.values[0])):
        short = _decaying_slack(target, typed, short, digits)
    slacks = zip(short, errors_by_hand, strict=True)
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


def is_near_miss(method: MethodRuns, part: Part, response: Response, tolerance: float) -> bool:
    """Whether one real number lies between the result and a shorter number that would be `rounded`."""
    given = response.values[0]
    if part.kind not in (Kind.NUMBER, Kind.PHASE) or part.imaginary or response.reading.wrong_unit or not given:
        return False
    if len(method.points(response)) > 1 or method.distance(part, response) > thresholds.MAX_COARSE_ERROR:
        return False
    outwards = ceil if given > method.value(part) else floor
    for figures in range(thresholds.FEWEST_FIGURES, method.digits):
        unit = last_place(given, figures)
        short = outwards(round(given / unit, 6)) * unit
        if short and is_over_rounded(method, part, replace(response, values=(short,)), "", tolerance):
            return True
    return False


def _in_decimals(typed: Sequence[complex], figures: Sequence[int], digits: int) -> bool:
    """Whether the entries look like work to one decimal place fewer than the figures asked for."""
    if len(typed) == 1 and figures[0] > digits:
        return False
    return all(on_grid(x, 10.0 ** (1 - digits)) for entry in typed for x in (entry.real, entry.imag))


def _decaying_slack(target: Target, typed: Sequence[complex], slacks: Sequence[float], digits: int) -> list[float]:
    """A rate of decay is not measured against itself, and a term may have been typed with a short phase."""
    return [
        max(slack * abs(entry) / (reference or 1), _polar_slack(given, digits))
        for given, slack, entry, reference in zip(typed, slacks, target.entries, target.references, strict=True)
    ]


def _polar_slack(given: complex, digits: int) -> float:
    """The share by which a short amplitude and phase can have moved A + iB, in whichever convention they were typed."""
    if min(abs(given.real), abs(given.imag)) < 1e-9 * abs(given) or not given:
        return 0.0

    def half_place(value: float) -> float:
        return half_unit(value) * abs(value) if figures_of(value) < digits else 0.0

    phases = [atan2(given.imag, given.real) + quarters * pi / 2 for quarters in range(-6, 7)]
    turn = max(max(half_place(phase), half_place(degrees(phase)) * pi / 180) for phase in phases)
    return min(hypot(turn, half_place(abs(given)) / abs(given)), thresholds.MAX_COARSE_ERROR)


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
