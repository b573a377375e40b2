"""Mistakes in the motion of a damped mode, and in adding the modes, whether the motion is free or forced."""

from collections.abc import Callable
from dataclasses import replace

from problem_bank.mistake import ErrorKind, Mistake, MistakeForm, stems, worded
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.motion import Term
from problem_bank.solver.oscillator import Oscillator
from problem_bank.systems.base import System
from problem_bank.tasks.time_response import TimeResponse

OF_THE_MOTION = stems("x", "displacements")

# The id, title and remedy of mistakes that each task makes in its own steps.
MODAL_MASS_LEFT_OUT = (
    "modal-mass-left-out",
    "did not divide by the generalised mass",
    "Each mode's contribution is divided by its generalised mass XᵀMX.",
)
RATIOS_LEFT_OUT = (
    "mode-ratios-left-out",
    "added the modal responses without multiplying them by the mode shapes",
    "Multiply each modal response by the mode shape's entry for that coordinate, and then add.",
)


def may_be_damped(system: System) -> bool:
    """An earlier task may find the ratios from the system's dampers."""
    return any(system.givens.get("zeta", ())) or system.damped


def worked_as(kind: type[Oscillator]) -> type[TimeResponse]:
    """The step that works each mode by the formulas of this subclass."""
    return each_mode(lambda o: kind(o.omega, o.omega_d, o.decay, o.arithmetic))


def each_mode(change: Callable[[Oscillator], Oscillator]) -> type[TimeResponse]:
    class Changed(TimeResponse):
        def oscillator(self, i: int) -> Oscillator:
            return change(super().oscillator(i))

    return Changed


def _exponent(rate: Callable[[Oscillator], Number]) -> type[TimeResponse]:
    """The step that has this rate in the exponent, and the right one in the coefficients."""

    class Miswritten(Oscillator):
        def free(self, displacement: Number, velocity: Number) -> Term:
            return super().free(displacement, velocity)._replace(decay=self.decay and self.arithmetic.round(rate(self)))

    return worked_as(Miswritten)


def _rate(rate: Callable[[Oscillator], Number]) -> tuple[type[TimeResponse], ...]:
    """A wrong rate of decay: in the exponent alone, or throughout."""
    return _exponent(rate), each_mode(lambda o: replace(o, decay=o.decay and o.arithmetic.round(rate(o))))


class _WithoutDecayTerm(Oscillator):
    def free(self, displacement: Number, velocity: Number) -> Term:
        return super().free(0, velocity)._replace(cosine=displacement)


class _DecayTermSubtracted(Oscillator):
    def free(self, displacement: Number, velocity: Number) -> Term:
        return super().free(-displacement, velocity)._replace(cosine=displacement)


class _Undamped(TimeResponse):
    def oscillator(self, i: int) -> Oscillator:
        return Oscillator(self.omega(i), self.omega(i), 0, self.arithmetic)


class _FirstRatio(TimeResponse):
    def zeta(self, i: int) -> Number:
        return super().zeta(1)


def _when_damped(id: str, title: str, remedy: str, kind: ErrorKind, *steps: type[TimeResponse]) -> Mistake:
    return worded(id, title, remedy, *steps, where=may_be_damped, affects=OF_THE_MOTION, kind=kind)


def damping_mistakes() -> tuple[Mistake, ...]:
    ignoring = (MistakeForm(step=_Undamped), MistakeForm(step=_exponent(lambda o: 0), detail=("exponential",)))
    frequencies = "A damped mode decays at the rate ζω, with the undamped ω, and oscillates at ω√(1 − ζ²)."
    start = "The exponential has a slope at t = 0 too, so the sine's coefficient is (q̇(0) + ζωq(0)) / (ω√(1 − ζ²))."
    envelope = "The response of a damped mode is multiplied by exp(−ζωt)."
    return (
        Mistake(
            "damping-ignored",
            lambda system: ignoring if may_be_damped(system) else (),
            OF_THE_MOTION,
            may_be_hidden=True,
        ),
        _when_damped(
            "decay-term-left-out",
            "used q̇(0) instead of q̇(0) + ζωq(0) in the coefficient of the sine",
            start,
            "method",
            worked_as(_WithoutDecayTerm),
        ),
        _when_damped(
            "decay-term-sign",
            "used q̇(0) − ζωq(0) instead of q̇(0) + ζωq(0) in the coefficient of the sine",
            start,
            "slip",
            worked_as(_DecayTermSubtracted),
        ),
        _when_damped(
            "undamped-in-cosine",
            "used the undamped frequency instead of the damped one in the sines and cosines",
            frequencies,
            "method",
            each_mode(lambda o: replace(o, omega_d=o.omega)),
        ),
        _when_damped(
            "damped-in-decay",
            "used the damped frequency instead of the undamped one in the decay rate ζω",
            frequencies,
            "method",
            *_rate(lambda o: o.decay * o.omega_d / o.omega),
            each_mode(lambda o: replace(o, omega=o.omega_d, decay=o.decay * o.omega_d / (o.omega or 1))),
        ),
        _when_damped(
            "decay-without-omega",
            "used exp(−ζt) instead of exp(−ζωt)",
            envelope,
            "method",
            *_rate(lambda o: o.decay / o.omega),
        ),
        _when_damped(
            "decay-doubled", "used exp(−2ζωt) instead of exp(−ζωt)", envelope, "method", *_rate(lambda o: 2 * o.decay)
        ),
        _when_damped(
            "decay-sign", "used exp(+ζωt) instead of exp(−ζωt)", envelope, "slip", _exponent(lambda o: -o.decay)
        ),
        _when_damped(
            "one-ratio-in-motion",
            "used the first mode's damping ratio for every mode",
            "Each mode decays with its own damping ratio.",
            "slip",
            _FirstRatio,
        ),
    )
