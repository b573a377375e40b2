"""The steady response to a harmonic force, by mechanical impedance."""

from cmath import rect
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import permutations
from math import atan, copysign, degrees, prod, radians

from problem_bank.errors import ProblemError
from problem_bank.givens import Choice, Given, PrintedGiven
from problem_bank.limits import Motion, harmonic
from problem_bank.method import MethodChoice
from problem_bank.mistake import Mistake, MistakeForm, stems, worded
from problem_bank.mistakes.determinants import coupling_ignored, determinant_sign
from problem_bank.mistakes.slips import rewritten
from problem_bank.part import Kind, Part, Value
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.caching import cached_property
from problem_bank.solver.impedance import SteadyState, amplitude_of, impedance_matrix, phase_of, steady_state
from problem_bank.solver.matrices import Matrix, Vector, entrywise
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task, draw_frequency, nearest_mode, usual_force, vector_givens
from problem_bank.units import ANGLE, FORCE, FREQUENCY, RESPONSE, STIFFNESS, STYLES, Monomial

_CLEAR_PHASE = 6
"""Degrees from a multiple of 90."""

_Z = Part(
    "Z",
    Kind.MATRIX,
    STIFFNESS,
    imaginary=True,
    caption="Impedance matrix",
    hint="Check each entry against Z = K + iωC − ω²M.",
)
_X = Part(
    "X",
    Kind.NUMBER,
    RESPONSE,
    imaginary=True,
    numbering="coordinate",
    label="X{sub}",
    caption="Complex amplitude X{sub}",
    hint="Substitute your complex amplitudes into ZX, which must give the applied {force}s.",
)
_AMPLITUDE = replace(
    _X, stem="amplitude", imaginary=False, label="amplitude {n}", caption="Amplitude of coordinate {n}"
)
_PHASE = replace(
    _AMPLITUDE, stem="phase", kind=Kind.PHASE, quantity=ANGLE, label="phase {n}", caption="Phase of coordinate {n}"
)


class Impedance(Task):
    name = "impedance"
    summary = "the steady-state response to a harmonic force"
    part_types = (_Z, _X, _AMPLITUDE, _PHASE)
    specs = (
        Given("force", "list", "the amplitude of the force on each coordinate", FORCE, signed=True),
        Given("omega", "number", "the forcing frequency; by default, near the lower natural ones", FREQUENCY),
    )
    choices = (Choice("forced", "the coordinate that is forced", tuple(range(1, 7))),)
    styles = STYLES
    smallest_size = 1
    usual_size_in_symbols = 2
    largest_in_symbols = 3
    damped = True

    division = MethodChoice("rectangular", "polar")

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        z = _Z if system.damped else replace(_Z, hint="Check each entry against Z = K − ω²M.")
        if system.style != "symbols":
            return [z, *super().parts(system)[1:]]
        if system.size > 2 and system.nominal.stiffness_is_inverse:
            return [z]  # K is the inverse of a full A, and Cramer's rule on that would fill pages
        return [z, *_X.each(system.size)]

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        wanted = ("Z", "X") if system.style == "symbols" or not system.damped else ("Z", "amplitude", "phase")
        return [part.name for part in cls.parts(system) if part.stem in wanted]

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: Task) -> None:
        solution.require_stiffness()
        places = range(1, draw.size + 1)
        forced = draw.choose("forced", possible=places)
        force = draw.value("force", usual_force(system, forced))
        if not any(draw.keep("force", tuple(force if n == forced else 0 for n in places))):
            raise ProblemError("given.force", "every entry is zero", "Give the force on one coordinate at least.")
        draw_frequency(draw, "omega", solution)

    @classmethod
    def elements(cls, system: System) -> list[PrintedGiven]:
        omega = system.element("w", "omega", system.givens["omega"], system.scale_of(FREQUENCY), "rad/s")
        forces = vector_givens(system, "force", FORCE)
        if system.style == "symbols":
            forces = [PrintedGiven(e.symbol, e.given, e.coefficient, Monomial.of(F=1), "", e.place) for e in forces]
        return [*forces, omega]

    @classmethod
    def derived_symbols(cls, system: System) -> Mapping[str, Monomial]:
        """Amplitudes and phases are plain multiples only if c is one of sqrt(km)."""
        if system.style != "multiples" or not system.damped:
            return {}
        return {"c": (system.stiffness_scale * system.mass_scale) ** 0.5 * Monomial.of(c=1) / system.damping_scale}

    def check(self) -> None:
        super().check()
        steady_state(self.impedance, self.vector("force") or ())

    def unfairness(self, parts: Sequence[Part]) -> str | None:
        if mode := nearest_mode(self.values["w"], self):
            return f"the forcing frequency is close to resonance with mode {mode}"
        asked = [part for part in parts if part.kind is Kind.PHASE]
        if any(abs(self.response(part.index)) < 1e-9 * max(map(abs, self.state.X)) for part in asked):
            return "a coordinate is stationary, so it has no phase"
        phases = [self.answer(part) for part in asked]
        if any(1e-6 < abs((phase + 45) % 90 - 45) < _CLEAR_PHASE for phase in phases):
            return "a phase is so near a multiple of 90 degrees that its quadrant cannot be told"
        return None

    def motions(self) -> list[Motion]:
        return [Motion(("force",), [harmonic(self.state.X, self.values["w"])])]

    def find_impedance(self, mass: Matrix, damping: Matrix) -> Matrix:
        return impedance_matrix(mass, damping, self.model.stiffness, self.values["w"], self.arithmetic)

    @cached_property
    def impedance(self) -> Matrix:
        return self.student_answer("Z") or self.find_impedance(self.model.mass, self.model.damping)

    @cached_property
    def state(self) -> SteadyState:
        return steady_state(self.impedance, self.vector("force") or (), self.arithmetic)

    def response(self, i: int) -> Number:
        if (own := self.student_answer(f"X{i}")) is not None:
            return own
        if f"amplitude{i}" in self.student_answers and f"phase{i}" in self.student_answers:
            return rect(self.student_answer(f"amplitude{i}") or 0, radians(self.student_answer(f"phase{i}") or 0))
        return self.state.X[i - 1]

    def result(self, part: Part) -> Value:
        if part.stem == "Z":
            return self.impedance
        response = self.response(part.index)
        if part.stem == "X":
            return response
        if part.kind is Kind.PHASE and self.arithmetic.rounds and self.division == "polar" and not self.student_answers:
            top, bottom = self.state.numerators[part.index - 1], self.state.determinant
            return self.arithmetic.round(_turned(phase_of(top, self.arithmetic) - phase_of(bottom, self.arithmetic)))
        return (amplitude_of if part.stem == "amplitude" else phase_of)(response, self.arithmetic)

    def magnitude(self, part: Part) -> float:
        return float(max(map(abs, self.state.X))) if part.quantity is RESPONSE else 0.0


