"""Bounds on the fundamental frequency: Rayleigh's from above, Dunkerley's from below."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from problem_bank.givens import PrintedGiven
from problem_bank.method import MethodChoice
from problem_bank.mistake import MistakeForm, stems, worded
from problem_bank.mistakes.connections import is_tree
from problem_bank.mistakes.inverses import flexibility_mistakes
from problem_bank.part import Kind, Part, Value
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.estimates import Dunkerley, Rayleigh, dunkerley, rayleigh, rayleigh_static
from problem_bank.solver.matrices import Matrix, Vector, apply, dot, is_diagonal, normalise, product, uncoupled
from problem_bank.solver.orthogonality import weighted_product
from problem_bank.solver.stodola import require_tree, stodola_cycles
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task, vector_givens
from problem_bank.tasks.iterative import START
from problem_bank.units import FREQUENCY, GRAVITY, SHAPE, STYLES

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


def _estimated(root: Callable[[Estimates], Number]) -> MistakeForm:
    """The form that finds the square of an estimate in another way."""

    class Misestimated(Estimates):
        def result(self, part: Part) -> Value:
            return self.arithmetic.sqrt(root(self))

    return MistakeForm(step=Misestimated)


def _under_weights(solution: Estimates, deflections: Vector) -> Number:
    """Rayleigh's quotient from the work of the weights. Both they and the deflections are per unit g."""
    mass = solution.model.mass
    return dot(solution.model.masses, deflections) / weighted_product(deflections, mass, deflections)


def _stretches(solution: Estimates) -> Vector:
    return stodola_cycles(solution.model.masses, solution.model.springs, cycles=1)[0].spring_deflection


def _own_springs(solution: Estimates) -> Vector:
    """m/k for each mass, on the spring that carries it."""
    tree = require_tree(solution.model.size, solution.model.springs)
    return [m / k for m, k in zip(solution.model.masses, tree.springs, strict=True)]


def _own_weights_added_up(solution: Estimates) -> Vector:
    tree, own = require_tree(solution.model.size, solution.model.springs), _own_springs(solution)
    return [sum(own[mass - 1] for mass in tree.path(n + 1)) for n in range(len(own))]


def _absolute_strain(solution: Estimates) -> Number:
    tree, upper = require_tree(solution.model.size, solution.model.springs), solution.upper
    return dot(tree.springs, [x * x for x in upper.shape]) / upper.kinetic


def _diagonal_strain(solution: Estimates) -> Number:
    upper = solution.upper
    return weighted_product(upper.shape, uncoupled(solution.model.stiffness), upper.shape) / upper.kinetic


def _without_masses(solution: Estimates) -> Number:
    deflections = apply(solution.flexibility, solution.model.masses)
    return sum(deflections) / dot(deflections, deflections)


def _times(factor: float) -> MistakeForm:
    return _estimated(lambda solution: factor * solution.upper.omega**2)


def _is_static(system: System) -> bool:
    return "start" not in system.givens


_WITHOUT_G = {units: (_times(1 / g), _times(g)) for units, g in GRAVITY.items()}
_OWN_WEIGHTS = (
    _estimated(lambda solution: _under_weights(solution, _own_weights_added_up(solution))),
    _estimated(lambda solution: _under_weights(solution, _own_springs(solution))),
)
_ABSOLUTE_STRAIN = (_estimated(_absolute_strain),)
_OWN_SPRINGS = (_estimated(lambda solution: 1 / sum(_own_springs(solution))),)
_STATIC = "With the static deflections δ under all the weights together, ω² = g Σmδ / Σmδ²."
_QUOTIENT = "Rayleigh's quotient is ω² = XᵀKX / XᵀMX, in which each spring counts by the square of its own stretch."
_SUM = "Dunkerley's formula is 1/ω² = Σaᵢᵢmᵢ, where aᵢᵢ is the {stretch} at i under a unit {force} there."
_OF_RAYLEIGH, _OF_DUNKERLEY = stems("rayleigh"), stems("dunkerley")
Estimates.mistakes = (
    *flexibility_mistakes(),
    worded(
        "rayleigh-g",
        "had g in the weights or in the quotient, but not in both",
        _STATIC,
        lambda system: _WITHOUT_G[system.units],
        where=lambda system: _is_static(system) and system.style == "numbers",
        affects=_OF_RAYLEIGH,
        kind="slip",
    ),
    worded(
        "stretches-as-deflections",
        "used each {spring}'s own {stretch} as that of its {body}",
        _STATIC,
        _estimated(lambda s: _under_weights(s, _stretches(s))),
        where=lambda system: _is_static(system) and is_tree(system),
        affects=_OF_RAYLEIGH,
    ),
    worded(
        "own-weight-only",
        "found each deflection from one weight alone",
        _STATIC,
        _estimated(lambda s: _under_weights(s, s.lower.terms)),
        lambda system: _OWN_WEIGHTS if is_tree(system) else (),
        where=_is_static,
        affects=_OF_RAYLEIGH,
    ),
    worded(
        "rayleigh-without-masses",
        "cancelled the masses from Rayleigh's sums",
        _STATIC,
        _estimated(_without_masses),
        where=_is_static,
        affects=_OF_RAYLEIGH,
    ),
    worded(
        "rayleigh-half",
        "kept the ½ in only one of the two energies",
        _QUOTIENT,
        _times(2),
        _times(0.5),
        affects=_OF_RAYLEIGH,
        kind="slip",
    ),
    worded(
        "strain-from-displacements",
        "found the strain energy from displacements in place of stretches",
        _QUOTIENT,
        _estimated(_diagonal_strain),
        lambda system: _ABSOLUTE_STRAIN if is_tree(system) else (),
        affects=_OF_RAYLEIGH,
    ),
    worded(
        "dunkerley-powers",
        "added the wrong power of the separate frequencies",
        _SUM,
        _estimated(lambda s: sum(map(s.arithmetic.sqrt, s.lower.terms)) ** -2),
        _estimated(lambda s: sum(1 / term for term in s.lower.terms)),
        affects=_OF_DUNKERLEY,
    ),
    worded(
        "dunkerley-stiffness",
        "took 1/aᵢᵢ as the stiffness next to each {body}",
        _SUM,
        _estimated(lambda s: 1 / sum(m / s.model.stiffness[i][i] for i, m in enumerate(s.model.masses))),
        lambda system: _OWN_SPRINGS if is_tree(system) else (),
        affects=_OF_DUNKERLEY,
    ),
    worded(
        "dunkerley-every-entry",
        "added every entry of AM",
        _SUM,
        _estimated(lambda s: 1 / sum(map(sum, product(s.flexibility, s.model.mass)))),
        affects=_OF_DUNKERLEY,
    ),
)
