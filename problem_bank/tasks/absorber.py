"""A vibration absorber: undamped and tuned to the forcing frequency, then damped at Den Hartog's optimum."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf, sqrt, tau

from problem_bank.errors import ProblemError
from problem_bank.figures import Figure, Loads
from problem_bank.figures.absorber import absorber_bodies, with_absorber
from problem_bank.givens import Given, PrintedGiven
from problem_bank.limits import Motion, harmonic
from problem_bank.method import MethodChoice
from problem_bank.mistake import Mistake, MistakeForm, stems, worded
from problem_bank.part import Kind, Part, Value
from problem_bank.sampling import GivenSampler, plain
from problem_bank.solver.absorber import (
    Optimum,
    combined_polynomial,
    den_hartog,
    fixed_points,
    magnification,
    quadratic_roots,
)
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.caching import cached_property
from problem_bank.solver.matrices import Vector
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task, usual_force
from problem_bank.tasks.combined import Combined
from problem_bank.tasks.impedance import Impedance
from problem_bank.tasks.modal import OMEGA, POLYNOMIAL, ModalTask
from problem_bank.units import DAMPING, FORCE, FREQUENCY, MASS, NUMBER, ONE, RESPONSE, STIFFNESS, Quantity

_MASS_RATIOS = (0.05, 0.25)
"""From 0.05, the two textbook definitions of the damping ratio are 5% apart, and can be told from each other."""
_DETUNING = (0.06, 0.22)
"""How far the forcing frequency is from the main system's own: near enough to call for an absorber."""
_SAMPLES = 400
_CRITICAL_DAMPING = Quantity(DAMPING.si, DAMPING.us, mass=0.5, stiffness=0.5)

Point = tuple[float, float]


def _number(stem: str, quantity: Quantity, caption: str, hint: str) -> Part:
    return Part(stem, Kind.NUMBER, quantity, label=f"the {caption[0].lower()}{caption[1:]}", caption=caption, hint=hint)


def _mounting(system: System) -> str:
    return "shaft" if system.rotation else str(system.givens.get("orientation", "roof"))


_OMEGA = replace(
    OMEGA,
    caption="Natural frequency ω{sub} with the absorber",
    hint="Check that ω₁ω₂ is the forcing frequency times the natural frequency without the absorber.",
)
_EQUATION = replace(POLYNOMIAL, stem="equation")


