"""An expression as a tree, and the functions that build one without a needless 0 or 1."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from problem_bank.units import Monomial

FIGURES = 6


class Node:
    """Any expression."""


@dataclass(frozen=True)
class Numeral(Node):
    text: str
    """As it is typed, without a sign: 1.5e-7."""
    exact: bool = field(default=True, compare=False)
    """False if it is rounded. Typst then groups its digits, or gives it a power of ten."""


@dataclass(frozen=True)
class Symbol(Node):
    name: str


@dataclass(frozen=True)
class Verbatim(Node):
    text: str
    """Already in the printer's notation."""


@dataclass(frozen=True)
class Negative(Node):
    operand: Node


@dataclass(frozen=True)
class Sum(Node):
    terms: tuple[Node, ...]
    breaks: bool = False
    """Whether a line may break between its terms."""


@dataclass(frozen=True)
class Product(Node):
    left: Node
    right: Node


@dataclass(frozen=True)
class Quotient(Node):
    above: Node
    below: Node
    stacked: bool = True


@dataclass(frozen=True)
class Power(Node):
    base: Node
    exponent: Node


@dataclass(frozen=True)
class Call(Node):
    function: str
    """Empty for brackets alone."""
    argument: Node


@dataclass(frozen=True)
class Grid(Node):
    rows: tuple[tuple[Node, ...], ...]
    is_vector: bool = False
    """A vector is a column that is typed as a row."""


@dataclass(frozen=True)
class EqualsZero(Node):
    left: Node


ZERO, UNITY = Numeral("0"), Numeral("1")


def decimal(value: float, figures: int = FIGURES) -> str:
    """Rounded to significant figures, with no zeros after them: 0.25, 1200 or 1.5e-7."""
    text = f"{float(f'{value:.{figures}g}') + 0.0:.{max(figures, FIGURES)}g}"
    return re.sub(r"e\+?(-?)0*", r"e\1", text) if "e" in text else text


def real_and_imaginary(value: complex) -> list[float]:
    """With a zero for one that is only floating-point noise beside the other."""
    return [x if abs(x) > 1e-12 * abs(value) else 0.0 for x in (value.real, value.imag)]


def number(value: complex, figures: int = 12) -> Node:
    if isinstance(value, complex):
        real, imaginary = real_and_imaginary(value)
        return added([number(real, figures), times(number(imaginary, figures), Symbol("i"))])
    return numeral(decimal(value, figures), exact=False)


def numeral(digits: int | str, exact: bool = True) -> Node:
    text = str(digits)
    return Negative(Numeral(text[1:], exact)) if text[0] == "-" else Numeral(text, exact)


def added(terms: Iterable[Node], breaks: bool = False) -> Node:
    kept = tuple(term for term in terms if term != ZERO) or (ZERO,)
    return Sum(kept, breaks) if len(kept) > 1 else kept[0]


def times(*factors: Node) -> Node:
    """The sign of the first factor goes in front of the whole, and a times 1/b is a/b."""
    left, *rest = factors or (UNITY,)
    if isinstance(left, Negative):
        return Negative(times(left.operand, *rest))
    for right in rest:
        if left == UNITY:
            left = right
        elif isinstance(right, Quotient) and right.above == UNITY:
            left = over(left, right.below, right.stacked)
        elif left != ZERO and right != UNITY:
            left = Product(left, right)
    return left


def over(above: Node, below: Node, stacked: bool = True) -> Node:
    if isinstance(above, Negative):
        return Negative(over(above.operand, below, stacked))
    return above if above == ZERO or below == UNITY else Quotient(above, below, stacked)


def power(base: Node, exponent: int) -> Node:
    return {0: UNITY, 1: base}.get(exponent) or Power(base, numeral(exponent))


def grid(entries: Sequence[Node], width: int) -> Grid:
    return Grid(tuple(tuple(entries[start : start + width]) for start in range(0, len(entries), width)))


def has_root(scale: Monomial) -> bool:
    return any(exponent % 2 for _, exponent in scale.doubled)


def monomial(scale: Monomial, coefficient: Node = UNITY, denominator: int = 1, stacked: bool = True) -> Node:
    """Such as 7/(3*k). Half powers go under one root, as in 2*sqrt(k/m)."""
    if has_root(scale):
        return over(times(coefficient, Call("sqrt", monomial(scale**2, stacked=False))), numeral(denominator), stacked)
    above = [power(Symbol(name), doubled // 2) for name, doubled in scale.in_order if doubled > 0]
    below = [power(Symbol(name), -doubled // 2) for name, doubled in scale.in_order if doubled < 0]
    return over(times(coefficient, *above), times(numeral(denominator), *below), stacked)
