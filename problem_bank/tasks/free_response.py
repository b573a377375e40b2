"""The free motion from given displacements and velocities, by modal superposition."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from problem_bank.errors import ProblemError
from problem_bank.givens import Choice, Given, PrintedGiven
from problem_bank.method import MethodChoice
from problem_bank.mistake import replacing
from problem_bank.mistakes.inverses import mass_mistakes
from problem_bank.part import Kind, Part, Value
from problem_bank.sampling import GivenSampler, plain
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.inversion import eliminate
from problem_bank.solver.matrices import Matrix, Vector, identity, transpose
from problem_bank.solver.superposition import ModalMotion, modal_motion
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task, vector_givens
from problem_bank.tasks.modal import MODE, OMEGA, POLYNOMIAL, ModalTask
from problem_bank.units import DISPLACEMENT, VELOCITY

_HINT = (
    "Check each frequency and mode in (K − ω²M)X = 0, "
    "and that at t = 0 your motion gives back the initial displacements and velocities."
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
_MOTION = Part(
    "x",
    Kind.MOTION,
    DISPLACEMENT,
    numbering="coordinate",
    label="the motion of coordinate {n}",
    caption="Motion of coordinate {n}",
    hint=_HINT,
)


class FreeResponse(ModalTask):
    name = "free-response"
    summary = "the motion from initial displacements and velocities"
    part_types = (_COEFFICIENT, _MOTION)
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
    )
    choices = (Choice("struck", "whether one coordinate has an initial velocity", (True, False), (False,)),)
    inner_steps = (POLYNOMIAL, OMEGA, MODE)
    largest_usual_size = 2
    wrong_model_choices = ("coefficients_by",)

    coefficients_by = MethodChoice("orthogonality", "solving", "solving", "orthogonality", "solving", "orthogonality")

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: Task) -> None:
        places = range(draw.size)
        x0 = [draw.value("x0") * draw.random.pick((1, 1, -1)) for _ in places]
        v0 = [0.0] * draw.size
        if not draw.pinned("x0") and draw.choose("struck", (True,) if "v0" in draw.request.ranges else ()):
            speed = float(f"{solution.spectrum.frequencies[1] * abs(x0[0]):.2g}")
            v0[draw.random.pick(places)] = draw.value("v0", (speed, speed))
        x0 = draw.keep("x0", (0,) * draw.size if draw.pinned("v0") and any(draw.givens["v0"]) else tuple(x0))
        if not any((*x0, *draw.keep("v0", tuple(map(plain, v0))))):
            raise ProblemError("given.x0", "nothing moves", "Give a displacement or a velocity that is not zero.")

    @classmethod
    def elements(cls, system: System) -> list[PrintedGiven]:
        return vector_givens(system, "x0", DISPLACEMENT) + vector_givens(system, "v0", VELOCITY)

    @property
    def weights(self) -> Matrix:
        return self.model.mass

    @cached_property
    def solved_shares(self) -> Vector:
        """The cosine coefficients from simultaneous equations, as those who pass orthogonality by find them."""
        modes = [self.scaled(i + 1) for i in range(self.model.size)]
        steps = eliminate(transpose(modes), [(x,) for x in self.vector("x0") or ()], self.arithmetic)
        return [row[0] for row in steps[-1].right]

    def motion(self, i: int) -> ModalMotion:
        """Mode i's share, with the mode scaled to a first entry of 1."""
        return self._share(i, self.omega(i))

    def _share(self, i: int, omega: Number) -> ModalMotion:
        mode, x0, v0 = self.scaled(i), self.vector("x0") or (), self.vector("v0") or ()
        motion = modal_motion(self.weights, omega, mode, x0, v0, self.arithmetic)
        own = self.student_answer(f"coefficient{i}")
        if own is None and self.weights is self.model.mass and self.coefficients_by == "solving":
            own = self.solved_shares[i - 1]
        return motion if own is None else replace(motion, cosine=own)

    def result(self, part: Part) -> Value:
        if part.stem in ("polynomial", "omega", "mode"):
            return super().result(part)
        if part.stem == "coefficient":
            return self._share(part.index, 0).cosine  # it needs no frequency, and a wrong K may have none
        rounded, motions = self.arithmetic.round, [self.motion(i + 1) for i in range(self.model.size)]
        return [(m.omega, *(rounded(m.mode[part.index - 1] * c) for c in (m.cosine, m.sine))) for m in motions]

    def magnitude(self, part: Part) -> float:
        speed = max(map(abs, self.vector("v0") or ()))
        return float(max(*map(abs, self.vector("x0") or ()), speed / (self.spectrum.frequencies[-1] or 1)))

    def unfairness(self, parts: Sequence[Part]) -> str | None:
        reasons = (self.poorly_scaled(i + 1) for i in range(self.model.size))
        return next(filter(None, reasons), None) or super().unfairness(parts)


class _Unweighted(FreeResponse):
    @property
    def weights(self) -> Matrix:
        return identity(self.model.size)


FreeResponse.mistakes = (replacing("unweighted-product", _Unweighted), *mass_mistakes())
