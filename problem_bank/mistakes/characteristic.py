"""Mistakes in solving the characteristic equation and in back-substitution, for the tasks that go that way."""

from problem_bank.mistake import Mistake, stems, worded
from problem_bank.mistakes.determinants import Expansion, coupling_ignored, determinant_sign, unsigned_expansions
from problem_bank.part import Part
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.caching import cached_property
from problem_bank.solver.matrices import Matrix, Vector, combine, product, total
from problem_bank.tasks.base import Task
from problem_bank.tasks.modal import POLYNOMIAL, ModalTask
from problem_bank.tasks.modes import Modes


def _expanded_by(expansion: Expansion) -> type[Task]:
    class Misexpanded(ModalTask):
        force_hand_method = True

        @cached_property
        def polynomial(self) -> Vector:
            return expansion(self.model.stiffness, self.model.mass, self.arithmetic)

    return Misexpanded


def _from_either_row(*steps: type[Task]) -> list[type[Task]]:
    """Away from a true root, the shape depends on which equation is left out."""
    return [type(step.__name__, (step,), {"omitted_equation": row}) for step in steps for row in ("last", "first")]


def _quadratic(four: int, two: int) -> type[Task]:
    """The formula with other numbers in place of its 4 and its 2."""

    class Misremembered(ModalTask):
        force_hand_method = True

        def worked_root(self, i: int) -> Number:
            c, b, a = self.polynomial
            spread = self.arithmetic.sqrt(b * b - four * a * c)
            return self.arithmetic.round(sorted((-b + s) / (two * a) for s in (-spread, spread))[i - 1])

    return Misremembered


class _EachAlone(ModalTask):
    force_hand_method = True

    def alone(self) -> Vector:
        return [row[i] / self.model.mass[i][i] for i, row in enumerate(self.model.stiffness)]

    def worked_root(self, i: int) -> Number:
        return self.arithmetic.round(self.alone()[i - 1])


class _EachAloneSorted(_EachAlone):
    def alone(self) -> Vector:
        return sorted(super().alone())


class _OmegaForRoot(ModalTask):
    force_hand_method = True

    def impedance(self, i: int) -> Matrix:
        return combine(self.model.stiffness, -self.omega(i), self.model.mass, self.arithmetic)


class _MassAdded(ModalTask):
    force_hand_method = True

    def impedance(self, i: int) -> Matrix:
        return combine(self.model.stiffness, self.root(i), self.model.mass, self.arithmetic)


class _MassLeftOut(ModalTask):
    force_hand_method = True

    def impedance(self, i: int) -> Matrix:
        rows = enumerate(self.model.stiffness)
        return [[self.arithmetic.round(k - self.root(i) * (r == c)) for c, k in enumerate(row)] for r, row in rows]


class _MassNotInverted(ModalTask):
    force_hand_method = True

    def divide_by_mass(self) -> Matrix:
        return product(self.model.mass, self.model.stiffness, self.arithmetic)


class _NodeFromTheOtherEnd(Modes):
    def node(self) -> Number:
        return self.arithmetic.round(total(self.model.gaps) - super().node())


class _NodeRatioInverted(Modes):
    def node_beyond(self, n: int, near: Number, far: Number) -> Number:
        return super().node_beyond(n, far, near)


class _NodeWithinItsSpan(Modes):
    def node(self) -> Number:
        return self.arithmetic.round(super().node() - sum(self.model.gaps[: self.crossing() - 1]))


def _from_the_roots(part: Part) -> bool:
    return part.dimensions < 2


def _from_the_modes(part: Part) -> bool:
    return part.dimensions < 2 and not part.is_root and part.stem != "period"


def mass_not_inverted(step: type[Task]) -> Mistake:
    return worded(
        "mass-not-inverted",
        "multiplied K by M instead of M⁻¹",
        "Premultiplying Mẍ + Kx = 0 by M⁻¹ gives M⁻¹K.",
        step,
        affects=lambda part: not part.of_model and part.stem != "Minv",
    )


_SUBSTITUTE = "Find each mode shape from (K − ω²M)X = 0."
_OF_ANY_TASK = (
    determinant_sign(unsigned_expansions(_expanded_by), _from_the_roots),
    worded(
        "quadratic-formula",
        "used a instead of 2a, or ac instead of 4ac, in the quadratic formula",
        "Check that the roots of aλ² + bλ + c add up to −b/a, and that their product is c/a.",
        *(_quadratic(four, two) for four, two in ((4, 1), (1, 2))),
        where=lambda system: system.size == 2,
        affects=lambda part: part.is_root or part.stem in ("x", "period"),
        kind="slip",
    ),
    worded(
        "shape-from-omega",
        "used K − ωM instead of K − ω²M for the mode shapes",
        _SUBSTITUTE,
        *_from_either_row(_OmegaForRoot),
        where=lambda system: system.style == "numbers",
        affects=_from_the_modes,
        kind="slip",
    ),
    worded(
        "shape-mass-sign",
        "used K + ω²M instead of K − ω²M for the mode shapes",
        _SUBSTITUTE,
        *_from_either_row(_MassAdded),
        affects=_from_the_modes,
        kind="slip",
    ),
    worded(
        "shape-without-mass",
        "used K − ω²I instead of K − ω²M for the mode shapes",
        _SUBSTITUTE,
        *_from_either_row(_MassLeftOut),
        affects=_from_the_modes,
    ),
    mass_not_inverted(_MassNotInverted),
)
_OF_MODES = (
    # It explains the frequencies alone, so the shapes earn only what follows through from them.
    coupling_ignored(_EachAloneSorted, _EachAlone, affects=lambda part: part.is_root),
    worded(
        "node-origin",
        "measured the position of the node from the wrong {body}",
        "Measure the position of the node from {body} 1.",
        _NodeFromTheOtherEnd,
        _NodeWithinItsSpan,
        affects=stems("node"),
        kind="slip",
    ),
    worded(
        "node-ratio-inverted",
        "placed the node nearer the larger amplitude instead of the smaller",
        "By similar triangles, the node lies nearer the {body} with the smaller amplitude.",
        _NodeRatioInverted,
        affects=stems("node"),
        kind="slip",
    ),
)


def characteristic_mistakes(task: type[Task]) -> tuple[Mistake, ...]:
    """Empty for a task that does not expand the characteristic equation."""
    if POLYNOMIAL not in task.inner_steps:
        return ()
    return (*_OF_ANY_TASK, *(_OF_MODES if task is Modes else ()))
