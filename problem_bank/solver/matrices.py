"""Sums and products of small matrices, rounded step by step in any arithmetic."""

from cmath import isfinite
from collections.abc import Callable, Iterable, Sequence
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
    rows = [row for matrix in matrices for row in matrix]
    if {*map(len, matrices), *map(len, rows)} != {n} or not n:
        raise SolverError("the matrices must be square and of one size")
    require_finite("a matrix", [entry for row in rows for entry in row])
    return n


def require_entries(name: str, vector: Vector, size: int) -> None:
    if len(vector) != size:
        raise SolverError(f"{name} needs {size} entries, not {len(vector)}")
    require_finite(name, vector)


def require_finite(name: str, entries: Vector) -> None:
    for entry in entries:
        if isinstance(entry, _INEXACT) and not isfinite(entry):
            raise SolverError(f"{name} holds something that is not a finite number")


def require_positive(name: str, values: Iterable[Number]) -> None:
    for value in values:
        if isinstance(value, int | float) and not (value > 0 and isfinite(value)):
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
    return not any(entry for i, row in enumerate(matrix) for j, entry in enumerate(row) if i != j)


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
    return tuple(dot(row, vector, arithmetic) for row in matrix)


def product(left: Matrix, right: Matrix, arithmetic: Arithmetic = FULL) -> Matrix:
    columns = transpose(right)
    return tuple(apply(columns, row, arithmetic) for row in left)


def combine(base: Matrix, factor: Number, other: Matrix, arithmetic: Arithmetic = FULL) -> Matrix:
    """base + factor x other."""
    rounded = arithmetic.round
    return tuple(
        tuple(rounded(a + rounded(factor * b)) if b else a for a, b in zip(upper, lower, strict=True))
        for upper, lower in zip(base, other, strict=True)
    )


def normalise(vector: Vector, arithmetic: Arithmetic = FULL, pivot: Pivot = "first") -> tuple[Number, Vector]:
    """The factor taken out, and the vector with 1 at the pivot. A pivot at a node gives way to the next."""
    sizes = [arithmetic.size(entry) for entry in vector]
    largest = max(sizes)
    if not 0 < largest < 1e290:
        raise SolverError(
            "a vector of zeros cannot be normalised" if largest == 0 else "the numbers grow without bound"
        )
    if pivot == "largest":
        index = next(i for i, size in enumerate(sizes) if size >= largest * (1 - 1e-12))  # the first of equals
    else:
        node = largest * max(10 * arithmetic.resolution, 1e-7)
        clear = [i for i, size in enumerate(sizes) if size > node]
        index = clear[0 if pivot == "first" else -1]
    factor = vector[index]
    return factor, tuple(arithmetic.round(entry / factor) for entry in vector)
