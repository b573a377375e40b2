"""How far a system moves, and how far it can before its linear model stops being true.

A task gives its `Motion`s, a system gives its `Limit`s, and `worst_excess` compares them.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from problem_bank.solver.arithmetic import Number
from problem_bank.solver.matrices import Vector
from problem_bank.units import Units

SMALL_ANGLE = 0.17
"""About 10 degrees, in radians, where the sine is 0.5% short of the angle."""
SHAFT_TWIST = 0.1
"""In radians, of a shaft whose size is not given. A steel one 25 diameters long is then at `SHEAR_STRAIN`."""
SHEAR_STRAIN = 0.002
"""Where mild steel yields, at 160 MPa."""
SPRING_TRAVEL: dict[Units, float] = {"SI": 0.3, "US": 12}
SPRING_SAG: dict[Units, float] = {"SI": 0.2, "US": 8}
"""How far a coil spring stretches in the motion, and under the weight that it carries."""


class State(NamedTuple):
    """Of every coordinate, from equilibrium. A harmonic's entries are complex amplitudes."""

    displacement: Vector
    acceleration: Vector = ()


_REST = State(())


@dataclass(frozen=True)
class Motion:
    """Harmonics about a steady state. Their peaks are added, since in time they come together, or nearly."""

    causes: tuple[str, ...]
    """The names of the givens that it is in proportion to."""
    harmonics: Sequence[State] = ()
    steady: State = _REST

    def at_start(self) -> "Motion":
        """Its one state at t = 0."""
        states = (self.steady, *self.harmonics)
        sums = ([sum(x).real for x in zip_longest(*rows, fillvalue=0)] for rows in zip(*states, strict=True))
        return Motion(self.causes, steady=State(*sums))


def harmonic(amplitudes: Vector, omega: Number, decay: Number = 0) -> State:
    return State(amplitudes, [complex(-decay, omega) ** 2 * amplitude for amplitude in amplitudes])


@dataclass(frozen=True)
class Limit:
    """A bound on a stretch, an angle, a stress or a force: anything that is linear in the state."""

    words: str
    """What happens beyond it. `{peak}` and `{most}` stand for the two values."""
    most: float
    of_displacement: Vector
    of_acceleration: Vector = ()
    unit: str = ""
    one_way: bool = False
    """Whether only positive values count."""

    def _measure(self, state: State) -> complex:
        pairs = zip((self.of_displacement, self.of_acceleration), state, strict=True)
        return complex(sum(w * x for weights, values in pairs for w, x in zip(weights, values, strict=False)))

    def peak(self, motion: Motion) -> float:
        steady = self._measure(motion.steady).real
        return (steady if self.one_way else abs(steady)) + sum(abs(self._measure(each)) for each in motion.harmonics)


class Excess(NamedTuple):
    ratio: float
    """The peak over the most that is allowed."""
    limit: Limit

    @property
    def words(self) -> str:
        peak, most = (amount(share * self.limit.most, self.limit.unit) for share in (self.ratio, 1))
        return self.limit.words.format(peak=peak, most=most)


def worst_excess(limits: Iterable[Limit], motion: Motion) -> Excess | None:
    """At the limit that the motion comes nearest to, or goes farthest beyond."""
    return max((Excess(limit.peak(motion) / limit.most, limit) for limit in limits), key=lambda e: e[0], default=None)


def amount(value: float, unit: str) -> str:
    value, unit = (value / 1e6, "MPa") if unit == "Pa" else (value, unit)
    return f"{float(f'{value:.3g}'):g} {unit}".strip()


def between(size: int, i: int, j: int, factor: Number = 1) -> Vector:
    """The weights that give `factor` times the motion of j relative to i. 0 is the ground."""
    return [factor * ((place == j) - (place == i)) for place in range(1, size + 1)]


def taut(cord: str, tension: float, unit: str, of_displacement: Vector, of_acceleration: Vector = ()) -> Limit:
    """The weights give the rise in a tension that is `tension` at rest."""
    words = f"{cord} could go slack: its tension is {{most}} at rest, and the motion takes off as much as {{peak}}"
    return Limit(words, tension, [-w for w in of_displacement], [-w for w in of_acceleration], unit, one_way=True)


def twisted(shaft: str, twist: Vector) -> Limit:
    """The weights give the twist of a shaft whose size is not given."""
    return Limit(
        f"{shaft} could twist by {{peak}}, and more than {{most}} is implausible", SHAFT_TWIST, twist, unit="rad"
    )


def sheared(shaft: str, twist: Vector, length: float, diameter: float, modulus: float, unit: str) -> Limit:
    """The weights give the twist of a round shaft, whose shear stress is greatest at its surface."""
    words = f"the shear stress in {shaft} could reach {{peak}}, and it stays elastic only up to about {{most}}"
    return Limit(words, SHEAR_STRAIN * modulus, [w * modulus * diameter / (2 * length) for w in twist], unit=unit)


def overstretched(spring: str, stretch: float, units: Units) -> list[str]:
    """A remark, if a spring's `stretch` under the weight that it carries is more than a real one's."""
    if stretch <= SPRING_SAG[units]:
        return []
    sag, most = (amount(length, "m" if units == "SI" else "in") for length in (stretch, SPRING_SAG[units]))
    return [f"the weight that {spring} carries would stretch it by {sag}, and more than {most} is implausible"]