def _scaled(
    of_mass: Callable[[Number], Number] = lambda w: 1, of_damping: Callable[[Number], Number] = lambda w: 1
) -> type[Task]:
    """The step that multiplies M and C by these functions of the forcing frequency."""

    class Scaled(Impedance):
        def find_impedance(self, mass: Matrix, damping: Matrix) -> Matrix:
            m, c = of_mass(self.values["w"]), of_damping(self.values["w"])
            return super().find_impedance(entrywise(lambda x: x * m, mass), entrywise(lambda x: x * c, damping))

    return Scaled


def _solved_by(solve: Callable[[Matrix, Vector], Vector]) -> type[Task]:
    """The step that finds X from Z and F in another way."""

    class Missolved(Impedance):
        @cached_property
        def state(self) -> SteadyState:
            response = tuple(map(self.arithmetic.round, solve(self.impedance, self.vector("force") or ())))
            return SteadyState(self.impedance, 1, response, response)

    return Missolved


def _each_alone(impedance: Matrix, force: Vector) -> Vector:
    return [sum(force) / row[i] for i, row in enumerate(impedance)]


def _products_added(impedance: Matrix, force: Vector) -> Vector:
    orders = permutations(range(len(force)))
    permanent = sum(prod(row[j] for row, j in zip(impedance, order, strict=True)) for order in orders)
    return [top / permanent for top in steady_state(impedance, force).numerators]


def _by_magnitudes(impedance: Matrix, force: Vector) -> Vector:
    return steady_state(entrywise(lambda z: copysign(abs(z), z.real), impedance), force).X


@cache
def _forced_at(places: tuple[int, ...]) -> MistakeForm:
    step = _solved_by(lambda z, force: steady_state(z, [sum(force) * (n in places) for n in range(len(z))]).X)
    return MistakeForm(step=step)


def _misplaced_forces(system: System) -> Iterator[MistakeForm]:
    force = system.givens["force"]
    if sum(map(bool, force)) == 1 and len(set(system.rotations)) == 1:
        yield from (_forced_at((n,)) for n, entry in enumerate(force) if not entry)
        yield _forced_at(tuple(range(system.size)))


