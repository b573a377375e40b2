"""How many figures an answer was typed to."""

import re
from math import floor, log10, tau

from grader.marking import thresholds
from grader.marking.response import Response
from grader.marking.target import flat_entries
from problem_bank.part import Kind, Part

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
        (_, offset, drift), *terms = response.values[0]
        return [offset, drift, *(entry for omega, a, b in terms for entry in (omega, complex(a, b)))]
    entries = flat_entries(part, response.values[0])
    if response.reading.unit and part.is_frequency:
        return [min((entries[0], entries[0] / tau, entries[0] * tau), key=figures_of)]  # it may have been in Hz
    return entries


def half_unit(entry: complex) -> float:
    """What writing a number to its last figure can change it by, as a share of it, with a little to spare."""
    return 0.51 * last_place(abs(entry), figures_of(entry)) / abs(entry) if entry else 0.0


def has_one_figure(value: float) -> bool:
    return float(f"{value:.1g}") == value
