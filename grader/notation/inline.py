"""Typed formulas as they read in a sentence: 0.445*sqrt(k/m) as 0.445√(k/m)."""

import re
from dataclasses import dataclass

from grader.notation.superscripts import lowered, raised

_SIGNS = {"sqrt": "√", "pi": "π", "rho": "ρ", "w": "ω"}


def subscript(*places: int) -> str:
    return "".join(map(lowered, places))


def power_of_ten(exponent: int) -> str:
    return str(10**exponent) if 0 <= exponent <= 3 else f"10{raised(exponent)}"


def typeset(formula: str) -> str:
    text = re.sub(r"(?<=\d)e(-?\d+)", lambda match: f"×10{raised(match[1])}", formula)
    text = re.sub(r"(?<=[A-Za-z])\d+", lambda match: lowered(match[0]), text)
    text = re.sub(r"[a-z]+", lambda match: _SIGNS.get(match[0], match[0]), text)
    text = re.sub(r"\^(\d+)(?![\d.])", lambda match: raised(match[1]), text)
    text = re.sub(r"\*(?=cos|sin)", " ", text)
    # Side by side, these would read as one number, or as one denominator or root.
    text = re.sub(r"\*(?=[\d-])", "·", text)
    text = re.sub(r"(/[^\s*/(),;]+|/\([^()]*\)|√\([^()]*\)|×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)\*", r"\1·", text)
    return text.replace("*", "").replace("-", "−")


def unit_text(unit: str) -> str:
    """N*m/rad as N·m/rad."""
    return "°" if unit == "deg" else typeset(unit.replace("*", "·"))


@dataclass(frozen=True, slots=True)
class Amount:
    """A value as it is printed, which is with its unit unless a template asks otherwise."""

    bare: str
    unit: str = ""

    def __str__(self) -> str:
        unit = re.sub("^1/", "per ", self.unit)  # 0.2 1/kg would read as two numbers
        return f"{self.bare}{'' if unit in ('', '°') else ' '}{unit}"

    @property
    def term(self) -> str:
        """Fit to follow a plus or a minus."""
        return f"({self.bare})" if self.bare.startswith("−") or " " in self.bare else self.bare

    @property
    def coefficient(self) -> str:
        """Fit to stand directly before a symbol."""
        return f"({self.bare})" if re.search("[ /×−]", self.bare) else self.bare

    @property
    def factor(self) -> str:
        """Fit to be multiplied, divided by or squared."""
        return self.bare if re.fullmatch(r"[\d.]+|[^\W\d][₀-₉]*", self.bare) else f"({self.bare})"
