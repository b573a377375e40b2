"""The arithmetic of a worked solution: sums and products of the givens are exact, and everything else is rounded."""

import operator
from collections.abc import Callable

from problem_bank.solver.arithmetic import FULL, Figures, Number

_LONGEST = 10
"""In significant figures. A longer result is rounded like any other."""


def _operation(operate: Callable[[Number, Number], Number], reflected: bool = False) -> Callable[..., Number]:
    def method(self: Number, other: Number) -> Number:
        if not isinstance(other, int | float | complex):
            return NotImplemented
        pair = _plain(self), _plain(other)
        result = operate(*pair[:: -1 if reflected else 1])
        if not is_exact(other) or (operate is operator.truediv and result != round(result.real)):
            return result
        return _exact_if_short(result)

    return method


class _Exact:
    """A number that no rounding has touched. So is a sum or a product of two, and a quotient that is whole."""

    __add__ = __radd__ = _operation(operator.add)
    __mul__ = __rmul__ = _operation(operator.mul)
    __sub__, __rsub__ = _operation(operator.sub), _operation(operator.sub, reflected=True)
    __truediv__, __pow__ = _operation(operator.truediv), _operation(operator.pow)

    def __neg__(self) -> Number:
        return _exact_if_short(-_plain(self))


class _ExactReal(_Exact, float):
    pass


class _ExactComplex(_Exact, complex):
    pass


def is_exact(value: Number) -> bool:
    return isinstance(value, _Exact | int) or value in (0, 1, -1)


def _plain(value: Number) -> Number:
    return complex(value) if isinstance(value, complex) else float(value)


def _exact_if_short(value: Number) -> Number:
    parts = [float(f"{part:.14g}") + 0.0 for part in (value.real, value.imag)]  # without the noise of binary fractions
    if any(float(f"{part:.{_LONGEST}g}") != part for part in parts):
        return value
    return _ExactComplex(*parts) if isinstance(value, complex) else _ExactReal(parts[0])


class Careful(Figures):
    """As `Figures`, but whatever is only added and multiplied from the givens keeps all its figures.

    >>> two = Careful(2)
    >>> two.round(two.number(12) * two.number(13)), two.round(two.number(12) / two.number(13))
    (156.0, 0.92)
    """

    @property
    def i(self) -> Number:
        return _ExactComplex(1j)

    @property
    def interim(self) -> Callable[[Number], Number]:
        """None, so that each printed line can be checked on a calculator."""
        return lambda value: value

    def interim_sqrt(self, value: Number) -> Number:
        return FULL.sqrt(value)

    def number(self, value: float) -> Number:
        return _exact_if_short(float(value))

    def round(self, value: Number) -> Number:
        return value if isinstance(value, _Exact) else super().round(value)