class Absorber(ModalTask):
    """Its frequencies are those of the combined system, which has two coordinates where the model has one."""

    name = "absorber"
    summary = "a tuned vibration absorber, and Den Hartog's optimum for a damped one"
    part_types = (
        _number("absorber_mass", MASS, "Absorber's inertia", "Multiply the main inertia by the mass ratio."),
        _number(
            "absorber_stiffness",
            STIFFNESS,
            "Absorber's stiffness",
            "Check that the absorber alone, on a fixed base, would vibrate at the forcing frequency.",
        ),
        _number(
            "absorber_amplitude",
            RESPONSE,
            "Absorber's amplitude",
            "Check that the absorber's stiffness times its amplitude balances the applied {force}.",
        ),
        _OMEGA,
        _number("tuning", NUMBER, "Optimum tuning", "It depends on the mass ratio alone, and is a little below 1."),
        _number(
            "zeta_optimal",
            NUMBER,
            "Optimum damping ratio",
            "It depends on the mass ratio alone; check which frequency your formula bases it on.",
        ),
        _number(
            "peak",
            NUMBER,
            "Peak amplitude ratio",
            "It is the height of the two fixed points, which depends on the mass ratio alone.",
        ),
        _number(
            "stiffness_optimal",
            STIFFNESS,
            "Optimum stiffness",
            "Check that the absorber's own frequency is the tuning times that of the main system.",
        ),
        _number(
            "damping_optimal",
            _CRITICAL_DAMPING,
            "Optimum damping coefficient",
            "Check that it is the damping ratio times the absorber's own critical damping.",
        ),
    )
    inner_steps = (_EQUATION,)
    specs = (
        Given("mass_ratio", "number", "the absorber's mass, or moment of inertia, over the main one"),
        Given("omega", "number", "the forcing frequency; by default, near the main system's own", FREQUENCY),
        Given("force", "list", "the amplitude of the force on the main mass, as a list of one", FORCE, signed=True),
    )
    smallest_size = largest_size = 1
    force_hand_method = True
    unlikely = ("mass-ignored",)

    equation_in = MethodChoice("stiffnesses", "over tuned", "frequencies", "over main")
    """The frequency equation as the determinant gives it, divided by the masses, or in ratios to either frequency."""

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        return [each for part in cls.part_types for each in (part.each(2) if part.numbering else (part,))]

    @classmethod
    def with_further_parts(cls, system: System) -> list[Part]:
        caption = "Natural period T{sub} with the absorber"
        return [replace(p, caption=caption) if p.stem == "period" else p for p in super().with_further_parts(system)]

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        return ("absorber_stiffness", "absorber_amplitude", "omega1", "omega2", "tuning", "zeta_optimal", "peak")

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: Task) -> None:
        solution.require_stiffness()
        if "mass_ratio" in draw.request.ranges:
            draw.number("mass_ratio")
        draw.keep("mass_ratio", draw.random.short(*_MASS_RATIOS, step=0.005))
        ratio = 1 + draw.random.pick((-1, 1)) * draw.random.between(*_DETUNING)
        draw.number("omega", (plain(float(f"{ratio * solution.spectrum.frequencies[0]:.3g}")),) * 2)
        # The absorber moves about ten times as far as the main mass would under the same static load.
        usual = usual_force(system, 1)
        if not any(draw.keep("force", (draw.value("force", usual and (usual[0] / 10, usual[1] / 10)),))):
            raise ProblemError("given.force", "it is zero", "Give the amplitude of the force.")

    @classmethod
    def elements(cls, system: System) -> list[PrintedGiven]:
        ratio = system.givens["mass_ratio"]
        if ratio > 1:
            raise ProblemError("given.mass_ratio", f"{ratio:g} makes the absorber the heavier", "Write 5% as 0.05.")
        return [PrintedGiven("mu", "mass_ratio", ratio, ONE, ""), *Impedance.elements(system)]

    @classmethod
    def figure(cls, system: System, loads: Loads) -> Figure | None:
        figure = system.figure(loads)
        if figure is None:
            return None
        links = [e.place for e in system.elements if len(e.place) == 2 and e.given != "dampers"]
        dampers = [e.place for e in system.elements if e.given == "dampers"]
        near_free, far_free = (0, 1) not in links, (1, 0) not in links + dampers
        return with_absorber(figure, _mounting(system), near_free, far_free)

    def free_bodies(self, system: System) -> list[Figure]:
        return absorber_bodies(_mounting(system), len(self.model.springs))

    @property
    def main_mass(self) -> Number:
        return self.model.mass[0][0]

    @property
    def main_stiffness(self) -> Number:
        """Where an earlier task finds omega1 without the absorber, that which a student's own value implies."""
        if isinstance(self.whole, Combined) and "absorber_omega1" in self.whole.plan(self.whole.system).entries:
            own = self.whole.student_answer("omega1")
            if own is not None:
                return self.main_mass * own**2
        return self.model.stiffness[0][0]

    @cached_property
    def main_root(self) -> Number:
        """The squared natural frequency without the absorber."""
        return self.arithmetic.round(self.main_stiffness / self.main_mass)

    @cached_property
    def main_omega(self) -> Number:
        return self.arithmetic.sqrt(self.main_root)

    def own_or(self, name: str, worked: Callable[[], Number]) -> Number:
        own = self.student_answer(name)
        return self.arithmetic.round(worked()) if own is None else own

    def absorber_mass(self) -> Number:
        return self.own_or("absorber_mass", lambda: self.values["mu"] * self.main_mass)

    def tuned_root(self) -> Number:
        """The squared frequency that the undamped absorber is to have."""
        return self.arithmetic.round(self.values["w"] ** 2)

    def absorber_stiffness(self) -> Number:
        return self.own_or("absorber_stiffness", lambda: self.absorber_mass() * self.tuned_root())

    def absorber_amplitude(self) -> Number:
        return self.arithmetic.round(abs(self.values["force_1"]) / self.absorber_stiffness())

    @property
    def unit(self) -> Number | None:
        """The frequency that the others are divided by, if the equation is in ratios."""
        if self.student_answers or self.equation_in in ("stiffnesses", "frequencies"):
            return None
        return self.main_omega if self.equation_in == "over main" else self.arithmetic.sqrt(self.tuned_root())

    @cached_property
    def polynomial(self) -> Vector:
        if own := self.student_answer(_EQUATION.name):
            return tuple(own)
        if self.equation_in == "stiffnesses" or self.student_answers:
            absorber = self.absorber_mass(), self.absorber_stiffness()
            return combined_polynomial(self.main_mass, self.main_stiffness, *absorber, self.arithmetic)
        rounded = self.arithmetic.round
        main, tuned = self.main_root, self.tuned_root()
        if self.unit:
            main, tuned = 1, rounded(rounded(self.arithmetic.sqrt(tuned) / self.main_omega) ** 2)
        middle = -rounded(main + rounded(rounded(1 + self.values["mu"]) * tuned))
        return (1, middle, tuned) if self.equation_in == "over tuned" else (rounded(main * tuned), middle, 1)

    @cached_property
    def worked_roots(self) -> Vector:
        roots, unit = quadratic_roots(self.polynomial, self.arithmetic), self.unit
        return [(self.arithmetic.sqrt(root) * unit) ** 2 for root in roots] if unit else roots

    def root(self, i: int) -> Number:
        return self.worked_root(i)

    @cached_property
    def optimum(self) -> Optimum:
        return den_hartog(self.values["mu"], self.arithmetic)

    def motions(self) -> list[Motion]:
        """The main mass moves most at the peak of the damped design."""
        peak = self.optimum.peak * self.values["force_1"] / self.main_stiffness
        return [Motion(("force",), [harmonic([peak], self.main_omega)])]

    def optimum_omega(self) -> Number:
        return self.arithmetic.round(self.own_or("tuning", lambda: self.optimum.tuning) * self.main_omega)

    def optimum_stiffness(self) -> Number:
        return self.arithmetic.round(self.absorber_mass() * self.arithmetic.round(self.optimum_omega() ** 2))

    def critical_damping(self) -> Number:
        """That of the damped absorber alone."""
        if (own := self.student_answer("stiffness_optimal")) is not None:
            return 2 * self.arithmetic.sqrt(self.arithmetic.round(own * self.absorber_mass()))
        return self.arithmetic.round(2 * self.absorber_mass() * self.optimum_omega())

    def optimum_damping(self) -> Number:
        return self.arithmetic.round(self.own_or("zeta_optimal", lambda: self.optimum.zeta) * self.critical_damping())

    def result(self, part: Part) -> Value:
        steps: dict[str, Callable[[], Value]] = {
            "absorber_mass": self.absorber_mass,
            "absorber_stiffness": self.absorber_stiffness,
            "absorber_amplitude": self.absorber_amplitude,
            "equation": lambda: self.polynomial,
            "omega": lambda: self.omega(part.index),
            "tuning": lambda: self.optimum.tuning,
            "zeta_optimal": lambda: self.optimum.zeta,
            "peak": lambda: self.optimum.peak,
            "stiffness_optimal": self.optimum_stiffness,
            "damping_optimal": self.optimum_damping,
        }
        return steps[part.stem]()

    def responses(self) -> list[list[Point]]:
        """The main amplitude over the static deflection: alone, with the tuned absorber, and with the optimum."""
        main, mu, (tuning, zeta, _) = self.main_omega, self.values["mu"], self.optimum
        last = 1.3 * self.omega(2)
        # The notch and the resonances are narrow, so the samples include them.
        sharp = (self.values["w"], main, self.omega(1), self.omega(2))
        omegas = sorted([*(last * n / _SAMPLES for n in range(_SAMPLES + 1)), *sharp])
        curves: tuple[Callable[[float], float], ...] = (
            lambda r: 1 / abs(1 - r**2) if r != 1 else inf,
            lambda r: magnification(r, mu, self.values["w"] / main, 0),
            lambda r: magnification(r, mu, tuning, zeta),
        )
        return [[(omega, min(curve(omega / main), 1e6)) for omega in omegas] for curve in curves]

    def fixed_points(self) -> list[Point]:
        return [(ratio * self.main_omega, self.optimum.peak) for ratio in fixed_points(self.values["mu"])]


