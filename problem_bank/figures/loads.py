"""The forces that a task applies."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from problem_bank.givens import Element, Given
from problem_bank.quantities import FORCE, FREQUENCY

Loads: TypeAlias = Mapping[int, str]
"""The label of the force or torque on each loaded coordinate. Its arrow points the positive way, whatever its sign."""


def applied_loads(specs: Sequence[Given], elements: Sequence[Element]) -> Loads:
    """Every force among a task's givens. They are harmonic if the task also gives a frequency."""
    forces = {spec.name for spec in specs if spec.quantity is FORCE}
    in_time = " cos ωt" if any(spec.quantity is FREQUENCY for spec in specs) else ""
    return {e.place[0]: f"F{e.place[0]}{in_time}" for e in elements if e.given in forces and e.coefficient}
