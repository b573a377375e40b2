"""Arithmetic on an instructor's parameters. The text is parsed and walked; nothing in it is run."""

import ast
import math
import operator
from collections.abc import Callable, Mapping

from problem_bank.errors import ProblemError, suggest

_LONGEST = 500
_OPERATORS: dict[type[ast.AST], Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_FUNCTIONS: dict[str, Callable[[float], float]] = {"sqrt": math.sqrt, "sin": math.sin, "cos": math.cos, "tan": math.tan}
_HOW = 'Use numbers, parameters, + - * / ^, brackets, pi, sqrt, sin, cos and tan, and write every *, as in "2*k*a^2".'


def parse(formula: str, key: str) -> ast.expr:
    try:
        if len(formula) <= _LONGEST:
            return ast.parse(formula.strip().replace("^", "**").replace("−", "-"), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        pass
    raise ProblemError(key, f"{formula[:60]!r} is not a formula of up to {_LONGEST} characters", _HOW)


def evaluate(formula: str | float, parameters: Mapping[str, float], key: str) -> float:
    """The value of a formula. `key` is the place to blame."""
    if not isinstance(formula, str):
        return formula

    def value(node: ast.expr) -> float:
        match node:
            case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
                return float(number)
            case ast.Name(id=name):
                if name in parameters or name == "pi":
                    return float(parameters.get(name, math.pi))
                remedy = suggest(name, parameters) if parameters else "Define it under [problem.parameters]."
                raise ProblemError(key, f"{formula!r} uses {name}, which is not a parameter", remedy)
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](value(left), value(right))
            case ast.UnaryOp(op=op, operand=operand) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](value(operand))
            case ast.Call(func=ast.Name(id=name), args=[argument], keywords=[]) if name in _FUNCTIONS:
                return _FUNCTIONS[name](value(argument))
        raise ProblemError(key, f"{formula!r} holds more than arithmetic", _HOW)

    tree = parse(formula, key)
    try:
        result = value(tree)
    except ProblemError:
        raise
    except (ArithmeticError, ValueError):
        result = math.nan
    if not math.isfinite(result):
        raise ProblemError(
            key, f"{formula!r} has no finite value at {dict(parameters)}", "Mend it, or narrow the ranges."
        )
    return result
