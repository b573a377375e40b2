"""A vibration absorber on an undamped system of one coordinate, and Den Hartog's optimum for its damper."""

from math import inf
from typing import NamedTuple

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Vector


class Optimum(NamedTuple):
    tuning: Number
    """The absorber's natural frequency over the main system's."""
    zeta: Number
    """Its damping ratio, on its own natural frequency."""
    peak: Number
    """The height of the two fixed points, over the static deflection."""


def den_hartog(mass_ratio: Number, arithmetic: Arithmetic = FULL) -> Optimum:
    """Return the optimum for a harmonic force on the main mass, by the theory of fixed points.

    >>> [round(value, 4) for value in den_hartog(0.25)]
    [0.8, 0.2739, 3.0]
    """
    if not mass_ratio > 0:
        raise SolverError("the mass ratio must be above zero")
    interim, whole = arithmetic.interim, arithmetic.interim(1 + mass_ratio)
    zeta = arithmetic.sqrt(interim(interim(3 * mass_ratio) / interim(8 * whole)))
    return Optimum(arithmetic.round(1 / whole), zeta, arithmetic.sqrt(interim(1 + interim(2 / mass_ratio))))


def combined_polynomial(
    mass: Number, stiffness: Number, absorber_mass: Number, absorber_stiffness: Number, arithmetic: Arithmetic = FULL
) -> Vector:
    """Return the frequency equation with an undamped absorber attached: its coefficients in w^2, the constant first.

    >>> combined_polynomial(2, 4, 1, 2)
    (8, -10, 2)
    """
    rounded, interim = arithmetic.round, arithmetic.interim
    middle = interim(mass * absorber_stiffness) + interim(absorber_mass * interim(stiffness + absorber_stiffness))
    return rounded(stiffness * absorber_stiffness), -rounded(middle), rounded(mass * absorber_mass)


def quadratic_roots(coefficients: Vector, arithmetic: Arithmetic = FULL) -> Vector:
    """Return the roots, rising, by the formula. The `coefficients` start with the constant and end above zero.

    >>> quadratic_roots((8, -10, 2))
    (1.0, 4.0)
    """
    (c, b, a), interim = coefficients, arithmetic.interim
    if not a > 0:
        raise SolverError("the frequency equation has lost its highest power")
    spread = arithmetic.interim_sqrt(interim(interim(b * b) - interim(4 * a * c)))
    return tuple(arithmetic.round(interim(-b + s) / (2 * a)) for s in (-spread, spread))


def magnification(ratio: float, mass_ratio: float, tuning: float, zeta: float) -> float:
    """Return the main mass's amplitude over its static deflection, at `ratio` times its own natural frequency.

    >>> magnification(0.5, mass_ratio=0.1, tuning=0.5, zeta=0)
    0.0
    """
    link = complex(tuning**2, 2 * zeta * tuning * ratio)
    determinant = (1 - ratio**2) * (link - ratio**2) - mass_ratio * ratio**2 * link
    return abs((link - ratio**2) / determinant) if determinant else inf


def fixed_points(mass_ratio: float) -> tuple[float, float]:
    """Return the two frequency ratios at which, with the optimum tuning, the amplitude is the same for any damper.

    >>> [round(ratio**2, 4) for ratio in fixed_points(0.25)]
    [0.5333, 1.0667]
    """
    spread = (mass_ratio / (2 + mass_ratio)) ** 0.5
    return ((1 - spread) / (1 + mass_ratio)) ** 0.5, ((1 + spread) / (1 + mass_ratio)) ** 0.5
