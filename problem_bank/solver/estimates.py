"""Rayleigh's upper bound and Dunkerley's lower bound on the fundamental frequency."""

from dataclasses import dataclass

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Matrix, Vector, apply, dot, order, require_entries, total, transpose
from problem_bank.solver.orthogonality import weighted_product


@dataclass(frozen=True)
class Rayleigh:
    """w^2 = strain / kinetic."""

    shape: Vector
    strain: Number
    """x'Kx."""
    kinetic: Number
    """x'Mx."""
    omega: Number


@dataclass(frozen=True)
class Refinement:
    """The improved Rayleigh method, from a trial shape x and the deflection y = A M x under its inertia forces."""

    inertia: Vector
    """M x."""
    deflection: Vector
    kinetic: Number
    """x'Mx."""
    cross: Number
    """x'My."""
    refined_kinetic: Number
    """y'My."""
    first: Number
    """The square root of x'Mx / x'My."""
    second: Number
    """The square root of x'My / y'My."""


@dataclass(frozen=True)
class Dunkerley:
    """1/w^2 = the sum of the terms, which are the diagonal of A M."""

    terms: Vector
    sum: Number
    omega: Number


def rayleigh(mass: Matrix, stiffness: Matrix, shape: Vector, arithmetic: Arithmetic = FULL) -> Rayleigh:
    """Bound the fundamental from above by Rayleigh's quotient of `mass`, `stiffness` and a trial `shape` x.

    Returns `strain` (x'Kx), `kinetic` (x'Mx) and `omega`, the square root of their ratio.

    >>> rayleigh([[1, 0], [0, 1]], [[20, -10], [-10, 10]], [1, 2]).omega  # w^2 = 20/5
    2.0
    """
    require_entries("the trial shape", shape, order(mass, stiffness))
    return _quotient(mass, shape, weighted_product(shape, stiffness, shape, arithmetic), arithmetic)


def rayleigh_static(mass: Matrix, flexibility: Matrix, loads: Vector, arithmetic: Arithmetic = FULL) -> Rayleigh:
    """With the static deflection under `loads` as the shape. Their work gives x'Kx, so K is not needed."""
    shape = tuple(dot(row, loads, arithmetic) for row in flexibility)
    return _quotient(mass, shape, dot(loads, shape, arithmetic), arithmetic)


def _quotient(mass: Matrix, shape: Vector, strain: Number, arithmetic: Arithmetic) -> Rayleigh:
    kinetic = weighted_product(shape, mass, shape, arithmetic)
    if not kinetic:
        raise SolverError("the trial shape has no kinetic energy")
    return Rayleigh(shape, strain, kinetic, arithmetic.sqrt(arithmetic.interim(strain / kinetic)))


def refined_rayleigh(mass: Matrix, flexibility: Matrix, shape: Vector, arithmetic: Arithmetic = FULL) -> Refinement:
    """Bound the fundamental from above more closely than `rayleigh` does, from `mass`, `flexibility` and a `shape` x.

    With y = A M x, returns `first`, the square root of x'Mx / x'My, and `second`, that of x'My / y'My.

    >>> refined_rayleigh([[1, 0], [0, 1]], [[4, 3], [3, 4]], [1, 0]).second  # y = (4, 3), so w^2 = 4/25
    0.4
    """
    require_entries("the trial shape", shape, order(mass, flexibility))
    return refinement(mass, shape, apply(flexibility, apply(mass, shape, arithmetic), arithmetic), arithmetic)


def refinement(mass: Matrix, shape: Vector, deflection: Vector, arithmetic: Arithmetic = FULL) -> Refinement:
    """The two quotients, once the `deflection` y is known."""
    inertia = apply(mass, shape, arithmetic)
    kinetic, cross = dot(shape, inertia, arithmetic), dot(inertia, deflection, arithmetic)
    refined = weighted_product(deflection, mass, deflection, arithmetic)
    if not (cross and refined):
        raise SolverError("the inertia forces of the trial shape do no work")
    first, second = (arithmetic.sqrt(arithmetic.interim(ratio)) for ratio in (kinetic / cross, cross / refined))
    return Refinement(inertia, deflection, kinetic, cross, refined, first, second)


def dunkerley(mass: Matrix, flexibility: Matrix, arithmetic: Arithmetic = FULL) -> Dunkerley:
    """Bound the fundamental from below by Dunkerley's formula, from `mass` M and `flexibility` A.

    Returns `terms` (the diagonal of A M), their `sum`, which estimates 1/w^2, and `omega`.

    >>> dunkerley([[2, 0], [0, 1]], [[1, 1], [1, 2]]).omega  # 1/w^2 = 2 + 2
    0.5
    """
    order(mass, flexibility)
    terms = tuple(dot(row, column, arithmetic) for row, column in zip(flexibility, transpose(mass), strict=True))
    whole = total(terms, arithmetic)
    if not whole:
        raise SolverError("the diagonal of A M adds up to zero")
    return Dunkerley(terms, whole, arithmetic.sqrt(arithmetic.interim(1 / whole)))
