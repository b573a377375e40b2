"""Recognise a short fraction or surd from its value, a hundred times quicker than deriving it with sympy.

A form must be short and agree to twelve figures, which another number does by chance about once in a million.
"""

from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations
from math import floor, isqrt, sqrt
from typing import NamedTuple

import numpy as np

_AGREEMENT = 1e-12
_HEIGHT = 10**6
"""The largest product of the whole numbers in a form. A longer form helps nobody."""
_SEARCHED = 2000


class Surd(NamedTuple):
    """(whole + multiple x sqrt(radicand)) / denominator."""

    whole: int
    multiple: int
    radicand: int
    denominator: int


def as_fraction(value: float, height: int = _HEIGHT) -> Fraction | None:
    """The short fraction equal to `value`, found by continued fractions, or None."""
    size = rest = abs(value)
    if size and not 1 / (2 * height) < size < 2 * height:
        return None
    top, bottom, earlier_top, earlier_bottom = 1, 0, 0, 1
    while True:
        whole = floor(rest)
        top, earlier_top = whole * top + earlier_top, top
        bottom, earlier_bottom = whole * bottom + earlier_bottom, bottom
        if top * bottom > height:
            return None
        if abs(top / bottom - size) <= _AGREEMENT * size:
            return Fraction(-top if value < 0 else top, bottom)
        rest = 1 / (rest - whole)


@cache
def _multiples_and_denominators() -> tuple[np.ndarray, np.ndarray]:
    """The smallest denominators come first, so that the first fit is in lowest terms."""
    spans = [np.arange(-(_SEARCHED // c), _SEARCHED // c + 1, dtype=float) for c in range(1, _SEARCHED + 1)]
    return np.concatenate(spans), np.repeat(np.arange(1.0, _SEARCHED + 1), [len(span) for span in spans])


def as_surd(value: float, radicand: int) -> Surd | None:
    multiples, denominators = _multiples_and_denominators()
    wholes = denominators * value - multiples * sqrt(radicand)
    fits = np.abs(wholes - np.rint(wholes)) <= denominators * (_AGREEMENT * abs(value))
    first = fits.argmax()
    whole, multiple, denominator = round(wholes[first]), int(multiples[first]), int(denominators[first])
    if fits[first] and 0 < abs(whole * multiple * denominator) <= _HEIGHT:
        return Surd(whole, multiple, radicand, denominator)
    return None


def _without_squares(number: int) -> int:
    kept, factor = 1, 2
    while factor**3 <= number:
        while number % factor**2 == 0:
            number //= factor**2
        if number % factor == 0:
            kept, number = kept * factor, number // factor
        factor += 1
    return kept if isqrt(number) ** 2 == number else kept * number


@lru_cache(maxsize=64)
def radicands(roots: tuple[float, ...]) -> tuple[int, ...]:
    """What stands under the square root, for each pair of these that solves a quadratic in whole numbers."""
    found = set()
    for lower, upper in combinations(roots, 2):
        if as_fraction(lower + upper) and (square := as_fraction((upper - lower) ** 2, _HEIGHT * 10**4)):
            found.add(_without_squares(square.numerator * square.denominator))
    return tuple(sorted(found - {1}))
