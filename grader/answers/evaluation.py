"""The value of a tree, in floating point, so that no power can take long."""

import cmath
import math
from collections.abc import Callable, Mapping
from typing import cast

from grader.answers.refusal import MAX_EXPONENT, Unreadable
from grader.answers.tree import Call, Constant, Node, Number, Power, Product, Slot, Sum, Symbol

Point = Mapping[str, float]
Numbers = tuple[float, ...]
Evaluator = Callable[[Numbers, Point], complex]

NOISE = 1e-13
"""Below this share of the values it came from, a result is only the computer's rounding."""


def _real_or_complex(
    real: Callable[[float], float], general: Callable[[complex], complex]
) -> Callable[[complex], complex]:
    return lambda x: general(x) if isinstance(x, complex) else real(x)


FUNCTIONS: dict[str, Callable[[complex], complex]] = {
    "sqrt": lambda x: cmath.sqrt(x) if isinstance(x, complex) or x < 0 else math.sqrt(x),
    "sin": _real_or_complex(math.sin, cmath.sin),
    "cos": _real_or_complex(math.cos, cmath.cos),
    "tan": _real_or_complex(math.tan, cmath.tan),
    "atan": _real_or_complex(math.atan, cmath.atan),
    "exp": _real_or_complex(math.exp, cmath.exp),
    "abs": abs,
    "°": lambda x: x * (math.pi / 180),
}


def raised(base: complex, exponent: complex) -> complex:
    if abs(exponent) > MAX_EXPONENT:
        raise Unreadable(f"An exponent is larger than {MAX_EXPONENT}. Check the powers.")
    return base**exponent


def refusal_of(error: ArithmeticError | ValueError | KeyError) -> Unreadable:
    if isinstance(error, ZeroDivisionError):
        return Unreadable("The answer divides by zero. Check the denominators.")
    if isinstance(error, KeyError):
        return Unreadable(f'"{error.args[0]}" has no value here. Type the answer without it.')
    return Unreadable("The answer is too large to work out. Check the powers and exponents.")


def evaluator(node: Node) -> Evaluator:
    """Compile a single entry to a function of the typed numbers and the symbols' values."""
    match node:
        case Slot(index):
            return lambda numbers, _: numbers[index]
        case Symbol(name):
            return lambda _, point: float(point[name])
        case Sum(terms):
            return _sum([(sign == "-", evaluator(term)) for sign, term in terms])
        case Product(factors):
            return _product([(sign == "/", evaluator(factor)) for sign, factor in factors])
        case Power(base, exponent):
            below, above = evaluator(base), evaluator(exponent)
            return lambda numbers, point: raised(below(numbers, point), above(numbers, point))
        case Call(name, argument):
            function, inner = FUNCTIONS[name], evaluator(argument)
            return lambda numbers, point: function(inner(numbers, point))
        case Constant(name):
            value = math.pi if name == "pi" else 1j
        case _:
            value = cast("Number", node).value
    return lambda _numbers, _point: value


def _sum(terms: list[tuple[bool, Evaluator]]) -> Evaluator:
    def evaluate(numbers: Numbers, point: Point) -> complex:
        total: complex = 0.0
        for negative, term in terms:
            total = total - term(numbers, point) if negative else total + term(numbers, point)
        return total

    return evaluate


def _product(factors: list[tuple[bool, Evaluator]]) -> Evaluator:
    def evaluate(numbers: Numbers, point: Point) -> complex:
        total: complex = 1.0
        for divides, factor in factors:
            total = total / factor(numbers, point) if divides else total * factor(numbers, point)
        return total

    return evaluate
