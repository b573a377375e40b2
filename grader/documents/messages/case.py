"""A diagnosed answer, as its template sees it: the right working beside the student's, and their numbers in print."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from math import log10
from operator import attrgetter

from grader.marking.diagnosis import Diagnosis
from grader.notation.expression import FIGURES, number
from grader.notation.inline import Amount, to_inline, unit_text
from grader.notation.superscripts import lowered, raised
from grader.notation.typed import TypedBuilder
from problem_bank import units
from problem_bank.mistake import NO_MISTAKE, MistakeForm
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.assembly import Link, Tree, as_tree
from problem_bank.solver.inversion import determinant
from problem_bank.solver.matrices import Matrix, Vector, apply, transpose, uncoupled
from problem_bank.tasks.base import Task
from problem_bank.units import Quantity
from problem_bank.variant import Variant

_LONGEST_FORMULA = 72
"""In characters. A longer formula is too hard to read in a sentence."""
_INVERSES = {
    "K": ("model.stiffness", "flexibility"),
    "A": ("flexibility", "model.stiffness"),
    "D": ("dynamic", "inverse"),
    "M": ("model.mass", "inverse_mass"),
}


class NothingToShow(Exception):
    """Raised when a message cannot show numbers, so that its wording without them is used."""


@dataclass(frozen=True)
class Position:
    """A place in a matrix, counted from 1."""

    i: int
    j: int

    def __str__(self) -> str:
        return lowered(f"{self.i}{self.j}")

    def of(self, matrix: Matrix) -> Number:
        return matrix[self.i - 1][self.j - 1]

    @property
    def mirrored(self) -> "Position":
        return Position(self.j, self.i)


_FIRST = Position(1, 1)


class Case:
    """A `quantity` is the name of one in problem_bank.units, in small letters."""

    entry = Position

    def __init__(self, variant: Variant, part: Part, diagnosis: Diagnosis, digits: int) -> None:
        self.variant = variant
        self.part = part
        self.reading = diagnosis.response.reading
        self.form = diagnosis.form or NO_MISTAKE
        self.route = self.form  # the name that instructors' own templates may use
        self.figures = max(digits, 3)

    @cached_property
    def key(self) -> Task:
        """The right working. Under "symbols" its values are formulas."""
        return self._printable(NO_MISTAKE)

    @cached_property
    def work(self) -> Task:
        """The working with the mistake in it."""
        return self._printable(self.form)

    def _printable(self, form: MistakeForm) -> Task:
        if self.variant.style != "symbols":
            return self._in_floats(form)
        from problem_bank.exact_solution import exact_solution

        return exact_solution(self.variant) if form is NO_MISTAKE else exact_solution(self.variant, form)

    def _in_floats(self, form: MistakeForm) -> Task:
        return self.variant.key if form is NO_MISTAKE else self.variant.solve(form=form)

    def _printed(self, part: Part, value: Value) -> Amount:
        figures = self.figures
        if isinstance(value, float) and abs(float(f"{value:.{figures + 1}g}") - value) <= 1e-12 * abs(value):
            figures += 1  # so that a sum of givens, such as 9500 + 850, is not rounded
        text = to_inline(TypedBuilder(self.variant, part, figures).answer(part, value))
        if self.variant.style == "symbols" and len(text) > _LONGEST_FORMULA:
            raise NothingToShow
        return Amount(text, self.unit(part))

    @staticmethod
    def power_of_ten(exponent: int) -> str:
        return str(10**exponent) if 0 <= exponent <= 3 else f"10{raised(exponent)}"

    def unit(self, part: Part) -> str:
        return unit_text(self.variant.printed_unit(part))

    def amount(self, value: Number, quantity: str, at: Position = _FIRST) -> Amount:
        return self._printed(Part("", Kind.NUMBER, _quantity(quantity), at=(at.i, at.j)), value)

    def cell(self, matrix: Matrix, quantity: str, at: Position) -> Amount:
        return self.amount(at.of(matrix), quantity, at)

    def column(self, values: Vector, quantity: str = "shape") -> Amount:
        return self._printed(Part("", Kind.VECTOR, _quantity(quantity)), values)

    def given(self, symbol: str) -> Amount:
        element = next(element for element in self.variant.elements if element.symbol == symbol)
        unit = self.variant.usual_units[symbol]
        return Amount(to_inline(number(element.coefficient / unit.size, FIGURES)), unit_text(unit.name))

    @property
    def conversions(self) -> list[str]:
        """Such as "1 mm = 10⁻³ m", for each unit on the sheet that is not a base unit."""
        units = {self.variant.usual_units[e.symbol]: e.unit for e in self.variant.elements if e.coefficient}
        return [
            f"1 {unit_text(unit.name)} = {self.power_of_ten(round(log10(unit.size)))} {unit_text(base)}"
            for unit, base in units.items()
            if unit.size != 1
        ]

    @property
    def right(self) -> Amount:
        return self._printed(self.part, self.key.answer(self.part))

    def right_for(self, index: int) -> Amount:
        """The same result for another mode."""
        part = replace(self.part, index=index)
        return self._printed(part, self.key.answer(part))

    def leading(self, factor: float = 1) -> tuple[tuple[int, ...], Amount]:
        """The place of the right answer's first entry that is not zero, and `factor` times it."""
        value, part = self.key.answer(self.part), self.part
        if part.kind is Kind.NUMBER:
            return (), self._printed(part, factor * value)
        if part.kind not in (Kind.VECTOR, Kind.MATRIX):
            raise NothingToShow
        if part.kind is Kind.VECTOR:
            i = next(n for n, entry in enumerate(value, 1) if entry)
            return (i,), self._printed(replace(part, kind=Kind.NUMBER, at=(i, 1)), factor * value[i - 1])
        at = self.filled(value)
        return (at.i, at.j), self._printed(replace(part, kind=Kind.NUMBER, at=(at.i, at.j)), factor * at.of(value))

    def changed(self, matrix: str) -> Position:
        """Where the mistake changes a matrix of the working, such as "model.stiffness": on the diagonal, if it does."""
        right, wrong = (attrgetter(matrix)(self._in_floats(form)) for form in (NO_MISTAKE, self.form))
        return _first_difference(right, wrong)

    @property
    def has_positive_damping(self) -> bool:
        """Whether the mistake leaves a coupling term of C positive."""
        damping = self._in_floats(self.form).model.damping
        return any(entry > 0 for i, row in enumerate(damping) for entry in row[:i])

    def unsymmetric(self, matrix: Matrix) -> Position:
        """An entry that differs from its mirror image."""
        return _first_difference(matrix, transpose(matrix))

    def filled(self, matrix: Matrix) -> Position:
        """An entry that is not zero."""
        return _first_difference(matrix, [[0] * len(matrix)] * len(matrix))

    def coupling(self, matrix: Matrix) -> Position:
        """An entry off the diagonal that is not zero."""
        return _first_difference(matrix, uncoupled(matrix))

    def signed(self, inverse: Matrix) -> Position:
        """An entry of an inverse that owes its sign to the chequerboard of the cofactors."""
        even = [[0 if (i + j) % 2 else entry for j, entry in enumerate(row)] for i, row in enumerate(inverse)]
        return _first_difference(inverse, even)

    def meeting(self, links: Sequence[Link], at: Position) -> list[tuple[int, Number]]:
        """The springs or dampers that make up an entry of K or C, each with its number on the sheet."""
        return [(n, link.value) for n, link in enumerate(links, 1) if {at.i, at.j} <= {link.i, link.j}]

    @cached_property
    def tree(self) -> Tree:
        tree = as_tree(self.key.model.size, self.key.model.springs)
        if tree is None:
            raise NothingToShow
        return tree

    def inverted(self, letter: str) -> tuple[Matrix, Matrix]:
        """K, A, D or M, and its inverse."""
        matrix, inverse = attrgetter(*_INVERSES[letter])(self.key)
        return matrix, inverse

    def determinant(self, matrix: Matrix, quantity: str) -> Amount:
        """Without a unit, which nobody writes."""
        n, one = len(matrix), _quantity(quantity)
        power = Quantity(("",), mass=n * one.mass, stiffness=n * one.stiffness, length_exponents=one.length_exponents)
        return self._printed(Part("", Kind.NUMBER, power, at=(n, n)), determinant(matrix, self.key.arithmetic))

    def times_mass(self, shape: Vector) -> Vector:
        return apply(self.key.model.mass, shape)


def _quantity(quantity: str) -> Quantity:
    found: Quantity = getattr(units, quantity.upper())
    return found


def _first_difference(one: Matrix, other: Matrix) -> Position:
    places = sorted(product(range(1, len(one) + 1), repeat=2), key=lambda place: place[0] != place[1])
    plain = all(isinstance(x, int | float | complex) for row in (*one, *other) for x in row)
    noise = 1e-9 * max(abs(x) for row in one for x in row) if plain else 0
    for entry in (Position(*place) for place in places):
        gap = entry.of(one) - entry.of(other)
        if abs(gap) > noise if plain else gap != 0:
            return entry
    raise NothingToShow
