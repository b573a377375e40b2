"""The motion of one modal coordinate, q'' + 2 zeta omega q' + omega^2 q = p(t), in closed form.

Every load is per unit of generalised mass, and finds the coordinate at rest.
"""

from dataclasses import dataclass

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.errors import SolverError
from problem_bank.solver.motion import Term, collected


@dataclass(frozen=True)
class Oscillator:
    """A mode that is damped less than critically. With an `omega` of 0 it is a rigid-body mode, and is not damped."""

    omega: Number
    omega_d: Number
    decay: Number = 0
    """Zeta times omega."""
    arithmetic: Arithmetic = FULL
    by_ratio: bool = False
    """Whether a sine's magnification is worked from the ratio of the frequencies, which is rounded first."""

    def free(self, displacement: Number, velocity: Number) -> Term:
        rounded, interim = self.arithmetic.round, self.arithmetic.interim
        if self.decay:
            velocity = interim(velocity + interim(self.decay * displacement))
        return Term(self.omega_d, displacement, rounded(velocity / (self.omega_d or 1)), self.decay)

    def static(self, load: Number) -> Number:
        return self.arithmetic.round(load / self.arithmetic.interim(self.omega**2))

    def impulse(self, impulse: Number) -> list[Term]:
        return [self.free(0, impulse)]

    def step(self, load: Number) -> list[Term]:
        if not self.omega:
            return [Term(0, self.arithmetic.round(load / 2), 0, power=2)]
        static = self.static(load)
        return [Term(0, static, 0), self.free(-static, 0)]

    def after_pulse(self, load: Number, duration: Number) -> list[Term]:
        """The step, less the same step from the end of the pulse."""
        if not self.omega:
            velocity = self.arithmetic.round(load * duration)
            return [Term(0, self.arithmetic.round(-velocity * duration / 2), velocity)]
        transient = self.free(-self.static(load), 0)
        return collected([transient, transient.delayed(duration, self.arithmetic).times(-1)], self.arithmetic)

    def impedance(self, forcing: Number) -> tuple[Number, Number]:
        """Per unit mass, as its real and its imaginary part: omega^2 - w^2, and 2 zeta omega w."""
        rounded, square = self.arithmetic.round, self.arithmetic.round(self.omega**2)
        if self.by_ratio and self.omega:
            real = square * rounded(1 - rounded(rounded(forcing / self.omega) ** 2))
        else:
            real = square - rounded(forcing**2)
        return rounded(real), rounded(2 * self.decay * forcing)

    def steady(self, load: Number, forcing: Number) -> Term:
        """Under load x sin(forcing t), once the transient has gone."""
        rounded, (real, imaginary) = self.arithmetic.round, self.impedance(forcing)
        if imaginary:
            share = rounded(load / rounded(rounded(real**2) + rounded(imaginary**2)))
            return Term(forcing, rounded(-share * imaginary), rounded(share * real))
        if not real:
            raise SolverError("an undamped mode is forced at its natural frequency, and grows without bound")
        return Term(forcing, 0, rounded(load / real))

    def sine(self, load: Number, forcing: Number) -> list[Term]:
        """The steady motion, and the transient that cancels its displacement and velocity at t = 0."""
        steady = self.steady(load, forcing)
        return [steady, self.free(-steady.cosine, self.arithmetic.round(-forcing * steady.sine))]
