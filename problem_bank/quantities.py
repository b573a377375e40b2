"""Kinds of physical quantity: the unit of each, and how it scales with mass, stiffness and the rest."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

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
    arms: tuple[int, int] = (0, 0)
    """The powers of the row's and the column's lever arm, where angles and lengths are mixed."""

    def unit(self, units: Units, rotation: bool = False) -> str:
        return ((units == "US" and self.us) or self.si)[-1 if rotation else 0]


NUMBER = Quantity(("",))
SHAPE = Quantity(("",), arms=(1, 0))
SWEEPING = Quantity(("",), arms=(1, -1))
ANGLE = Quantity(("deg",))

MASS = Quantity(("kg", "kg*m^2"), ("lb*s^2/in", "lb*in*s^2"), mass=1, arms=(-1, -1))
INVERSE_MASS = Quantity(("1/kg", "1/(kg*m^2)"), ("in/(lb*s^2)", "1/(lb*in*s^2)"), mass=-1, arms=(1, 1))
STIFFNESS = Quantity(("N/m", "N*m/rad"), ("lb/in", "lb*in/rad"), stiffness=1, arms=(-1, -1))
FLEXIBILITY = Quantity(("m/N", "rad/(N*m)"), ("in/lb", "rad/(lb*in)"), stiffness=-1, arms=(1, 1))
DAMPING = Quantity(("N*s/m", "N*m*s/rad"), ("lb*s/in", "lb*in*s/rad"), damping=1, arms=(-1, -1))
FORCE = Quantity(("N", "N*m"), ("lb", "lb*in"), force=1, arms=(-1, 0))
ENERGY = Quantity(("J",), ("lb*in",), force=2, stiffness=-1)

FREQUENCY = Quantity(("rad/s",), mass=-0.5, stiffness=0.5)
CYCLIC_FREQUENCY = Quantity(("Hz",), mass=-0.5, stiffness=0.5)
SQUARED_FREQUENCY = Quantity(("rad^2/s^2",), mass=-1, stiffness=1, arms=(1, -1))
SQUARED_TIME = Quantity(("s^2",), mass=1, stiffness=-1, arms=(1, -1))
RELAXATION_TIME = Quantity(("s",), damping=1, stiffness=-1, arms=(1, -1))

DISPLACEMENT = Quantity(("m", "rad"), ("in", "rad"), arms=(1, 0))
VELOCITY = Quantity(("m/s", "rad/s"), ("in/s", "rad/s"), mass=-0.5, stiffness=0.5, arms=(1, 0))
RESPONSE = Quantity(("m", "rad"), ("in", "rad"), force=1, stiffness=-1, arms=(1, 0))

LENGTH = Quantity(("m",), ("in",), length=1)
MODULUS = Quantity(("Pa",), ("psi",))
DENSITY = Quantity(("kg/m^3",), ("lb*s^2/in^4",))
AREA_MOMENT = Quantity(("m^4",), ("in^4",))
RIGIDITY = Quantity(("N*m^2",), ("lb*in^2",))
ACCELERATION = Quantity(("m/s^2",), ("in/s^2",))
