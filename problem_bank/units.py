"""Physical quantities with their units, and the monomials, such as sqrt(k/m), that carry them under "multiples"."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Literal, TypeAlias

from problem_bank.solver.arithmetic import Number

Style: TypeAlias = Literal["numbers", "multiples", "symbols"]
Units: TypeAlias = Literal["SI", "US"]

STYLES: tuple[Style, ...] = ("numbers", "multiples", "symbols")
NUMERIC_STYLES: tuple[Style, ...] = ("numbers", "multiples")
UNITS: tuple[Units, ...] = ("SI", "US")
GRAVITY: dict[Units, float] = {"SI": 9.81, "US": 386.0}


@dataclass(frozen=True, eq=False)
class Quantity:
    """`si` and `us` hold the unit, then the unit for a coordinate that is an angle if that differs."""

    si: tuple[str, ...]
    us: tuple[str, ...] = ()
    mass: float = 0
    stiffness: float = 0
    damping: float = 0
    force: float = 0
    length: float = 0
    length_exponents: tuple[int, int] = (0, 0)
    """The powers of the row's and the column's lever arm, where angles and lengths are mixed."""

    def unit(self, units: Units, rotation: bool = False) -> str:
        return ((units == "US" and self.us) or self.si)[-1 if rotation else 0]


NUMBER = Quantity(("",))
SHAPE = Quantity(("",), length_exponents=(1, 0))
SWEEPING = Quantity(("",), length_exponents=(1, -1))
ANGLE = Quantity(("deg",))

MASS = Quantity(("kg", "kg*m^2"), ("lb*s^2/in", "lb*in*s^2"), mass=1, length_exponents=(-1, -1))
INVERSE_MASS = Quantity(("1/kg", "1/(kg*m^2)"), ("in/(lb*s^2)", "1/(lb*in*s^2)"), mass=-1, length_exponents=(1, 1))
STIFFNESS = Quantity(("N/m", "N*m/rad"), ("lb/in", "lb*in/rad"), stiffness=1, length_exponents=(-1, -1))
FLEXIBILITY = Quantity(("m/N", "rad/(N*m)"), ("in/lb", "rad/(lb*in)"), stiffness=-1, length_exponents=(1, 1))
DAMPING = Quantity(("N*s/m", "N*m*s/rad"), ("lb*s/in", "lb*in*s/rad"), damping=1, length_exponents=(-1, -1))
FORCE = Quantity(("N", "N*m"), ("lb", "lb*in"), force=1, length_exponents=(-1, 0))
ENERGY = Quantity(("J",), ("lb*in",), force=2, stiffness=-1)

FREQUENCY = Quantity(("rad/s",), mass=-0.5, stiffness=0.5)
CYCLIC_FREQUENCY = Quantity(("Hz",), mass=-0.5, stiffness=0.5)
SQUARED_FREQUENCY = Quantity(("rad^2/s^2",), mass=-1, stiffness=1, length_exponents=(1, -1))
TIME = Quantity(("s",), mass=0.5, stiffness=-0.5)
SQUARED_TIME = Quantity(("s^2",), mass=1, stiffness=-1, length_exponents=(1, -1))
RELAXATION_TIME = Quantity(("s",), damping=1, stiffness=-1, length_exponents=(1, -1))

DISPLACEMENT = Quantity(("m", "rad"), ("in", "rad"), length_exponents=(1, 0))
VELOCITY = Quantity(("m/s", "rad/s"), ("in/s", "rad/s"), mass=-0.5, stiffness=0.5, length_exponents=(1, 0))
RESPONSE = Quantity(("m", "rad"), ("in", "rad"), force=1, stiffness=-1, length_exponents=(1, 0))

LENGTH = Quantity(("m",), ("in",), length=1)
MODULUS = Quantity(("Pa",), ("psi",))
DENSITY = Quantity(("kg/m^3",), ("lb*s^2/in^4",))
AREA_MOMENT = Quantity(("m^4",), ("in^4",))
RIGIDITY = Quantity(("N*m^2",), ("lb*in^2",))
ACCELERATION = Quantity(("m/s^2",), ("in/s^2",))


_ORDER = ("F", "T", "c", "k", "m", "rho", "E", "G", "I", "J", "g", "d", "a", "r", "L")


@dataclass(frozen=True, slots=True)
class Monomial:
    """Exponents are held doubled, so that square roots stay whole numbers."""

    doubled: tuple[tuple[str, int], ...] = ()

    @staticmethod
    @lru_cache(maxsize=1024)
    def of(**exponents: int) -> "Monomial":
        return Monomial(tuple((symbol, 2 * exponent) for symbol, exponent in exponents.items()))

    @property
    def symbols(self) -> tuple[str, ...]:
        return tuple(symbol for symbol, _ in self.doubled)

    @property
    def in_order(self) -> list[tuple[str, int]]:
        """As a textbook writes a product: what things are made of first, lengths last."""
        return sorted(self.doubled, key=lambda item: _ORDER.index(item[0]) if item[0] in _ORDER else -1)

    def __bool__(self) -> bool:
        return bool(self.doubled)

    def __mul__(self, other: "Monomial") -> "Monomial":
        if not (self.doubled and other.doubled):
            return self if self.doubled else other
        merged = dict(self.doubled)
        for symbol, exponent in other.doubled:
            merged[symbol] = merged.get(symbol, 0) + exponent
        return Monomial(tuple(item for item in merged.items() if item[1]))

    def __truediv__(self, other: "Monomial") -> "Monomial":
        return self * other**-1

    def __pow__(self, power: float) -> "Monomial":
        if not (power and self.doubled):
            return ONE
        return Monomial(tuple((symbol, round(exponent * power)) for symbol, exponent in self.doubled))

    def at(self, point: Mapping[str, Number]) -> Number:
        value: Number = 1
        for symbol, exponent in self.doubled:
            base = point[symbol]
            value *= base ** (exponent / 2 if isinstance(base, float) else Fraction(exponent, 2))
        return value


ONE = Monomial()