def _tuned_to(root: Callable[[Absorber], Number]) -> type[Task]:
    class Mistuned(Absorber):
        def tuned_root(self) -> Number:
            return self.arithmetic.round(root(self))

    return Mistuned


def _with_roots(roots: Callable[[Absorber], Vector]) -> type[Task]:
    class Missolved(Absorber):
        @cached_property
        def worked_roots(self) -> Vector:
            return [self.arithmetic.round(root) for root in roots(self)]

    return Missolved


def _with_optimum(**formulas: Callable[[float], float]) -> type[Task]:
    """The step that has other formulas in the mass ratio."""

    class Misquoted(Absorber):
        @cached_property
        def optimum(self) -> Optimum:
            wrong = {name: self.arithmetic.round(formula(self.values["mu"])) for name, formula in formulas.items()}
            return den_hartog(self.values["mu"], self.arithmetic)._replace(**wrong)

    return Misquoted


def _of_mass(mass: Callable[[Absorber], Number]) -> type[Task]:
    class Misweighed(Absorber):
        equation_in = "stiffnesses"

        def absorber_mass(self) -> Number:
            return self.arithmetic.round(mass(self))

    return Misweighed


class _MainMassTuned(Absorber):
    def absorber_stiffness(self) -> Number:
        return self.arithmetic.round(self.main_mass * self.tuned_root())


