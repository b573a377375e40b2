"""Natural frequencies and modes from the characteristic equation."""

from collections.abc import Sequence
from dataclasses import replace
from math import isclose

from problem_bank.mistake import Mistake, MistakeForm, stems
from problem_bank.mistakes.inverses import mass_mistakes
from problem_bank.model import Model
from problem_bank.part import CHECK_INVERSE, CHECK_PRODUCT, Kind, Part, Value
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Matrix, product, total
from problem_bank.solver.stepped import Segment, SteppedNode, stepped_node
from problem_bank.systems.base import System
from problem_bank.tasks.modal import MODE, NORMALISE, OMEGA, POLYNOMIAL, ModalTask
from problem_bank.units import (
    CYCLIC_FREQUENCY,
    INVERSE_MASS,
    LENGTH,
    SQUARED_FREQUENCY,
    STYLES,
)


def _either_order(model: Model) -> bool:
    """Whether M⁻¹K is triangular, so that which of its two roots is the lower depends on the symbols' values."""
    mass, stiffness = model.mass, model.stiffness
    return isclose(mass[1][1] * stiffness[0][1], mass[0][1] * stiffness[1][1])


class Modes(ModalTask):
    name = "modes"
    summary = "natural frequencies and mode shapes from the characteristic equation"
    part_types = (
        Part("Minv", Kind.MATRIX, INVERSE_MASS, label="M⁻¹", caption="Inverse of the mass matrix", hint=CHECK_INVERSE),
        Part("MinvK", Kind.MATRIX, SQUARED_FREQUENCY, label="M⁻¹K", caption="The product M⁻¹K", hint=CHECK_PRODUCT),
        replace(OMEGA, stem="lambda", quantity=SQUARED_FREQUENCY, label="λ{sub}", caption="Eigenvalue λ{sub}"),
        OMEGA,
        replace(OMEGA, stem="f", quantity=CYCLIC_FREQUENCY, label="f{sub}", caption="Natural frequency f{sub}"),
        MODE,
        Part(
            "node",
            Kind.NUMBER,
            LENGTH,
            label="the position of the node",
            caption="Position of the node",
            hint="Find where mode 2 changes sign, divide that length in the ratio of the amplitudes at its ends, "
            "and measure from {body} 1.",
        ),
    )
    choices = (NORMALISE,)
    inner_steps = (POLYNOMIAL,)
    styles = STYLES
    smallest_size = 1
    usual_size_in_symbols = 2
    follow_through_choices = ("omitted_equation",)

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        if system.size == 1:
            return [part for part in super().parts(system) if part.stem not in ("mode", "node")]
        if system.style == "symbols" and system.size == 2 and _either_order(system.nominal):
            return list(cls.part_types[:2])
        if system.style == "symbols" and system.size > 2:
            return list(cls.part_types[:2])  # the roots of a cubic in symbols are no exercise
        # No one formula says on which side of a step the node lies.
        has_node = system.has_gaps and not (system.style == "symbols" and system.nominal.steps)
        return [part for part in super().parts(system) if part.stem != "node" or has_node]

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        if system.size == 1:
            return ("omega1", "f1", "period1")
        wanted = ("omega", "mode") if system.style != "symbols" else ("Minv", "MinvK", "lambda")
        return [part.name for part in cls.parts(system) if part.stem in wanted]

    def crossing(self) -> int:
        """The mass after which mode 2 changes sign."""
        mode = self.mode(2)
        for n in range(1, self.model.size):
            if (self.arithmetic.exact and self.model.size == 2) or mode[n - 1] * mode[n] <= 0:
                return n
        raise SolverError("this mode has no node")

    def segments(self, n: int) -> Sequence[Segment]:
        """Those after mass n, if there is a step there."""
        return self.model.steps[n - 1] if self.model.steps and len(self.model.steps[n - 1]) > 1 else ()

    def across_steps(self, n: int, near: Number, far: Number) -> SteppedNode:
        return stepped_node(self.segments(n), near, far, self.arithmetic)

    def node_beyond(self, n: int, near: Number, far: Number) -> Number:
        """From mass n, which moves by `near`, while the next moves by `far`. By similar triangles."""
        if self.segments(n):
            return self.across_steps(n, near, far).distance
        rounded = self.arithmetic.round
        return rounded(rounded(self.model.gaps[n - 1] * near) / rounded(near - far))

    def node(self) -> Number:
        """Measured from mass 1."""
        n, mode, gaps = self.crossing(), self.mode(2), self.model.gaps
        if not gaps or mode[n - 1] == mode[n]:
            raise SolverError("the node has no position")
        return total([*gaps[: n - 1], self.node_beyond(n, mode[n - 1], mode[n])], self.arithmetic)

    def result(self, part: Part) -> Value:
        match part.stem:
            case "Minv":
                return self.inverse_mass
            case "MinvK":
                return self.minv_k
            case "lambda":
                return self.root(part.index)
            case "f":
                return self.arithmetic.round(self.omega(part.index) / (2 * self.arithmetic.pi))
            case "node":
                return self.node()
        return super().result(part)


class _Commuted(Modes):
    force_hand_method = True

    def divide_by_mass(self) -> Matrix:
        return product(self.model.stiffness, self.inverse_mass, self.arithmetic)


Modes.mistakes = (
    Mistake("product-order", (MistakeForm(step=_Commuted),), stems("MinvK", "mode", "node")),
    *mass_mistakes(),
)
