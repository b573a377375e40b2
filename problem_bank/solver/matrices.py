"""Sums and products of small matrices, rounded step by step in any arithmetic."""

from cmath import isfinite
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from operator import mul
from typing import Literal, TypeAlias

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.errors import SolverError

Vector: TypeAlias = Sequence[Number]
Matrix: TypeAlias = Sequence[Sequence[Number]]
Pivot: TypeAlias = Literal["first", "last", "largest"]
"""The entry of a vector that is scaled to 1."""
_INEXACT = (float, complex)


def order(*matrices: Matrix) -> int:
    """The common size of square matrices."""
    n = len(matrices[0])
    for matrix in matrices:
        if not n or {len(matrix), *map(len, matrix)} != {n}:
            raise SolverError("the matrices must be square and of one size")
        require_finite("a matrix", chain(*matrix))
    return n


def require_entries(name: str, vector: Vector, size: int) -> None:
    if len(vector) != size:
        raise SolverError(f"{name} needs {size} entries, not {len(vector)}")
    require_finite(name, vector)


def require_finite(name: str, entries: Iterable[Number]) -> None:
    for entry in entries:
        if isinstance(entry, _INEXACT) and not isfinite(entry):
            raise SolverError(f"{name} holds something that is not a finite number")


def require_positive(name: str, values: Iterable[Number]) -> None:
    for value in values:
        if isinstance(value, (int, float)) and not (value > 0 and isfinite(value)):
            raise SolverError(f"each {name} must be a finite number above zero")


def diagonal(entries: Vector) -> Matrix:
    zeros = (entries[0] * 0,) * len(entries)
    return tuple([(*zeros[:i], entry, *zeros[i + 1 :]) for i, entry in enumerate(entries)])


def uncoupled(matrix: Matrix) -> Matrix:
    """The matrix with zeros off its diagonal."""
    return diagonal([row[i] for i, row in enumerate(matrix)])


def identity(size: int, arithmetic: Arithmetic = FULL) -> Matrix:
    return diagonal([arithmetic.number(1)] * size)


def is_diagonal(matrix: Matrix) -> bool:
    return not any(any(row[:i]) or any(row[i + 1 :]) for i, row in enumerate(matrix))


def transpose(matrix: Matrix) -> Matrix:
    return tuple(zip(*matrix, strict=True))


def entrywise(change: Callable[[Number], Number], matrix: Matrix) -> Matrix:
    return tuple(tuple(map(change, row)) for row in matrix)


def total(terms: Vector, arithmetic: Arithmetic = FULL) -> Number:
    result, interim = terms[0], arithmetic.interim
    for term in terms[1:-1]:
        result = interim(result + term)
    return arithmetic.round(result + terms[-1]) if len(terms) > 1 else result


def dot(left: Vector, right: Vector, arithmetic: Arithmetic = FULL) -> Number:
    if not arithmetic.rounds:
        return arithmetic.round(sum(map(mul, left, right)))
    terms = [a * b for a, b in zip(left, right, strict=True) if a and b]
    if len(terms) < 2:
        return arithmetic.round(terms[0]) if terms else arithmetic.number(0)
    return total(list(map(arithmetic.interim, terms)), arithmetic)


def apply(matrix: Matrix, vector: Vector, arithmetic: Arithmetic = FULL) -> Vector:
    return tuple([dot(row, vector, arithmetic) for row in matrix])


def product(left: Matrix, right: Matrix, arithmetic: Arithmetic = FULL) -> Matrix:
    columns = transpose(right)
    return tuple([apply(columns, row, arithmetic) for row in left])


def combine(base: Matrix, factor: Number, other: Matrix, arithmetic: Arithmetic = FULL) -> Matrix:
    """base + factor x other."""
    rounded = arithmetic.round
    rows = []
    for upper, lower in zip(base, other, strict=True):
        row = list(upper)
        for j, b in enumerate(lower):
            if b:
                row[j] = rounded(row[j] + rounded(factor * b))
        rows.append(tuple(row))
    return tuple(rows)


def normalise(vector: Vector, arithmetic: Arithmetic = FULL, pivot: Pivot = "first") -> tuple[Number, Vector]:
    """The factor taken out, and the vector with 1 at the pivot. A pivot at a node gives way to the next."""
    sizes = list(map(arithmetic.size, vector))
    largest = max(sizes)
    if not 0 < largest < 1e290:
        raise SolverError(
            "a vector of zeros cannot be normalised" if largest == 0 else "the numbers grow without bound"
        )
    # Of several that are as large but for noise, the first is taken.
    least = largest * (1 - 1e-12 if pivot == "largest" else max(10 * arithmetic.resolution, 1e-7))
    for index in range(len(sizes))[:: -1 if pivot == "last" else 1]:
        if sizes[index] > least:
            break
    factor, rounded = vector[index], arithmetic.round
    return factor, tuple([rounded(entry / factor) for entry in vector])
