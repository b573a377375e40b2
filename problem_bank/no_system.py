"""What stands in for the system in a problem that has only an instructor's parameters and own parts."""

from collections.abc import Mapping, Sequence

from problem_bank.givens import Givens, PrintedGiven, Values
from problem_bank.model import Model
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Arithmetic
from problem_bank.systems.base import System


class NoSystem(System):
    name = "none"
    summary = "no system from the bank"
    specs = ()
    styles = ("numbers",)
    sizes = range(1, 2)
    takes_parameters = prints_matrices = True

    @classmethod
    def pinned_size(cls, pinned: Givens, choices: Mapping[str, Sequence[object]]) -> int:
        return 1

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        return

    @property
    def size(self) -> int:
        return 1

    def printed_givens(self) -> list[PrintedGiven]:
        return []

    def model(self, values: Values, arithmetic: Arithmetic) -> Model:
        return Model([[1.0]], [[0.0]], [[1.0]])
