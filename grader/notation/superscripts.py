"""Superscripts and subscripts in plain text."""

import re

RAISABLE = "0123456789-T"
_RAISED = str.maketrans(RAISABLE, "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵀ")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def raised(text: str | int) -> str:
    return str(text).translate(_RAISED)


def lowered(text: str | int) -> str:
    return str(text).translate(_LOWERED)


def printed_unit(unit: str) -> str:
    """Such as kg·m² for kg*m^2. A fractional power stays as it is typed."""
    return re.sub(r"\^(-?\d+)(?![.\d])", lambda power: raised(power[1]), unit).replace("*", "·")
