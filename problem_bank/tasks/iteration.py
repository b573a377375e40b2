"""Matrix iteration on D = A M, with sweeping for the higher modes."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from problem_bank.method import MethodChoice, RunSettings
from problem_bank.mistake import replacing, worded
from problem_bank.mistakes.cycles import FACTOR_AS_FREQUENCY, OTHER_START, columns_for_rows
from problem_bank.mistakes.inverses import flexibility_mistakes
from problem_bank.part import CHECK_PRODUCT, Kind, Part, Value
from problem_bank.solver.arithmetic import Figures, Number
from problem_bank.solver.caching import cached_property
from problem_bank.solver.errors import SolverError
from problem_bank.solver.iteration import Iteration, guess, iterate, iterate_swept, sweeping_matrix
from problem_bank.solver.matrices import Matrix, Vector, identity, product
from problem_bank.systems.base import System
from problem_bank.tasks.base import CYCLES
from problem_bank.tasks.iterative import STEP, IterativeTask, stopped_early, wrong_extreme
from problem_bank.tasks.modal import MODE, OMEGA
from problem_bank.units import SQUARED_TIME, SWEEPING

_BY_HAND = RunSettings(Figures(3))
_FARTHEST = 0.1

_DYNAMIC = Part("D", Kind.MATRIX, SQUARED_TIME, caption="Dynamic matrix", hint=CHECK_PRODUCT)
_SWEEPING = Part(
    "S",
    Kind.MATRIX,
    SWEEPING,
    numbering="cycle",
    label="S{sub}",
    caption="Sweeping matrix S{sub}",
    hint="Check that your S times any vector is orthogonal, with respect to M, to each mode that has been swept out.",
)


class MatrixIteration(IterativeTask):
    name = "iteration"
    summary = "matrix iteration for the lowest mode, and sweeping for the higher ones"
    part_types = (_DYNAMIC, STEP, OMEGA, MODE, _SWEEPING)
    table_rows = ("D u₀", "u₁", "D u₁", "u₂")
    inputs = ("D", "S", "mode")

    swept_start = MethodChoice(*3 * ("with nodes",), *3 * ("ones",))
    """The first guess at a higher mode."""

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        parts = [_DYNAMIC, cls.table_part(system, STEP.hint), *STEP.each(CYCLES)]
        for i, pair in enumerate(zip(OMEGA.each(system.size), MODE.each(system.size), strict=True), 1):
            parts += pair
            if i < min(3, system.size):
                parts.append(_SWEEPING.numbered(i))
        return parts

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        return ("D", "step1", "omega1", "mode1", "S1", "omega2", "mode2")

    def find_dynamic(self) -> Matrix:
        return product(self.flexibility, self.model.mass, self.arithmetic)

    @cached_property
    def dynamic(self) -> Matrix:
        return self.student_answer("D") or self.find_dynamic()

    @property
    def iterated(self) -> Matrix:
        return self.dynamic

    def sweeping(self, i: int) -> Matrix:
        """The matrix that takes out modes 1 to i."""
        return self.student_answer(f"S{i}") or self.sweep([self.mode(r) for r in range(1, i + 1)])

    def sweep(self, modes: Matrix) -> Matrix:
        return sweeping_matrix(modes, self.model.mass, self.arithmetic)

    @cached_property
    def _runs(self) -> dict[int, Iteration]:
        return {}

    def run(self, i: int) -> Iteration:
        """The iteration that reaches mode i."""
        if i not in self._runs:
            arithmetic, pivot = self.arithmetic, self.pivot
            if i == 1:
                self._runs[i] = iterate(self.dynamic, self.start, arithmetic, pivot, self.stop_after)
            else:
                start = guess(self.model.size, i if self.swept_start == "with nodes" else 1)
                self._runs[i] = iterate_swept(self.dynamic, self.sweeping(i - 1), start, arithmetic, pivot)
        return self._runs[i]

    def worked_root(self, i: int) -> Number:
        return self.arithmetic.round(1 / self.run(i).factor)

    def worked_mode(self, i: int) -> Vector:
        return self.run(i).mode

    def result(self, part: Part) -> Value:
        if part.kind is Kind.MATRIX:
            return self.sweeping(part.index) if part.index else self.dynamic
        return super().result(part)

    def unfairness(self, parts: Sequence[Part]) -> str | None:
        highest = max((part.index for part in parts if part.stem in ("omega", "mode")), default=1)
        return super().unfairness(parts) or next(filter(None, map(self.lost_in_sweeping, range(2, highest + 1))), None)

    def lost_in_sweeping(self, i: int) -> str | None:
        """Where the frequencies lie far apart, D S is a small difference of large numbers."""
        with suppress(SolverError):
            if abs(MatrixIteration(self.model, self.values, _BY_HAND).omega(i) / self.omega(i) - 1) <= _FARTHEST:
                return None
        return f"sweeping to three figures loses mode {i} in rounding error"


class _Commuted(MatrixIteration):
    force_hand_method = True

    def find_dynamic(self) -> Matrix:
        return product(self.model.mass, self.flexibility, self.arithmetic)


class _OnTheInverse(MatrixIteration):
    def find_dynamic(self) -> Matrix:
        return self.minv_k


class _SweptWithoutMass(MatrixIteration):
    force_hand_method = True

    def sweep(self, modes: Matrix) -> Matrix:
        return sweeping_matrix(modes, identity(self.model.size), self.arithmetic)


class _NotSwept(MatrixIteration):
    force_hand_method = True

    def run(self, i: int) -> Iteration:
        return super().run(1)


class _DividedByMass(MatrixIteration):
    force_hand_method = True

    def find_dynamic(self) -> Matrix:
        return product(self.flexibility, self.inverse_mass, self.arithmetic)


def _swept_with(change: Callable[[Number], Number]) -> type[MatrixIteration]:
    """The step that changes each entry of S that comes from orthogonality."""

    class Misswept(MatrixIteration):
        force_hand_method = True

        def sweep(self, modes: Matrix) -> Matrix:
            rows = enumerate(super().sweep(modes))
            return [[self.arithmetic.round(change(s)) if s and i < len(modes) else s for s in row] for i, row in rows]

    return Misswept


def _after_sweeping(part: Part) -> bool:
    return part.stem == "S" or (part.stem in ("omega", "mode") and part.index > 1)


_SWEEP = "Solve X₁ᵀMx = 0 for x₁: for a diagonal M, the first row of S₁ holds −mⱼXⱼ/m₁X₁."
MatrixIteration.mistakes = (
    replacing("product-order", _Commuted),
    replacing("not-swept", _NotSwept, affects=lambda part: _after_sweeping(part) and part.stem != "S"),
    replacing("sweep-without-mass", _SweptWithoutMass, affects=_after_sweeping),
    *wrong_extreme(True, _OnTheInverse),
    stopped_early(MatrixIteration),
    *flexibility_mistakes(),
    worded("mass-inverted", "used AM⁻¹ instead of AM", "The dynamic matrix is D = AM.", _DividedByMass),
    columns_for_rows(_Commuted),
    worded(
        "sweep-sign",
        "left the minus signs out of the sweeping matrix",
        _SWEEP,
        _swept_with(lambda s: -s),
        affects=_after_sweeping,
        kind="slip",
    ),
    worded(
        "sweep-ratios-inverted",
        "inverted the ratios in the sweeping matrix",
        _SWEEP,
        _swept_with(lambda s: 1 / s),
        affects=_after_sweeping,
    ),
    FACTOR_AS_FREQUENCY,
    OTHER_START,
)
