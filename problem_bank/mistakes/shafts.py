"""Mistakes in the stiffness of round shafts. The system's `model` takes a `factor` on each segment's stiffness."""

from collections.abc import Callable

from problem_bank.givens import Values
from problem_bank.mistake import Mistake, MistakeForm, worded
from problem_bank.mistakes.formulas import of_lengths
from problem_bank.mistakes.modelling import misread, varied
from problem_bank.solver.arithmetic import Number
from problem_bank.systems.base import System

_DIAMETER_AS_RADIUS = misread(lambda symbol, value: 2 * value if symbol[0] == "d" else value, "doubled")
_RADIUS_AS_DIAMETER = misread(lambda symbol, value: value / 2 if symbol[0] == "d" else value, "halved")
_HALF_POLAR_MOMENT = misread(lambda symbol, value: value / 2 if symbol == "G" else value)


def _has_diameters(system: System) -> bool:
    return "shear_modulus" in system.givens


def _segments_times(factor: Callable[[Values, int], Number]) -> MistakeForm:
    return varied(factor=factor)


def _section(factor: int, power: int) -> MistakeForm:
    """The form that takes J as `factor` times pi d^power / 32."""
    return _segments_times(lambda values, n: factor * values[f"d{n}"] ** (power - 4))


OF_DIAMETERS = (
    Mistake(
        "radius-for-diameter",
        lambda system: (_DIAMETER_AS_RADIUS, _RADIUS_AS_DIAMETER) if _has_diameters(system) else (),
    ),
    Mistake("bending-for-polar", lambda system: (_HALF_POLAR_MOMENT,) if _has_diameters(system) else ()),
)
OF_SEGMENTS = (
    *of_lengths(_segments_times, _has_diameters),
    worded(
        "polar-moment-formula",
        "used another formula, such as πd⁴/16 or πd³/16, instead of J = πd⁴/32",
        "For a solid circular shaft, J = πd⁴/32.",
        *(_section(factor, power) for factor, power in ((2, 4), (2, 3), (1, 3), (8, 2), (1, 2))),
        where=_has_diameters,
    ),
)
