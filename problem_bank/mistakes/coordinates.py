"""Right work in other coordinates than those of the figure."""

from collections.abc import Callable

from problem_bank.givens import Values
from problem_bank.mistake import Mistake, MistakeForm, stems, worded
from problem_bank.mistakes.connections import is_tree
from problem_bank.model import Model
from problem_bank.part import Part, Value
from problem_bank.solver.arithmetic import Arithmetic
from problem_bank.solver.assembly import as_tree
from problem_bank.solver.errors import SolverError
from problem_bank.solver.inversion import inverse_by_rows
from problem_bank.solver.matrices import Matrix, apply, product, transpose
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task

Transformation = Callable[[Model, Values], Matrix]
"""Gives T in x = T q, where x are the figure's coordinates and q the student's."""

_FREE_OF_LOADS = stems("M", "C", "K", "Minv", "MinvK", "A", "AM", "AC", "D", "Dinv", "Z", "mode")


def other_coordinates(
    id: str, title: str, transformation: Transformation, where: Callable[[System], object] = lambda _: True
) -> Mistake:
    """Either the modes alone are converted, or the whole problem is set up in q."""

    class Converted(Task):
        def answer(self, part: Part) -> Value:
            value = super().answer(part)
            if part.stem != "mode":
                return value
            return apply(inverse_by_rows(transformation(self.model, self.values)).inverse, value, self.arithmetic)

    def model(system: System, values: Values, a: Arithmetic) -> Model:
        right = system.shared_model(values, a)
        t = transformation(right, values)
        mass, damping, stiffness = (
            product(transpose(t), product(matrix, t), a) for matrix in (right.mass, right.damping, right.stiffness)
        )
        return Model(mass, damping, stiffness)

    remedy = "Give your answers in the coordinates that the figure shows."
    forms = (Converted, MistakeForm(model=model))
    return worded(id, title, remedy, *forms, where=where, affects=_FREE_OF_LOADS, kind="slip")


def _from_stretches(model: Model, _: Values) -> Matrix:
    tree, numbers = as_tree(model.size, model.springs), range(1, model.size + 1)
    if tree is None:
        raise SolverError("the stretches of these springs are not independent")
    return [[int(j in tree.path(i)) for j in numbers] for i in numbers]


RELATIVE_COORDINATES = other_coordinates(
    "relative-coordinates",
    "used relative displacements as coordinates instead of absolute ones",
    _from_stretches,
    is_tree,
)
