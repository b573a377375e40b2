"""Superscripts and subscripts in plain text."""

RAISABLE = "0123456789-T"
_RAISED = str.maketrans(RAISABLE, "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵀ")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def raised(text: str | int) -> str:
    return str(text).translate(_RAISED)


def lowered(text: str | int) -> str:
    return str(text).translate(_LOWERED)
