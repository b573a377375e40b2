"""An expression as MathML, which browsers typeset without a script."""

import re
from dataclasses import dataclass

from markupsafe import Markup, escape

from grader.notation import expression as ex
from grader.notation.expression import Node
from grader.notation.inline import to_inline

_NAME = re.compile(r"(.+?)_?(\d*)")
_LETTERS = {"pi": "π", "rho": "ρ", "w": "ω", "omega": "ω", "lambda": "λ", "theta": "θ", "zeta": "ζ"}
_MINUS = '<mo form="prefix">−</mo>'


@dataclass(frozen=True)
class Marked(Node):
    """An entry or a term that differs between two answers."""

    entry: Node


def to_mathml(node: Node, unit: str = "") -> Markup:
    """A browser never breaks a formula, so each term of a sum is one of its own. Each has its text as `alttext`."""
    equation = isinstance(node, ex.EqualsZero)
    left = node.left if isinstance(node, ex.EqualsZero) else node
    first, *others = left.terms if isinstance(left, ex.Sum) and not unit else (left,)
    if unit and isinstance(first, ex.Sum):
        first = ex.Call("", first)
    pieces = [(_print(first), _text(first))]
    for sign, term in map(_signed, others):
        pieces.append((f'<mo form="infix">{sign}</mo>{_factor(term)}', f" {sign} {_text(_bracketed(term))}"))
    if equation:
        pieces.append(("<mo>=</mo><mn>0</mn>", " = 0"))
    formulas = "".join(f'<math displaystyle="true" alttext="{escape(text)}">{math}</math>' for math, text in pieces)
    return Markup(formulas) + (Markup('<span class="unit">{}</span>').format(unit) if unit else "")


def _signed(term: Node) -> tuple[str, Node]:
    match term:
        case ex.Negative(operand):
            return "−", operand
        case Marked(ex.Negative(operand)):
            return "−", Marked(operand)
    return "+", term


def _print(node: Node) -> str:
    """Always one element."""
    match node:
        case Marked(entry):
            return f'<mrow class="differs"><mtext class="unseen">differs:</mtext>{_print(entry)}</mrow>'
        case ex.Numeral(text) if "e" in text:
            digits, exponent = text.split("e")
            return _row(f"<mn>{digits}</mn><mo>×</mo>", _print(ex.Power(ex.numeral(10), ex.numeral(int(exponent)))))
        case ex.Numeral(text):
            return f"<mn>{text}</mn>"
        case ex.Symbol(name):
            return _symbol(name)
        case ex.Negative(operand):
            return _row(_MINUS, _factor(operand))
        case ex.Sum((first, *others)):
            return _row(_print(first), *(f"<mo>{sign}</mo>{_factor(term)}" for sign, term in map(_signed, others)))
        case ex.Product(left, right):
            second = _factor(right)
            # Side by side, 2 and 3 would read as 23, and 2 and a half as a mixed number.
            numeric = re.match(r"(<(mrow|msup|mfrac)>)*<mn>", second)
            gap = "<mo>×</mo>" if numeric else '<mspace width="0.12em"></mspace>'
            return _row(_factor(left), gap, second)
        case ex.Quotient(above, below):
            return f"<mfrac>{_print(above)}{_print(below)}</mfrac>"
        case ex.Power(base, exponent):
            plain = isinstance(base, ex.Symbol) or (isinstance(base, ex.Numeral) and "e" not in base.text)
            return f"<msup>{_print(base if plain else ex.Call('', base))}{_print(exponent)}</msup>"
        case ex.Call("sqrt", argument):
            return f"<msqrt>{_print(argument)}</msqrt>"
        case ex.Call("°", argument):
            return _row(_factor(argument), "<mtext>°</mtext>")
        case ex.Call(function, argument):
            return _row(
                f"<mi>{escape(function)}</mi>" * bool(function), _row("<mo>(</mo>", _print(argument), "<mo>)</mo>")
            )
        case ex.Grid(rows):
            cells = ("".join(f"<mtd>{_print(entry)}</mtd>" for entry in row) for row in rows)
            return f"<mtable>{''.join(f'<mtr>{row}</mtr>' for row in cells)}</mtable>"
    raise TypeError(node)


def _row(*elements: str) -> str:
    return f"<mrow>{''.join(elements)}</mrow>"


def _bracketed(node: Node) -> Node:
    return ex.Call("", node) if isinstance(node, ex.Sum | ex.Negative) else node


def _factor(node: Node) -> str:
    return _print(_bracketed(node))


def _symbol(name: str) -> str:
    match = _NAME.fullmatch(name)
    assert match is not None
    letter = f"<mi>{escape(_LETTERS.get(match[1], match[1]))}</mi>"
    return f"<msub>{letter}<mn>{match[2]}</mn></msub>" if match[2] else letter


def _text(node: Node) -> str:
    return to_inline(_spelt_out(node))


def _spelt_out(node: Node) -> Node:
    """With each marked entry in double brackets. Only a term or an entry of a grid is ever marked."""
    match node:
        case Marked(entry):
            return ex.Verbatim(f"⟦{to_inline(entry)}⟧")
        case ex.Grid(rows):
            return ex.Grid(tuple(tuple(map(_spelt_out, row)) for row in rows), is_vector=len(rows[0]) == 1)
        case ex.Negative(operand):
            return ex.Negative(_spelt_out(operand))
        case ex.Product(left, right):
            return ex.Product(_spelt_out(left), _spelt_out(right))
        case ex.Quotient(above, below):
            return ex.Quotient(_spelt_out(above), below)
    return node
