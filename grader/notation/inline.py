"""An expression as it reads in a sentence: 0.445√(k/m)."""

import re
from dataclasses import dataclass

from grader.notation import expression as ex
from grader.notation.superscripts import lowered, printed_unit, raised
from grader.notation.text import TextPrinter, parse

_SIGNS = {"pi": "π", "rho": "ρ", "w": "ω"}


class _InlinePrinter(TextPrinter):
    minus = "−"

    def print(self, node: ex.Node) -> str:
        match node:
            case ex.Numeral(text) if "e" in text:
                digits, exponent = text.split("e")
                return f"{digits}×10{raised(exponent)}"
            case ex.Symbol(name):
                return lowered(re.sub("[a-z]+", lambda word: _SIGNS.get(word[0], word[0]), name))
            case ex.Product(left, right):
                second = self.factor(right)
                gap = (
                    " " if second.startswith(("cos", "sin", "exp")) else "·" * (second[0].isdigit() or _needs_dot(left))
                )
                return self.factor(left) + gap + second
            case ex.Power(base, ex.Numeral(text)) if text.isdecimal():
                return self.atom(base) + raised(text)
            case ex.Call("sqrt", argument):
                return f"√{self.bracketed(argument)}"
        return super().print(node)


def _needs_dot(left: ex.Node) -> bool:
    """Whether a factor after it could be read as part of its denominator, root or power of ten."""
    match left:
        case ex.Product(_, last):
            return _needs_dot(last)
        case ex.Numeral(text):
            return "e" in text
    return isinstance(left, ex.Quotient) or (isinstance(left, ex.Call) and left.function == "sqrt")


to_inline = _InlinePrinter().print


def typeset(typed: str) -> str:
    """For a key that is stored as typed text."""
    return to_inline(parse(typed))


def unit_text(unit: str) -> str:
    return "°" if unit == "deg" else printed_unit(unit)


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
