"""Values as documents show them in Typst: with their units, or under "multiples" with their symbols."""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import floor, lcm, log10

from grader.notation import expression as ex
from grader.notation.answer import LARGEST_DENOMINATOR, AnswerBuilder, flat, formula, is_plain
from grader.notation.expression import Node, grid, monomial, number, numeral, times
from grader.notation.text import to_text
from grader.notation.typst import BREAK, TYPST, TypstPrinter, to_typst
from problem_bank.part import Kind, Part
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.closed_form import as_fraction
from problem_bank.solver.matrices import Matrix, Vector
from problem_bank.units import ONE, Monomial
from problem_bank.variant import Variant

_WIDEST_GRID = 105
"""In printed characters."""
_LONG_DENOMINATOR = 28
"""In typed characters."""
_DELTA = ex.Symbol("Delta")


def with_unit(variant: Variant, part: Part, answer: Node, printer: TypstPrinter = TYPST) -> str:
    """With the part's unit, unless its symbols carry that."""
    has_unit = (variant.style == "numbers" and answer != ex.ZERO) or part.kind is Kind.PHASE
    return printer.with_unit(answer, variant.unit(part) if has_unit and part.kind is not Kind.POLYNOMIAL else "")


class DisplayBuilder(AnswerBuilder):
    """With `fractions`, a value such as 7/3 is shown as one. Without `columns`, a vector lies as a row."""

    noise = 1e-10

    def __init__(
        self, variant: Variant, figures: int, magnitude: float = 0.0, fractions: bool = False, columns: bool = True
    ) -> None:
        super().__init__(variant, figures, magnitude)
        self._fractions = fractions
        self._columns = columns

    def number(self, value: Number) -> Node:
        return number(value, self.figures) if is_plain(value) else formula(value)

    def term(self, value: Number, scale: Monomial = ONE) -> Node:
        (value,) = self.without_noise([value])
        fraction = self._fraction(value)
        if fraction is None or _is_short_decimal(fraction):
            return times(self.number(value), monomial(scale))
        if ex.has_root(scale):
            return times(monomial(ONE, numeral(fraction.numerator), fraction.denominator), monomial(scale))
        return monomial(scale, numeral(fraction.numerator), fraction.denominator)

    def coefficient(self, value: Number, scale: Monomial) -> Node:
        """A formula has its sign in front, and stays together in brackets."""
        if not is_plain(value) and value.could_extract_minus_sign():
            size = self.term(-value, scale)
            return size.operand if isinstance(size, ex.Negative) else ex.Negative(size)
        term = self.term(value, scale)
        return ex.Call("", term) if isinstance(term, ex.Sum) else term

    def vector(self, values: Vector, scales: Sequence[Monomial]) -> Node:
        return self.matrix([[entry] for entry in values] if self._columns else [values], scales)

    def matrix(self, rows: Matrix, scales: Sequence[Monomial] = ()) -> Node:
        """With any common symbols, denominator or power of ten in front."""
        values, width = self.without_noise(flat(rows)), len(rows[0])
        if not all(map(is_plain, values)):
            return _formula_grid(list(map(formula, values)), width)
        if len(set(scales)) > 1:
            return grid(list(map(self.term, values, scales)), width)
        scale = scales[0] if scales and any(values) else ONE
        fractions = [fraction for value in values if (fraction := self._fraction(value)) is not None]
        common = lcm(*(fraction.denominator for fraction in fractions))
        as_decimals = 1 in (width, len(rows)) or (all(map(_is_short_decimal, fractions)) and not scale)
        if len(fractions) == len(values) and common <= LARGEST_DENOMINATOR and not as_decimals:
            cells = [self.number(int(fraction * common)) for fraction in fractions]
            return times(monomial(scale, denominator=common), grid(cells, width))
        largest = floor(log10(max(map(abs, values)) or 1))
        exponent = 0 if -3 < largest < 5 else 3 * (largest // 3)
        cells = [self.number(value / 10.0**exponent) for value in values]
        return times(ex.power(numeral(10), exponent), times(monomial(scale), grid(cells, width)))

    def _fraction(self, value: Number) -> Fraction | None:
        fraction = as_fraction(value) if self._fractions and isinstance(value, int | float) else None
        return fraction if fraction is not None and fraction.denominator <= LARGEST_DENOMINATOR else None


def _is_short_decimal(fraction: Fraction) -> bool:
    return 1000 % fraction.denominator == 0


def _formula_grid(formulas: Sequence[Node], width: int) -> Node:
    """A long denominator that several share is named and listed below. So are long formulas, if it is too wide."""
    fractions = list(map(_as_fraction, formulas))
    long = Counter(below for _, below in fractions if len(to_text(below)) > _LONG_DENOMINATOR)
    shared = [below for below, count in long.most_common(1) if count > 1]
    cells = [ex.over(a, _DELTA) if b in shared else whole for whole, (a, b) in zip(formulas, fractions, strict=True)]
    names: dict[Node, Node] = {}
    if sum(max(map(_printed_length, cells[column::width])) + 2 for column in range(width)) > _WIDEST_GRID:
        wide = dict.fromkeys(cell for cell in cells if _printed_length(cell) > _WIDEST_GRID // width - 2)
        names = {cell: ex.Symbol(f"e{n}") for n, cell in enumerate(wide, 1)}
    listed = names | dict.fromkeys(shared, _DELTA)
    lines = (f"{BREAK * 2}{to_typst(name)} = {TYPST.breakable(node)}" for node, name in listed.items())
    return ex.Verbatim(to_typst(grid([names.get(cell, cell) for cell in cells], width)) + "".join(lines))


def _as_fraction(node: Node) -> tuple[Node, Node]:
    match node:
        case ex.Quotient(above, below):
            return above, below
        case ex.Negative(ex.Quotient(above, below)):
            return ex.Negative(above), below
    return node, ex.UNITY


def _printed_length(node: Node) -> int:
    """Roughly, in characters."""
    return len(re.sub(r"[a-z]{2,}|[\s_^()\\]", "", to_typst(node)))
