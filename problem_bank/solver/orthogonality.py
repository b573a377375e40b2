"""Generalised mass and stiffness, and the orthogonality of the modes."""

from dataclasses import dataclass

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.matrices import Matrix, Vector, apply, dot, order, require_entries


@dataclass(frozen=True)
class ModalMatrices:
    """X'MX and X'KX. Their diagonals are the generalised masses and stiffnesses, and the rest vanishes."""

    mass: Matrix
    stiffness: Matrix


def weighted_product(left: Vector, matrix: Matrix, right: Vector, arithmetic: Arithmetic = FULL) -> Number:
    """left' x matrix x right."""
    return dot(left, apply(matrix, right, arithmetic), arithmetic)


def modal_matrices(mass: Matrix, stiffness: Matrix, modes: Matrix, arithmetic: Arithmetic = FULL) -> ModalMatrices:
    """Transform `mass` and `stiffness` to modal coordinates. X has the `modes` as its columns.

    Returns the generalised `mass` X'MX and `stiffness` X'KX.

    >>> modal_matrices([[1, 0], [0, 1]], [[2, -1], [-1, 2]], [[1, 1], [1, -1]]).stiffness
    ((2, 0), (0, 6))
    """
    size = order(mass, stiffness)
    for mode in modes:
        require_entries("each mode", mode, size)

    def transformed(matrix: Matrix) -> Matrix:
        return tuple(tuple(weighted_product(r, matrix, s, arithmetic) for s in modes) for r in modes)

    return ModalMatrices(transformed(mass), transformed(stiffness))


def share_of_mode(shape: Vector, mode: Vector, mass: Matrix) -> float:
    """The cosine, weighted by mass, of the angle between a shape and a mode."""
    lengths = weighted_product(mode, mass, mode) * weighted_product(shape, mass, shape)
    return float(abs(weighted_product(mode, mass, shape)) / lengths**0.5)
