"""Bounds on the fundamental frequency: Rayleigh's from above, Dunkerley's from below."""

from dataclasses import replace
from functools import cached_property

from problem_bank.givens import PrintedGiven
from problem_bank.method import MethodChoice
from problem_bank.mistakes.inverses import flexibility_mistakes
from problem_bank.part import Kind, Part, Value
from problem_bank.sampling import GivenSampler
from problem_bank.solver.estimates import Dunkerley, Rayleigh, dunkerley, rayleigh, rayleigh_static
from problem_bank.solver.matrices import Matrix, apply, is_diagonal, normalise
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task, vector_givens
from problem_bank.tasks.iterative import START
from problem_bank.units import FREQUENCY, SHAPE, STYLES

_RAYLEIGH = Part(
    "rayleigh",
    Kind.NUMBER,
    FREQUENCY,
    label="Rayleigh's estimate",
    caption="Rayleigh's estimate",
    hint="Check the quotient ω² = XᵀKX / XᵀMX, with the same trial shape above and below.",
)
_DUNKERLEY = Part(
    "dunkerley",
    Kind.NUMBER,
    FREQUENCY,
    label="Dunkerley's estimate",
    caption="Dunkerley's estimate",
    hint="Check that 1/ω² is the sum of the diagonal of AM.",
)


class Estimates(Task):
    name = "estimates"
    summary = "Rayleigh's and Dunkerley's bounds on the fundamental frequency"
    part_types = (_RAYLEIGH, _DUNKERLEY)
    specs = (replace(START, about="Rayleigh's trial shape; by default, the static deflection"),)
    styles = STYLES
    largest_usual_size = usual_size_in_symbols = 4
    needs_support = True
    wrong_model_choices = ("strain_energy",)
    mistakes = flexibility_mistakes()

    strain_energy = MethodChoice("work of the loads", "x'Kx")

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: Task) -> None:
        """A trial shape is printed where the static deflection would be unwieldy, or where weight has no meaning."""
        mixed = len(set(system.rotations)) > 1
        if system.style == "symbols" or mixed or not is_diagonal(solution.model.mass):
            mode = solution.spectrum.modes[0]
            smallest = max(min(map(abs, mode)), max(map(abs, mode)) / 4)
            draw.keep("start", tuple(round(entry / smallest) for entry in mode))

    @classmethod
    def elements(cls, system: System) -> list[PrintedGiven]:
        return vector_givens(system, "start", SHAPE)

    def check(self) -> None:
        super().check()
        self.answer(_RAYLEIGH)

    @cached_property
    def upper(self) -> Rayleigh:
        if shape := self.vector("start"):
            return rayleigh(self.model.mass, self.model.stiffness, shape, self.arithmetic)
        model = self.model
        if self.strain_energy == "x'Kx" and (model.springs or model.original):
            shape = normalise(apply(self.flexibility, model.masses, self.arithmetic), self.arithmetic)[1]
            return rayleigh(model.mass, model.stiffness, shape, self.arithmetic)
        return rayleigh_static(model.mass, self.flexibility, model.masses, self.arithmetic)

    def find_flexibility(self) -> Matrix:
        """A slip in assembling K does not reach an A that is found from unit loads."""
        if self.strain_energy == "x'Kx" and self.model.original:
            return Estimates(self.model.original, self.values, self.settings).flexibility
        return super().find_flexibility()

    @cached_property
    def lower(self) -> Dunkerley:
        return dunkerley(self.model.mass, self.flexibility, self.arithmetic)

    def result(self, part: Part) -> Value:
        return self.upper.omega if part.stem == "rayleigh" else self.lower.omega
