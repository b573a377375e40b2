"""Evaluate an answer's tree. Floating point is used throughout, so that a huge power cannot take long."""

import cmath
import math
from collections.abc import Callable, Mapping
from operator import add, mul, sub, truediv
from typing import cast

from grader.answers.refusal import MAX_EXPONENT, Unreadable
from grader.answers.tree import Call, Constant, Node, Number, Power, Product, Slot, Sum, Symbol

Point = Mapping[str, float]
Numbers = tuple[float, ...]
Evaluator = Callable[[Numbers, Point], complex]

_OPERATIONS = {"+": add, "-": sub, "*": mul, "/": truediv}
NOISE = 1e-13
"""Below this share of the values it came from, a result is only the computer's rounding."""


def _real_or_complex(name: str) -> Callable[[complex], complex]:
    real, general = getattr(math, name), getattr(cmath, name)
    return lambda x: general(x) if isinstance(x, complex) else real(x)


FUNCTIONS: dict[str, Callable[[complex], complex]] = {
    "sqrt": lambda x: cmath.sqrt(x) if isinstance(x, complex) or x < 0 else math.sqrt(x),
    **{name: _real_or_complex(name) for name in ("sin", "cos", "tan", "atan", "exp")},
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
            return _fold(0.0, terms)
        case Product(factors):
            return _fold(1.0, factors)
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


def _fold(start: float, operands: tuple[tuple[str, Node], ...]) -> Evaluator:
    """Compile a sum or a product, worked from left to right."""
    steps = [(_OPERATIONS[sign], evaluator(operand)) for sign, operand in operands]

    def evaluate(numbers: Numbers, point: Point) -> complex:
        total: complex = start
        for operation, operand in steps:
            total = operation(total, operand(numbers, point))
        return total

    return evaluate
