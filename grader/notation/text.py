"""An expression as it is typed, such as sqrt(k/(3*m)), and back. The other printers extend this one."""

import ast
import re
from collections.abc import Callable, Sequence
from typing import Any

from grader.notation import expression as ex
from grader.notation.expression import Node
from problem_bank import formula

_INVERSE_FUNCTIONS = {"asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_WRITTEN_FIGURES = 12


class TextPrinter:
    minus = "-"

    def print(self, node: Node) -> str:
        match node:
            case ex.Numeral(text) | ex.Symbol(text) | ex.Verbatim(text):
                return text
            case ex.Negative(operand):
                return self.minus + self.factor(operand)
            case ex.Sum(terms):
                return self.joined(list(map(self.print, terms)), " ")
            case ex.Product(ex.Numeral(text, exact=False), ex.Symbol("i")):
                return f"{text}i"
            case ex.Product(left, right):
                return f"{self.factor(left)}*{self.factor(right)}"
            case ex.Quotient(above, below):
                return f"{self.factor(above)}/{self.divisor(below)}"
            case ex.Power(base, exponent):
                return f"{self.atom(base)}^{self.atom(exponent)}"
            case ex.Call(function, argument):
                return function + self.bracketed(argument)
            case ex.Grid(rows, is_vector):
                return f"[{(', ' if is_vector else '; ').join(', '.join(map(self.print, row)) for row in rows)}]"
            case ex.EqualsZero(left):
                return f"{self.print(left)} = 0"
        raise TypeError(node)

    def joined(self, terms: Sequence[str], gap: str) -> str:
        signed = (f"{self.minus} {term[1:]}" if term[0] == self.minus else f"+ {term}" for term in terms[1:])
        return gap.join([terms[0], *signed])

    def bracketed(self, node: Node) -> str:
        return f"({self.print(node)})"

    def factor(self, node: Node) -> str:
        return self.bracketed(node) if isinstance(node, ex.Sum | ex.Negative) else self.print(node)

    def divisor(self, node: Node) -> str:
        return self.bracketed(node) if isinstance(node, ex.Product | ex.Quotient) else self.factor(node)

    def atom(self, node: Node) -> str:
        return self.bracketed(node) if isinstance(node, ex.Power) else self.divisor(node)


to_text = TextPrinter().print


def parse(typed: str) -> Node:
    """For a stored key, a formula from sympy, or an instructor's checked formula. Never for a student's text."""
    if typed.endswith(" = 0"):
        return ex.EqualsZero(parse(typed.removesuffix(" = 0")))
    python = re.sub(r"(?<![\w.])([\d.]+(?:e-?\d+)?)i\b", r"\1*i", typed.strip()).replace("^", "**").replace("−", "-")
    source = re.sub(r"\[.*\]", lambda grid: f"[{grid[0].replace(';', '], [')}]", python).replace("\n", " ").encode()

    def read(node: ast.expr) -> Node:
        match node:
            case ast.Constant(value=int() as whole):
                return ex.numeral(whole)
            case ast.Constant(value=float()):
                return ex.Numeral(source[node.col_offset : node.end_col_offset].decode(), exact=False)
            case ast.Name(id=name):
                return ex.Symbol(name)
            case ast.List(elts=rows):
                return ex.Grid(tuple(tuple(map(read, row.elts)) for row in rows if isinstance(row, ast.List)))
            case ast.UnaryOp(op=op, operand=operand):
                return ex.Negative(read(operand)) if isinstance(op, ast.USub) else read(operand)
            case ast.Call(func=ast.Name(id=name), args=[argument]):
                return ex.Call(name, read(argument))
            case ast.BinOp(left=left, op=op, right=right):
                return _operation(read(left), op, read(right))
        raise ValueError(f"{ast.unparse(node)} is not arithmetic")

    return read(ast.parse(source, mode="eval").body)


def parse_formula(written: str, named: Callable[[str, tuple[int, ...]], Node]) -> Node:
    """An instructor's checked formula, with each name, or entry such as K[1, 2], replaced by what `named` gives."""

    def read(node: Any) -> Node:
        if found := formula.reference(node):
            return named(*found)
        match node:
            case ast.UnaryOp(op=op, operand=operand):
                return ex.Negative(read(operand)) if isinstance(op, ast.USub) else read(operand)
            case ast.Call(func=ast.Name(id=name), args=[argument]):
                return ex.Call(_INVERSE_FUNCTIONS.get(name, name), read(argument))
            case ast.BinOp(left=left, op=op, right=right):
                return _operation(read(left), op, read(right))
        return ex.number(node.value, _WRITTEN_FIGURES)

    return read(formula.parse(written, ""))


def _operation(left: Node, op: ast.operator, right: Node) -> Node:
    if isinstance(op, ast.Pow):
        return ex.Power(left, right)
    if isinstance(op, ast.Add | ast.Sub):
        terms = left.terms if isinstance(left, ex.Sum) else (left,)
        return ex.Sum((*terms, right if isinstance(op, ast.Add) else ex.Negative(right)))
    if isinstance(left, ex.Negative):
        return ex.Negative(_operation(left.operand, op, right))
    return ex.Product(left, right) if isinstance(op, ast.Mult) else ex.Quotient(left, right)
