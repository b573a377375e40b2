"""Mistakes in expanding a determinant, for any task that does so."""

from collections.abc import Callable
from functools import cache
from itertools import zip_longest

from problem_bank.mistake import Mistake, MistakeForm, worded
from problem_bank.part import Part
from problem_bank.solver.arithmetic import Arithmetic
from problem_bank.solver.frequency_equation import characteristic_polynomial
from problem_bank.solver.matrices import Matrix, Vector, uncoupled
from problem_bank.systems.base import System

Expansion = Callable[[Matrix, Matrix, Arithmetic], Vector]
"""Stands in for `characteristic_polynomial`."""


def _unsigned(levels: int) -> Expansion:
    """Cofactor expansion in which the first `levels` rows have no alternating signs."""

    def expand(stiffness: Matrix, mass: Matrix, arithmetic: Arithmetic) -> Vector:
        @cache
        def minor(columns: tuple[int, ...]) -> Vector:
            row = len(mass) - len(columns)
            result: Vector = [0.0] * (len(columns) + 1) if columns else [1.0]
            for place, column in enumerate(columns):
                sign = -1 if place % 2 and row >= levels else 1
                for power, entry in enumerate((stiffness[row][column], -mass[row][column])):
                    rest = minor(columns[:place] + columns[place + 1 :]) if entry else ()
                    terms = [0.0] * power + [sign * entry * c for c in rest]
                    result = [arithmetic.round(a + b) for a, b in zip_longest(result, terms, fillvalue=0.0)]
            return result

        return minor(tuple(range(len(mass))))

    return expand


def diagonal_product(stiffness: Matrix, mass: Matrix, arithmetic: Arithmetic) -> Vector:
    return characteristic_polynomial(uncoupled(stiffness), uncoupled(mass), arithmetic)


def unsigned_expansions(step: Callable[[Expansion], type]) -> Callable[[System], list[MistakeForm]]:
    """The forms that add every product, or those of the first row. `step` makes the task's step from an expansion."""
    every_row, first_row = (MistakeForm(step=step(_unsigned(levels))) for levels in (System.sizes[-1], 1))
    return lambda system: [every_row, first_row] if system.size > 2 else [every_row]


def determinant_sign(way: type | Callable[[System], list[MistakeForm]], affects: Callable[[Part], bool]) -> Mistake:
    return worded(
        "determinant-sign",
        "used ad + bc instead of ad − bc in expanding the determinant",
        "A 2 × 2 determinant is ad − bc, and the cofactors along a row alternate in sign.",
        way,
        affects=affects,
        kind="slip",
    )


def coupling_ignored(*steps: type, affects: Callable[[Part], bool]) -> Mistake:
    return worded(
        "coupling-ignored",
        "left out the off-diagonal terms, as if each {body} moved alone",
        "The off-diagonal terms couple the equations, so solve them simultaneously.",
        *steps,
        affects=affects,
    )
