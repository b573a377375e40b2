"""The highest mode, by iterating on the inverse of D = A M."""

from collections.abc import Sequence

from problem_bank.method import MethodChoice
from problem_bank.mistake import replacing
from problem_bank.mistakes.characteristic import mass_not_inverted
from problem_bank.mistakes.cycles import OTHER_START, columns_for_rows
from problem_bank.mistakes.inverses import Inverter, flexibility_mistakes
from problem_bank.part import CHECK_INVERSE, Kind, Part, Value
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.caching import cached_property
from problem_bank.solver.iteration import Iteration, iterate
from problem_bank.solver.matrices import Matrix, Vector, product
from problem_bank.systems.base import System
from problem_bank.tasks.base import CYCLES, Task
from problem_bank.tasks.iterative import STEP, IterativeTask, stopped_early, wrong_extreme
from problem_bank.tasks.modal import MODE, OMEGA
from problem_bank.units import SQUARED_FREQUENCY

_INVERSE = Part(
    "Dinv", Kind.MATRIX, SQUARED_FREQUENCY, label="D⁻¹", caption="Inverse of the dynamic matrix", hint=CHECK_INVERSE
)


class InverseIteration(IterativeTask):
    name = "inverse-iteration"
    summary = "the highest mode, by iterating on the inverse of the dynamic matrix"
    part_types = (_INVERSE, STEP, OMEGA, MODE)
    table_rows = ("D⁻¹ u₀", "u₁", "D⁻¹ u₁", "u₂")
    inputs = ("Dinv",)

    inverse_as = MethodChoice("(A M)^-1", "(A M)^-1", "M^-1 K")

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        steps = (cls.table_part(system, STEP.hint), *STEP.each(CYCLES))
        return [_INVERSE, *steps, OMEGA.numbered(system.size), MODE.numbered(system.size)]

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        return ("Dinv", "step1", f"omega{system.size}", f"mode{system.size}")

    @classmethod
    def usual_start(cls, size: int) -> Vector:
        return tuple((-1) ** place for place in range(size))

    @cached_property
    def dynamic(self) -> Matrix:
        return product(self.flexibility, self.model.mass, self.arithmetic)

    def find_inverse(self) -> Matrix:
        """The inverse of A M is that of M, times K. Some go that way, and so does the key."""
        if self.force_hand_method or (self.arithmetic.rounds and self.inverse_as == "(A M)^-1"):
            return self.invert(self.dynamic)
        return self.minv_k

    @cached_property
    def inverse(self) -> Matrix:
        return self.student_answer("Dinv") or self.find_inverse()

    @property
    def iterated(self) -> Matrix:
        return self.inverse

    @cached_property
    def run(self) -> Iteration:
        return iterate(self.inverse, self.start, self.arithmetic, self.pivot, self.stop_after)

    def worked_root(self, i: int) -> Number:
        return self.run.factor if i == self.model.size else self.spectrum.roots[i - 1]

    def worked_mode(self, i: int) -> Vector:
        return self.run.mode if i == self.model.size else self.spectrum.modes[i - 1]

    def result(self, part: Part) -> Value:
        return self.inverse if part.stem == "Dinv" else super().result(part)

    @property
    def sought(self) -> int:
        return self.model.size

    def convergence(self, i: int) -> Number:
        return super().convergence(self.model.size - 1)


def of_dynamic(inverter: Inverter) -> type[Task]:
    class Misinverted(InverseIteration):
        force_hand_method = True

        def find_inverse(self) -> Matrix:
            return inverter(self.dynamic, self.arithmetic)

    return Misinverted


class _NotInverted(InverseIteration):
    def find_inverse(self) -> Matrix:
        return self.dynamic


class _Commuted(InverseIteration):
    force_hand_method = True

    def find_inverse(self) -> Matrix:
        return self.invert(product(self.model.mass, self.flexibility, self.arithmetic))


class _MassNotInverted(InverseIteration):
    force_hand_method = True

    def find_inverse(self) -> Matrix:
        return product(self.model.mass, self.model.stiffness, self.arithmetic)


InverseIteration.mistakes = (
    *wrong_extreme(False, _NotInverted),
    *flexibility_mistakes(of_dynamic, symmetric=False, testing=True),
    # M A is the transpose of A M, so this and not transposing the adjugate cannot be told apart.
    replacing("product-order", _Commuted),
    stopped_early(InverseIteration),
    mass_not_inverted(_MassNotInverted),
    columns_for_rows(_Commuted),
    OTHER_START,
)
