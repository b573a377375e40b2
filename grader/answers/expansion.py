"""Expand a function of v into terms c * v**n * exp(i f v), which covers polynomials, sines, cosines and decay."""

import cmath
from collections.abc import Callable

from grader.answers.evaluation import FUNCTIONS, NOISE, Numbers, Point, evaluator, raised
from grader.answers.refusal import MAX_TERMS, Unreadable
from grader.answers.tree import Call, Node, Power, Product, Sum, Symbol, walk

Terms = dict[tuple[int, complex], complex]
"""Each coefficient c, by (n, f). The imaginary part of f is the rate of decay. Zero coefficients are left out."""
Expander = Callable[[Numbers, Point], Terms]

_CONSTANT = (0, 0.0)
_LINEAR = (1, 0.0)


class NotExpandable(Exception):
    """The function cannot be written as a sum of such terms."""


def expander(node: Node, variable: str) -> Expander:
    """Compile a single entry to a function of the typed numbers and the other symbols' values."""
    if not any(isinstance(part, Symbol) and part.name == variable for part in walk(node)):
        value = evaluator(node)
        return lambda numbers, point: _constant(value(numbers, point))
    match node:
        case Sum(terms):
            added = [(-1 if sign == "-" else 1, expander(term, variable)) for sign, term in terms]
            return lambda numbers, point: _collected(
                [(key, sign * c) for sign, term in added for key, c in term(numbers, point).items()]
            )
        case Product(factors):
            return _product([(sign == "/", expander(factor, variable)) for sign, factor in factors])
        case Power(base, exponent):
            below, above = expander(base, variable), expander(exponent, variable)
            return lambda numbers, point: _power(below(numbers, point), _value(above(numbers, point)))
        case Call(function, argument):
            inner = expander(argument, variable)
            return lambda numbers, point: _call(function, inner(numbers, point))
    return lambda _numbers, _point: {_LINEAR: 1 + 0j}


def _constant(value: complex) -> Terms:
    return {_CONSTANT: complex(value)} if value else {}


def _value(terms: Terms) -> complex:
    if terms.keys() - {_CONSTANT}:
        raise NotExpandable
    return terms.get(_CONSTANT, 0j)


def _collected(terms: list[tuple[tuple[int, complex], complex]]) -> Terms:
    """Like terms added up. Frequencies that differ only by the computer's rounding are alike."""
    totals: Terms = {}
    sizes: dict[tuple[int, complex], float] = {}
    for key, c in terms:
        n, f = key
        if f and key not in totals:
            key = next((k for k in totals if k[0] == n and abs(k[1] - f) <= NOISE * abs(f)), key)
        totals[key] = totals.get(key, 0j) + c
        sizes[key] = sizes.get(key, 0.0) + abs(c)
        if len(totals) > MAX_TERMS:
            raise _too_many()
    if not all(map(cmath.isfinite, totals.values())):
        raise OverflowError
    return {key: c for key, c in totals.items() if abs(c) > NOISE * sizes[key]}


def _too_many() -> Unreadable:
    return Unreadable(f"Multiplied out, the answer has more than {MAX_TERMS} terms. Check the powers.")


def _without_noise(f: complex, scale: float) -> complex:
    real, imaginary = (x if abs(x) > NOISE * scale else 0.0 for x in (f.real, f.imag))
    return complex(real, imaginary) if imaginary else real


def _times(left: Terms, right: Terms) -> Terms:
    if len(right) == 1 and _CONSTANT in right:
        return {key: c * right[_CONSTANT] for key, c in left.items()}
    if len(left) == 1 and _CONSTANT in left:
        return _times(right, left)
    return _collected(
        [((n + m, _without_noise(f + g, abs(f))), c * d) for (n, f), c in left.items() for (m, g), d in right.items()]
    )


def _product(factors: list[tuple[bool, Expander]]) -> Expander:
    def expand(numbers: Numbers, point: Point) -> Terms:
        total = _constant(1)
        for divides, factor in factors:
            terms = factor(numbers, point)
            total = _times(total, _power(terms, -1) if divides else terms)
        return total

    return expand


def _power(base: Terms, exponent: complex) -> Terms:
    if not base.keys() - {_CONSTANT}:
        return _constant(raised(_value(base), exponent))
    power = exponent.real
    if exponent.imag:
        raise NotExpandable
    if len(base) == 1:
        [((n, f), c)] = base.items()
        size = raised(c, power)
        if (n * power) % 1 or (f.real and power % 1):
            raise NotExpandable
        return {(int(n * power), f * power + 0.0): size}
    if power < 0 or power % 1:
        raise NotExpandable
    if power >= MAX_TERMS:
        raise _too_many()
    total = _constant(1)
    for _ in range(int(power)):
        total = _times(total, base)
    return total


def _call(function: str, argument: Terms) -> Terms:
    if function == "sqrt":
        return _power(argument, 0.5)
    if function == "°":
        return _times(argument, _constant(FUNCTIONS[function](1)))
    if function not in ("sin", "cos", "exp") or _LINEAR not in argument:
        return _constant(FUNCTIONS[function](_value(argument)))
    if argument.keys() - {_CONSTANT, _LINEAR}:
        raise NotExpandable
    rate, phase = argument[_LINEAR], argument.get(_CONSTANT, 0j)
    if function == "exp":
        rate, phase = rate / 1j, phase / 1j
    if not cmath.isfinite(rate):
        raise OverflowError
    forward = cmath.exp(1j * phase)
    if function == "exp":
        return {(0, _without_noise(rate, abs(rate))): forward}
    if abs(rate.imag) > NOISE * abs(rate):
        raise NotExpandable
    weight = 0.5 if function == "cos" else -0.5j
    return _collected(
        [
            ((0, rate.real), weight * forward),
            ((0, -rate.real), weight.conjugate() * cmath.exp(-1j * phase)),
        ]
    )
