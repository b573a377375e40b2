"""Mistakes in the formula for a stiffness, and in reading M and K from the energies."""

from collections.abc import Callable
from dataclasses import replace

from problem_bank.givens import Values
from problem_bank.mistake import Mistake, MistakeForm, worded
from problem_bank.mistakes.modelling import remodelled, with_springs, with_stiffness
from problem_bank.model import Model
from problem_bank.solver.arithmetic import Arithmetic, Number
from problem_bank.solver.matrices import Matrix, entrywise, is_diagonal
from problem_bank.systems.base import System


def springs_times(factor: Callable[[Values, int], Number]) -> MistakeForm:
    """The form in which spring n, counted from 1, is `factor(values, n)` times as stiff."""

    def model(system: System, values: Values, a: Arithmetic) -> Model:
        right = system.shared_model(values, a)
        springs = [s._replace(value=a.round(s.value * factor(values, n))) for n, s in enumerate(right.springs, 1)]
        return with_springs(right, springs, a)

    return MistakeForm(model=model)


def length(values: Values, n: int) -> Number:
    """That of spring n."""
    return values["L"] if "L" in values else values[f"L{n}"]


def lengths_up_to(values: Values, last: int) -> Number:
    return sum(length(values, n) for n in range(1, last + 1))


def _cross_terms_doubled(matrix: Matrix) -> Matrix:
    return [[entry if i == j else 2 * entry for j, entry in enumerate(row)] for i, row in enumerate(matrix)]


_OVER_ITS_LENGTH = "The stiffness of each {spring} is inversely proportional to the length of that segment alone."


def of_lengths(
    times: Callable[[Callable[[Values, int], Number]], MistakeForm], where: Callable[[System], bool]
) -> tuple[Mistake, ...]:
    """`times` does as `springs_times`, for whatever the lengths belong to."""
    factors: tuple[tuple[str, str, Callable[[Values, int], Number]], ...] = (
        ("length-left-out", "did not divide by the length in each stiffness", length),
        (
            "length-multiplied",
            "multiplied by the length instead of dividing by it in each stiffness",
            lambda values, n: length(values, n) ** 2,
        ),
        (
            "length-from-end",
            "used distances from the end instead of the segment lengths",
            lambda values, n: length(values, n) / lengths_up_to(values, n),
        ),
    )
    return tuple(worded(id, title, _OVER_ITS_LENGTH, times(factor), where=where) for id, title, factor in factors)


OF_LENGTHS = of_lengths(springs_times, lambda system: system.has_gaps)
"""For a system whose stiffnesses are inversely proportional to lengths."""

_DOUBLED_IN_M = remodelled(lambda model, _: replace(model, mass=_cross_terms_doubled(model.mass)))
OF_ENERGIES = (
    worded(
        "energy-half-kept",
        "included the factor ½ of the energy in M or K",
        "The energies are ½ẋᵀMẋ and ½xᵀKx, so the ½ belongs to neither matrix.",
        remodelled(lambda model, _: replace(model, mass=entrywise(lambda m: m / 2, model.mass))),
        remodelled(lambda model, _: with_stiffness(model, entrywise(lambda k: k / 2, model.stiffness))),
    ),
    worded(
        "cross-term-doubled",
        "used 2b instead of b off the diagonal for an energy term 2b·x₁x₂",
        "A term 2b·x₁x₂ inside the bracket gives b to entry (1, 2) and b to entry (2, 1).",
        remodelled(lambda model, _: with_stiffness(model, _cross_terms_doubled(model.stiffness))),
        lambda system: () if is_diagonal(system.nominal.mass) else (_DOUBLED_IN_M,),
    ),
)
"""For a system whose matrices are usually found from its energies."""
