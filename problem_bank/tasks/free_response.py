"""The free motion from given displacements and velocities, by modal superposition."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import tau

from problem_bank.errors import ProblemError
from problem_bank.givens import Choice, Given, PrintedGiven
from problem_bank.limits import Motion
from problem_bank.method import MethodChoice
from problem_bank.mistake import ErrorKind, Mistake, replacing, stems, worded
from problem_bank.mistakes.inverses import mass_mistakes
from problem_bank.mistakes.transients import MODAL_MASS_LEFT_OUT, RATIOS_LEFT_OUT, damping_mistakes
from problem_bank.part import Kind, Part, Value
from problem_bank.sampling import GivenSampler, plain
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.caching import cached_property
from problem_bank.solver.inversion import solve_by_rows
from problem_bank.solver.matrices import Matrix, Vector, identity, transpose
from problem_bank.solver.motion import Term
from problem_bank.solver.orthogonality import share_of_mode
from problem_bank.solver.oscillator import Oscillator
from problem_bank.solver.superposition import ModalMotion, modal_motion
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task, vector_givens
from problem_bank.tasks.damped import RATIOS, ratio_givens
from problem_bank.tasks.modal import NORMALISE
from problem_bank.tasks.time_response import MODAL_DAMPING, MOTION, TimeResponse, draw_ratios, motion_of
from problem_bank.units import DISPLACEMENT, VELOCITY

_SHAPES_TRIED, _FAIR_SHARE = 8, 0.3
"""The initial shape is drawn to hold this much of every mode, since rounding swamps a small coefficient."""
_HINT = (
    "Check each frequency and mode in (K − ω²M)X = 0, "
    "and that at t = 0 your response gives the initial displacements and velocities."
)
_COEFFICIENT = Part(
    "coefficient",
    Kind.NUMBER,
    DISPLACEMENT,
    numbering="mode",
    label="the coefficient of mode {n}",
    caption="Coefficient of mode {n}",
    hint=_HINT,
)


class FreeResponse(TimeResponse):
    name = "free-response"
    summary = "the free response to initial displacements and velocities"
    part_types = (_COEFFICIENT, replace(MOTION, hint=_HINT))
    specs = (
        Given(
            "x0",
            "list",
            "the displacements at t = 0",
            DISPLACEMENT,
            si=(0.01, 0.05),
            us=(0.2, 0.9),
            multiples=(1, 5),
            signed=True,
        ),
        Given("v0", "list", "the velocities at t = 0", VELOCITY, signed=True),
        RATIOS,
    )
    choices = (
        Choice("struck", "whether one coordinate has an initial velocity", (True, False), (False,)),
        MODAL_DAMPING,
        NORMALISE,
    )
    wrong_model_choices = ("coefficients_by",)

    coefficients_by = MethodChoice("orthogonality", "solving", "solving", "orthogonality", "solving", "orthogonality")

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        return [part if part.stem == "x" else cls.at_scale(part, system) for part in super().parts(system)]

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        """With one coordinate, the coefficient is only the initial displacement again."""
        return ("omega1", "x1") if system.size == 1 else super().default_parts(system)

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: Task) -> None:
        places = range(draw.size)
        mass, modes = solution.model.mass, solution.spectrum.modes
        tried = ([draw.value("x0") * draw.random.pick((1, 1, -1)) for _ in places] for _ in range(_SHAPES_TRIED))
        x0 = max(tried, key=lambda shape: min(_FAIR_SHARE, *(share_of_mode(shape, mode, mass) for mode in modes)))
        v0 = [0.0] * draw.size
        if not draw.pinned("x0") and draw.choose("struck", (True,) if "v0" in draw.request.ranges else ()):
            speed = float(f"{solution.spectrum.frequencies[:2][-1] * abs(x0[0]):.2g}")
            v0[draw.random.pick(places)] = draw.value("v0", (speed, speed))
        x0 = draw.keep("x0", (0,) * draw.size if draw.pinned("v0") and any(draw.givens["v0"]) else tuple(x0))
        if not any((*x0, *draw.keep("v0", tuple(map(plain, v0))))):
            raise ProblemError("given.x0", "nothing moves", "Give a displacement or a velocity that is not zero.")
        draw_ratios(draw, solution)

    @classmethod
    def elements(cls, system: System) -> list[PrintedGiven]:
        return vector_givens(system, "x0", DISPLACEMENT) + vector_givens(system, "v0", VELOCITY) + ratio_givens(system)

    @property
    def weights(self) -> Matrix:
        return self.model.mass

    @cached_property
    def solved_shares(self) -> Vector:
        """The cosine coefficients from simultaneous equations, as those who pass orthogonality by find them."""
        modes = [self.scaled(i + 1) for i in range(self.model.size)]
        shares, _ = solve_by_rows(transpose(modes), [(x,) for x in self.vector("x0") or ()], self.arithmetic)
        return [row[0] for row in shares]

    def motion(self, i: int) -> ModalMotion:
        """Mode i's share, with the mode at the scale that the problem sets."""
        return self._share(i, self.oscillator(i))

    def _share(self, i: int, oscillator: Oscillator) -> ModalMotion:
        # With no frequency given, the sine coefficient is the initial velocity of the modal coordinate.
        start = modal_motion(
            self.weights, 0, self.scaled(i), self.vector("x0") or (), self.vector("v0") or (), self.arithmetic
        )
        term = oscillator.free(self._coefficient(i, start.cosine), start.sine)
        return replace(start, omega=term.omega, cosine=term.cosine, sine=term.sine, decay=term.decay)

    def _coefficient(self, i: int, by_orthogonality: Number) -> Number:
        if (own := self.student_answer(f"coefficient{i}")) is not None:
            return own
        solving = self.weights is self.model.mass and self.coefficients_by == "solving"
        return self.solved_shares[i - 1] if solving else by_orthogonality

    @cached_property
    def _motions(self) -> list[ModalMotion]:
        return [self.motion(i + 1) for i in range(self.model.size)]

    def terms(self, j: int) -> list[Term]:
        return [Term(m.omega, m.cosine, m.sine, m.decay).times(m.mode[j - 1], self.arithmetic) for m in self._motions]

    def motions(self) -> list[Motion]:
        causes = tuple(name for name in ("x0", "v0") if any(self.givens[name]))
        return [motion_of(causes, [self.terms(j + 1) for j in range(self.model.size)])]

    def result(self, part: Part) -> Value:
        if part.stem == "coefficient":
            # It needs no frequency, and a wrong K may have none.
            return self._share(part.index, Oscillator(0, 0, 0, self.arithmetic)).cosine
        return self.written(self.terms(part.index), with_phase=self.is_damped)

    def magnitude(self, part: Part) -> float:
        if part.quantity is not DISPLACEMENT:
            return super().magnitude(part)
        speed = max(map(abs, self.vector("v0") or ()))
        return float(max(*map(abs, self.vector("x0") or ()), speed / (self.spectrum.frequencies[-1] or 1)))


