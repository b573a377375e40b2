"""What a figure calls each given and each applied load."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from problem_bank.givens import Given, PrintedGiven
from problem_bank.units import FORCE, FREQUENCY

Loads: TypeAlias = Mapping[int, str]
"""The label of the force or torque on each loaded coordinate. Its arrow points the positive way, whatever its sign."""

_ALSO_IN_METHODS = {("masses", "M"), ("radii", "r"), ("disc", "I")}
"""Givens with the letters of the mass matrix, a mode number and the identity. One that students type is kept."""


def applied_loads(specs: Sequence[Given], elements: Sequence[PrintedGiven]) -> Loads:
    """Label every force among a task's givens. They are harmonic if the task also gives a frequency."""
    forces = {spec.name for spec in specs if spec.quantity is FORCE}
    in_time = " cos ωt" if any(spec.quantity is FREQUENCY for spec in specs) else ""
    return {e.place[0]: f"F{e.place[0]}{in_time}" for e in elements if e.given in forces and e.coefficient}


def clashes(element: PrintedGiven) -> bool:
    """Whether a given's symbol also occurs in its own value, as in m = 3m, or has another meaning in the method."""
    symbols = element.scale.symbols
    if (element.given, element.symbol) in _ALSO_IN_METHODS and element.symbol not in symbols:
        return True
    return element.coefficient != 1 and element.symbol in (*symbols, "".join(symbols))


def names(elements: Iterable[PrintedGiven]) -> dict[str, str]:
    """The label of each given, by symbol. A mass m that is three times the m of the answers is labelled m0."""
    return {
        element.symbol: element.symbol.replace("rho", "ρ") + ("0" if clashes(element) else "") for element in elements
    }
