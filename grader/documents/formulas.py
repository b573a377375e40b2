"""A formula as it is typed, such as sqrt(k/(3*m)), to Typst mathematics."""

import ast
import re

from grader.documents.notation import BREAK, bank_symbol, number, symbol

_LONGEST_UNBROKEN = 110
"""In typed characters. A longer formula is set on a line, without stacked fractions, so that it can be broken."""


def formula(typed: str, breakable: bool = False) -> str:
    """One of the bank's own formulas."""
    return _Setter(flat=breakable and len(typed) > _LONGEST_UNBROKEN).set(_parsed(typed))


def instructors_formula(typed: str) -> str:
    """In an instructor's parameters, among which w and i mean nothing special."""
    return _Setter(flat=False, bank=False).set(_parsed(typed))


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
            case ast.UnaryOp(op=op, operand=operand):
                return "-" * isinstance(op, ast.USub) + self.factor(operand)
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
                return f"{self.factor(left, first=True)} {'dot ' if second[0].isdigit() else ''}{second}"
            case ast.Div() if self.breaks(left) or self.breaks(right):
                return f"{self.factor(left, first=True)}{BREAK}\\/ {self.enclosed(right)}"
            case ast.Div():
                above = self.whole(left)
                sign = "-" if above[0] == "-" and not _is_sum(left) else ""
                return f"{sign}frac({above.removeprefix(sign)}, {self.whole(right)})"
        gap = BREAK if self.flat else " "
        sign = "+" if isinstance(op, ast.Add) else "-"
        return f"{self.set(left)}{gap}{sign} {self.factor(right)}"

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
        return BREAK * (self.flat and not first) + self.enclosed(node)


def printed_length(maths: str) -> int:
    """Roughly, in characters."""
    return len(re.sub(r"[a-z]{2,}|[\s_^()\\]", "", maths))
