"""The key as text that can be typed back: decimals under "numbers", and exact wherever it can be otherwise."""

import re
from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from problem_bank.part import Kind, Part, Value
from problem_bank.quantities import FREQUENCY
from problem_bank.scale import ONE, Scale
from problem_bank.solver.arithmetic import Number
from problem_bank.variant import Variant

_FIGURES = 6
_LONGEST_EXACT = 30
"""A longer exact coefficient helps nobody, and gives way to its decimal."""
_LARGEST_DENOMINATOR = 200


def expected_text(variant: Variant, part: Part) -> str:
    """Without a unit: the part's own is understood."""
    if variant.style == "numbers":
        return decimal_text(variant, part)
    return exact_text(variant, part)


def decimal_text(variant: Variant, part: Part, figures: int = _FIGURES) -> str:
    """The key in decimals. Under "symbols" there are none, and it is the formula."""
    if variant.style == "symbols":
        return exact_text(variant, part)
    return value_text(variant, part, variant.key.answer(part), figures)


def exact_text(variant: Variant, part: Part) -> str:
    from problem_bank.exact_work import exact_work

    return value_text(variant, part, exact_work(variant).answer(part))


def value_text(variant: Variant, part: Part, value: Value, figures: int = _FIGURES) -> str:
    """Any result for the part, in floats or exact. Under "multiples" it is given the part's symbols."""
    writer = _Writer(figures, 1e-11 * variant.key.magnitude(part))
    scales, n = variant.scales(part), variant.system.size
    frequency = variant.system.scale_of(FREQUENCY) if variant.style == "multiples" else ONE
    match part.kind:
        case Kind.NUMBER | Kind.PHASE:
            return writer.term(value, scales[0])
        case Kind.VECTOR | Kind.SHAPE:
            return f"[{', '.join(writer.terms(value, scales))}]"
        case Kind.MATRIX:
            return writer.matrix([entry for row in value for entry in row], scales, n)
        case Kind.PENCIL:
            constant, in_w2 = ([entry for row in matrix for entry in row] for matrix in value)
            inertial = writer.terms(in_w2, [scale / frequency**2 for scale in scales])
            pairs = zip(writer.terms(constant, scales), inertial, strict=True)
            return _grid([_sum([a, _times(b, "w^2")]) for a, b in pairs], n)
        case Kind.POLYNOMIAL:
            return f"{writer.polynomial(value, frequency**2, variant.style == 'symbols')} = 0"
    return writer.motion(value, scales[0], frequency)


def decimal(value: complex, figures: int = _FIGURES) -> str:
    if isinstance(value, complex):
        real, imaginary = (x if abs(x) > 1e-12 * abs(value) else 0.0 for x in (value.real, value.imag))
        return _sum([decimal(real, figures), _times(decimal(imaginary, figures), "i").replace("*", "")])
    text = f"{float(f'{value:.{figures}g}') + 0.0:.{max(figures, _FIGURES)}g}"
    return re.sub(r"e\+?(-?)0*", r"e\1", text)


def _grid(entries: Sequence[str], n: int) -> str:
    return f"[{'; '.join(', '.join(entries[start : start + n]) for start in range(0, len(entries), n))}]"


def _sum(terms: Sequence[str]) -> str:
    return " + ".join(term for term in terms if term != "0").replace("+ -", "- ") or "0"


def _times(factor: str, rest: str) -> str:
    if factor == "0" or not rest:
        return factor
    if factor in ("1", "-1"):
        return factor[:-1] + rest
    return f"{_bracketed(factor)}*{rest}"


def _bracketed(text: str) -> str:
    """In brackets if it is a sum."""
    outside, count = text, 1
    while count:
        outside, count = re.subn(r"\([^()]*\)", "", outside)
    return f"({text})" if " " in outside else text


