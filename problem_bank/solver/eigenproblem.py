"""K x = w^2 M x at full precision: the reference that the hand methods converge to."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from problem_bank.solver.errors import NotPositiveDefinite, SolverError
from problem_bank.solver.matrices import Matrix, Vector, diagonal, is_diagonal, normalise, order


@dataclass(frozen=True)
class Spectrum:
    """`roots` are the squared frequencies, rising. Each mode has 1 as its first entry that is not a node."""

    roots: Vector
    modes: Matrix

    @property
    def frequencies(self) -> tuple[float, ...]:
        """In rad/s."""
        return tuple(sqrt(root) for root in self.roots)

    def sharing(self, index: int) -> tuple[int, ...]:
        """The places of all modes with the same frequency as modes[index]."""
        return _sharing(self.roots, index)


def natural_modes(mass: Matrix, stiffness: Matrix) -> Spectrum:
    """Solve the eigenproblem K x = w^2 M x for symmetric `mass` and `stiffness`, by Cholesky reduction.

    Returns `roots` (w^2, rising), `frequencies` and `modes`. The first entry of a mode that is not a node is 1.
    A rigid-body mode has a root of exactly 0, and the modes of a repeated root are orthogonal.

    >>> [round(root, 6) for root in natural_modes([[1, 0], [0, 1]], [[2, -1], [-1, 2]]).roots]
    [1.0, 3.0]
    """
    order(mass, stiffness)
    _require_symmetric("mass", mass)
    _require_symmetric("stiffness", stiffness)
    unscale = _inverse_cholesky(mass)
    values, vectors = np.linalg.eigh(unscale.dot(np.array(stiffness, dtype=float)).dot(unscale.T))
    found = values.tolist()
    noise = 1e-13 * max(found[-1], -found[0])
    if found[0] < -noise:
        raise NotPositiveDefinite("the stiffness matrix gives a negative strain energy: the system is unstable")
    roots = tuple([root if root > noise else 0.0 for root in found])
    modes = vectors.T.dot(unscale).tolist()
    for index in range(len(roots) - 1):
        if _same_root(roots[index + 1], roots[index]) and (group := _sharing(roots, index))[0] == index:
            modes[index : index + len(group)] = _fixed_basis([modes[i] for i in group], mass)
    return Spectrum(roots, tuple(map(_normalised_mode, modes)))


def _same_root(other: float, root: float) -> bool:
    return abs(other - root) <= 1e-9 * abs(root)


def _sharing(roots: Vector, index: int) -> tuple[int, ...]:
    return tuple([i for i, other in enumerate(roots) if _same_root(other, roots[index])])


def _require_symmetric(name: str, matrix: Matrix) -> None:
    for i, row in enumerate(matrix):
        for j in range(i):
            if row[j] != matrix[j][i] and abs(row[j] - matrix[j][i]) > 1e-9 * abs(row[j]):
                raise SolverError(
                    f"the {name} matrix is not symmetric: compare entries ({i + 1}, {j + 1}) and ({j + 1}, {i + 1})"
                )


def _inverse_cholesky(mass: Matrix) -> np.ndarray:
    masses = [row[i] for i, row in enumerate(mass)]
    if is_diagonal(mass) and min(masses) > 0:
        return np.array(diagonal([1 / sqrt(m) for m in masses]))
    matrix = np.array(mass, dtype=float)
    try:
        factor = np.linalg.cholesky(matrix)
        if np.all(np.diag(factor) ** 2 > 1e-13 * np.diag(matrix)):
            return np.linalg.inv(factor)
    except np.linalg.LinAlgError:
        pass
    raise NotPositiveDefinite("the mass matrix is not positive definite: some motion would have no kinetic energy")


def _fixed_basis(modes: Matrix, mass: Matrix) -> Matrix:
    """Orthogonal modes of a repeated root that do not depend on which ones LAPACK happened to return."""
    basis, weight = np.array(modes, dtype=float), np.array(mass, dtype=float)
    chosen: list[np.ndarray] = []
    projections = basis.T @ basis
    for vector in projections:
        for earlier in chosen:
            vector = vector - (vector @ weight @ earlier) * earlier
        if np.abs(vector).max() > 1e-7 * np.abs(projections).max():
            chosen.append(vector / sqrt(vector @ weight @ vector))
    return [vector.tolist() for vector in chosen[: len(modes)]]


def _normalised_mode(mode: Vector) -> Vector:
    node = 1e-12 * max(map(abs, mode))
    return normalise([entry if abs(entry) > node else 0.0 for entry in mode])[1]
