"""What a system hands to a task: its matrices, and the structure that some methods follow."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from problem_bank.solver.arithmetic import Arithmetic
from problem_bank.solver.assembly import Link, assemble
from problem_bank.solver.caching import cached_property
from problem_bank.solver.eigenproblem import Spectrum, natural_modes
from problem_bank.solver.matrices import Matrix, Vector, diagonal
from problem_bank.solver.stepped import Segment

_ROUNDING = 0.015
"""What rounding to three figures can leave in the sum of a row of K, as a share of its diagonal entry."""

_natural_modes = lru_cache(maxsize=256)(natural_modes)  # most runs by hand start from the very same matrices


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
    steps: Sequence[Sequence[Segment]] = ()
    """For a shaft with a step between two discs: the segments of each gap. The motion is linear only in each."""
    original: "Model | None" = None
    """Where a mistake has changed K itself, the model as it was."""

    @cached_property
    def spectrum(self) -> Spectrum:
        """At full precision."""
        return _natural_modes(tuple(map(tuple, self.mass)), tuple(map(tuple, self.stiffness)))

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

    def with_matrices(self, matrices: Mapping[str, Matrix]) -> "Model":
        """The model that has a student's own M, C or K, and the springs that would give that K."""
        model = replace(self, mass=matrices.get("M", self.mass), damping=matrices.get("C", self.damping))
        if "K" not in matrices:
            return model
        springs = self._springs_of(matrices["K"]) if self.springs else ()
        return replace(model, stiffness=matrices["K"], springs=springs, flexibility=None, original=model)

    def _springs_of(self, stiffness: Matrix) -> list[Link]:
        grounded = {i + j for i, j, _ in self.springs if not (i and j)}
        springs = []
        for i, row in enumerate(stiffness, 1):
            springs += [Link(j, i, -entry) for j, entry in enumerate(row[: i - 1], 1) if entry]
            if abs(sum(row)) > (1e-9 if i in grounded else _ROUNDING) * abs(row[i - 1]):
                springs.append(Link(0, i, sum(row)))
        symmetric = all(entry == stiffness[j][i] for i, row in enumerate(stiffness) for j, entry in enumerate(row))
        return springs if symmetric and all(spring.value > 0 for spring in springs) else []


def lumped_model(
    masses: Vector, springs: Sequence[Link], dampers: Sequence[Link], arithmetic: Arithmetic, gaps: Vector = ()
) -> Model:
    damping, stiffness = assemble(len(masses), dampers, arithmetic), assemble(len(masses), springs, arithmetic)
    return Model(diagonal(masses), damping, stiffness, springs, dampers, gaps=gaps)
