"""The ways of working by hand whose results set a part's allowance."""

from dataclasses import dataclass
from functools import cache
from math import floor, log10
from typing import ClassVar

from problem_bank.solver.arithmetic import Arithmetic, Decimals, Figures
from problem_bank.solver.matrices import Pivot
from problem_bank.task import Habits

_PIVOTS: tuple[Pivot, ...] = ("first", "largest", "last")
WAYS = 6


class _Calculator(Arithmetic):
    """No rounding, but a search stops at seven figures: ample for trying out a mistake."""

    patience: ClassVar[int] = 80

    @property
    def resolution(self) -> float:
        return 1e-7


CALCULATOR = _Calculator()


@dataclass(frozen=True)
class _Dithered(Figures):
    """Rounds up or down as if at random, to stand for the orders of working that no run here follows."""

    salt: int = 0

    def whole(self, scaled: float) -> int:
        # A function of the value, so that every run is repeatable and equal entries stay equal.
        return floor(scaled + 1e-6 + (scaled * (7919.371 + 613.717 * self.salt)) % 0.999)


class _Places(Decimals):
    """Decimal places, as textbooks use for numbers near 1, and never fewer than two figures."""

    def places(self, magnitude: float) -> int:
        return max(self.digits, 1 - floor(log10(magnitude)))


@cache
def hands_in_one_way(digits: int, way: int) -> tuple[Habits, ...]:
    """Enough runs in one order of work to show how its errors go together: cut off, half-up and dithered."""
    arithmetics = [Figures(digits, cut=True), _Dithered(digits, salt=way), _Dithered(digits, salt=way + WAYS)]
    arithmetics += (Figures(digits), *(_Dithered(digits, salt=way + n * WAYS) for n in range(2, 7)))
    return tuple(Habits(each, _PIVOTS[(way + way // 3 + n) % 3], way) for n, each in enumerate(arithmetics))


@cache
def honest_hands(digits: int) -> tuple[Habits, ...]:
    """The first few runs of each order of work to `digits` figures. The most telling come first."""
    places = [(0, 0), (1, 0), (4, 1), (5, 1), (2, 0), (3, 0), (4, 0), (5, 0)]
    places += ((0, 1), (1, 1), (2, 1), (3, 1), (0, 2), (1, 2), (0, 3), (1, 3))
    return tuple(hands_in_one_way(digits, way)[run] for way, run in places)


@cache
def all_hands(digits: int) -> tuple[Habits, ...]:
    return tuple(hand for way in range(WAYS) for hand in hands_in_one_way(digits, way))


@cache
def textbook_hands(digits: int) -> tuple[Habits, ...]:
    """The runs that are not dithered."""
    return tuple(hand for hand in all_hands(digits) if not isinstance(hand.arithmetic, _Dithered))


def _each_way(arithmetic: Arithmetic, turn: int = 0) -> list[Habits]:
    return [Habits(arithmetic, _PIVOTS[(way + turn + way // 3) % 3], way) for way in range(WAYS)]


@cache
def coarse_hands(digits: int, decimals: bool) -> tuple[Habits, ...]:
    """Work to one figure fewer than asked, or to as many decimal places."""
    if decimals:
        return (*_each_way(_Places(digits - 1)), *_each_way(_Places(digits - 1, cut=True), 1)[:3])
    return tuple(_each_way(Figures(digits - 1)))
