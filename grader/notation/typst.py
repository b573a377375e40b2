"""Numbers, symbols, units and sums as Typst mathematics, written as a textbook writes them."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from grader.notation.superscripts import raised
from grader.notation.typed import has_root, outside_brackets, real_and_imaginary
from problem_bank.units import Monomial

BREAK = " \\ "
"""Where a displayed formula may go on to another line. Two together force it to."""
IMAGINARY = "upright(i)"

_NAMES = {"w": "omega", "i": IMAGINARY, "EI": "E I"}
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


def number(value: complex, figures: int = 12, least: int = 0) -> str:
    """With zeros at the end only to make up the `least` figures, as in 9.90. Zero and one stay bare."""
    if isinstance(value, complex):
        real, imaginary = real_and_imaginary(value)
        return added([number(real, figures, least), times(number(imaginary, figures, least), IMAGINARY)])
    rounded = Decimal(f"{value + 0.0:.{figures}g}").normalize()
    exponent = rounded.adjusted()
    if len(rounded.as_tuple().digits) < least and abs(rounded) not in (0, 1):
        rounded = rounded.quantize(Decimal(1).scaleb(exponent + 1 - least))
    if not -4 < exponent < 6:
        return f"{rounded.scaleb(-exponent):f} times {power_of_ten(exponent)}"
    return f"{rounded:,f}".replace(",", " thin ") if exponent > 3 else f"{rounded:f}"


def power_of_ten(exponent: int) -> str:
    return f"10^({exponent})"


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


@lru_cache(maxsize=256)
def unit_text(unit: str) -> str:
    """Such as kg·m² for kg*m^2."""
    return re.sub(r"\^(-?\d+)", lambda power: raised(power[1]), unit).replace("*", "·")


def with_unit(value: str, unit: str | None) -> str:
    if unit == "deg":
        return f"{value} degree"
    return f"{bracketed(value)} {Quoted(unit_text(unit))}" if unit else value


def bracketed(text: str) -> str:
    """In brackets if it is a sum."""
    outside = outside_brackets(text)
    if " + " not in outside and " - " not in outside:
        return text
    return f"\\({text}\\)" if BREAK in text else f"({text})"


def times(factor: str, rest: str) -> str:
    if factor == "0" or not rest:
        return factor
    if factor in ("1", "-1"):
        return factor[:-1] + rest
    if rest[0].isdigit():
        return f"{bracketed(factor)} times {rest}"
    return f"{bracketed(factor)} {'thin ' if 'times' in factor else ''}{rest}"


def added(terms: Iterable[str], breaks: bool = False) -> str:
    first, *rest = [term for term in terms if term != "0"] or ["0"]
    gap = BREAK if breaks else " "
    return first + "".join(f"{gap}- {term[1:]}" if term[0] == "-" else f"{gap}+ {term}" for term in rest)


@lru_cache(maxsize=1024)
def monomial(scale: Monomial, coefficient: Fraction = Fraction(1), stacked: bool = True) -> str:
    """Such as 7/(3k). Half powers go under one root, as in 2 sqrt(k/m). Empty for a plain 1."""
    if has_root(scale):
        return times(monomial(Monomial(), coefficient) or "1", f"sqrt({monomial(scale**2, stacked=False)})")

    def side(whole: int, sign: int) -> str:
        powers = [(bank_symbol(name), sign * doubled // 2) for name, doubled in scale.in_order if sign * doubled > 0]
        factors = [name if n == 1 else f"{name}^{n}" for name, n in powers]
        return " ".join(factors if whole == 1 else [str(whole), *factors])

    if not coefficient:
        return "0"
    size, below = side(abs(coefficient.numerator), 1), side(coefficient.denominator, -1)
    if below and stacked:
        size = f"frac({size or 1}, {below})"
    elif below:
        size = f"{size or 1} \\/ " + (f"({below})" if " " in below else below)
    return f"-{size or 1}" if coefficient < 0 else size


def grid(rows: Iterable[Iterable[str]]) -> str:
    """Fractions keep their full size, and are given room."""
    lines = "; ".join(", ".join(f"display({cell})" if "frac" in cell else cell for cell in row) for row in rows)
    return f"mat(row-gap: #0.65em, {lines})" if "frac" in lines else f"mat({lines})"
