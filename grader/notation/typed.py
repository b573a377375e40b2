"""The key as text that can be typed back: decimals under "numbers", and exact wherever it can be otherwise."""

from collections.abc import Iterator, Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property
from math import lcm, pi, tau

from grader.notation import expression as ex
from grader.notation.answer import LARGEST_DENOMINATOR, AnswerBuilder, flat, formula, is_plain
from grader.notation.expression import FIGURES, Node, added, monomial, numeral, over, real_and_imaginary, times
from grader.notation.text import to_text
from problem_bank.part import Part, Value
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.closed_form import Surd, as_fraction, as_surd, radicands
from problem_bank.solver.matrices import Matrix, Vector
from problem_bank.solver.motion import terms_of
from problem_bank.units import CYCLIC_FREQUENCY, ONE, Monomial
from problem_bank.variant import Variant

_PI = Monomial.of(pi=1)


def expected_text(variant: Variant, part: Part) -> str:
    """Without a unit: the part's own is understood. Only "symbols" needs sympy."""
    return decimal_text(variant, part) if variant.style == "numbers" else to_text(exact_key(variant, part))


def decimal_text(variant: Variant, part: Part, figures: int = FIGURES) -> str:
    """The key in decimals. Under "symbols" there are none, and it is the formula."""
    if variant.style == "symbols":
        return exact_text(variant, part)
    return value_text(variant, part, variant.key.answer(part), figures)


def exact_text(variant: Variant, part: Part) -> str:
    """The key as sympy derives it."""
    return to_text(_derived_key(variant, part))


def value_text(variant: Variant, part: Part, value: Value, figures: int = FIGURES) -> str:
    """Any result for the part, in floats or exact. Under "multiples" it is given the part's symbols."""
    return to_text(TypedBuilder(variant, part, figures).answer(part, value))


def exact_key(variant: Variant, part: Part) -> Node:
    """In closed form where that is short. Under "multiples" it is recognised from the floats, without sympy."""
    if variant.style == "multiples":
        return TypedBuilder(variant, part, exact=True).answer(part, variant.key.answer(part))
    return _derived_key(variant, part)


def _derived_key(variant: Variant, part: Part) -> Node:
    from problem_bank.exact_solution import exact_solution

    return TypedBuilder(variant, part).answer(part, exact_solution(variant).answer(part))


def _fraction(fraction: Fraction, scale: Monomial) -> Node:
    """What comes of a decimal given stays a decimal: 0.69, not 69/100."""
    if fraction.denominator % 25 == 0 and Fraction(short := f"{float(fraction):f}".rstrip("0")) == fraction:
        return monomial(scale, numeral(short))
    return monomial(scale, numeral(fraction.numerator), fraction.denominator)


def _surd(surd: Surd, scale: Monomial) -> Node:
    """Such as (3 - sqrt(5))/2, with a positive term first."""
    whole, multiple, radicand, denominator = surd
    sign = -1 if whole < 0 and multiple < 0 else 1
    terms = [numeral(sign * whole), times(numeral(sign * multiple), ex.Call("sqrt", numeral(radicand)))]
    above = added(terms[::-1] if sign * whole < 0 else terms)
    return times(over(ex.Negative(above) if sign < 0 else above, numeral(denominator)), monomial(scale))


