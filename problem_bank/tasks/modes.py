"""Natural frequencies and modes from the characteristic equation."""

from collections.abc import Sequence

from problem_bank.mistake import Mistake, Route, stems
from problem_bank.mistakes.inverses import mass_mistakes
from problem_bank.modal import ModalTask
from problem_bank.part import Kind, Part, Value, each
from problem_bank.quantities import (
    CYCLIC_FREQUENCY,
    FREQUENCY,
    INVERSE_MASS,
    LENGTH,
    SHAPE,
    SQUARED_FREQUENCY,
    STYLES,
)
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Matrix, product, total
from problem_bank.system import System


class Modes(ModalTask):
    name = "modes"
    summary = "natural frequencies and mode shapes from the characteristic equation"
    styles = STYLES
    usual_size_in_symbols = 2
    ways = 3

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        matrices = [Part("Minv", Kind.MATRIX, INVERSE_MASS), Part("MinvK", Kind.MATRIX, SQUARED_FREQUENCY)]
        n = system.size
        if system.style == "symbols" and n > 2:
            return matrices  # the roots of a cubic in symbols are no exercise
        return [
            *matrices,
            *each("lambda", Kind.NUMBER, SQUARED_FREQUENCY, n),
            *each("omega", Kind.NUMBER, FREQUENCY, n),
            *each("f", Kind.NUMBER, CYCLIC_FREQUENCY, n),
            *each("mode", Kind.SHAPE, SHAPE, n),
            *([Part("node", Kind.NUMBER, LENGTH)] if system.has_gaps else []),
        ]

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        wanted = ("omega", "mode") if system.style != "symbols" else ("Minv", "MinvK", "lambda")
        return [part.name for part in cls.parts(system) if part.stem in wanted]

    def crossing(self) -> int:
        """The mass after which mode 2 changes sign."""
        mode = self.mode(2)
        for n in range(1, self.model.size):
            if (self.arithmetic.exact and self.model.size == 2) or mode[n - 1] * mode[n] <= 0:
                return n
        raise SolverError("this mode has no node")

    def node(self) -> Number:
        """By similar triangles, measured from mass 1."""
        n, mode, gaps, rounded = self.crossing(), self.mode(2), self.model.gaps, self.arithmetic.round
        if not gaps or mode[n - 1] == mode[n]:
            raise SolverError("the node has no position")
        beyond = rounded(rounded(gaps[n - 1] * mode[n - 1]) / rounded(mode[n - 1] - mode[n]))
        return total([*gaps[: n - 1], beyond], self.arithmetic)

    def answer(self, part: Part) -> Value:
        match part.stem:
            case "Minv":
                return self.inverse_mass
            case "MinvK":
                return self.divided
            case "lambda":
                return self.root(part.index)
            case "f":
                return self.arithmetic.round(self.omega(part.index) / (2 * self.arithmetic.pi))
            case "node":
                return self.node()
        return super().answer(part)


class _Commuted(Modes):
    by_method = True

    def divide_by_mass(self) -> Matrix:
        return product(self.model.stiffness, self.inverse_mass, self.arithmetic)


Modes.mistakes = (
    Mistake("product-order", (Route(step=_Commuted),), stems("MinvK", "mode", "node")),
    *mass_mistakes(),
)
