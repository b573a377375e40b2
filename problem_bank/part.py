"""One thing that a problem asks for."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cache
from typing import Any, Literal, TypeAlias

from problem_bank.units import (
    CYCLIC_FREQUENCY,
    DAMPING,
    FREQUENCY,
    MASS,
    NUMBER,
    SQUARED_FREQUENCY,
    STIFFNESS,
    Quantity,
)

Value: TypeAlias = Any
"""An answer, laid out as its `Kind` says."""

Numbering: TypeAlias = Literal["", "mode", "coordinate", "cycle"]
"""What the number in a name such as omega2 counts. Empty for a part that is asked once."""
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Kind(Enum):
    """What sort of answer a part has. It decides how the answer is typed, compared and printed."""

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
    """A function of t, held as rows (w, A, B) of A cos wt + B sin wt; where w is 0, of A + B t.

    A row may go on with a decay rate and a power of t, as `solver.motion.Term` says.
    """
    TABLE = "table"
    """Rows of bare numbers, each worked out from earlier ones."""

    __hash__ = object.__hash__  # an enum's own is written in Python, and marking looks kinds up all the time


_DIMENSIONS = {Kind.VECTOR: 1, Kind.SHAPE: 1, Kind.MATRIX: 2, Kind.PENCIL: 2, Kind.TABLE: 2}


@dataclass(frozen=True, slots=True)
class Part:
    """One answer that a problem can ask for, with all that the marker and the messages need to know of it.

    A numbered part is declared once, with its `numbering`, and `numbered` makes omega1, omega2 and so on from it.
    In `label` and `caption`, {n} stands for the number, and {sub} for the number as a subscript.
    """

    stem: str
    """The name without its number."""
    kind: Kind
    quantity: Quantity
    index: int = 0
    """The mode, coordinate or cycle; 0 if the part has none."""
    at: tuple[int, int] = (1, 1)
    """The coordinates that give a single value its unit."""
    imaginary: bool = False
    per_amplitude: Quantity | None = None
    """For a result per unit amplitude: the quantity that it is when the amplitude is 1 m, 1 in or 1 rad."""
    numbering: Numbering = ""
    label: str = field(default="", compare=False)
    """What it is called inside a sentence: "ω{sub}"."""
    caption: str = field(default="", compare=False)
    """What it is called in a heading: "Natural frequency ω{sub}"."""
    hint: str = field(default="Check each step of your working.", compare=False)
    """How to check a wrong answer, in one sentence. It may use any of `System.words`, such as {force}."""
    headings: tuple[tuple[str, ...], ...] = ()
    """Of a table: those of its rows, then those of its columns."""
    order: int = 0
    """The number of rows of a vector or square matrix that is not in the system's own coordinates."""
    of_model: bool = False
    """Whether it is M, C or K as the system gives it, which any task can ask for."""
    name: str = field(init=False)
    dimensions: int = field(init=False, compare=False, repr=False)
    """Of the answer as it is typed: 0 for one value or formula, 1 for a vector, 2 for a matrix or a table."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", f"{self.stem}{self.index or ''}")
        object.__setattr__(self, "dimensions", _DIMENSIONS.get(self.kind, 0))

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def is_frequency(self) -> bool:
        return self.quantity in (FREQUENCY, CYCLIC_FREQUENCY)

    @property
    def is_root(self) -> bool:
        """Whether it is a root of the frequency equation, as lambda, omega or f."""
        return self.numbering == "mode" and (self.is_frequency or self.quantity is SQUARED_FREQUENCY)

    def shape(self, size: int) -> tuple[int, ...]:
        return tuple(map(len, self.headings)) or (self.order or size,) * self.dimensions

    @property
    def words(self) -> str:
        """The `label`, with its number filled in."""
        subscript = str(self.index).translate(_SUBSCRIPTS)
        return (self.label or self.name).format(n=self.index, sub=subscript)

    @property
    def heading(self) -> str:
        """The `caption`, with its number filled in."""
        return (self.caption or self.name).format(n=self.index, sub=str(self.index).translate(_SUBSCRIPTS))

    def entry_words(self, place: Sequence[int]) -> str:
        """What one entry of the answer is called. The `place` is counted from 0."""
        if self.headings:
            return f"the cell ({self.headings[0][place[0]]}, {self.headings[1][place[1]]}) of {self.words}"
        if self.kind is Kind.POLYNOMIAL:
            return f"term {place[0] + 1} of {self.words}, counting from the constant,"
        numbers = ", ".join(str(number + 1) for number in place)
        return f"entry {numbers if len(place) == 1 else f'({numbers})'} of {self.words}" if place else self.words

    def numbered(self, index: int) -> "Part":
        """The same part for this mode, coordinate or cycle."""
        return self.each(index)[index - 1]

    def each(self, count: int) -> tuple["Part", ...]:
        """The parts numbered 1 to `count`."""
        return _each(self, count, self.label, self.caption, self.hint)


@cache
def _each(part: Part, count: int, *wording: str) -> tuple[Part, ...]:
    """Parts that differ only in their `wording` are equal, so that is part of the cache's key."""
    by_coordinate = part.numbering == "coordinate"
    return tuple(replace(part, index=i, at=(i, i) if by_coordinate else part.at) for i in range(1, count + 1))


CHECK_PRODUCT = "Check both matrices, then multiply again, each row of the first into each column of the second."
CHECK_INVERSE = "Check that your inverse times the original matrix gives the identity matrix."
CHECK_FLEXIBILITY = (
    "Apply a unit {force} at each coordinate in turn and find every {stretch}; the matrix must be symmetric."
)
"""Hints that several tasks share."""

M = Part(
    "M",
    Kind.MATRIX,
    MASS,
    of_model=True,
    caption="Mass matrix",
    hint="Check that ½ẋᵀMẋ gives the kinetic energy of every moving part.",
)
C = Part(
    "C",
    Kind.MATRIX,
    DAMPING,
    of_model=True,
    caption="Damping matrix",
    hint="Give each coordinate in turn a unit velocity, with the others at rest: "
    "the {force}s needed are the columns of C.",
)
K = Part(
    "K",
    Kind.MATRIX,
    STIFFNESS,
    of_model=True,
    caption="Stiffness matrix",
    hint="Give each coordinate in turn a unit displacement, with the others fixed: "
    "the {force}s needed are the columns of K.",
)
MODEL_PARTS = (M, C, K)
TABLE = Part("table", Kind.TABLE, NUMBER, label="the table", caption="Table of working")
