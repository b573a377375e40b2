"""One way to understand an answer, and the choice between several by the student's other answers."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from grader.answers.arrays import entry_formulas, table_formulas
from grader.answers.evaluation import NOISE, Numbers, Point, evaluator, refusal_of
from grader.answers.expansion import Expander, NotExpandable, Terms, expander
from grader.answers.expectation import Expectation
from grader.answers.printing import figures, printed
from grader.answers.refusal import Unreadable
from grader.answers.tree import Node, Sum, Symbol, walk
from grader.answers.units import Conversion


class Form:
    """A parsed answer with its numbers left out, compiled once for every answer of the same skeleton."""

    def __init__(self, tree: Node, conversion: Conversion | None, expectation: Expectation) -> None:
        self.tree = tree
        self.conversion = conversion
        self.expectation = expectation
        self.factor = conversion.factor if conversion else 1.0
        self._entries = (table_formulas if expectation.headings else entry_formulas)(tree, expectation.shape)
        self.evaluators = [evaluator(entry) for entry in self._entries]
        names = {node.name for node in walk(tree) if isinstance(node, Symbol)}
        # Unrelated values near 1: only a formula that fails everywhere fails here.
        allowed = sorted({*expectation.symbols, *names}) if names else []
        self.trial_point = {name: 1 + math.sin(1 + place**2) ** 2 / 2 for place, name in enumerate(allowed)}

    @cached_property
    def expanders(self) -> list[Expander]:
        return [expander(entry, self.expectation.variable or "") for entry in self._entries]

    def __reduce__(self) -> tuple[type["Form"], tuple[Node, Conversion | None, Expectation]]:
        return Form, (self.tree, self.conversion, self.expectation)


@dataclass(frozen=True, slots=True, repr=False)
class Reading:
    _form: Form
    _numbers: Numbers
    _constant: tuple[float | complex, ...] | None
    """The entries, where they depend on no symbol."""
    decimal_mark: str | None
    """The comma or the point, if this reading relies on that being the decimal mark."""
    points_group: bool = False
    """Whether it takes 1.500 for 1500."""
    unlikely: tuple["Reading", ...] = ()
    """Other things that the text may mean. They earn no marks, but if one is right a person should look."""

    @property
    def unit(self) -> str | None:
        """The unit as typed."""
        return self._form.conversion.typed if self._form.conversion else None

    @property
    def wrong_unit(self) -> str | None:
        """The typed unit, if it is of another dimension than the part's. The numbers are then left bare."""
        conversion = self._form.conversion
        return conversion.typed if conversion and conversion.target is None else None

    @property
    def text(self) -> str:
        """How the answer was understood."""
        text = printed(self._form.tree, self._numbers)
        conversion = self._form.conversion
        if conversion is None:
            return text
        if isinstance(self._form.tree, Sum) and len(self._form.tree.terms) > 1:
            text = f"({text})"
        if conversion.target is None:
            return _with_unit(text, conversion.typed)
        if abs(conversion.factor - 1) < NOISE:
            return _with_unit(text, conversion.target)
        text = _with_unit(text, conversion.typed)
        if self._constant is None:
            return text
        return f"{text} = {_with_unit(_rounded(self._constant, self._form), conversion.target)}"

    def at(self, point: Mapping[str, float]) -> tuple[float | complex, ...]:
        """The entries in row order and in the part's unit, with these values for the symbols."""
        if self._constant is not None:
            return self._constant
        return real_if_wanted(evaluate(self._form, self._numbers, point), self._form)

    def terms(self, point: Mapping[str, float]) -> tuple[Terms, ...]:
        """Each entry as a sum of c * v**n * exp(1j*f*v) in the part's variable v: each c but 0, by (n, f)."""
        form = self._form
        try:
            entries = tuple(
                {key: c * form.factor for key, c in expand(self._numbers, point).items() if c}
                for expand in form.expanders
            )
            if not all(cmath.isfinite(c) for entry in entries for c in entry.values()):
                raise OverflowError
        except NotExpandable:
            variable = form.expectation.variable
            wanted = "a polynomial in" if variable == "w" else "a sum of sines, cosines, exponentials and powers of"
            raise Unreadable(f"The answer is not {wanted} {variable}. Type it in that form.") from None
        except (ArithmeticError, ValueError, KeyError) as error:
            raise refusal_of(error) from None
        return entries

    def __repr__(self) -> str:
        return f"<Reading {self.text}>"


def evaluate(form: Form, numbers: Numbers, point: Point) -> tuple[complex, ...]:
    try:
        values = tuple([entry(numbers, point) * form.factor for entry in form.evaluators])
        if not cmath.isfinite(sum(map(abs, values))):
            raise OverflowError
    except (ArithmeticError, ValueError, KeyError) as error:
        raise refusal_of(error) from None
    return values


def real_if_wanted(values: tuple[complex, ...], form: Form) -> tuple[float | complex, ...]:
    if complex not in map(type, values):
        return values
    values = tuple(value.real if abs(value.imag) <= NOISE * abs(value) else value for value in values)
    if not form.expectation.imaginary and complex in map(type, values):
        raise Unreadable("The answer is not a real number. Check the signs under the roots.")
    return values


def _with_unit(text: str, unit: str) -> str:
    return f"{text}{'' if unit in ('', '°') else ' '}{unit}"


def _rounded(values: tuple[complex, ...], form: Form) -> str:
    def short(value: complex) -> str:
        real, imaginary = (figures(float(f"{part:.4g}")) for part in (value.real, abs(value.imag)))
        return f"{real} {'-' if value.imag < 0 else '+'} {imaginary}i" if value.imag else real

    shape = form.expectation.shape
    if not shape:
        return short(values[0])
    rows = [values[start : start + shape[-1]] for start in range(0, len(values), shape[-1])]
    return f"[{'; '.join(', '.join(map(short, row)) for row in rows)}]"


K = TypeVar("K")


def narrow(readings_by_part: Mapping[K, tuple[Reading, ...]]) -> dict[K, tuple[Reading, ...]]:
    """Drop the readings that conflict with the decimal mark that one student uses in their other answers.

    If no one mark is evident, 1,500 keeps both its readings. But 1.500 is then not offered as 1500,
    which would hide a slip of a power of ten.
    """
    shown = set()
    for readings in readings_by_part.values():
        marks = {reading.decimal_mark for reading in readings}
        if len(marks) == 1:
            shown |= marks - {None}

    def fits(reading: Reading) -> bool:
        return reading.decimal_mark in (None, *shown) if len(shown) == 1 else not reading.points_group

    return {
        part: (tuple(filter(fits, readings)) or readings) if len(readings) > 1 else readings
        for part, readings in readings_by_part.items()
    }