def _monomial(coefficient: str, scale: Scale, denominator: int = 1) -> str:
    """Such as 7/(3*k). Half powers go under one root, as in 2*sqrt(k/m)."""
    if any(exponent % 2 for _, exponent in scale.doubled):
        return _times(_monomial(coefficient, ONE, denominator), f"sqrt({_monomial('1', scale**2)})")

    def powers(sign: int) -> list[str]:
        exponents = [(symbol, sign * doubled // 2) for symbol, doubled in scale.in_order if sign * doubled > 0]
        return [symbol if exponent == 1 else f"{symbol}^{exponent}" for symbol, exponent in exponents]

    above, below = _times(coefficient, "*".join(powers(1))), [str(denominator)] * (denominator > 1) + powers(-1)
    if not below or above == "0":
        return above
    return _bracketed(above) + (f"/{below[0]}" if len(below) == 1 else f"/({'*'.join(below)})")


def _fraction(value: Number) -> Fraction | None:
    if getattr(value, "is_Rational", False) and len(str(value)) <= _LONGEST_EXACT // 2:
        return Fraction(int(value.p), int(value.q))
    return None


class _Writer:
    def __init__(self, figures: int, noise: float) -> None:
        self.figures = figures
        self.noise = noise

    def term(self, value: Number, scale: Scale = ONE, noise: float = 0.0) -> str:
        if not isinstance(value, int | float | complex):
            if exact := self._exact(value, scale):
                return exact
            value = complex(value)
        return _monomial(decimal(value if abs(value) > max(noise, self.noise) else 0.0, self.figures), scale)

    def _exact(self, value: Number, scale: Scale) -> str | None:
        from problem_bank.exact_work import formula_text

        if value.free_symbols:
            return formula_text(value)
        if (fraction := _fraction(value)) is not None:
            return _monomial(str(fraction.numerator), scale, fraction.denominator)
        if value.is_positive and (square := _fraction(value**2)):
            return f"sqrt({_monomial(str(square.numerator), scale**2, square.denominator)})"
        text = formula_text(value)
        short = len(text) <= _LONGEST_EXACT and not re.search(r"\.|\d{5}", text)
        return _times(text, _monomial("1", scale) if scale else "").replace("*1/", "/") if short else None

    def terms(self, values: Sequence[Number], scales: Sequence[Scale]) -> list[str]:
        noise = 1e-11 * max((abs(value) for value in values if isinstance(value, float | complex)), default=0.0)
        return [self.term(value, scale, noise) for value, scale in zip(values, scales, strict=True)]

    def matrix(self, values: Sequence[Number], scales: Sequence[Scale], n: int) -> str:
        """With the symbols and any common denominator in front, as a textbook has it."""
        if len(set(scales)) > 1 or not scales[0] or not any(values):
            return _grid(self.terms(values, scales), n)
        fractions = [_fraction(value) for value in values]
        common = lcm(*(f.denominator for f in fractions if f)) if None not in fractions else 1
        common = common if common <= _LARGEST_DENOMINATOR else 1
        entries = self.terms([value * common for value in values], [ONE] * len(values))
        return f"{_monomial('1', scales[0], common)}*{_grid(entries, n)}"

    def polynomial(self, coefficients: Sequence[Number], root: Scale, formulas: bool) -> str:
        """The highest power first, with a coefficient of 1 unless the coefficients are formulas."""
        degree = max(power for power, coefficient in enumerate(coefficients) if coefficient)
        divisor = (-1) ** degree if formulas else coefficients[degree]
        terms = [
            _times(self.term(coefficients[power] / divisor, root ** (degree - power)), f"w^{2 * power}" * bool(power))
            for power in range(degree, -1, -1)
        ]
        return _sum(terms)

    def motion(self, rows: Sequence[Sequence[Number]], scale: Scale, frequency: Scale) -> str:
        terms = []
        for omega, cosine, sine in rows:
            if omega:
                angle = _times(self.term(omega, frequency), "t")
                terms += [
                    _times(self.term(cosine, scale), f"cos({angle})"),
                    _times(self.term(sine, scale), f"sin({angle})"),
                ]
            else:
                terms += [self.term(cosine, scale), _times(self.term(sine, scale * frequency), "t")]
        return _sum(terms)
