"""The arithmetic that a method runs in: full precision, or rounding after each step as a person does."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from math import floor, log10
from typing import Any, ClassVar, TypeAlias

from problem_bank.solver.caching import cached_property
from problem_bank.solver.errors import SolverError

Number: TypeAlias = Any
"""A float, a complex number or, in exact arithmetic, a sympy expression."""

# A product such as 37.7/4 is stored just under 9.425. People round the decimal value, so nudge it up.
_NUDGE = 1e-12
_MAX_NUDGE = 1e-5
"""In units of the last place kept, however many figures come before it."""
_POWERS = [10.0**n for n in range(305)]


class Arithmetic:
    """How a method rounds each step. This base class keeps full floating-point precision."""

    rounds: ClassVar[bool] = False
    exact: ClassVar[bool] = False
    patience: ClassVar[int] = 5000
    """The number of cycles after which an iteration is given up."""

    @property
    def resolution(self) -> float:
        """The relative change that this arithmetic cannot see."""
        return 1e-12

    @property
    def pi(self) -> Number:
        return math.pi

    @property
    def i(self) -> Number:
        return 1j

    def number(self, value: float) -> Number:
        """A given, unrounded, as this arithmetic holds it."""
        return float(value)

    def round(self, value: Number) -> Number:
        return value

    @property
    def interim(self) -> Callable[[Number], Number]:
        """The rounding of a step that a worked solution does not print, because it is inside one line."""
        return self.round

    def sqrt(self, value: Number) -> Number:
        if not value >= 0:
            raise SolverError(f"the square root of {value:.4g} is not real, so this is no frequency")
        return self.round(math.sqrt(value))

    def interim_sqrt(self, value: Number) -> Number:
        """As `sqrt`, for a root inside one line."""
        return self.sqrt(value)

    def function(self, name: str, value: Number) -> Number:
        """One of exp, log, sin, cos, tan, asin, acos and atan. Angles are in radians."""
        try:
            return self.round(getattr(math, name)(value))
        except (ValueError, OverflowError):
            raise SolverError(f"{name}({value:.4g}) has no real value") from None

    def absolute(self, value: Number) -> Number:
        return abs(value)

    @property
    def size(self) -> Callable[[Number], float]:
        """Gives the magnitude by which pivots are chosen."""
        return abs


FULL = Arithmetic()
"""Full floating-point precision, with no rounding between steps. The default of every method."""


@dataclass(frozen=True)
class Rounding(Arithmetic):
    """Rounding after each step: half-up on the decimal value, or cut off."""

    digits: int
    cut: bool = False
    rounds: ClassVar[bool] = True
    patience: ClassVar[int] = 60

    def __post_init__(self) -> None:
        if not 1 <= self.digits <= 10:
            raise SolverError(f"digits must be from 1 to 10, not {self.digits}")

    @cached_property
    def resolution(self) -> float:
        return 10.0 ** -(self.digits + 1)

    def places(self, magnitude: float) -> int:
        """How many decimal places a number of this magnitude keeps."""
        raise NotImplementedError

    def whole(self, scaled: float) -> int:
        nudge = scaled * _NUDGE
        return floor(scaled + (nudge if nudge < _MAX_NUDGE else _MAX_NUDGE) + (0.0 if self.cut else 0.5))

    def round(self, value: Number) -> Number:
        if value.__class__ is not float and isinstance(value, complex) and value:
            return complex(self.round(value.real), self.round(value.imag))
        magnitude = abs(value)
        if not 1e-290 < magnitude < 1e290:
            if magnitude < 1:
                return value * 0.0 + 0.0
            raise SolverError("the numbers grow without bound")
        places = self.places(magnitude)
        # Whole powers of ten are exact as floats and their reciprocals are not.
        if places >= 0:
            power = _POWERS[places]
            rounded = self.whole(magnitude * power) / power
        else:
            power = _POWERS[-places]
            rounded = self.whole(magnitude / power) * power
        return -rounded if value < 0 and rounded else rounded


class Figures(Rounding):
    """Round to `digits` significant figures after each step: 0.4985 gives 0.499, or 0.498 with `cut`."""

    def places(self, magnitude: float) -> int:
        return self.digits - 1 - floor(log10(magnitude))


class Decimals(Rounding):
    """Round to `digits` decimal places after each step: half-up, or cut off with `cut`."""

    def places(self, magnitude: float) -> int:
        return self.digits
