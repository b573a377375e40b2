"""The equations of motion, from Newton's law on each free body."""

from collections.abc import Sequence

from problem_bank.mistakes.connections import WITHOUT_COUPLING
from problem_bank.part import C, K, M, Part, Value
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import is_diagonal
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task
from problem_bank.units import STYLES


class Equations(Task):
    name = "equations"
    summary = "the mass, damping and stiffness matrices"
    part_types = (M, C, K)
    styles = STYLES
    smallest_size = 1
    largest_usual_size = usual_size_in_symbols = 4
    largest_in_symbols = 6
    damped = True
    mistakes = WITHOUT_COUPLING
    unlikely = ("mass-ignored",)

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        return ("M", "C", "K") if system.damped else ("M", "K")

    @property
    def static_coupling(self) -> bool:
        return not is_diagonal(self.model.stiffness)

    @property
    def dynamic_coupling(self) -> bool:
        return not is_diagonal(self.model.mass)

    def result(self, part: Part) -> Value:
        raise SolverError(f"{part.name} is not a part of the model")