class _OverMainStiffness(Absorber):
    def absorber_amplitude(self) -> Number:
        return self.arithmetic.round(abs(self.values["force_1"]) / self.main_stiffness)


class _CriticalOnMainFrequency(Absorber):
    def critical_damping(self) -> Number:
        return self.arithmetic.round(2 * self.absorber_mass() * self.main_omega)


def _if_equal(work: Absorber, root: Number) -> Vector:
    """The roots where both natural frequencies are that of `root`."""
    return [root * ratio for ratio in quadratic_roots((1, -2 - work.values["mu"], 1), work.arithmetic)]


def _spring_left_out(work: Absorber) -> Vector:
    mass, stiffness = work.absorber_mass(), work.absorber_stiffness()
    main = work.main_stiffness - stiffness
    return quadratic_roots(combined_polynomial(work.main_mass, main, mass, stiffness, work.arithmetic), work.arithmetic)


def _exchanged(by: int) -> MistakeForm:
    def slip(solution: Absorber, part: Part) -> Value | None:
        return solution.answer(part.numbered(part.index + by)) if part.index + by in (1, 2) else None

    return MistakeForm(slip=slip, detail=(by,))


def _written(value: Callable[[Absorber, Number], Number]) -> MistakeForm:
    """The form that writes `value(solution, right answer)`."""
    return MistakeForm(slip=lambda solution, part: value(solution, solution.answer(part)))


