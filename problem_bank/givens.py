"""What a problem is given, what the instructor may choose, and the checks on both."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import isfinite
from typing import Any, Literal, TypeAlias

from problem_bank.errors import ProblemError, suggest
from problem_bank.solver.arithmetic import Number
from problem_bank.units import NUMBER, Monomial, Quantity, Style, Units

Givens: TypeAlias = Mapping[str, Any]
"""By name, as in the assignment file, with lists as tuples. Each `Given` vouches for its own value."""
Values: TypeAlias = Mapping[str, Number]
"""The value of each printed given, by its symbol."""
Range: TypeAlias = tuple[float, float]
Option: TypeAlias = str | int | bool
Form: TypeAlias = Literal[
    "number", "count", "list", "links", "segments", "matrix", "vectors", "points", "word", "words", "range", "record"
]
"""A "range" only bounds a draw, and a "record" is only stored: neither can be pinned."""

_EXAMPLES: dict[Form, str] = {
    "number": "a number",
    "count": "a whole number",
    "list": "a list of numbers, such as [2, 1, 3]",
    "links": "a list of [i, j, value], such as [[0, 1, 300], [1, 2, 200]], where 0 is the ground",
    "segments": "a list of [i, j, length, diameter], such as [[0, 1, 0.6, 0.03]], where 0 is the wall",
    "matrix": "a square list of rows, such as [[2, -1], [-1, 1]]",
    "vectors": "a list of vectors of one length, such as [[1, 2, 3], [1, 0, -1]]",
    "points": "a list of two or more [x, y], none negative, such as [[0, 2], [0.1, 5], [0.5, 5], [2, 1.2]]",
    "word": "a word in quotes",
    "words": "a list of words in quotes",
}
_REAL, _LISTS = (int, float), (list, tuple)
SMALLEST, LARGEST = 1e-18, 1e18
"""The bounds on the size of any number that an instructor gives."""


@dataclass(frozen=True)
class Given:
    """One entry of [problem.given]. It is drawn from `si`, `us` or `multiples` unless it is pinned."""

    name: str
    form: Form
    about: str
    quantity: Quantity = NUMBER
    si: Range | None = None
    us: Range | None = None
    multiples: Range = (1, 9)
    signed: bool = False
    words: tuple[str, ...] = ()
    plausible: tuple[Range, Range] | None = None
    """What real objects have, in SI and in US units."""

    def usual_range(self, style: Style, units: Units) -> Range | None:
        if style != "numbers":
            return self.multiples
        return self.us if units == "US" else self.si

    def checked(self, value: object) -> Any:
        """The value with tuples for lists, or a ProblemError."""
        match self.form:
            case "range" | "record":
                return value
            case "number":
                return self._number(value)
            case "count":
                return self._whole(value)
            case "word":
                return self._word(value)
            case "words":
                return tuple(map(self._word, self._list(value)))
            case "list":
                return tuple(map(self._number, self._list(value)))
            case "vectors":
                rows = self._list(value)
                return tuple(tuple(map(self._number, self._list(row))) for row in rows)
            case "points":
                points = tuple(tuple(map(self._not_negative, self._list(point, 2))) for point in self._list(value))
                if len(points) < 2:
                    raise self._refuse("one point makes no line")
                return points
            case "matrix":
                rows = self._list(value)
                return tuple(tuple(map(self._entry, self._list(row, len(rows)))) for row in rows)
        width = 3 if self.form == "links" else 4
        links = (self._list(link, width) for link in ([] if value in ([], ()) else self._list(value)))
        return tuple((*map(self._whole, link[:2]), *map(self._number, link[2:])) for link in links)

    def _refuse(self, cause: str, remedy: str = "") -> ProblemError:
        return ProblemError(f"given.{self.name}", cause, remedy or f"Write {_EXAMPLES[self.form]}.")

    def _list(self, value: object, length: int | None = None) -> list[object]:
        if not isinstance(value, _LISTS) or not value:
            raise self._refuse(f"{value!r} is not a list with entries")
        if length is not None and len(value) != length:
            raise self._refuse(f"{list(value)} has {len(value)} entries where {length} are needed")
        return list(value)

    def _whole(self, value: object) -> int:
        if isinstance(value, bool) or not isinstance(value, _REAL) or not 0 <= value < 1000 or value % 1:
            raise self._refuse(f"{value!r} is not a small whole number")
        return int(value)

    def _number(self, value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, _REAL):
            raise self._refuse(f"{value!r} is not a number", f"Write {_EXAMPLES[self.form]}, without quotes or units.")
        if value and not (SMALLEST <= abs(value) <= LARGEST and isfinite(value)):
            raise self._refuse(f"{value} is out of range", f"Keep it between {SMALLEST:g} and {LARGEST:g}.")
        if value <= 0 and not self.signed:
            raise self._refuse(f"{value} is not positive", "Give a value above zero.")
        return value

    def _not_negative(self, value: object) -> float:
        return 0 if value == 0 and value is not False else self._number(value)

    def _entry(self, value: object) -> float | str:
        return value if isinstance(value, str) else self._number(value)

    def _word(self, value: object) -> str:
        if value not in self.words:
            raise self._refuse(f"{value!r} is not known here", suggest(str(value), self.words))
        return str(value)


@dataclass(frozen=True)
class Choice:
    """A matter of structure. The instructor fixes it with one option, or bounds it with a list."""

    name: str
    about: str
    options: tuple[Option, ...]
    usual: tuple[Option, ...] = ()
    """What is drawn from when the instructor says nothing; empty if that depends on the problem."""
    kept: bool = False
    """Whether the option is stored with the givens, for the method to read. The default is then the first option."""

    def of(self, givens: Givens) -> Any:
        """The option that one variant has, for a choice that is `kept`."""
        return givens.get(self.name, self.options[0])


@dataclass(frozen=True)
class Parameter:
    """A quantity in an instructor's own problem, drawn from low to high."""

    name: str
    low: float
    high: float
    step: float | None = None


@dataclass(frozen=True, slots=True)
class PrintedGiven:
    """One printed given, worth coefficient x scale: 300 N/m, 3k or k2."""

    symbol: str
    given: str
    coefficient: float
    scale: Monomial
    unit: str
    place: tuple[int, ...] = ()
    """The coordinate that it belongs to, or the two that it joins."""
