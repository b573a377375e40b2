"""The free motion from given displacements and velocities, by modal superposition."""

from dataclasses import dataclass

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.errors import NotPositiveDefinite
from problem_bank.solver.matrices import Matrix, Vector, order, require_entries
from problem_bank.solver.orthogonality import weighted_product


@dataclass(frozen=True)
class ModalMotion:
    """mode x (cosine cos wt + sine sin wt); for a rigid-body mode, mode x (cosine + sine t)."""

    omega: Number
    mode: Vector
    modal_mass: Number
    displacement: Number
    """X'M x0."""
    velocity: Number
    """X'M v0."""
    cosine: Number
    sine: Number
    decay: Number = 0
    """In a damped mode, the motion is multiplied by exp(-decay t), and `omega` is the damped frequency."""


def modal_motion(
    mass: Matrix, omega: Number, mode: Vector, x0: Vector, v0: Vector, arithmetic: Arithmetic = FULL
) -> ModalMotion:
    """One mode's share of the motion, picked out by orthogonality."""
    size = order(mass)
    for name, vector in (("the mode", mode), ("x0", x0), ("v0", v0)):
        require_entries(name, vector, size)
    modal_mass, displacement, velocity = (weighted_product(mode, mass, v, arithmetic) for v in (mode, x0, v0))
    if not modal_mass:
        raise NotPositiveDefinite("the mode has no kinetic energy")
    rate = arithmetic.round(velocity / modal_mass)
    sine = arithmetic.round(rate / omega) if omega else rate
    cosine = arithmetic.round(displacement / modal_mass)
    return ModalMotion(omega, mode, modal_mass, displacement, velocity, cosine, sine)


def free_response(
    mass: Matrix, frequencies: Vector, modes: Matrix, x0: Vector, v0: Vector, arithmetic: Arithmetic = FULL
) -> tuple[ModalMotion, ...]:
    """Find the undamped motion from displacements `x0` and velocities `v0`, by modal superposition.

    `frequencies` and `modes` are the system's, and `mass` is M. Returns the terms whose sum is the motion: each is
    `mode` x (`cosine` cos wt + `sine` sin wt), or `mode` x (`cosine` + `sine` t) where its `omega` is 0.

    >>> terms = free_response([[1, 0], [0, 1]], [1, 2], [[1, 1], [1, -1]], x0=[1, 0], v0=[0, 4])
    >>> [(term.cosine, term.sine) for term in terms]
    [(0.5, 2.0), (0.5, -1.0)]
    """
    pairs = zip(frequencies, modes, strict=True)
    return tuple(modal_motion(mass, omega, mode, x0, v0, arithmetic) for omega, mode in pairs)