_OF_THE_FREQUENCIES = stems("omega", "period")
_OF_THE_TUNED = stems("absorber_stiffness", "absorber_amplitude", "omega", "period")
_TUNE = "Tune the absorber alone to the forcing frequency: its stiffness is its own inertia times ω²."
_DETERMINANT = "Write M and K for the main {body} and the absorber together, and solve det(K − ω²M) = 0."
Absorber.mistakes = (
    Mistake("mode-order", (_exchanged(1), _exchanged(-1)), _OF_THE_FREQUENCIES, may_be_hidden=True),
    worded(
        "tuned-to-main-frequency",
        "tuned the absorber to the main system's natural frequency instead of the forcing frequency",
        _TUNE,
        _tuned_to(lambda work: work.main_root),
        affects=_OF_THE_TUNED,
    ),
    worded(
        "zeta-on-main-frequency",
        "based the damping ratio on the main system's frequency instead of the absorber's",
        "On the absorber's own frequency, ζ² is 3μ/(8(1 + μ)); the form with (1 + μ)³ is on the main system's.",
        _with_optimum(zeta=lambda mu: sqrt(3 * mu / (8 * (1 + mu) ** 3))),
        _CriticalOnMainFrequency,
        affects=stems("zeta_optimal", "damping_optimal"),
    ),
    worded(
        "equal-frequencies-assumed",
        "assumed that the absorber is tuned to the main system's natural frequency",
        _DETERMINANT,
        _with_roots(lambda work: _if_equal(work, work.tuned_root())),
        _with_roots(lambda work: _if_equal(work, work.main_root)),
        affects=_OF_THE_FREQUENCIES,
    ),
    worded(
        "absorber-spring-left-out",
        "left the absorber's stiffness out of the first diagonal entry of K",
        "The absorber's spring acts on the main {body} too, so that entry is the sum of both stiffnesses.",
        _with_roots(_spring_left_out),
        affects=_OF_THE_FREQUENCIES,
        kind="model",
    ),
    worded(
        "frequencies-of-each-alone",
        "gave the uncoupled frequencies of the main system and the absorber instead of the coupled ones",
        _DETERMINANT,
        _with_roots(lambda work: sorted((work.main_root, work.tuned_root()))),
        affects=_OF_THE_FREQUENCIES,
    ),
    worded(
        "ratio-for-frequency",
        "gave a frequency ratio instead of the frequency",
        "Multiply each frequency ratio by its reference frequency to obtain ω.",
        _written(lambda work, omega: omega / work.main_omega),
        _written(lambda work, omega: omega / work.values["w"]),
        affects=stems("omega"),
    ),
    worded(
        "main-mass-tuned",
        "used the main {body}'s inertia instead of the absorber's",
        _TUNE,
        _MainMassTuned,
        affects=stems("absorber_stiffness", "absorber_amplitude"),
    ),
    worded(
        "mass-ratio-inverted",
        "divided the main inertia by the mass ratio instead of multiplying",
        "The mass ratio is the absorber's inertia divided by the main one, so multiply by it.",
        _of_mass(lambda work: work.main_mass / work.values["mu"]),
        affects=lambda part: part.quantity is not NUMBER and not part.of_model,
        kind="slip",
    ),
    worded(
        "tuned-without-square",
        "used ω instead of ω² in tuning the absorber",
        _TUNE,
        _tuned_to(lambda work: work.values["w"]),
        affects=_OF_THE_TUNED,
        kind="slip",
    ),
    worded(
        "forcing-frequency-converted",
        "multiplied or divided the forcing frequency by 2π",
        "The forcing frequency is given in rad/s, so use it without conversion.",
        _tuned_to(lambda work: (work.values["w"] * tau) ** 2),
        _tuned_to(lambda work: (work.values["w"] / tau) ** 2),
        affects=_OF_THE_TUNED,
        kind="slip",
    ),
    worded(
        "amplitude-over-main-stiffness",
        "divided the {force} by the main stiffness instead of the absorber's",
        "The main {body} is stationary, so the absorber's spring alone balances the {force}.",
        _OverMainStiffness,
        affects=stems("absorber_amplitude"),
    ),
    worded(
        "tuning-formula",
        "used another power of 1 + μ instead of 1/(1 + μ) for the optimum tuning",
        "For a {force} on the main {body}, the ratio of the absorber's frequency to the main one is 1/(1 + μ).",
        _with_optimum(tuning=lambda mu: 1 + mu),
        _with_optimum(tuning=lambda mu: (1 + mu) ** -2),
        _with_optimum(tuning=lambda mu: (1 + mu) ** -0.5),
        affects=stems("tuning", "stiffness_optimal", "damping_optimal"),
    ),
    worded(
        "optimum-not-rooted",
        "left out a square root in Den Hartog's formulas",
        "3μ/(8(1 + μ)) is the square of the damping ratio, and 1 + 2/μ is the square of the peak.",
        _with_optimum(zeta=lambda mu: 3 * mu / (8 * (1 + mu))),
        _with_optimum(peak=lambda mu: 1 + 2 / mu),
        _with_optimum(zeta=lambda mu: 3 * mu / (8 * (1 + mu)), peak=lambda mu: 1 + 2 / mu),
        affects=stems("zeta_optimal", "peak", "damping_optimal"),
        kind="slip",
    ),
    worded(
        "small-mass-ratio-assumed",
        "used the approximations for a very small mass ratio instead of the exact formulas",
        "Keep every term: ζ² is 3μ/(8(1 + μ)), and the square of the peak is 1 + 2/μ.",
        _with_optimum(zeta=lambda mu: sqrt(3 * mu / 8)),
        _with_optimum(peak=lambda mu: sqrt(2 / mu)),
        _with_optimum(zeta=lambda mu: sqrt(3 * mu / 8), peak=lambda mu: sqrt(2 / mu)),
        affects=stems("zeta_optimal", "peak", "damping_optimal"),
    ),
    worded(
        "peak-as-amplitude",
        "gave the peak amplitude instead of its ratio to the static deflection",
        "Divide the amplitude by the static deflection, to give a dimensionless ratio.",
        _written(lambda work, peak: peak * abs(work.values["force_1"]) / work.main_stiffness),
        affects=stems("peak"),
    ),
)
