"""The frequency equation, from the impedances at each junction."""

from problem_bank.mistake import Mistake, MistakeForm, replacing, stems
from problem_bank.mistakes.determinants import (
    Expansion,
    coupling_ignored,
    determinant_sign,
    diagonal_product,
    unsigned_expansions,
)
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.frequency_equation import characteristic_polynomial
from problem_bank.solver.matrices import Matrix, Vector, entrywise
from problem_bank.tasks.base import Task
from problem_bank.tasks.modal import POLYNOMIAL
from problem_bank.units import STIFFNESS, STYLES


def _negated(matrix: Matrix) -> Matrix:
    return entrywise(lambda entry: -entry, matrix)


class FrequencyEquation(Task):
    name = "frequency-equation"
    summary = "the impedance matrix K - w^2 M and its determinant"
    part_types = (
        Part("Z", Kind.PENCIL, STIFFNESS, caption="Impedance matrix", hint="Check each entry against Z = K − ω²M."),
        POLYNOMIAL,
    )
    styles = STYLES
    smallest_size = 1

    def impedance(self) -> tuple[Matrix, Matrix]:
        return self.student_answer("Z") or (self.model.stiffness, _negated(self.model.mass))

    def polynomial(self) -> Vector:
        constant, in_w2 = self.impedance()
        first, *rest = characteristic_polynomial(constant, _negated(in_w2), self.arithmetic)
        # For a free system the constant term cancels; only rounding would leave any of it.
        in_floats = len(rest) > 1 and not self.arithmetic.exact and not self.student_answers
        cancels = in_floats and abs(first * rest[1]) < 1e-12 * rest[0] ** 2
        return (0.0 if cancels else first, *rest)

    def result(self, part: Part) -> Value:
        return self.impedance() if part.stem == "Z" else self.polynomial()


class _MassAdded(FrequencyEquation):
    def impedance(self) -> tuple[Matrix, Matrix]:
        return self.model.stiffness, self.model.mass


def _expanded_by(expansion: Expansion) -> type[Task]:
    class Misexpanded(FrequencyEquation):
        def polynomial(self) -> Vector:
            return expansion(self.model.stiffness, self.model.mass, self.arithmetic)

    return Misexpanded


def _divided_by_w2(solution: FrequencyEquation, part: Part) -> Value | None:
    first, *rest = solution.polynomial()
    return None if first else (*rest, 0.0)


FrequencyEquation.mistakes = (
    replacing("mass-sign", _MassAdded, kind="slip"),
    Mistake(
        "lost-rigid-mode",
        lambda system: (MistakeForm(slip=_divided_by_w2),) if system.can_be_free else (),
        stems("polynomial"),
        may_be_hidden=True,
    ),
    determinant_sign(unsigned_expansions(_expanded_by), stems("polynomial")),
    coupling_ignored(_expanded_by(diagonal_product), affects=stems("polynomial")),
)
