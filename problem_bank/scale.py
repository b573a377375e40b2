"""Products of powers of symbols, such as sqrt(k/m), which carry an answer's dimension under "multiples"."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from problem_bank.solver.arithmetic import Number

_ORDER = ("F", "T", "c", "k", "m", "rho", "E", "G", "I", "J", "g", "d", "a", "r", "L")


@dataclass(frozen=True, slots=True)
class Scale:
    """Exponents are held doubled, so that square roots stay whole numbers."""

    doubled: tuple[tuple[str, int], ...] = ()

    @staticmethod
    def of(**exponents: int) -> "Scale":
        return Scale(tuple((symbol, 2 * exponent) for symbol, exponent in exponents.items()))

    @property
    def symbols(self) -> tuple[str, ...]:
        return tuple(symbol for symbol, _ in self.doubled)

    @property
    def in_order(self) -> list[tuple[str, int]]:
        """As a textbook writes a product: what things are made of first, lengths last."""
        return sorted(self.doubled, key=lambda item: _ORDER.index(item[0]) if item[0] in _ORDER else -1)

    def __bool__(self) -> bool:
        return bool(self.doubled)

    def __mul__(self, other: "Scale") -> "Scale":
        if not (self.doubled and other.doubled):
            return self if self.doubled else other
        merged = dict(self.doubled)
        for symbol, exponent in other.doubled:
            merged[symbol] = merged.get(symbol, 0) + exponent
        return Scale(tuple(item for item in merged.items() if item[1]))

    def __truediv__(self, other: "Scale") -> "Scale":
        return self * other**-1

    def __pow__(self, power: float) -> "Scale":
        if not (power and self.doubled):
            return ONE
        return Scale(tuple((symbol, round(exponent * power)) for symbol, exponent in self.doubled))

    def at(self, point: Mapping[str, Number]) -> Number:
        value: Number = 1
        for symbol, exponent in self.doubled:
            base = point[symbol]
            value *= base ** (exponent / 2 if isinstance(base, float) else Fraction(exponent, 2))
        return value


ONE = Scale()
