"""One thing that a problem asks for."""

from dataclasses import dataclass, field
from enum import Enum
from functools import cache
from typing import Any, TypeAlias

from problem_bank.quantities import CYCLIC_FREQUENCY, FREQUENCY, Quantity

Value: TypeAlias = Any
"""An answer, laid out as its `Kind` says."""


ROOT_STEMS = ("lambda", "omega", "f")
"""The three forms in which one root of the frequency equation is asked for."""


class Kind(Enum):
    NUMBER = "number"
    PHASE = "phase"
    """Degrees, the same modulo 360."""
    VECTOR = "vector"
    SHAPE = "shape"
    """A vector, the same at any scale or sign."""
    MATRIX = "matrix"
    PENCIL = "pencil"
    """A matrix in w, held as two: the constant terms and those in w^2."""
    POLYNOMIAL = "polynomial"
    """Coefficients in w^2, the constant first; the same up to a factor."""
    MOTION = "motion"
    """A function of t, held as rows (w, A, B) of A cos wt + B sin wt; where w is 0, of A + B t."""


@dataclass(frozen=True, slots=True)
class Part:
    stem: str
    kind: Kind
    quantity: Quantity
    index: int = 0
    """The mode, coordinate or cycle; 0 if the part has none."""
    at: tuple[int, int] = (1, 1)
    """The coordinates that give a single value its unit."""
    imaginary: bool = False
    per_amplitude: Quantity | None = None
    """For a result per unit amplitude: the quantity that it is when the amplitude is 1 m, 1 in or 1 rad."""
    name: str = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", f"{self.stem}{self.index or ''}")

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def is_frequency(self) -> bool:
        return self.quantity in (FREQUENCY, CYCLIC_FREQUENCY)

    @property
    def dimensions(self) -> int:
        """Of the answer as it is typed: 0 for one value or formula, 1 for a vector, 2 for a matrix."""
        if self.kind in (Kind.MATRIX, Kind.PENCIL):
            return 2
        return 1 if self.kind in (Kind.VECTOR, Kind.SHAPE) else 0

    def shape(self, size: int) -> tuple[int, ...]:
        return (size,) * self.dimensions


@cache
def each(stem: str, kind: Kind, quantity: Quantity, count: int) -> tuple[Part, ...]:
    """The parts stem1, stem2, ..."""
    return tuple(Part(stem, kind, quantity, index) for index in range(1, count + 1))
