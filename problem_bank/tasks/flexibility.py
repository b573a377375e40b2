"""The flexibility matrix, from a unit load at each coordinate in turn."""

from collections.abc import Sequence
from dataclasses import replace

from problem_bank.mistake import replacing, stems, worded
from problem_bank.mistakes.inverses import Inverter, flexibility_mistakes
from problem_bank.part import CHECK_FLEXIBILITY, CHECK_PRODUCT, K, Kind, Part, Value
from problem_bank.solver.matrices import Matrix, product, uncoupled
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task
from problem_bank.units import FLEXIBILITY, RELAXATION_TIME, SQUARED_TIME, STYLES


class Flexibility(Task):
    name = "flexibility"
    summary = "influence coefficients, and the equations of motion in terms of them"
    part_types = (
        Part("A", Kind.MATRIX, FLEXIBILITY, caption="Flexibility matrix", hint=CHECK_FLEXIBILITY),
        replace(K, of_model=False, hint="Check that your K times A gives the identity matrix."),
        Part("AM", Kind.MATRIX, SQUARED_TIME, caption="The product AM", hint=CHECK_PRODUCT),
        Part("AC", Kind.MATRIX, RELAXATION_TIME, caption="The product AC", hint=CHECK_PRODUCT),
    )
    styles = STYLES
    smallest_size = 1
    largest_usual_size = usual_size_in_symbols = 4
    needs_support = True
    unlikely = ("mass-ignored",)

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        """K is left out where it is on the sheet, or where inverting A by hand loses too many figures."""
        inverse = system.style != "numbers" and bool(system.nominal.springs) and "K" not in system.givens
        names = ("K", "AM") if "A" in system.givens else ("A", "K", "AM") if inverse else ("A", "AM")
        return (*names, "AC") if system.damped else names

    @classmethod
    def model_parts(cls, system: System) -> Sequence[str]:
        """A is the model here, and K comes from it."""
        return [name for name in super().model_parts(system) if name != "K"]

    def find_flexibility(self) -> Matrix:
        stiffness = self.student_answer("K")
        return self.invert(stiffness) if stiffness else super().find_flexibility()

    def find_stiffness(self) -> Matrix:
        if self.arithmetic.rounds or self.force_hand_method or "A" in self.student_answers:
            return self.invert(self.flexibility)
        return self.model.stiffness

    def times(self, matrix: Matrix) -> Matrix:
        return product(self.flexibility, matrix, self.arithmetic)

    def result(self, part: Part) -> Value:
        if part.stem in ("AM", "AC"):
            return self.times(self.model.mass if part.stem == "AM" else self.model.damping)
        return self.flexibility if part.stem == "A" else self.find_stiffness()


def of_flexibility(inverter: Inverter) -> type[Task]:
    class Misinverted(Flexibility):
        def find_stiffness(self) -> Matrix:
            return inverter(self.flexibility, self.arithmetic)

    return Misinverted


class _Commuted(Flexibility):
    def times(self, matrix: Matrix) -> Matrix:
        return product(matrix, self.flexibility, self.arithmetic)


class _EntryByEntry(Flexibility):
    def times(self, matrix: Matrix) -> Matrix:
        rows = zip(self.flexibility, matrix, strict=True)
        return [[self.arithmetic.round(a * b) for a, b in zip(*pair, strict=True)] for pair in rows]


class _OthersStill(Flexibility):
    def find_flexibility(self) -> Matrix:
        return uncoupled(super().find_flexibility())


Flexibility.mistakes = (
    *flexibility_mistakes(of_flexibility, testing=True),
    replacing("product-order", _Commuted, affects=stems("AM", "AC")),
    worded(
        "elementwise-product",
        "multiplied the matrices entry by entry instead of row by column",
        "Each entry of a product is a row of the first matrix times a column of the second.",
        _EntryByEntry,
        affects=stems("AM", "AC"),
    ),
    worded(
        "cross-coefficients-left-out",
        "took the off-diagonal flexibility coefficients as zero",
        "A load on one {body} moves the others too, and their {stretch}s fill the rest of its column of A.",
        _OthersStill,
        affects=stems("A"),
    ),
)
