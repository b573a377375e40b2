"""The steps shared by tasks in which each mode has a damping ratio."""

from dataclasses import replace
from typing import cast

from problem_bank.errors import ProblemError
from problem_bank.givens import Given, PrintedGiven
from problem_bank.part import Kind, Part
from problem_bank.solver.arithmetic import Number
from problem_bank.systems.base import System
from problem_bank.tasks.modal import OMEGA, ModalTask
from problem_bank.units import NUMBER, ONE

_USUAL = (0.02, 0.09)

RATIOS = Given("zeta", "list", "the damping ratios, from mode 1", si=_USUAL, us=_USUAL, multiples=_USUAL, signed=True)
ZETA = Part(
    "zeta",
    Kind.NUMBER,
    NUMBER,
    numbering="mode",
    label="ζ{sub}",
    caption="Damping ratio ζ{sub}",
    hint="Check that XᵀCX / XᵀMX gives 2ζω for this mode.",
)
OMEGA_D = replace(
    OMEGA,
    stem="omega_d",
    label="the damped frequency of mode {n}",
    caption="Damped frequency of mode {n}",
    hint="Check the natural frequency and the damping ratio, and multiply ω by √(1 − ζ²).",
)


def ratio_givens(system: System) -> list[PrintedGiven]:
    """The elements zeta_1, zeta_2, ..."""
    ratios = system.givens.get("zeta", ())
    if not all(0 <= ratio < 1 for ratio in ratios):
        remedy = "Write 5% as 0.05."
        raise ProblemError("given.zeta", f"{list(ratios)} are not all at least 0 and below 1", remedy)
    return [PrintedGiven(f"zeta_{n}", "zeta", ratio, ONE, "", (n,)) for n, ratio in enumerate(ratios, 1)]


class DampedTask(ModalTask):
    """Classical damping: the undamped modes still uncouple the equations."""

    def zeta(self, i: int) -> Number:
        """The damping ratio of mode i. It is 0 where none is given."""
        if earlier := self.earlier(f"zeta{i}"):
            return cast(DampedTask, earlier).zeta(i)
        if (own := self.student_answer(f"zeta{i}")) is not None:
            return own
        return self.values.get(f"zeta_{i}", self.arithmetic.number(0))

    def omega_d(self, i: int) -> Number:
        if (own := self.student_answer(f"omega_d{i}")) is not None:
            return own
        if not (zeta := self.zeta(i)):
            return self.omega(i)
        rounded = self.arithmetic.round
        return rounded(self.omega(i) * self.arithmetic.sqrt(rounded(1 - rounded(zeta**2))))

    def magnitude(self, part: Part) -> float:
        return 0.0 if part.stem == OMEGA_D.stem else super().magnitude(part)
