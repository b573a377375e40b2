"""The units in which engineers write givens, such as mm, GPa and MN/m. All working is in base units."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from problem_bank.givens import PrintedGiven


class UsualUnit(NamedTuple):
    name: str
    size: float = 1
    """In the base unit."""


_Steps = list[tuple[float, UsualUnit]]


def _of_newtons(least: float, *units: str) -> dict[str, _Steps]:
    return {unit: [(1e6, UsualUnit(f"M{unit}", 1e6)), (least, UsualUnit(f"k{unit}", 1e3))] for unit in units}


def _of_pounds(least: float, *units: str) -> dict[str, _Steps]:
    return {unit: [(least, UsualUnit(unit.replace("lb", "kip"), 1e3))] for unit in units}


_FROM: dict[str, _Steps] = {
    "m": [(0.1, UsualUnit("m")), (0, UsualUnit("mm", 1e-3))],
    "m^4": [(1e-3, UsualUnit("m^4")), (0, UsualUnit("cm^4", 1e-8))],
    "Pa": [(1e8, UsualUnit("GPa", 1e9)), (1e5, UsualUnit("MPa", 1e6))],
    **_of_newtons(1e3, "N", "N*m", "N*s", "N*m*s"),
    **_of_newtons(1e4, "N/m", "N*m/rad", "N*s/m", "N*m*s/rad", "N*m^2"),
    **_of_pounds(1e3, "lb", "lb*in", "lb*s", "lb*in*s", "lb*s/in"),
    **_of_pounds(1e4, "lb/in", "lb*in/rad", "lb*in*s/rad", "lb*in^2"),
    **_of_pounds(100, "lb*s^2/in"),
}
"""For each base unit, the values from which another is used, largest first. Masses stay in kg, since a t that
a student types is the time."""


def usual_units(elements: Iterable[PrintedGiven]) -> dict[str, UsualUnit]:
    """By symbol. The entries of one list share a unit, which suits the smallest of them."""
    lists = defaultdict(list)
    for element in elements:
        lists[element.given, element.unit].append(element)
    found = {}
    for (_, base), entries in lists.items():
        least = min((abs(entry.coefficient) for entry in entries if entry.coefficient), default=1)
        unit = next((unit for start, unit in _FROM.get(base, ()) if least >= start), UsualUnit(base))
        found.update(dict.fromkeys((entry.symbol for entry in entries), unit))
    return found
