"""Bounds on the fundamental frequency: Rayleigh's and its two refinements from above, Dunkerley's from below."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations
from math import gcd
from typing import get_args

from problem_bank.givens import PrintedGiven
from problem_bank.method import MethodChoice
from problem_bank.mistake import MistakeForm, stems, worded
from problem_bank.mistakes.connections import is_tree
from problem_bank.mistakes.inverses import flexibility_mistakes
from problem_bank.part import Kind, Part, Value
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.caching import cached_property
from problem_bank.solver.estimates import (
    Dunkerley,
    Rayleigh,
    Refinement,
    dunkerley,
    rayleigh,
    rayleigh_static,
    refined_rayleigh,
    refinement,
)
from problem_bank.solver.matrices import (
    Matrix,
    Pivot,
    Vector,
    apply,
    dot,
    identity,
    is_diagonal,
    normalise,
    product,
    uncoupled,
)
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
    hint="Check the quotient ω² = XᵀKX / XᵀMX, with the same trial vector throughout.",
)
_FIRST, _SECOND = (
    Part(
        f"rayleigh{n}",
        Kind.NUMBER,
        FREQUENCY,
        label=f"the {ordinal} refinement of Rayleigh's estimate",
        caption=f"{ordinal.capitalize()} refinement of Rayleigh's estimate",
        hint=f"Check y = AMu, which must not be normalised, and then the quotient ω² = {quotient}.",
    )
    for n, ordinal, quotient in ((1, "first", "uᵀMu / uᵀMy"), (2, "second", "uᵀMy / yᵀMy"))
)
_DEFLECTION = Part("y", Kind.VECTOR, SHAPE, label="y = AMu")
_DUNKERLEY = Part(
    "dunkerley",
    Kind.NUMBER,
    FREQUENCY,
    label="Dunkerley's estimate",
    caption="Dunkerley's estimate",
    hint="Check that 1/ω² is the trace of AM (the sum of its diagonal).",
)
_APART = 1.05
"""The least ratio of two estimates. Nearer than this, a number between them can pass as hand work on both."""


def _rough_shape(draw: GivenSampler, mode: Vector) -> Vector:
    """Small whole numbers with the signs of the mode, which rise where it does."""
    sizes = sorted(draw.random.pick((1, 2, 3, 4)) for _ in mode)
    rising = sorted(range(len(mode)), key=lambda i: abs(mode[i]))
    return tuple(sizes[rising.index(i)] // gcd(*sizes) * (-1 if x < 0 else 1) for i, x in enumerate(mode))


class Estimates(Task):
    name = "estimates"
    summary = "Rayleigh's and Dunkerley's bounds on the fundamental frequency"
    part_types = (_RAYLEIGH, _DUNKERLEY, _FIRST, _SECOND)
    inner_steps = (_DEFLECTION,)
    specs = (replace(START, about="Rayleigh's trial shape; by default, the static deflection"),)
    styles = STYLES
    largest_usual_size = usual_size_in_symbols = 4
    needs_support = True
    wrong_model_choices = ("strain_energy",)

    strain_energy = MethodChoice("work of the loads", "x'Kx")

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        if system.style == "symbols" and system.size > 2:
            return [_RAYLEIGH, _DUNKERLEY]  # the refinements would fill a page
        return super().parts(system)

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        return ("rayleigh", "dunkerley")

    @classmethod
    def template(cls, system: System, parts: Sequence[Part]) -> str:
        return "estimates-refined" if _FIRST in parts or _SECOND in parts else cls.name

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: Task) -> None:
        """A trial shape is printed where the static deflection would be unwieldy, or where weight has no meaning."""
        if not {_FIRST.name, _SECOND.name}.isdisjoint(draw.request.parts):
            # The static deflection is so near the mode that it leaves nothing to refine.
            draw.keep("start", _rough_shape(draw, solution.spectrum.modes[0]))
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

    @cached_property
    def refined(self) -> Refinement:
        if deflection := self.student_answer(_DEFLECTION.name):
            return refinement(self.model.mass, self.upper.shape, deflection, self.arithmetic)
        return refined_rayleigh(self.model.mass, self.flexibility, self.upper.shape, self.arithmetic)

    def refined_estimate(self, part: Part) -> Number:
        """Each quotient has the denominator of the one before as its numerator, and so carries on a slip in that."""
        refined = self.refined
        if part == _FIRST:
            before, above, below, omega = _RAYLEIGH, self.upper.strain, refined.cross, refined.first
        else:
            before, above, below, omega = _FIRST, refined.kinetic, refined.refined_kinetic, refined.second
        if (own := self.student_answer(before.name)) is None:
            return omega
        return self.arithmetic.sqrt(self.arithmetic.round(above / own**2 / below))

    def answer(self, part: Part) -> Value:
        return self.refined.deflection if part.stem == _DEFLECTION.stem else super().answer(part)

    def result(self, part: Part) -> Value:
        if part in (_FIRST, _SECOND):
            return self.refined_estimate(part)
        return self.upper.omega if part.stem == "rayleigh" else self.lower.omega

    def unfairness(self, parts: Sequence[Part]) -> str | None:
        upper = (_RAYLEIGH, _FIRST, _SECOND) if _FIRST in parts or _SECOND in parts else (_RAYLEIGH,)
        falling = [*upper, _DUNKERLEY] if _DUNKERLEY in parts and not set(upper).isdisjoint(parts) else upper
        for higher, lower in combinations(falling, 2):
            if (higher in parts or lower in parts) and self.answer(higher) < _APART * self.answer(lower):
                return f"{higher.words} cannot be told from {lower.words}"
        return None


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


def _refined_with(change: Callable[[Estimates], Refinement]) -> MistakeForm:
    class Misrefined(Estimates):
        @cached_property
        def refined(self) -> Refinement:
            return change(self)

    return MistakeForm(step=Misrefined)


def _deflected(deflection: Callable[[Estimates, Vector], Vector]) -> MistakeForm:
    """The form that finds y from the trial shape in another way."""
    return _refined_with(lambda s: refinement(s.model.mass, s.upper.shape, deflection(s, s.upper.shape), s.arithmetic))


def _normalised(pivot: Pivot) -> MistakeForm:
    return _deflected(lambda s, x: normalise(apply(s.flexibility, apply(s.model.mass, x)), pivot=pivot)[1])


def _unweighted(solution: Estimates) -> Refinement:
    shape = solution.upper.shape
    deflection = apply(solution.flexibility, apply(solution.model.mass, shape))
    return refinement(identity(len(shape)), shape, deflection, solution.arithmetic)


def _given_instead(other: Part) -> MistakeForm:
    return MistakeForm(slip=lambda solution, part: None if part == other else solution.answer(other))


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
_STATIC = "With the static deflections δ under self-weight, ω² = g Σmδ / Σmδ²."
_QUOTIENT = (
    "Rayleigh's quotient is ω² = uᵀKu / uᵀMu, in which each spring or element contributes its stiffness times the "
    "square of its deformation."
)
_SUM = "Dunkerley's formula is 1/ω² = Σaᵢᵢmᵢ, where aᵢᵢ is the {stretch} at i under a unit {force} there."
_REFINE = "Find y = AMu and keep its scale; then ω² is uᵀMu / uᵀMy, and next uᵀMy / yᵀMy."
_OF_RAYLEIGH, _OF_DUNKERLEY = stems("rayleigh"), stems("dunkerley")
_OF_REFINEMENTS = stems(_FIRST.stem, _SECOND.stem)
Estimates.mistakes = (
    *flexibility_mistakes(),
    worded(
        "rayleigh-g",
        "included g in only one of the static deflections and Rayleigh's quotient",
        _STATIC,
        lambda system: _WITHOUT_G[system.units],
        where=lambda system: _is_static(system) and system.style == "numbers",
        affects=_OF_RAYLEIGH,
        kind="slip",
    ),
    worded(
        "stretches-as-deflections",
        "used each {spring}'s own {stretch} instead of the total measured from the support",
        _STATIC,
        _estimated(lambda s: _under_weights(s, _stretches(s))),
        where=lambda system: _is_static(system) and is_tree(system),
        affects=_OF_RAYLEIGH,
    ),
    worded(
        "own-weight-only",
        "found each static deflection from one weight instead of all the weights",
        _STATIC,
        _estimated(lambda s: _under_weights(s, s.lower.terms)),
        lambda system: _OWN_WEIGHTS if is_tree(system) else (),
        where=_is_static,
        affects=_OF_RAYLEIGH,
    ),
    worded(
        "rayleigh-without-masses",
        "used Σδ / Σδ² instead of Σmδ / Σmδ² in Rayleigh's quotient",
        _STATIC,
        _estimated(_without_masses),
        where=_is_static,
        affects=_OF_RAYLEIGH,
    ),
    worded(
        "rayleigh-half",
        "kept the factor ½ in only one of the two energies of Rayleigh's quotient",
        _QUOTIENT,
        _times(2),
        _times(0.5),
        affects=_OF_RAYLEIGH,
        kind="slip",
    ),
    worded(
        "strain-from-displacements",
        "found the strain energy from displacements instead of their differences",
        _QUOTIENT,
        _estimated(_diagonal_strain),
        lambda system: _ABSOLUTE_STRAIN if is_tree(system) else (),
        affects=_OF_RAYLEIGH,
    ),
    worded(
        "other-quotient",
        "used a different one of Rayleigh's three quotients from the one asked for",
        _REFINE,
        *map(_given_instead, (_RAYLEIGH, _FIRST, _SECOND)),
        affects=_OF_REFINEMENTS,
        kind="method",
    ),
    worded(
        "refinement-without-mass",
        "used y = Au instead of y = AMu",
        _REFINE,
        _deflected(lambda s, x: apply(s.flexibility, x)),
        affects=_OF_REFINEMENTS,
    ),
    worded(
        "refinement-order",
        "found y as MAu instead of AMu",
        _REFINE,
        _deflected(lambda s, x: apply(s.model.mass, apply(s.flexibility, x))),
        affects=_OF_REFINEMENTS,
    ),
    worded(
        "refinement-normalised",
        "normalised y before you formed the quotient",
        _REFINE,
        *map(_normalised, get_args(Pivot)),
        affects=_OF_REFINEMENTS,
    ),
    worded(
        "refinement-unweighted",
        "left M out of the products in the refined quotients",
        _REFINE,
        _refined_with(_unweighted),
        affects=_OF_REFINEMENTS,
    ),
    worded(
        "dunkerley-powers",
        "added the values of 1/ω or ω² instead of 1/ω² in Dunkerley's formula",
        _SUM,
        _estimated(lambda s: sum(map(s.arithmetic.sqrt, s.lower.terms)) ** -2),
        _estimated(lambda s: sum(1 / term for term in s.lower.terms)),
        affects=_OF_DUNKERLEY,
    ),
    worded(
        "dunkerley-stiffness",
        "used the reciprocal of a local stiffness instead of the flexibility aᵢᵢ in Dunkerley's formula",
        _SUM,
        _estimated(lambda s: 1 / sum(m / s.model.stiffness[i][i] for i, m in enumerate(s.model.masses))),
        lambda system: _OWN_SPRINGS if is_tree(system) else (),
        affects=_OF_DUNKERLEY,
    ),
    worded(
        "dunkerley-every-entry",
        "added all the entries of AM instead of only its diagonal",
        _SUM,
        _estimated(lambda s: 1 / sum(map(sum, product(s.flexibility, s.model.mass)))),
        affects=_OF_DUNKERLEY,
    ),
)