def _polar(stem: str, value: Callable[[complex], float]) -> type[Task]:
    """The step that finds the amplitude, or the phase, from X in another way."""

    class Misconverted(Impedance):
        def result(self, part: Part) -> Value:
            return value(complex(self.response(part.index))) if part.stem == stem else super().result(part)

    return Misconverted


def _is_damped(system: System) -> bool:
    return system.damped


def _with_dampers(id: str, step: type[Task]) -> Mistake:
    forms = (MistakeForm(step=step),)
    return Mistake(id, lambda system: forms if system.damped else ())


def _turned(phase: float) -> float:
    return 180 - (180 - phase) % 360


_OF_A_PHASE = stems("phase")
_OF_THE_RESPONSE = stems("X", "amplitude", "phase")
_ENTRIES = "Each entry of Z is k + iωc − ω²m."
Impedance.mistakes = (
    Mistake("phase-sign", (rewritten(lambda phase: -phase),), _OF_A_PHASE, may_be_hidden=True),
    Mistake(
        "phase-quadrant",
        (
            rewritten(lambda phase: _turned(phase + 180), "opposite"),
            rewritten(lambda phase: _turned(180 - phase), "mirrored"),
        ),
        _OF_A_PHASE,
        may_be_hidden=True,
    ),
    Mistake(
        "radians-for-degrees",
        (rewritten(radians), rewritten(lambda phase: radians(phase - copysign(360, phase)))),
        _OF_A_PHASE,
        may_be_hidden=True,
    ),
    _with_dampers("damping-ignored", _scaled(of_damping=lambda w: 0)),
    _with_dampers("damper-without-omega", _scaled(of_damping=lambda w: 1 / w)),
    Mistake("mass-sign", (MistakeForm(step=_scaled(of_mass=lambda w: -1)),), kind="slip"),
    worded(
        "inertia-without-square",
        "used ωM instead of ω²M in the impedance matrix",
        _ENTRIES,
        _scaled(of_mass=lambda w: 1 / w),
        _scaled(of_mass=lambda w: w**-2),
        kind="slip",
    ),
    worded(
        "inertia-left-out",
        "left −ω²M out of the impedance matrix",
        _ENTRIES,
        _scaled(of_mass=lambda w: 0),
        affects=stems("Z"),
    ),
    worded(
        "damping-without-i",
        "used ωC instead of iωC in the impedance matrix",
        _ENTRIES,
        _scaled(of_damping=lambda w: -1j),
        where=_is_damped,
    ),
    worded(
        "damping-with-square",
        "used iω²C instead of iωC in the impedance matrix",
        _ENTRIES,
        _scaled(of_damping=lambda w: w),
        where=_is_damped,
        kind="slip",
    ),
    worded(
        "damping-sign",
        "used −iωC instead of +iωC in the impedance matrix",
        _ENTRIES,
        _scaled(of_damping=lambda w: -1),
        where=_is_damped,
        kind="slip",
    ),
    coupling_ignored(_solved_by(_each_alone), affects=_OF_THE_RESPONSE),
    determinant_sign(_solved_by(_products_added), affects=_OF_THE_RESPONSE),
    worded(
        "impedance-magnitudes",
        "used the magnitudes of the impedances instead of their complex values",
        "Keep the entries of Z complex until you have X, and take magnitudes last.",
        _solved_by(_by_magnitudes),
        where=_is_damped,
        affects=stems("amplitude"),
    ),
    worded(
        "force-misplaced",
        "applied the {force} to the wrong {body}, or to all of them",
        "The {force} vector is zero except in the row of the {body} that is loaded.",
        _misplaced_forces,
        affects=_OF_THE_RESPONSE,
        kind="model",
    ),
    worded(
        "amplitude-not-modulus",
        "took the amplitude of a + ib as a, a + b or a² + b² instead of √(a² + b²)",
        "The amplitude of a + ib is the square root of a² + b².",
        _polar("amplitude", lambda x: abs(x.real)),
        _polar("amplitude", lambda x: abs(x) ** 2),
        _polar("amplitude", lambda x: abs(x.real) + abs(x.imag)),
        where=_is_damped,
        affects=stems("amplitude"),
        kind="slip",
    ),
    worded(
        "phase-ratio-inverted",
        "used Re/Im instead of Im/Re for the tangent of the phase",
        "The tangent of the phase is the imaginary part divided by the real part.",
        _polar("phase", lambda x: phase_of(complex(x.imag, x.real))),
        _polar("phase", lambda x: degrees(atan(x.real / x.imag))),
        where=_is_damped,
        affects=_OF_A_PHASE,
        kind="slip",
    ),
)
