"""A formula as it is typed, such as sqrt(k/(3*m)), to Typst mathematics."""

import ast
import re
from collections import Counter
from collections.abc import Sequence

from grader.notation.typst import BREAK, bank_symbol, grid, number, symbol

_LONGEST_UNBROKEN = 110
"""In typed characters. A longer formula is set on a line, without stacked fractions, so that it can be broken."""


def formula(typed: str, breakable: bool = False) -> str:
    """One of the bank's own formulas."""
    return _Setter(flat=breakable and len(typed) > _LONGEST_UNBROKEN).set(_parsed(typed))


def typed_key(typed: str) -> str:
    """A key as marking writes it, which may be a vector, a matrix or an equation."""
    left, equals, right = re.sub(r"(?<=\d)i\b", "*i", typed).partition(" = ")
    rows = re.sub(r"\[(.*;.*)\]", lambda matrix: f"[[{matrix[1].replace(';', '], [')}]]", left)
    return _Setter(flat=True).set(_parsed(rows)) + equals + right


def instructors_formula(typed: str) -> str:
    """In an instructor's parameters, among which w and i mean nothing special."""
    return _Setter(flat=False, bank=False).set(_parsed(typed))


def common_denominator(formulas: Sequence[str], name: str) -> tuple[list[str], str]:
    """The formulas with `name` for a long denominator that several share, and that denominator, if there is one."""
    fractions = list(map(_as_fraction, formulas))
    long = Counter(below for _, below in fractions if len(below) > _LONGEST_UNBROKEN // 3)
    shared = next((below for below, count in long.most_common(1) if count > 1), "")
    named = [f"({above})/{name}" if shared and below == shared else "" for above, below in fractions]
    return [short or typed for short, typed in zip(named, formulas, strict=True)], shared


def _as_fraction(typed: str) -> tuple[str, str]:
    match _parsed(typed):
        case ast.BinOp(left=above, op=ast.Div(), right=below):
            return ast.unparse(above), ast.unparse(below)
    return typed, ""


def _parsed(typed: str) -> ast.expr:
    return ast.parse(typed.strip().replace("^", "**").replace("−", "-"), mode="eval").body


def _is_sum(node: ast.expr) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)


class _Setter:
    def __init__(self, flat: bool, bank: bool = True) -> None:
        self.flat = flat
        self.name = bank_symbol if bank else symbol

    def set(self, node: ast.expr) -> str:
        match node:
            case ast.Constant(value=int() as value):
                return str(value)
            case ast.Constant(value=float() as value):
                return number(value, 6)
            case ast.Name(id=name):
                return self.name(name)
            case ast.List(elts=entries):
                return grid(
                    map(self.whole, row.elts) if isinstance(row, ast.List) else [self.entry(row)] for row in entries
                )
            case ast.UnaryOp(op=op, operand=operand):
                return ("-" if isinstance(op, ast.USub) else "") + self.factor(operand)
            case ast.Call(func=ast.Name(id="sqrt"), args=[inside]):
                return f"{self.enclosed(inside)}^(1\\/2)" if self.breaks(inside) else f"sqrt({self.whole(inside)})"
            case ast.Call(func=ast.Name(id=name), args=[inside]):
                return f"{name.lower()}({self.whole(inside)})"
            case ast.BinOp(left=left, op=op, right=right):
                return self.operation(left, op, right)
        raise ValueError(f"{ast.unparse(node)} is not arithmetic")

    def operation(self, left: ast.expr, op: ast.operator, right: ast.expr) -> str:
        match op:
            case ast.Pow():
                simple = isinstance(left, ast.Name | ast.Constant)
                return f"{self.set(left) if simple else self.enclosed(left)}^({self.whole(right)})"
            case ast.Mult():
                second = self.factor(right)
                return f"{self.factor(left, first=True)} {'times ' if second[0].isdigit() else ''}{second}"
            case ast.Div() if self.breaks(left) or self.breaks(right):
                return f"{self.factor(left, first=True)}{BREAK}\\/ {self.enclosed(right)}"
            case ast.Div():
                match left:
                    case ast.BinOp(left=ast.BinOp(left=a, op=ast.Div(), right=b), op=ast.Mult(), right=c):
                        # a/b*c/d is one fraction, and not one within another.
                        left, right = ast.BinOp(a, ast.Mult(), c), ast.BinOp(b, ast.Mult(), right)
                above = self.whole(left)
                sign = "-" if above[0] == "-" and not _is_sum(left) else ""
                return f"{sign}frac({above.removeprefix(sign)}, {self.whole(right)})"
        gap = BREAK if self.flat else " "
        sign = "+" if isinstance(op, ast.Add) else "-"
        return f"{self.set(left)}{gap}{sign} {self.factor(right)}"

    def entry(self, node: ast.expr) -> str:
        """Of a column, in which stacked fractions of whole numbers would run together."""
        return re.sub(r"^(-?)frac\((\d+), (\d+)\)$", r"\1\2\\/\3", self.whole(node))

    def whole(self, node: ast.expr) -> str:
        return _Setter(flat=False, bank=self.name is bank_symbol).set(node)

    def breaks(self, node: ast.expr) -> bool:
        return self.flat and len(ast.unparse(node)) > _LONGEST_UNBROKEN // 2

    def enclosed(self, node: ast.expr) -> str:
        # A line cannot break between paired brackets, so these are written as two plain characters.
        return f"\\({self.set(node)}\\)" if self.breaks(node) else f"({self.whole(node)})"

    def factor(self, node: ast.expr, first: bool = False) -> str:
        text = "" if _is_sum(node) else self.set(node)
        if text and (first or text[0] != "-"):
            return text
        return (BREAK if self.flat and not first else "") + self.enclosed(node)


def printed_length(maths: str) -> int:
    """Roughly, in characters."""
    return len(re.sub(r"[a-z]{2,}|[\s_^()\\]", "", maths))
