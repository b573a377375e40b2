"""From the unit that was typed to the part's own."""

from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from typing import TYPE_CHECKING, Any

from grader.answers.unit_spelling import Powers, meanings

if TYPE_CHECKING:
    from pint import UnitRegistry


@dataclass(frozen=True, slots=True)
class Conversion:
    typed: str
    target: str | None
    """None for a unit of the wrong dimension."""
    factor: float = 1.0


@lru_cache(maxsize=4096)
def convert(typed: str, units: tuple[str, ...] | None) -> Conversion:
    if units is None or (units and typed == units[0]):
        return Conversion(typed, typed)
    for target in units:
        for wanted in meanings(target)[:1] if target else ((),):
            for meaning in meanings(typed):
                factor = 1.0 if meaning == wanted else _factor(meaning, wanted)
                if factor is not None:
                    return Conversion(typed, target, factor)
    return Conversion(typed, None)


def _factor(typed: Powers, wanted: Powers) -> float | None:
    typed_size, typed_angle, typed_dimension = _measure(typed)
    wanted_size, wanted_angle, wanted_dimension = _measure(wanted)
    if typed_dimension != wanted_dimension:
        return None
    if typed_angle != wanted_angle:
        if not wanted_dimension:  # a pure number may be called radians, but is no other angle
            return 1.0 if typed == (("radian", 1),) and not wanted else None
        if not typed_angle and wanted == (("hertz", 1),):
            return typed_size  # 1/s counts whatever the part counts
    return typed_size / wanted_size


@lru_cache(maxsize=1024)
def _measure(powers: Powers) -> tuple[float, float, dict[str, float]]:
    """The size in SI units and radians, the power of angle, and the rest of the dimension."""
    registry = _registry()
    quantity = registry.Quantity(1.0)
    for name, power in powers:
        quantity = quantity * registry.Quantity(1.0, name) ** power
    dimension = {name: float(power.real) for name, power in quantity.dimensionality.items()}
    return float(quantity.to_root_units().magnitude), dimension.pop("[angle]", 0), dimension


@cache
def _registry() -> "UnitRegistry[Any]":
    from pint import UnitRegistry

    return UnitRegistry(files(__package__).joinpath("units.txt").read_text("utf-8").splitlines())
