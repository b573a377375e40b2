"""Damping that the undamped modes uncouple: from damping ratios to C, and from C to damping ratios."""

from itertools import combinations, combinations_with_replacement
from typing import NamedTuple

import numpy as np

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Matrix, Vector, apply, combine, dot, entrywise, order
from problem_bank.solver.orthogonality import weighted_product

Place = tuple[int, int]

_TYPED = 2e-3
"""The share of C that rounding its entries to three or four figures can leave out of proportion."""


class Proportions(NamedTuple):
    """C = alpha M + beta K."""

    alpha: Number
    beta: Number


def _solved(first: Vector, second: Vector, arithmetic: Arithmetic) -> Proportions:
    """From two equations a alpha + b beta = c, each given as (a, b, c)."""
    (a, b, c), (d, e, f) = first, second
    if not (determinant := dot((a, -b), (e, d), arithmetic)):
        raise SolverError("the two equations for alpha and beta are one and the same")
    return Proportions(
        arithmetic.round(dot((c, -b), (e, f), arithmetic) / determinant),
        arithmetic.round(dot((a, -c), (f, d), arithmetic) / determinant),
    )


def rayleigh_coefficients(omegas: Vector, ratios: Vector, arithmetic: Arithmetic = FULL) -> Proportions:
    """The `alpha` and `beta` that give two modes, of frequencies `omegas`, these damping `ratios`.

    >>> rayleigh_coefficients([1, 3], [0.5, 0.5])
    Proportions(alpha=0.75, beta=0.25)
    """
    rounded = arithmetic.round
    first, second = ((1, rounded(w**2), rounded(2 * zeta * w)) for w, zeta in zip(omegas, ratios, strict=True))
    return _solved(first, second, arithmetic)


def rayleigh_terms(proportions: Proportions, omega: Number, arithmetic: Arithmetic = FULL) -> tuple[Number, Number]:
    """What alpha M and beta K each add to the damping ratio at a frequency."""
    return arithmetic.round(proportions.alpha / (2 * omega)), arithmetic.round(proportions.beta * omega / 2)


def rayleigh_matrix(mass: Matrix, stiffness: Matrix, proportions: Proportions, arithmetic: Arithmetic = FULL) -> Matrix:
    """alpha M + beta K."""
    from_mass = entrywise(lambda entry: arithmetic.round(proportions.alpha * entry), mass)
    return combine(from_mass, proportions.beta, stiffness, arithmetic)


class ModalDamping(NamedTuple):
    """One mode's share of C, which is factor x (M X)(M X)'."""

    inertia: Vector
    """M X."""
    modal_mass: Number
    factor: Number
    """2 zeta omega over the generalised mass."""


def modal_damping(mass: Matrix, mode: Vector, rate: Number, arithmetic: Arithmetic = FULL) -> ModalDamping:
    """For a mode whose 2 zeta omega is `rate`."""
    inertia = apply(mass, mode, arithmetic)
    modal_mass = dot(mode, inertia, arithmetic)
    return ModalDamping(inertia, modal_mass, arithmetic.round(rate / modal_mass))


def superposed(shares: list[ModalDamping], arithmetic: Arithmetic = FULL) -> Matrix:
    """The damping matrix that is the sum of the modes' `shares`."""
    places, factors = range(len(shares[0].inertia)), [share.factor for share in shares]
    return [
        [dot(factors, [arithmetic.round(s.inertia[i] * s.inertia[j]) for s in shares], arithmetic) for j in places]
        for i in places
    ]


def modal_ratio(mass: Matrix, damping: Matrix, omega: Number, mode: Vector, arithmetic: Arithmetic = FULL) -> Number:
    """The damping ratio X'CX / (2 omega X'MX) of one `mode`."""
    modal_mass, modal_damping = (weighted_product(mode, matrix, mode, arithmetic) for matrix in (mass, damping))
    return arithmetic.round(modal_damping / arithmetic.interim(2 * omega * modal_mass))


def coupled_modes(mass: Matrix, damping: Matrix, modes: Matrix) -> Place | None:
    """Two modes, counted from 1, that `damping` couples. None if it is classical."""
    shapes = np.array(modes, dtype=float)
    shapes /= np.sqrt(np.diag(shapes @ np.array(mass, dtype=float) @ shapes.T))[:, None]
    modal = np.abs(shapes @ np.array(damping, dtype=float) @ shapes.T)
    pairs = combinations(range(len(modes)), 2)
    return next(((i + 1, j + 1) for i, j in pairs if modal[i, j] > _TYPED * max(modal[i, i], modal[j, j])), None)


def matching_entries(mass: Matrix, stiffness: Matrix) -> tuple[Place, Place]:
    """The two entries in which the proportion of M to K differs most, and which so fix alpha and beta best."""
    m, k = (np.array(matrix, dtype=float) for matrix in (mass, stiffness))
    angles = np.arctan2(k / (k.max() or 1), m / (m.max() or 1))
    places = [
        place for place in combinations_with_replacement(range(order(mass, stiffness)), 2) if m[place] or k[place]
    ]
    apart = {(a, b): round(abs(np.sin(angles[a] - angles[b])), 9) for a, b in combinations(places, 2)}
    if max(apart.values(), default=0) < _TYPED:
        raise SolverError("K is a multiple of M, so alpha cannot be told from beta")
    return max(apart, key=apart.__getitem__)


def matched_coefficients(
    mass: Matrix, damping: Matrix, stiffness: Matrix, arithmetic: Arithmetic = FULL
) -> Proportions:
    """The `alpha` and `beta` for which the `matching_entries` of alpha M + beta K are those of `damping`."""
    first, second = ((mass[i][j], stiffness[i][j], damping[i][j]) for i, j in matching_entries(mass, stiffness))
    return _solved(first, second, arithmetic)


def is_proportional(mass: Matrix, damping: Matrix, stiffness: Matrix) -> bool:
    """Whether `damping` is alpha M + beta K, for just one alpha and beta."""
    m, c, k = (entrywise(float, matrix) for matrix in (mass, damping, stiffness))
    try:
        fitted = rayleigh_matrix(m, k, matched_coefficients(m, c, k))
    except SolverError:
        return False
    return bool(np.abs(np.subtract(fitted, c)).max() <= _TYPED * np.max(c))
