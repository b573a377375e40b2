"""Determinants, and the inverse by the adjugate and by row operations."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.errors import SingularMatrix
from problem_bank.solver.matrices import Matrix, Vector, dot, entrywise, identity, order, transpose

_Places = tuple[int, ...]
_NO_INVERSE = "the matrix is singular, so it has no inverse (a system that is free to move has no flexibility)"


@dataclass(frozen=True)
class AdjugateInverse:
    minors: Matrix
    cofactors: Matrix
    adjugate: Matrix
    determinant: Number
    inverse: Matrix


@dataclass(frozen=True)
class RowStep:
    """The augmented matrix after `column` is cleared. Rows count from 1; row `swapped` was brought up first."""

    column: int
    swapped: int | None
    pivot: Number
    multipliers: tuple[Number, ...]
    left: Matrix
    right: Matrix


@dataclass(frozen=True)
class RowInverse:
    steps: tuple[RowStep, ...]
    inverse: Matrix


def determinant(matrix: Matrix, arithmetic: Arithmetic = FULL) -> Number:
    """The determinant, expanded by cofactors along the first row."""
    places = tuple(range(len(matrix)))
    return _minor(matrix, places, places, {}, arithmetic)


def _minor(
    matrix: Matrix,
    rows: _Places,
    columns: _Places,
    known: dict[tuple[_Places, _Places], Number],
    arithmetic: Arithmetic,
) -> Number:
    """The determinant of these rows and columns."""
    if len(rows) < 2:
        return matrix[rows[0]][columns[0]] if rows else arithmetic.number(1)
    if (rows, columns) not in known:
        first, rest = matrix[rows[0]], rows[1:]
        signed = [-first[c] if place % 2 else first[c] for place, c in enumerate(columns)]
        minors = [
            _minor(matrix, rest, columns[:p] + columns[p + 1 :], known, arithmetic) if entry else 0
            for p, entry in enumerate(signed)
        ]
        known[rows, columns] = dot(signed, minors, arithmetic)
    return known[rows, columns]


def is_singular(matrix: Matrix) -> bool:
    """Whether a matrix of plain numbers is singular but for floating-point noise."""
    values = np.linalg.svd(np.array(matrix), compute_uv=False)
    return bool(values[-1] <= 1e-13 * values[0])


def inverse_by_adjugate(matrix: Matrix, arithmetic: Arithmetic = FULL) -> AdjugateInverse:
    """Invert `matrix` by dividing its adjugate (the transposed cofactors) by its determinant.

    Returns `minors`, `cofactors`, `adjugate`, `determinant` and `inverse`, or raises `SingularMatrix`.

    >>> inverse_by_adjugate([[3, -1], [-1, 1]]).inverse
    ((0.5, 0.5), (0.5, 1.5))
    """
    places = tuple(range(order(matrix)))
    others = [places[:i] + places[i + 1 :] for i in places]
    known: dict[tuple[_Places, _Places], Number] = {}
    minors = tuple(tuple(_minor(matrix, rows, columns, known, arithmetic) for columns in others) for rows in others)
    cofactors = tuple(tuple(-m if (i + j) % 2 else m for j, m in enumerate(row)) for i, row in enumerate(minors))
    value = dot(matrix[0], cofactors[0], arithmetic)
    if not value or (not arithmetic.exact and is_singular(matrix)):
        raise SingularMatrix(_NO_INVERSE)
    adjugate = transpose(cofactors)
    inverse = entrywise(lambda entry: arithmetic.round(entry / value), adjugate)
    return AdjugateInverse(minors, cofactors, adjugate, value, inverse)


def inverse_by_rows(matrix: Matrix, arithmetic: Arithmetic = FULL) -> RowInverse:
    """Invert `matrix` by Gauss-Jordan elimination. Returns `steps` and `inverse`, or raises `SingularMatrix`.

    >>> inverse_by_rows([[2, -1], [-1, 1]]).inverse
    ((1.0, 1.0), (1.0, 2.0))
    """
    steps = eliminate(matrix, identity(order(matrix), arithmetic), arithmetic)
    return RowInverse(steps, steps[-1].right)


def eliminate(matrix: Matrix, right: Matrix, arithmetic: Arithmetic = FULL) -> tuple[RowStep, ...]:
    """Reduce [matrix | right] until the left is the identity, and the right is the solution."""
    n, rows, steps = len(matrix), _augmented(matrix, right), []
    multipliers = [row[0] for row in rows]
    for column, (best, pivot) in enumerate(_clear_columns(rows, matrix, arithmetic)):
        # They are the column as it was before it was cleared, with the rows exchanged and none for the pivot's.
        multipliers[best], multipliers[column] = multipliers[column], 0
        halves = tuple(tuple(row[:n]) for row in rows), tuple(tuple(row[n:]) for row in rows)
        steps.append(RowStep(column + 1, None if best == column else best + 1, pivot, tuple(multipliers), *halves))
        multipliers = [row[column + 1] for row in rows]
    return tuple(steps)


def solve_by_rows(matrix: Matrix, right: Matrix, arithmetic: Arithmetic = FULL) -> tuple[Matrix, Vector]:
    """The solution that `eliminate` ends with, and its pivots, without the record of each step."""
    n, rows = len(matrix), _augmented(matrix, right)
    pivots = [pivot for _, pivot in _clear_columns(rows, matrix, arithmetic)]
    return [tuple(row[n:]) for row in rows], pivots


def _augmented(matrix: Matrix, right: Matrix) -> list[list[Number]]:
    return [[*a, *b] for a, b in zip(matrix, right, strict=True)]


def _clear_columns(rows: list[list[Number]], matrix: Matrix, arithmetic: Arithmetic) -> Iterator[tuple[int, Number]]:
    """In place. After each column, yields the row that its pivot came from, and the pivot."""
    rounded, size = arithmetic.round, arithmetic.size
    noise = 0 if arithmetic.exact else 1e-13 * max(map(abs, chain(*matrix)))
    for column in range(len(rows)):
        # By hand, rows stay in order unless the pivot is far too small.
        sizes = [size(row[column]) for row in rows[column:]]
        largest = max(sizes)
        if largest <= noise:
            raise SingularMatrix(_NO_INVERSE)
        best = column if sizes[0] >= largest / 10 else column + sizes.index(largest)
        rows[column], rows[best] = rows[best], rows[column]
        lead, later = rows[column], range(column + 1, len(rows[column]))
        pivot = lead[column]
        for j in (column, *later):
            if lead[j]:
                lead[j] = rounded(lead[j] / pivot)
        for row in rows:
            if row is not lead and (factor := row[column]):
                for j in later:
                    if lead[j]:
                        row[j] = rounded(row[j] - rounded(factor * lead[j]))
                row[column] = factor * 0
        yield best, pivot
