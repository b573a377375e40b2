"""The settings of the runs that imitate hand work: how each rounds, its pivot, and its choices of method."""

from dataclasses import dataclass
from functools import cache
from math import floor, log10
from typing import ClassVar

from problem_bank.method import COMBINATIONS, Habits, MethodChoices
from problem_bank.solver.arithmetic import Arithmetic, Decimals, Figures
from problem_bank.solver.matrices import Pivot
from problem_bank.task import Task

_PIVOTS: tuple[Pivot, ...] = ("first", "largest", "last")


class _Calculator(Arithmetic):
    """No rounding, but a search stops at seven figures: ample for trying out a mistake."""

    patience: ClassVar[int] = 80

    @property
    def resolution(self) -> float:
        return 1e-7


CALCULATOR = _Calculator()


@dataclass(frozen=True)
class _Dithered(Figures):
    """Stochastic rounding, which stands for the orders of working that no run here follows."""

    salt: int = 0

    def whole(self, scaled: float) -> int:
        # A function of the value, so that every run is repeatable and equal entries stay equal.
        return floor(scaled + 1e-6 + (scaled * (7919.371 + 613.717 * self.salt)) % 0.999)


class _Places(Decimals):
    """Decimal places, as textbooks use for numbers near 1, and never fewer than two figures."""

    def places(self, magnitude: float) -> int:
        return max(self.digits, 1 - floor(log10(magnitude)))


@cache
def runs_with(task: type[Task], digits: int, choices: MethodChoices) -> tuple[Habits, ...]:
    """Enough runs with one combination of choices to show how its errors go together."""
    n = task.method_combinations().index(choices)
    dithered = [_Dithered(digits, salt=n + turn * COMBINATIONS) for turn in range(7)]
    arithmetics = (Figures(digits, cut=True), *dithered[:2], Figures(digits), *dithered[2:])
    return tuple(Habits(each, _pivot(n, turn), choices) for turn, each in enumerate(arithmetics))


def _pivot(combination: int, turn: int) -> Pivot:
    """Shifted after three combinations, so that no option is always paired with one pivot."""
    return _PIVOTS[(combination + combination // 3 + turn) % 3]


@cache
def honest_hands(task: type[Task], digits: int) -> tuple[Habits, ...]:
    """The runs that set the allowance: the first few of each combination, those with the largest errors first."""
    places = [(0, 0), (1, 0), (4, 1), (5, 1), (2, 0), (3, 0), (4, 0), (5, 0)]
    places += ((0, 1), (1, 1), (2, 1), (3, 1), (0, 2), (1, 2), (0, 3), (1, 3))
    return tuple(runs_with(task, digits, task.method_combinations()[n])[turn] for n, turn in places)


@cache
def textbook_hands(task: type[Task], digits: int) -> tuple[Habits, ...]:
    """The runs that round half-up or cut off, as a person does."""
    runs = (run for choices in task.method_combinations() for run in runs_with(task, digits, choices))
    return tuple(run for run in runs if not isinstance(run.arithmetic, _Dithered))


@cache
def coarse_hands(task: type[Task], digits: int, decimals: bool) -> tuple[Habits, ...]:
    """Runs to one figure fewer than asked, or to that many decimal places."""

    def each_combination(arithmetic: Arithmetic, turn: int = 0) -> list[Habits]:
        return [Habits(arithmetic, _pivot(n, turn), choices) for n, choices in enumerate(task.method_combinations())]

    if decimals:
        return (*each_combination(_Places(digits - 1)), *each_combination(_Places(digits - 1, cut=True), 1)[:3])
    return tuple(each_combination(Figures(digits - 1)))
