"""Mistakes in inverting a matrix and in finding the flexibility."""

from collections.abc import Callable
from dataclasses import replace

from problem_bank.mistake import Mistake, MistakeForm, worded
from problem_bank.mistakes.modelling import remodelled, with_stiffness
from problem_bank.model import Model
from problem_bank.solver.arithmetic import Arithmetic, Number
from problem_bank.solver.assembly import as_tree
from problem_bank.solver.inversion import inverse_by_adjugate
from problem_bank.solver.matrices import Matrix, Vector, entrywise, is_diagonal, total, transpose, uncoupled
from problem_bank.solver.stodola import require_tree
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task

Inverter = Callable[[Matrix, Arithmetic], Matrix]


def _elementwise(matrix: Matrix, arithmetic: Arithmetic) -> Matrix:
    return entrywise(lambda entry: arithmetic.round(1 / entry) if entry else entry, matrix)


def _unsigned(matrix: Matrix, arithmetic: Arithmetic) -> Matrix:
    solution = inverse_by_adjugate(matrix, arithmetic)
    return entrywise(lambda entry: arithmetic.round(entry / solution.determinant), transpose(solution.minors))


_INVERTERS: dict[str, Inverter] = {
    "elementwise-inverse": _elementwise,
    "missing-determinant": lambda matrix, arithmetic: inverse_by_adjugate(matrix, arithmetic).adjugate,
    "cofactor-sign": _unsigned,
    "adjugate-not-transposed": lambda matrix, arithmetic: transpose(inverse_by_adjugate(matrix, arithmetic).inverse),
}


def inversion_mistakes(
    *steps: Callable[[Inverter], type[Task]], where: Callable[[System], bool] = lambda _: True, symmetric: bool = True
) -> tuple[Mistake, ...]:
    """Each way to invert wrongly, at each of the steps. Not transposing does no harm to a symmetric matrix."""

    def mistake(id: str) -> Mistake:
        forms = {step: MistakeForm(step=step(_INVERTERS[id]), detail=(step.__name__,)) for step in steps}

        def open_to(system: System) -> list[MistakeForm]:
            beam = system.nominal.stiffness_is_inverse  # nobody finds its A from K
            open_here = system.size > 1 and where(system)
            return [form for step, form in forms.items() if open_here and not (beam and step is of_stiffness)]

        return Mistake(id, open_to)

    return tuple(mistake(id) for id in _INVERTERS if not (symmetric and id == "adjugate-not-transposed"))


def of_mass(inverter: Inverter) -> type[Task]:
    class Misinverted(Task):
        force_hand_method = True

        def invert(self, matrix: Matrix) -> Matrix:
            return inverter(matrix, self.arithmetic)

    return Misinverted


def mass_mistakes() -> tuple[Mistake, ...]:
    """For a task that may divide through by M. Nobody takes cofactors of a diagonal matrix."""
    return inversion_mistakes(of_mass, where=lambda system: not is_diagonal(system.nominal.mass))


def stiffness_mistakes() -> tuple[Mistake, ...]:
    """For a system whose K is found by inverting its A."""

    def form(inverter: Inverter) -> MistakeForm:
        def change(model: Model, arithmetic: Arithmetic) -> Model:
            return with_stiffness(model, inverter(model.flexibility or (), arithmetic))

        return remodelled(change, "of_flexibility")

    ids = ("elementwise-inverse", "missing-determinant", "cofactor-sign")
    return tuple(Mistake(id, (form(_INVERTERS[id]),), lambda part: part.stem not in ("A", "D")) for id in ids)


def of_stiffness(inverter: Inverter) -> type[Task]:
    class Misinverted(Task):
        force_hand_method = True

        def find_flexibility(self) -> Matrix:
            return inverter(self.model.stiffness, self.arithmetic)

    return Misinverted


class _InParallel(Task):
    force_hand_method = True

    def stretch(self, springs: Vector, arithmetic: Arithmetic) -> Number:
        return arithmetic.round(1 / total(springs, arithmetic))


class _LastSpring(Task):
    force_hand_method = True

    def stretch(self, springs: Vector, arithmetic: Arithmetic) -> Number:
        return arithmetic.round(1 / springs[-1])


class _LoadedMassAlone(_LastSpring):
    def find_flexibility(self) -> Matrix:
        return uncoupled(super().find_flexibility())


class _WholePath(Task):
    force_hand_method = True

    def find_flexibility(self) -> Matrix:
        own = [row[i] for i, row in enumerate(super().find_flexibility())]
        return [[own[max(i, j, key=lambda n: self.depth(n + 1))] for j in range(len(own))] for i in range(len(own))]

    def depth(self, mass: int) -> int:
        return len(require_tree(self.model.size, self.model.springs).path(mass))


def _on_trees(*steps: type[Task]) -> Callable[[System], list[MistakeForm]]:
    forms = [MistakeForm(step=step) for step in steps]
    return lambda system: forms if as_tree(system.size, system.nominal.springs) else []


def flexibility_mistakes(
    *further: Callable[[Inverter], type[Task]], symmetric: bool = True, testing: bool = False
) -> tuple[Mistake, ...]:
    """For any task that starts from A. `further` are its other steps that invert a matrix.

    A is the model, unless finding it or inverting is what the task is `testing`.
    """
    mistakes = (
        Mistake("stiffness-for-flexibility", (MistakeForm(step=of_stiffness(lambda matrix, _: matrix)),)),
        *inversion_mistakes(of_stiffness, *further, symmetric=symmetric),
        Mistake("series-as-parallel", _on_trees(_InParallel)),
        Mistake("own-spring-only", _on_trees(_LastSpring, _LoadedMassAlone)),
        worded(
            "unshared-springs",
            "included {spring}s that are not common to both load paths in an off-diagonal entry of A",
            "A load deforms only what lies between it and the support, so aᵢⱼ counts only the path that i and j share.",
            _on_trees(_WholePath),
        ),
    )
    return tuple(replace(mistake, kind="method" if testing else "model") for mistake in mistakes)
