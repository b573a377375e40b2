"""The Rayleigh-Ritz method: the lowest modes, sought among the combinations of a few trial vectors."""

from dataclasses import dataclass

import numpy as np

from problem_bank.solver.arithmetic import FULL, Arithmetic
from problem_bank.solver.eigenproblem import Spectrum, natural_modes
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Matrix, Vector, apply, dot, normalise, order, require_entries, transpose

_DEPENDENT = 1e-6
"""Unit vectors with a singular value below this leave the reduced matrices singular in floating point."""
_NOISE = 1e-12


@dataclass(frozen=True)
class RitzEstimates:
    mass: Matrix
    stiffness: Matrix
    """The reduced matrices."""
    spectrum: Spectrum
    """The estimates, with the modes in the physical coordinates."""


def require_basis(basis: Matrix, size: int) -> None:
    """Raise SolverError unless the vectors are independent, with `size` entries each."""
    if not 1 <= len(basis) <= size:
        raise SolverError(f"{size} coordinates take from 1 to {size} trial vectors, not {len(basis)}")
    for n, vector in enumerate(basis, 1):
        require_entries(f"vector {n}", vector, size)
        if not any(vector):
            raise SolverError(f"every entry of vector {n} is zero")
        so_far = np.array(basis[:n], dtype=float)
        if np.linalg.matrix_rank(so_far / np.linalg.norm(so_far, axis=1)[:, None], tol=_DEPENDENT) < n:
            how = "a multiple of vector 1" if n == 2 else "a combination of those before it"
            raise SolverError(f"vector {n} is {how}, so the vectors are not independent")


def projected(matrix: Matrix, basis: Matrix, arithmetic: Arithmetic = FULL, mirror: bool = True) -> Matrix:
    """Psi' (matrix Psi), where Psi has the vectors of the `basis` as its columns.

    With `mirror`, the upper half of a symmetric result is copied to the lower, which rounding would leave different.
    """
    products = [apply(matrix, vector, arithmetic) for vector in basis]
    rows = [[dot(vector, product, arithmetic) for product in products] for vector in basis]
    if not arithmetic.exact:
        # A rigid-body vector strains nothing, and orthogonal vectors are not coupled, whatever floats leave over.
        sizes = np.abs(basis) @ np.abs(matrix) @ np.abs(basis).T
        rows = np.where(np.abs(rows) > _NOISE * sizes, rows, 0.0).tolist()
    if not mirror or any(entry != matrix[j][i] for i, row in enumerate(matrix) for j, entry in enumerate(row)):
        return rows
    return [[rows[min(i, j)][max(i, j)] for j in range(len(rows))] for i in range(len(rows))]


def combined(basis: Matrix, weights: Vector, arithmetic: Arithmetic = FULL) -> Vector:
    """Psi z: a mode of the reduced problem, in the physical coordinates."""
    return apply(transpose(basis), weights, arithmetic)


def rayleigh_ritz(mass: Matrix, stiffness: Matrix, basis: Matrix) -> RitzEstimates:
    """Bound the lowest frequencies from above, with one for each trial vector of the `basis`.

    Returns the reduced `mass` and `stiffness`, and their `spectrum`, whose modes are in the physical coordinates.

    >>> rayleigh_ritz([[1, 0], [0, 1]], [[20, -10], [-10, 10]], [[1, 2]]).stiffness
    [[20.0]]
    """
    require_basis(basis, order(mass, stiffness))
    reduced = projected(mass, basis), projected(stiffness, basis)
    found = natural_modes(*reduced)
    return RitzEstimates(*reduced, Spectrum(found.roots, [normalise(combined(basis, z))[1] for z in found.modes]))
