"""Sums and products of numbers and symbols, as a person types them."""

import re
from collections.abc import Sequence
from fractions import Fraction

from problem_bank.scale import ONE, Scale
from problem_bank.solver.closed_form import Surd

_INNERMOST = re.compile(r"\([^()]*\)")


def grid(entries: Sequence[str], n: int) -> str:
    return f"[{'; '.join(', '.join(entries[start : start + n]) for start in range(0, len(entries), n))}]"


def added(terms: Sequence[str]) -> str:
    return " + ".join(term for term in terms if term != "0").replace("+ -", "- ") or "0"


def times(factor: str, rest: str) -> str:
    if factor == "0" or not rest:
        return factor
    if factor in ("1", "-1"):
        return factor[:-1] + rest
    return f"{bracketed(factor)}*{rest}"


def outside_brackets(text: str) -> str:
    count = 1
    while count:
        text, count = _INNERMOST.subn("", text)
    return text


def bracketed(text: str) -> str:
    """In brackets if it is a sum."""
    return f"({text})" if " " in outside_brackets(text) else text


def real_and_imaginary(value: complex) -> list[float]:
    """With a zero for one that is only floating-point noise beside the other."""
    return [x if abs(x) > 1e-12 * abs(value) else 0.0 for x in (value.real, value.imag)]


def has_root(scale: Scale) -> bool:
    return any(exponent % 2 for _, exponent in scale.doubled)


def monomial(coefficient: str, scale: Scale, denominator: int = 1) -> str:
    """Such as 7/(3*k). Half powers go under one root, as in 2*sqrt(k/m)."""
    if has_root(scale):
        return monomial(times(coefficient, f"sqrt({monomial('1', scale**2)})"), ONE, denominator)

    def powers(sign: int) -> list[str]:
        exponents = [(symbol, sign * doubled // 2) for symbol, doubled in scale.in_order if sign * doubled > 0]
        return [symbol if exponent == 1 else f"{symbol}^{exponent}" for symbol, exponent in exponents]

    above, below = times(coefficient, "*".join(powers(1))), powers(-1)
    if denominator > 1:
        below.insert(0, str(denominator))
    if not below or above == "0":
        return above
    return bracketed(above) + (f"/{below[0]}" if len(below) == 1 else f"/({'*'.join(below)})")


def scaled(coefficient: str, scale: Scale) -> str:
    return times(coefficient, monomial("1", scale) if scale else "").replace("*1/", "/")


def fraction_text(fraction: Fraction, scale: Scale) -> str:
    """What comes of a decimal given stays a decimal: 0.69, not 69/100."""
    if fraction.denominator % 25 == 0 and Fraction(short := f"{float(fraction):f}".rstrip("0")) == fraction:
        return monomial(short, scale)
    return monomial(str(fraction.numerator), scale, fraction.denominator)


def surd_text(surd: Surd, scale: Scale) -> str:
    whole, multiple, radicand, denominator = surd
    negative = whole < 0 and multiple < 0
    sign = -1 if negative else 1
    terms = [str(sign * whole), times(str(sign * multiple), f"sqrt({radicand})")]
    top = added(terms[::-1] if sign * whole < 0 else terms)
    return scaled(monomial(f"-({top})" if negative else top, ONE, denominator), scale)
