"""Mistakes in the cycles of an iteration, and in reading the frequency from them."""

from problem_bank.mistake import Mistake, stems, worded
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.matrices import Vector
from problem_bank.tasks.iterative import IterativeTask


class _FactorAsFrequency(IterativeTask):
    def omega(self, i: int) -> Number:
        return self.arithmetic.round(super().omega(i) ** -2)


class _FromOnes(IterativeTask):
    @property
    def start(self) -> Vector:
        return (1.0,) * self.model.size


FACTOR_AS_FREQUENCY = worded(
    "factor-as-frequency",
    "gave the normalising factor 1/ω² instead of ω",
    "The factor is 1/ω², so take its reciprocal and then the square root.",
    _FactorAsFrequency,
    affects=stems("omega"),
    kind="slip",
)
OTHER_START = worded(
    "other-start",
    "started from a vector of ones instead of the given trial vector",
    "Start from the trial vector that the problem gives.",
    _FromOnes,
    where=lambda system: len(set(system.givens["start"])) > 1,
    affects=stems("table", "step"),
    kind="slip",
)


def columns_for_rows(step: type[IterativeTask]) -> Mistake:
    """`step` iterates on the transpose of a matrix that was itself written down rightly."""
    return worded(
        "columns-for-rows",
        "used Dᵀu instead of Du, with the rows and columns of the iteration matrix interchanged",
        "Entry i of the new vector is row i of the matrix, not column i, times the previous vector.",
        step,
        affects=lambda part: part.stem not in ("D", "Dinv"),
    )
