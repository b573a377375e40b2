"""A student's parsed answer as plain text that has one reading, to show how it was read."""

import re
from math import copysign
from typing import cast

from grader.answers.evaluation import Numbers
from grader.answers.tree import Call, Constant, Grid, Node, Number, Power, Product, Slot, Sum, Symbol
from grader.notation.expression import decimal

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_COEFFICIENT = re.compile(r"[\d.]+")
_LETTER = re.compile(r"[A-DF-Za-df-wyz]")  # 2e1 and 2x would read as something else


def figures(value: float) -> str:
    return decimal(value, 15)


def printed(node: Node, numbers: Numbers, level: int = _SUM) -> str:
    """In brackets, if it binds less tightly than the level."""
    text, own = _printed(node, numbers)
    return text if own >= level else f"({text})"


def _printed(node: Node, numbers: Numbers) -> tuple[str, int]:
    match node:
        case Slot(index):
            # The fast path keeps the sign in the number, and -0 is shown as it was typed.
            return "-" * (copysign(1, numbers[index]) < 0) + figures(abs(numbers[index])), _ATOM
        case Number(value):
            return figures(value), _ATOM
        case Symbol(name) | Constant(name):
            return name, _ATOM
        case Sum(terms):
            return _sum(terms, numbers), _SUM
        case Product(factors):
            return _product(factors, numbers), _PRODUCT
        case Power(base, exponent):
            above = printed(exponent, numbers, _ATOM)
            below = printed(base, numbers, _ATOM)
            # k^1/2 would pass for a root.
            return f"{below}^(1)" if above == "1" and below != "10" else f"{below}^{above}", _POWER
        case Call("°", argument):
            return f"{printed(argument, numbers, _ATOM)}°", _POWER
        case Call(function, argument):
            return f"{function}({printed(argument, numbers)})", _ATOM
    rows = cast("Grid", node).rows
    lines = [", ".join([printed(entry, numbers) for entry in row]) for row in rows]
    return f"[{('; ' if len(rows[0]) > 1 else ', ').join(lines)}]", _ATOM


def _sum(terms: tuple[tuple[str, Node], ...], numbers: Numbers) -> str:
    (sign, first), *rest = terms
    opening = printed(first, numbers) if sign == "+" else "-" + printed(first, numbers, _PRODUCT)
    return opening + "".join([f" {sign} {printed(term, numbers, _PRODUCT)}" for sign, term in rest])


def _product(factors: tuple[tuple[str, Node], ...], numbers: Numbers) -> str:
    pieces = [printed(factors[0][1], numbers, _PRODUCT)]
    for sign, factor in factors[1:]:
        text = printed(factor, numbers, _POWER)
        implied = sign == "*" and len(pieces) == 1 and not isinstance(factor, Call)
        pieces.append(text if implied and _COEFFICIENT.fullmatch(pieces[0]) and _LETTER.match(text) else sign + text)
    return "".join(pieces)
