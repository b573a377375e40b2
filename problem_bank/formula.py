"""An instructor's formulas. The text is parsed and walked; nothing in it is run."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from problem_bank.errors import ProblemError, suggest
from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.errors import SolverError

_LONGEST = 500
_LARGEST_EXACT_POWER = 20
_OPERATORS: dict[type[ast.AST], Callable[..., Number]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
FUNCTIONS = ("sqrt", "abs", "exp", "ln", "sin", "cos", "tan", "asin", "acos", "atan")
_HOW = f'Use numbers, names, + - * / ^, brackets, pi and {", ".join(FUNCTIONS)}. Write every *, as in "2*k*a^2".'

Lookup = Callable[[str, tuple[int, ...]], Number]
"""The value of a name, pi among them, or of one of its entries, counted from 1."""


@lru_cache(maxsize=256)
def parse(formula: str, key: str) -> ast.expr:
    try:
        if len(formula) <= _LONGEST:
            return ast.parse(formula.strip().replace("^", "**").replace("−", "-"), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        pass
    raise ProblemError(key, f"{formula[:60]!r} is not a formula of up to {_LONGEST} characters", _HOW)


def reference(node: ast.AST) -> tuple[str, tuple[int, ...]] | None:
    """The name and the place that k1, mode2[1] or K[1, 2] stands for."""
    if isinstance(node, ast.Name):
        return node.id, ()
    if isinstance(node, ast.Subscript) and isinstance(node.value, ast.Name):
        indices = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
        place = tuple(i.value for i in indices if isinstance(i, ast.Constant) and type(i.value) is int)
        if place and len(place) == len(indices):
            return node.value.id, place
    return None


def references(formula: str, key: str) -> list[tuple[str, tuple[int, ...]]]:
    """What a formula refers to, from left to right. Raises ProblemError if it holds more than arithmetic."""

    def within(node: ast.expr) -> list[tuple[str, tuple[int, ...]]]:
        match node:
            case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
                return []
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                return within(left) + within(right)
            case ast.UnaryOp(op=op, operand=operand) if type(op) in _OPERATORS:
                return within(operand)
            case ast.Call(func=ast.Name(id=name), args=[argument], keywords=[]) if name in FUNCTIONS:
                return within(argument)
        if found := reference(node):
            return [found] if found != ("pi", ()) else []
        raise ProblemError(key, f"{formula!r} holds more than arithmetic", _HOW)

    return list(dict.fromkeys(within(parse(formula, key))))


def worked_out(formula: str, lookup: Lookup, arithmetic: Arithmetic = FULL) -> Number:
    """The value of a formula that `references` accepts, rounded after each step. Raises SolverError if it has none."""
    try:
        result = _value(parse(formula, ""), lookup, arithmetic)
    except (ArithmeticError, TypeError):
        result = math.nan
    if isinstance(result, complex) or (isinstance(result, float) and not math.isfinite(result)):
        raise SolverError("it has no finite value that is real")
    return result


def largest_term(formula: str, lookup: Lookup) -> float:
    """The size that a formula would have if nothing cancelled in its sums."""

    def size(node: ast.expr) -> float:
        match node:
            case ast.BinOp(left=left, op=ast.Add() | ast.Sub(), right=right):
                return max(size(left), size(right))
            case ast.BinOp(left=left, op=ast.Mult(), right=right):
                return size(left) * size(right)
            case ast.BinOp(left=left, op=ast.Div(), right=right):
                return size(left) / float(abs(_value(right, lookup, FULL)))
            case ast.UnaryOp(operand=operand) | ast.Call(func=ast.Name(id="abs"), args=[operand]):
                return size(operand)
        return float(abs(_value(node, lookup, FULL)))

    return size(parse(formula, ""))


def _value(node: Any, lookup: Lookup, arithmetic: Arithmetic) -> Number:
    if found := reference(node):
        return lookup(*found)
    match node:
        case ast.Constant(value=int() | float() as number):
            return arithmetic.number(number)
        case ast.UnaryOp(op=op, operand=operand):
            return _OPERATORS[type(op)](_value(operand, lookup, arithmetic))
        case ast.Call(func=ast.Name(id=name), args=[argument]):
            return _called(name, _value(argument, lookup, arithmetic), arithmetic)
    left, right = (_value(each, lookup, arithmetic) for each in (node.left, node.right))
    if isinstance(node.op, ast.Pow) and arithmetic.exact and arithmetic.size(right) > _LARGEST_EXACT_POWER:
        right = float(right)  # the fraction would have no end of digits
    return arithmetic.round(_OPERATORS[type(node.op)](left, right))


def _called(name: str, argument: Number, arithmetic: Arithmetic) -> Number:
    if name == "abs":
        return arithmetic.round(abs(argument))
    if name == "sqrt":
        return arithmetic.sqrt(argument)
    return arithmetic.function("log" if name == "ln" else name, argument)


def evaluate(formula: str | float, parameters: Mapping[str, float], key: str) -> float:
    """The value of a formula in parameters. `key` is the place to blame."""
    if not isinstance(formula, str):
        return formula
    for name, place in references(formula, key):
        if place or name not in parameters:
            remedy = suggest(name, parameters) if parameters else "Define it under [problem.parameters]."
            raise ProblemError(key, f"{formula!r} uses {name}{list(place) or ''}, which is not a parameter", remedy)
    try:
        return float(worked_out(formula, lambda name, _: float(parameters.get(name, math.pi))))
    except SolverError:
        cause = f"{formula!r} has no finite value at {dict(parameters)}"
        raise ProblemError(key, cause, "Fix it, or narrow the ranges.") from None
