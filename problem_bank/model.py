"""What a system hands to a task: its matrices, and the structure that some methods follow."""

from collections.abc import Sequence
from dataclasses import dataclass

from problem_bank.solver.arithmetic import Arithmetic
from problem_bank.solver.assembly import Link, assemble
from problem_bank.solver.matrices import Matrix, Vector, diagonal


@dataclass(frozen=True)
class Model:
    mass: Matrix
    damping: Matrix
    stiffness: Matrix
    springs: Sequence[Link] = ()
    """Empty unless the system is separate masses joined by springs, or the same in effect."""
    dampers: Sequence[Link] = ()
    flexibility: Matrix | None = None
    """Where a formula gives it directly, as for a beam."""
    gaps: Vector = ()
    """The distance from each mass to the next, where the motion is linear between them."""
    original: "Model | None" = None
    """Where a mistake has changed K itself, the model as it was."""

    @property
    def size(self) -> int:
        return len(self.mass)

    @property
    def stiffness_is_inverse(self) -> bool:
        """Whether K is found by inverting A, as a beam's is."""
        return bool(self.flexibility) and not self.springs

    @property
    def masses(self) -> Vector:
        return tuple(row[i] for i, row in enumerate(self.mass))


def lumped_model(
    masses: Vector, springs: Sequence[Link], dampers: Sequence[Link], arithmetic: Arithmetic, gaps: Vector = ()
) -> Model:
    damping, stiffness = assemble(len(masses), dampers, arithmetic), assemble(len(masses), springs, arithmetic)
    return Model(diagonal(masses), damping, stiffness, springs, dampers, gaps=gaps)