class _Unweighted(FreeResponse):
    @property
    def weights(self) -> Matrix:
        return identity(self.model.size)


def _each_share(change: Callable[[ModalMotion], ModalMotion]) -> type[Task]:
    class Changed(FreeResponse):
        def _share(self, i: int, oscillator: Oscillator) -> ModalMotion:
            return change(super()._share(i, oscillator))

    return Changed


class _FrequenciesReversed(FreeResponse):
    def motion(self, i: int) -> ModalMotion:
        return self._share(i, self.oscillator(self.model.size + 1 - i))

    def terms(self, j: int) -> list[Term]:
        return sorted(super().terms(j))


class _ModesAsRows(FreeResponse):
    def _coefficient(self, i: int, by_orthogonality: Number) -> Number:
        modes = [self.scaled(n + 1) for n in range(self.model.size)]
        return solve_by_rows(modes, [(x,) for x in self.vector("x0") or ()], self.arithmetic)[0][i - 1][0]


def _in_motion(id: str, title: str, kind: ErrorKind, *steps: type[Task], struck: bool = False) -> Mistake:
    """A mistake in putting the motion together. Some can be made only if the system is `struck`."""
    remedy = "Each mode contributes its shape times (A cos ωt + B sin ωt), where A comes from x(0), and ωB from ẋ(0)."
    return worded(
        id, title, remedy, *steps, where=lambda s: not struck or any(s.givens["v0"]), affects=stems("x"), kind=kind
    )


FreeResponse.mistakes = (
    replacing("unweighted-product", _Unweighted),
    *mass_mistakes(),
    *damping_mistakes(),
    worded(*RATIOS_LEFT_OUT, _each_share(lambda m: replace(m, mode=[1] * len(m.mode))), affects=stems("x")),
    _in_motion(
        "root-in-cosine",
        "used ω² instead of ω in the sines and cosines",
        "slip",
        _each_share(lambda m: replace(m, omega=m.omega**2)),
    ),
    _in_motion(
        "hertz-in-cosine",
        "used f in Hz instead of ω in rad/s in the sines and cosines",
        "slip",
        _each_share(lambda m: replace(m, omega=m.omega / tau)),
    ),
    _in_motion(
        "sine-for-cosine",
        "exchanged the sines and the cosines",
        "method",
        _each_share(lambda m: replace(m, cosine=m.sine, sine=m.cosine)),
    ),
    _in_motion(
        "frequencies-mismatched",
        "paired each mode shape with the frequency of another mode",
        "slip",
        _FrequenciesReversed,
    ),
    _in_motion(
        "velocity-not-divided",
        "did not divide the velocity terms by ω",
        "method",
        _each_share(lambda m: replace(m, sine=m.sine * (m.omega or 1))),
        struck=True,
    ),
    _in_motion(
        "velocity-left-out",
        "left out the initial velocity",
        "method",
        _each_share(lambda m: replace(m, sine=m.decay * m.cosine / (m.omega or 1))),
        struck=True,
    ),
    worded(
        *MODAL_MASS_LEFT_OUT,
        _each_share(lambda m: replace(m, cosine=m.displacement, sine=m.sine * m.modal_mass)),
        affects=stems("coefficient", "x"),
    ),
    worded(
        "modes-as-rows",
        "used the mode shapes as the rows of the modal matrix instead of its columns",
        "Each mode shape is a column of the modal matrix, so that x(0) = c₁X₁ + c₂X₂ + … for coefficients c.",
        _ModesAsRows,
        affects=stems("coefficient", "x"),
    ),
)
