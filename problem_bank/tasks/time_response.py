"""The steps shared by tasks that find the motion in time by adding the modes."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from math import atan2, ceil, cos, hypot, sin, tau

from problem_bank.errors import ProblemError
from problem_bank.givens import Choice
from problem_bank.limits import Motion, State, harmonic
from problem_bank.method import MethodChoice
from problem_bank.part import Kind, Part, Value
from problem_bank.sampling import GivenSampler
from problem_bank.solver.motion import Term, rows_of, value_at
from problem_bank.solver.oscillator import Oscillator
from problem_bank.tasks.base import Task
from problem_bank.tasks.damped import DampedTask
from problem_bank.tasks.modal import MODE, OMEGA, POLYNOMIAL
from problem_bank.units import DISPLACEMENT

_PERIODS = 3
"""How many of the longest a plot shows."""
_SAMPLES_A_PERIOD, _FEWEST_SAMPLES, _MOST_SAMPLES = 20, 200, 900

MODAL_DAMPING = Choice("modal_damping", "whether a damping ratio is drawn for each mode", (True, False), (False,))
MOTION = Part(
    "x",
    Kind.MOTION,
    DISPLACEMENT,
    numbering="coordinate",
    label="the response of coordinate {n}",
    caption="Response of coordinate {n}",
)


def draw_ratios(draw: GivenSampler, solution: Task) -> None:
    """Only where the instructor asks. Otherwise no random number is taken, so that each seed keeps its variant."""
    asked = MODAL_DAMPING.name in draw.request.choices
    if draw.choose(MODAL_DAMPING.name) if asked else "zeta" in draw.request.ranges:
        draw.keep("zeta", tuple(draw.value("zeta") if root else 0 for root in solution.spectrum.roots))


def motion_of(causes: tuple[str, ...], coordinates: Sequence[Sequence[Term]]) -> Motion:
    """From each coordinate's terms, in one order. A rigid-body drift strains nothing, but for its acceleration."""
    harmonics, still = [], []
    for like in zip(*coordinates, strict=True):
        if like[0].omega:
            harmonics.append(harmonic([complex(t.cosine, -t.sine) for t in like], like[0].omega, like[0].decay))
        else:
            still.append(like)

    def summed(power: int, factor: int) -> list[float]:
        rows = (like for like in still if like[0].power == power)
        return [factor * sum(term.cosine for term in terms) for terms in zip(*rows, strict=True)]

    return Motion(causes, harmonics, State(summed(0, 1), summed(2, 2)))


class TimeResponse(DampedTask):
    """The damping ratios stand for all the damping: a system's own dampers do not enter."""

    inner_steps = (POLYNOMIAL, OMEGA, MODE)
    smallest_size = 1
    largest_usual_size = 2

    terms_as = MethodChoice(*2 * ("cosine and sine",), "amplitude and phase")

    @abstractmethod
    def terms(self, j: int) -> list[Term]:
        """The motion of coordinate j."""

    @property
    def is_damped(self) -> bool:
        return any(self.zeta(i + 1) for i in range(self.model.size))

    def oscillator(self, i: int) -> Oscillator:
        omega = self.omega(i)
        if not omega:
            return Oscillator(omega, omega, 0, self.arithmetic)
        return Oscillator(omega, self.omega_d(i), self.arithmetic.round(self.zeta(i) * omega), self.arithmetic)

    def written(self, terms: Iterable[Term], with_phase: bool) -> Value:
        """As an answer. Where a term comes `with_phase`, some round its amplitude and phase as a last step."""

        def polar(term: Term) -> Term:
            if not (term.omega and term.cosine and term.sine):
                return term
            size, phase = (self.arithmetic.round(f(term.cosine, term.sine)) for f in (hypot, atan2))
            return term._replace(cosine=size * sin(phase), sine=size * cos(phase))

        by_phase = with_phase and self.arithmetic.rounds and self.terms_as == "amplitude and phase"
        return rows_of(map(polar, terms) if by_phase else terms)

    def check(self) -> None:
        super().check()
        size, given = self.model.size, len(self.givens.get("zeta", ()))
        if given not in (0, size) and any(f"zeta{i + 1}" not in self.found_by for i in range(size)):
            raise ProblemError("given.zeta", f"there are {given} entries", f"Give {size}, one for each mode.")
        for i, root in enumerate(self.spectrum.roots, 1):
            if root and self.zeta(i) >= 1:
                cause = f"mode {i} has a damping ratio of {self.zeta(i):.3g}, so it does not oscillate"
                raise ProblemError("given", cause, "Give less damping.")

    def unfairness(self, parts: Sequence[Part]) -> str | None:
        reasons = (self.poorly_scaled(i + 1) for i in range(self.model.size))
        return next(filter(None, reasons), None) or super().unfairness(parts)

    @property
    def plotted_until(self) -> float:
        return _PERIODS * tau / float(next(filter(None, self.spectrum.frequencies)))

    @property
    def plotted_times(self) -> list[float]:
        end, fastest = self.plotted_until, max(term.omega for term in self.terms(1))
        count = min(max(ceil(_SAMPLES_A_PERIOD * end * fastest / tau), _FEWEST_SAMPLES), _MOST_SAMPLES)
        return [end * n / count for n in range(count + 1)]

    def history(self, j: int) -> list[tuple[float, float]]:
        """Points of the motion of coordinate j, for a plot."""
        terms = self.terms(j)
        return [(time, value_at(terms, time)) for time in self.plotted_times]
