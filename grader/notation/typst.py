"""An expression as Typst mathematics, and anyone's text as a Typst string."""

import re
import unicodedata
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache

from grader.notation import expression as ex
from grader.notation.expression import Node
from grader.notation.superscripts import printed_unit
from grader.notation.text import TextPrinter, to_text

BREAK = " \\ "
"""Where a displayed formula may go on to another line. Two together force it to."""
_LONG_FORMULA, _LONG_FACTOR = 110, 40
"""In typed characters. A long formula may break, and its long factors are not stacked, so that they can too."""

_NAMES = {"w": "omega", "i": "upright(i)", "EI": "E I", "Ia": "I_a", "Ib": "I_b"}
_GREEK = re.compile(
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|phi|chi|psi|omega|Delta|Omega"
)
_SUBSCRIPTED = re.compile(r"(.+?)(?:_(.+)|(\d+))?")
_UNPRINTABLE = {"Cc": " ", "Cs": "\N{REPLACEMENT CHARACTER}", "Cn": "\N{REPLACEMENT CHARACTER}"}


class Quoted:
    """Text that a template can only write as a Typst string. It is false if it is empty."""

    __slots__ = ("_text",)

    def __init__(self, text: str) -> None:
        self._text = printable(text)

    def __bool__(self) -> bool:
        return bool(self._text)

    def __str__(self) -> str:
        return '"' + self._text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def printable(text: str) -> str:
    return text if text.isprintable() else "".join(_UNPRINTABLE.get(unicodedata.category(c), c) for c in text)


@lru_cache(maxsize=512)
def symbol(name: str) -> str:
    """Such as k_2 for k2. An instructor's longer name stays one word."""
    match = _SUBSCRIPTED.fullmatch(name)
    assert match is not None
    stem, subscript = match[1], match[2] or match[3]
    single = len(stem) == 1 and stem.isascii() and stem.isalpha()
    base = stem if single or _GREEK.fullmatch(stem) else f"italic({Quoted(stem)})"
    return f"{base}_({subscript if subscript.isdecimal() else Quoted(subscript)})" if subscript else base


def bank_symbol(name: str) -> str:
    """As `symbol`, where w is the frequency and i the imaginary unit."""
    return _NAMES.get(name) or symbol(name)


@dataclass(frozen=True)
class TypstPrinter(TextPrinter):
    least_figures: int = 0
    """Zeros are added to make these up, as in 9.90. Zero and one stay bare."""
    bank_symbols: bool = True
    """False for an instructor's parameters, among which w and i mean nothing special."""
    breaking: bool = False

    def breakable(self, node: Node) -> str:
        """For an expression that stands outside any bracket, so that its line may break if it is long."""
        return replace(self, breaking=len(to_text(node)) > _LONG_FORMULA).print(node)

    def unbroken(self, node: Node) -> str:
        return (replace(self, breaking=False) if self.breaking else self).print(node)

    def with_unit(self, node: Node, unit: str | None) -> str:
        text = self.breakable(node)
        if unit == "deg":
            return f"{text} degree"
        if unit and isinstance(node, ex.Sum):
            text = _in_brackets(text)
        return f"{text} {Quoted(printed_unit(unit))}" if unit else text

    def print(self, node: Node) -> str:
        match node:
            case ex.Numeral(text, exact=False):
                return self._decimal(text)
            case ex.Symbol(name):
                return bank_symbol(name) if self.bank_symbols else symbol(name)
            case ex.Sum(terms, breaks):
                texts = list(map(self.breakable if breaks else self.print, terms))
                return self.joined(texts, BREAK if breaks or self.breaking else " ")
            case ex.Product(left, ex.Sum() as right) if self.breaking:
                return self.factor(left) + BREAK + self.factor(right)
            case ex.Product(left, right):
                first, second = self.factor(left), self.factor(right)
                return f"{first} {'times ' if second[0].isdigit() else 'thin ' if 'times' in first else ''}{second}"
            case ex.Quotient(above, below, stacked=False):
                return f"{self.factor(above)} \\/ {self.divisor(below)}"
            case ex.Quotient(above, below) if self._is_long(above) or self._is_long(below):
                return f"{self.factor(above)}{BREAK}\\/ {self.bracketed(below)}"
            case ex.Quotient(ex.Product(ex.Quotient(a, b), c), d):  # one fraction, and not one within another
                return self.unbroken(ex.Quotient(ex.times(a, c), ex.Product(b, d)))
            case ex.Quotient(ex.Quotient(a, b), c):
                return self.unbroken(ex.Quotient(a, ex.Product(b, c)))
            case ex.Quotient(above, below):
                return f"frac({self.unbroken(above)}, {self.unbroken(below)})"
            case ex.Power(base, exponent):
                in_powers_of_ten = isinstance(base, ex.Numeral) and "times" in self.print(base)
                return f"{self.bracketed(base) if in_powers_of_ten else self.atom(base)}^({self.unbroken(exponent)})"
            case ex.Call("sqrt", argument) if self._is_long(argument):
                return f"{self.bracketed(argument)}^(1\\/2)"
            case ex.Call(function, argument) if function:
                return f"{function.lower()}({self.unbroken(argument)})"
            case ex.Grid(rows, is_vector):
                lines = "; ".join(", ".join(self._cell(entry, is_vector) for entry in row) for row in rows)
                return f"mat(row-gap: #0.65em, {lines})" if "frac" in lines else f"mat({lines})"
        return super().print(node)

    def _decimal(self, text: str) -> str:
        value = Decimal(text).normalize()
        exponent = value.adjusted()
        if len(value.as_tuple().digits) < self.least_figures and value not in (0, 1):
            value = value.quantize(Decimal(1).scaleb(exponent + 1 - self.least_figures))
        if not -4 < exponent < 6:
            return f"{value.scaleb(-exponent):f} times 10^({exponent})"
        return f"{value:,f}".replace(",", " thin ") if exponent > 3 else f"{value:f}"

    def _cell(self, entry: Node, in_vector: bool) -> str:
        """Fractions keep their full size. In a vector, those of whole numbers lie flat."""
        text = self.unbroken(entry)
        text = re.sub(r"^(-?)frac\((\d+), (\d+)\)$", r"\1\2\\/\3", text) if in_vector else text
        return f"display({text})" if "frac" in text else text

    def bracketed(self, node: Node) -> str:
        return _in_brackets(self.print(node) if self._is_long(node) else self.unbroken(node))

    def _is_long(self, node: Node) -> bool:
        return self.breaking and len(to_text(node)) > _LONG_FACTOR


def _in_brackets(text: str) -> str:
    # A line cannot break between paired brackets, so these are then written as two plain characters.
    return f"\\({text}\\)" if BREAK in text else f"({text})"


TYPST = TypstPrinter()
to_typst = TYPST.print