class TypedBuilder(AnswerBuilder):
    """For one part. A sympy value is in closed form if that is short, and so is a float if it is `exact`."""

    def __init__(self, variant: Variant, part: Part, figures: int = FIGURES, exact: bool = False) -> None:
        super().__init__(variant, figures, variant.key.magnitude(part))
        self.in_hertz = part.quantity is CYCLIC_FREQUENCY
        self.exact = exact

    def is_exact(self, value: Number) -> bool:
        return self.exact or not is_plain(value)

    def term(self, value: Number, scale: Monomial = ONE) -> Node:
        if self.variant.style == "symbols" and self.is_exact(value):
            return formula(value)
        number = complex(value)
        if abs(number) <= self.noise * self.magnitude:
            return ex.ZERO
        exact = self.closed_form(number, scale) if self.is_exact(value) else None
        return exact or monomial(scale, ex.number(number, self.figures))

    def motion(self, rows: Matrix, scale: Monomial, frequency: Monomial) -> Node:
        """Damping ratios are decimals, and the roots that they give are harder to read than decimals."""
        terms = terms_of(rows)
        if not any(term.decay for term in terms):
            return super().motion(rows, scale, frequency)
        decimals = copy(self)
        decimals.exact = False
        return AnswerBuilder.motion(decimals, [(*map(float, term[:4]), term.power) for term in terms], scale, frequency)

    def closed_form(self, number: complex, scale: Monomial) -> Node | None:
        real, imaginary = real_and_imaginary(number)
        if imaginary:
            a, b = as_fraction(real), as_fraction(imaginary)
            if a is None or b is None or not 10**FIGURES % (a.denominator * b.denominator):
                return None  # its decimals are exact, or no worse
            return times(added([_fraction(a, ONE), _fraction(b, Monomial.of(i=1))]), monomial(scale))
        if self.in_hertz:
            omega = next(self.real_forms(tau * real, scale), None)
            return omega and over(omega, monomial(_PI, numeral(2)))
        return next(self.real_forms(real, scale), None)

    def real_forms(self, value: float, scale: Monomial) -> Iterator[Node]:
        """The simplest first: a fraction or the root of one, then a surd or the root of one."""
        inside, outside = (scale**2, ONE) if ex.has_root(scale) else (ONE, scale)

        def root(square: Node) -> Node:
            return times(numeral(-1 if value < 0 else 1), ex.Call("sqrt", square), monomial(outside))

        for power in self.powers_of_pi:
            if fraction := as_fraction(value / pi**power):
                yield _fraction(fraction, scale * _PI**power)
            if fraction := as_fraction(value**2 / pi**power):
                yield root(_fraction(fraction, inside * _PI**power))
        for power in self.powers_of_pi[:2]:
            for radicand in self.radicands:
                if surd := as_surd(value / pi**power, radicand):
                    yield _surd(surd, scale * _PI**power)
                if surd := as_surd(value**2 / pi**power, radicand):
                    yield root(_surd(surd, inside * _PI**power))

    @cached_property
    def powers_of_pi(self) -> tuple[int, ...]:
        """The stiffness of a round shaft holds pi, and passes it on."""
        return (0, 1, -1, 2, 3) if as_fraction(self.variant.key.model.stiffness[0][0] / pi) else (0,)

    @cached_property
    def radicands(self) -> tuple[int, ...]:
        unit = pi if 1 in self.powers_of_pi else 1
        return radicands(tuple(root / unit for root in self.variant.key.spectrum.roots))

    def matrix(self, rows: Matrix, scales: Sequence[Monomial]) -> Node:
        """With the symbols and any common denominator in front, as a textbook has it."""
        values, width = flat(rows), len(rows[0])
        if len(set(scales)) != 1 or not scales[0] or not any(values):
            return ex.grid(self.terms(values, scales), width)
        power, common = self.common_factor(values) if any(map(self.is_exact, values)) else (0, 1)
        entries = self.terms([value * common / (pi**power if power else 1) for value in values])
        return times(monomial(scales[0] * _PI**power, denominator=common), ex.grid(entries, width))

    def common_factor(self, values: Vector) -> tuple[int, int]:
        """The power of pi and the denominator that leave whole numbers, if a short pair does."""
        parts = [x for z in map(complex, self.without_noise(values)) if z for x in real_and_imaginary(z)]
        for power in self.powers_of_pi:
            fractions = [as_fraction(x / pi**power) for x in parts]
            if None not in fractions:
                common = lcm(*(f.denominator for f in fractions if f))
                return power, common if common <= LARGEST_DENOMINATOR * 32 ** abs(power) and common % 25 else 1
        return 0, 1
