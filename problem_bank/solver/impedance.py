"""The steady response to F cos(wt), by mechanical impedance and Cramer's rule."""

from dataclasses import dataclass
from math import atan2, degrees

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.errors import Resonance
from problem_bank.solver.inversion import determinant, is_singular
from problem_bank.solver.matrices import Matrix, Vector, combine, order, require_entries, require_finite


@dataclass(frozen=True)
class SteadyState:
    """Coordinate i moves as the real part of X[i] exp(iwt), and X[i] = numerators[i] / determinant."""

    impedance: Matrix
    determinant: Number
    numerators: Vector
    X: Vector


def impedance_matrix(
    mass: Matrix, damping: Matrix, stiffness: Matrix, omega: Number, arithmetic: Arithmetic = FULL
) -> Matrix:
    """Return the impedance Z = K + iwC - w^2 M of `mass`, `damping` and `stiffness` at the frequency `omega`.

    >>> impedance_matrix([[1]], [[3]], [[5]], omega=2)
    (((1+6j),),)
    """
    order(mass, damping, stiffness)
    require_finite("the frequency", (omega,))
    undamped = combine(stiffness, -arithmetic.round(omega * omega), mass, arithmetic)
    if not arithmetic.exact:
        # Where inertia cancels stiffness, floating-point noise would hide a resonance.
        undamped = [
            [z if abs(z) > 1e-14 * abs(k) else 0.0 for z, k in zip(*rows, strict=True)]
            for rows in zip(undamped, stiffness, strict=True)
        ]
    return combine(undamped, arithmetic.i * omega, damping, arithmetic)


def steady_state(impedance: Matrix, force: Vector, arithmetic: Arithmetic = FULL) -> SteadyState:
    """Solve Z X = F by Cramer's rule, for the `impedance` Z and the amplitudes F of the `force` F cos(wt).

    Returns the complex amplitudes `X`, with their `numerators` and `determinant`. Each coordinate moves as
    abs(X) cos(wt + phase(X)). Raises `Resonance` if Z is singular.

    >>> steady_state([[2, -1], [-1, 1]], [0, 1]).X
    (1.0, 2.0)
    """
    n = order(impedance)
    require_entries("the force", force, n)
    whole = determinant(impedance, arithmetic)
    if not whole or (not arithmetic.exact and is_singular(impedance)):
        raise Resonance(
            "the force drives an undamped mode at its natural frequency, so the motion grows without bound "
            "and there is no steady state"
        )
    numerators = tuple(
        determinant([(*row[:c], f, *row[c + 1 :]) for row, f in zip(impedance, force, strict=True)], arithmetic)
        for c in range(n)
    )
    return SteadyState(impedance, whole, numerators, tuple(arithmetic.round(top / whole) for top in numerators))


def amplitude_of(response: Number, arithmetic: Arithmetic = FULL) -> Number:
    return arithmetic.round(abs(response))


def phase_of(response: Number, arithmetic: Arithmetic = FULL) -> Number:
    """In degrees, above -180 and up to 180, for amplitude x cos(wt + phase)."""
    value = complex(response)
    imaginary = value.imag if abs(value.imag) > 1e-12 * abs(value) else 0.0
    angle = degrees(atan2(imaginary, value.real))
    return angle if arithmetic.exact else arithmetic.round(angle)
