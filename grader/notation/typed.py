"""The key as text that can be typed back: decimals under "numbers", and exact wherever it can be otherwise."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import lcm, pi, tau

from problem_bank.part import Kind, Part, Value
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.closed_form import Surd, as_fraction, as_surd, radicands
from problem_bank.units import CYCLIC_FREQUENCY, ONE, Monomial
from problem_bank.variant import Variant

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


def has_root(scale: Monomial) -> bool:
    return any(exponent % 2 for _, exponent in scale.doubled)


def monomial(coefficient: str, scale: Monomial, denominator: int = 1) -> str:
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


def scaled(coefficient: str, scale: Monomial) -> str:
    return times(coefficient, monomial("1", scale) if scale else "").replace("*1/", "/")


def fraction_text(fraction: Fraction, scale: Monomial) -> str:
    """What comes of a decimal given stays a decimal: 0.69, not 69/100."""
    if fraction.denominator % 25 == 0 and Fraction(short := f"{float(fraction):f}".rstrip("0")) == fraction:
        return monomial(short, scale)
    return monomial(str(fraction.numerator), scale, fraction.denominator)


def surd_text(surd: Surd, scale: Monomial) -> str:
    whole, multiple, radicand, denominator = surd
    negative = whole < 0 and multiple < 0
    sign = -1 if negative else 1
    terms = [str(sign * whole), times(str(sign * multiple), f"sqrt({radicand})")]
    top = added(terms[::-1] if sign * whole < 0 else terms)
    return scaled(monomial(f"-({top})" if negative else top, ONE, denominator), scale)


_FIGURES = 6
LARGEST_DENOMINATOR = 200
"""A fraction with a longer one is harder to read than its decimals."""
_PI = Monomial.of(pi=1)


def expected_text(variant: Variant, part: Part) -> str:
    """Without a unit: the part's own is understood. Only "symbols" needs sympy."""
    if variant.style == "multiples":
        return _Writer(variant, part, _FIGURES, exact=True).text(variant.key.answer(part))
    return decimal_text(variant, part)


def decimal_text(variant: Variant, part: Part, figures: int = _FIGURES) -> str:
    """The key in decimals. Under "symbols" there are none, and it is the formula."""
    if variant.style == "symbols":
        return exact_text(variant, part)
    return value_text(variant, part, variant.key.answer(part), figures)


def exact_text(variant: Variant, part: Part) -> str:
    from problem_bank.exact_solution import exact_solution

    return value_text(variant, part, exact_solution(variant).answer(part))


def value_text(variant: Variant, part: Part, value: Value, figures: int = _FIGURES) -> str:
    """Any result for the part, in floats or exact. Under "multiples" it is given the part's symbols."""
    return _Writer(variant, part, figures, exact=False).text(value)


def decimal(value: complex, figures: int = _FIGURES) -> str:
    if isinstance(value, complex):
        real, imaginary = real_and_imaginary(value)
        return added([decimal(real, figures), times(decimal(imaginary, figures), "i").replace("*", "")])
    text = f"{float(f'{value:.{figures}g}') + 0.0:.{max(figures, _FIGURES)}g}"
    return re.sub(r"e\+?(-?)0*", r"e\1", text)


def _noise_in(values: Sequence[Number]) -> float:
    return 1e-11 * max((abs(value) for value in values if isinstance(value, float | complex)), default=0.0)


class _Writer:
    """Writes one part. A sympy value is written exactly if that is short, and so is a float if it is `exact`."""

    def __init__(self, variant: Variant, part: Part, figures: int, exact: bool) -> None:
        self.variant = variant
        self.part = part
        self.figures = figures
        self.exact = exact
        self.noise = 1e-11 * variant.key.magnitude(part)

    def text(self, value: Value) -> str:
        variant = self.variant
        scales = variant.scales(self.part)
        match self.part.kind:
            case Kind.NUMBER | Kind.PHASE:
                return self.term(value, scales[0])
            case Kind.VECTOR | Kind.SHAPE:
                return f"[{', '.join(self.terms(value, scales))}]"
            case Kind.MATRIX:
                return self.matrix([entry for row in value for entry in row], scales)
        frequency = variant.frequency_scale
        match self.part.kind:
            case Kind.PENCIL:
                constant, in_w2 = ([entry for row in matrix for entry in row] for matrix in value)
                inertial = self.terms(in_w2, [scale / frequency**2 for scale in scales])
                pairs = zip(self.terms(constant, scales), inertial, strict=True)
                return grid([added([a, times(b, "w^2")]) for a, b in pairs], variant.system.size)
            case Kind.POLYNOMIAL:
                return f"{self.polynomial(value, frequency**2)} = 0"
        return self.motion(value, scales[0], frequency)

    def is_exact(self, value: Number) -> bool:
        return self.exact or not isinstance(value, int | float | complex)

    def term(self, value: Number, scale: Monomial = ONE, noise: float = 0.0) -> str:
        if self.variant.style == "symbols" and self.is_exact(value):
            from problem_bank.exact_solution import formula_text

            return formula_text(value)
        number = complex(value)
        if abs(number) <= max(noise, self.noise):
            return "0"
        exact = self.closed_form(number, scale) if self.is_exact(value) else None
        return exact or monomial(decimal(number, self.figures), scale)

    def closed_form(self, number: complex, scale: Monomial) -> str | None:
        real, imaginary = real_and_imaginary(number)
        if imaginary:
            a, b = as_fraction(real), as_fraction(imaginary)
            if a is None or b is None or not 10**_FIGURES % (a.denominator * b.denominator):
                return None  # its decimals are exact, or no worse
            return scaled(added([fraction_text(a, ONE), fraction_text(b, Monomial.of(i=1))]), scale)
        if self.part.quantity is CYCLIC_FREQUENCY:
            omega = next(self.real_forms(tau * real, scale), None)
            return omega and f"{bracketed(omega)}/(2*pi)"
        return next(self.real_forms(real, scale), None)

    def real_forms(self, value: float, scale: Monomial) -> Iterator[str]:
        """The simplest first: a fraction or the root of one, then a surd or the root of one."""
        inside, outside = (scale**2, ONE) if has_root(scale) else (ONE, scale)

        def root(square: str) -> str:
            return scaled(f"-sqrt({square})" if value < 0 else f"sqrt({square})", outside)

        for power in self.powers_of_pi:
            of_pi = _PI**power
            if fraction := as_fraction(value / pi**power):
                yield fraction_text(fraction, scale * of_pi)
            if fraction := as_fraction(value**2 / pi**power):
                yield root(fraction_text(fraction, inside * of_pi))
        for power in self.powers_of_pi[:2]:
            of_pi = _PI**power
            for radicand in self.radicands:
                if surd := as_surd(value / pi**power, radicand):
                    yield surd_text(surd, scale * of_pi)
                if surd := as_surd(value**2 / pi**power, radicand):
                    yield root(surd_text(surd, inside * of_pi))

    @cached_property
    def powers_of_pi(self) -> tuple[int, ...]:
        """The stiffness of a round shaft holds pi, and passes it on."""
        return (0, 1, -1, 2, 3) if as_fraction(self.variant.key.model.stiffness[0][0] / pi) else (0,)

    @cached_property
    def radicands(self) -> tuple[int, ...]:
        unit = pi if 1 in self.powers_of_pi else 1
        return radicands(tuple(root / unit for root in self.variant.key.spectrum.roots))

    def terms(self, values: Sequence[Number], scales: Sequence[Monomial]) -> list[str]:
        noise = _noise_in(values)
        return [self.term(value, scale, noise) for value, scale in zip(values, scales, strict=True)]

    def matrix(self, values: Sequence[Number], scales: Sequence[Monomial]) -> str:
        """With the symbols and any common denominator in front, as a textbook has it."""
        n = self.variant.system.size
        if len(set(scales)) > 1 or not scales[0] or not any(values):
            return grid(self.terms(values, scales), n)
        power, common = self.common_factor(values) if any(map(self.is_exact, values)) else (0, 1)
        entries = self.terms([value * common / (pi**power if power else 1) for value in values], [ONE] * len(values))
        return f"{monomial('1', scales[0] * _PI**power, common)}*{grid(entries, n)}"

    def common_factor(self, values: Sequence[Number]) -> tuple[int, int]:
        """The power of pi and the denominator that leave whole numbers, if a short pair does."""
        noise = _noise_in(values)
        parts = [x for z in map(complex, values) if abs(z) > noise for x in real_and_imaginary(z)]
        for power in self.powers_of_pi:
            fractions = [as_fraction(x / pi**power) for x in parts]
            if None not in fractions:
                common = lcm(*(f.denominator for f in fractions if f))
                return power, common if common <= LARGEST_DENOMINATOR * 32 ** abs(power) and common % 25 else 1
        return 0, 1

    def polynomial(self, coefficients: Sequence[Number], root: Monomial) -> str:
        """The highest power first, with a coefficient of 1 unless the coefficients are formulas."""
        degree = max(power for power, coefficient in enumerate(coefficients) if coefficient)
        divisor = (-1) ** degree if self.variant.style == "symbols" else coefficients[degree]
        terms = []
        for power in range(degree, -1, -1):
            coefficient = self.term(coefficients[power] / divisor, root ** (degree - power))
            terms.append(times(coefficient, f"w^{2 * power}" if power else ""))
        return added(terms)

    def motion(self, rows: Sequence[Sequence[Number]], scale: Monomial, frequency: Monomial) -> str:
        terms = []
        for omega, cosine, sine in rows:
            if omega:
                angle = times(self.term(omega, frequency), "t")
                terms += [
                    times(self.term(cosine, scale), f"cos({angle})"),
                    times(self.term(sine, scale), f"sin({angle})"),
                ]
            else:
                terms += [self.term(cosine, scale), times(self.term(sine, scale * frequency), "t")]
        return added(terms)
