"""A student's answer and the right one, typeset to stand side by side, with the entries that differ marked."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import isclose, prod

from markupsafe import Markup

from grader.answers import Reading, tree
from grader.answers.arrays import entry_formulas
from grader.assignment.sheet import Exercise
from grader.documents.mathml import Marked, to_mathml
from grader.marking.compare import target_for
from grader.marking.judgement import Judgement
from grader.marking.response import Response
from grader.notation import expression as ex
from grader.notation.expression import FIGURES, Node
from grader.notation.inline import unit_text
from grader.notation.text import parse
from grader.notation.typed import TypedBuilder, decimal_text, expected_text
from problem_bank.part import Kind, Part
from problem_bank.solver.matrices import Vector
from problem_bank.variant import Variant

_TYPED_FIGURES = 15
_DEEPEST = 60
"""An answer whose operations are nested deeper, as in a product of a thousand factors, is shown as it was typed."""


@dataclass(frozen=True)
class Comparison:
    own: Markup | None = None
    """None if there is no answer that could be read and typeset."""
    right: Markup | None = None
    """None where answers are withheld. Nothing is marked then."""
    decimals: Markup | None = None
    """The same, where the right answer is in fractions or radicals."""
    differs: bool = False
    """Whether any entry or term is marked."""
    rescaled: bool = False
    """Whether the right shape or polynomial is at the student's scale."""
    repeated: bool = False
    """Whether the mode is one of a repeated frequency, so that its entries cannot be compared."""


def compare(exercise: Exercise, judgement: Judgement, expected: str, withheld: bool) -> Comparison:
    """For any part but a table. `expected` is the key as typed text."""
    variant, part, response = exercise.variant, judgement.part, judgement.response
    shape = part.shape(variant.system.size)
    own = _as_written(response.reading, shape) if response else None
    if own and part.kind is Kind.POLYNOMIAL:
        own = ex.EqualsZero(own)
    own_unit = _own_unit(variant, part, response.reading) if response else ""
    if withheld:
        return Comparison(_typeset(own, shape, own_unit) if own else None)

    figures = max(exercise.problem.digits + 1, 4) if shape and not part.of_model else FIGURES
    shorter = figures < FIGURES and variant.style == "numbers"
    right = parse(decimal_text(variant, part, figures) if shorter else expected)
    in_decimals = decimal_text(variant, part, figures) if variant.style == "multiples" else ""
    decimals = parse(in_decimals) if "." in in_decimals and decimal_text(variant, part) != expected else None
    repeated = bool(variant.key.eigenspace(part))
    places: Collection[int] = ()
    rescaled = None
    if response and own and not repeated and not response.reading.wrong_unit:
        tolerance = exercise.problem.tolerance
        if part.kind is Kind.POLYNOMIAL:
            rescaled = _rescaled_polynomial(variant, part, response, tolerance if _is_wrong(judgement) else None)
        elif prod(shape) > 1:
            pivot = _pivot(variant, part, response, tolerance) if part.kind is Kind.SHAPE else None
            places = _differing(variant, part, response, tolerance, pivot) if _is_wrong(judgement) else ()
            if pivot is not None:
                rescaled = _rescaled_shape(variant, part, response, pivot, right, figures)
    if rescaled and rescaled is not right:
        decimals = None
    unit = _spaced(variant.printed_unit(part))
    typeset = _typeset(rescaled or right, shape, unit, places)
    return Comparison(
        own=_typeset(own, shape, own_unit, places) if own else None,
        right=typeset,
        decimals=_typeset(decimals, shape, unit, places) if decimals else None,
        differs='class="differs"' in typeset,
        rescaled=rescaled is not None,
        repeated=repeated,
    )


def right_matrix(variant: Variant, part: Part) -> Markup:
    """One that was not asked, such as K."""
    shape = part.shape(variant.system.size)
    return _typeset(parse(expected_text(variant, part)), shape, _spaced(variant.printed_unit(part)))


def _is_wrong(judgement: Judgement) -> bool:
    """An error carried forward differs from the key too, but nothing in it is to be corrected."""
    return judgement.verdict in ("wrong", "mistake", "rounded")


def _spaced(unit: str) -> str:
    return f"{' ' * (unit not in ('', 'deg', '°'))}{unit_text(unit)}"


def _own_unit(variant: Variant, part: Part, reading: Reading) -> str:
    """As typed. An answer without one is taken to be in the part's own."""
    return _spaced(reading.unit or ("" if reading.text.endswith("°") else variant.printed_unit(part)))


def _typeset(node: Node, shape: tuple[int, ...], unit: str, places: Collection[int] = ()) -> Markup:
    return to_mathml(_laid_out(node, shape, places), unit)


def _laid_out(node: Node, shape: tuple[int, ...], places: Collection[int]) -> Node:
    """With a vector as a column, and the entries at these `places`, counted row by row, marked."""
    match node:
        case ex.Grid(rows):
            entries = [entry for row in rows for entry in row]
            marked = [Marked(entry) if place in places else entry for place, entry in enumerate(entries)]
            return ex.grid(marked, shape[1] if len(shape) == 2 else 1)
        case ex.Negative(operand):
            return ex.Negative(_laid_out(operand, shape, places))
        case ex.Product(left, right):
            return ex.Product(_laid_out(left, shape, places), _laid_out(right, shape, places))
        case ex.Quotient(above, below) if _has_grid(above):
            return ex.Product(ex.Quotient(ex.UNITY, below), _laid_out(above, shape, places))
    return node


def _has_grid(node: Node) -> bool:
    match node:
        case ex.Product(left, right):
            return _has_grid(left) or _has_grid(right)
        case ex.Quotient(inner, _) | ex.Negative(inner):
            return _has_grid(inner)
    return isinstance(node, ex.Grid)


def _as_written(reading: Reading, shape: tuple[int, ...]) -> Node | None:
    """In the student's own form, with any factor in front. A sum or product of matrices is multiplied out."""
    whole, numbers = reading._form.tree, reading._numbers
    if _depth(whole) > _DEEPEST:
        return None
    if sum(isinstance(node, tree.Grid) for node in tree.walk(whole)) > 1:
        return ex.Grid((tuple(_expression(entry, numbers) for entry in entry_formulas(whole, shape)),))
    return _expression(whole, numbers)


def _depth(node: tree.Node) -> int:
    match node:
        case tree.Sum(parts) | tree.Product(parts):
            return (len(parts) if isinstance(node, tree.Product) else 1) + max(_depth(part) for _, part in parts)
        case tree.Power(base, exponent):
            return 1 + max(_depth(base), _depth(exponent))
        case tree.Call(_, argument):
            return 1 + _depth(argument)
        case tree.Grid(rows):
            return max(_depth(entry) for row in rows for entry in row)
    return 0


def _expression(node: tree.Node, numbers: Sequence[float]) -> Node:
    """Nothing is simplified, so a 1 or a 0 that the student wrote stays."""
    match node:
        case tree.Slot(index):
            return ex.number(numbers[index], _TYPED_FIGURES)
        case tree.Number(value):
            return ex.number(value, _TYPED_FIGURES)
        case tree.Symbol(name) | tree.Constant(name):
            return ex.Symbol(name)
        case tree.Sum(terms):
            signed = [ex.Negative(_expression(t, numbers)) if s == "-" else _expression(t, numbers) for s, t in terms]
            return ex.Sum(tuple(signed)) if signed[1:] else signed[0]
        case tree.Product(((_, first), *factors)):
            whole = _expression(first, numbers)
            sign, whole = (True, whole.operand) if isinstance(whole, ex.Negative) else (False, whole)
            for operator, factor in factors:
                whole = (ex.Quotient if operator == "/" else ex.Product)(whole, _expression(factor, numbers))
            return ex.Negative(whole) if sign else whole
        case tree.Power(base, exponent):
            return ex.Power(_expression(base, numbers), _expression(exponent, numbers))
        case tree.Call(function, argument):
            return ex.Call(function, _expression(argument, numbers))
        case tree.Grid(rows):
            return ex.Grid(tuple(tuple(_expression(entry, numbers) for entry in row) for row in rows))
    raise TypeError(node)


def _differing(variant: Variant, part: Part, response: Response, tolerance: float, pivot: int | None) -> set[int]:
    """The entries that are beyond the tolerance at any values of the symbols. A shape is scaled on its `pivot`."""
    count, places = prod(part.shape(variant.system.size)), set()
    for point, value in enumerate(response.values):
        work = variant.solve(point=point) if point else variant.key
        target = target_for(part, work.answer(part), work.magnitude(part))
        if pivot is not None:
            aligned = [entry * target.entries[pivot] / (value[pivot] or 1) for entry in value]
        else:
            aligned = list(target.aligned(value[:2] if part.kind is Kind.PENCIL else value))
        # Real and imaginary parts, and the two matrices of a pencil, follow one another.
        places |= {n % count for n, error in enumerate(target.relative_errors_of(aligned)) if error > tolerance}
    return places


def _pivot(variant: Variant, part: Part, response: Response, tolerance: float) -> int | None:
    """The entry that the student normalised on: one given as 1, or else the one that leaves the fewest differences."""
    own = response.values[0]
    right = target_for(part, variant.key.answer(part)).entries
    usable = [place for place, entry in enumerate(own) if entry and right[place]]
    options = [place for place in usable if abs(own[place]) == 1] or usable
    if len(options) < 2:
        return next(iter(options), None)
    return min(options, key=lambda place: len(_differing(variant, part, response, tolerance, place)))


def _rescaled_shape(variant: Variant, part: Part, response: Response, pivot: int, right: Node, figures: int) -> Node:
    keys = [variant.solve(point=point) if point else variant.key for point in range(len(response.values))]
    factors = [own[pivot] / key.answer(part)[pivot] for own, key in zip(response.values, keys, strict=True)]
    if all(isclose(factor, 1) for factor in factors):
        return right
    if variant.style != "symbols" and all(isclose(factor, factors[0]) for factor in factors):
        return TypedBuilder(variant, part, figures).answer(part, [factors[0] * x for x in variant.key.answer(part)])
    # The scale is itself a formula, so it stands in front.
    reading, shape = response.reading, part.shape(variant.system.size)
    own = _expression(entry_formulas(reading._form.tree, shape)[pivot], reading._numbers)
    entries = [entry for row in right.rows for entry in row] if isinstance(right, ex.Grid) else []
    return ex.Product(ex.over(own, entries[pivot]), right) if entries else right


def _rescaled_polynomial(variant: Variant, part: Part, response: Response, tolerance: float | None) -> Node | None:
    """With the student's leading coefficient, and the terms beyond any `tolerance` marked. None if it has symbols."""
    own: Vector = response.values[0]
    key: Vector = variant.key.answer(part)
    if variant.style != "numbers" or len(own) != len(key) or not (own[-1] and key[-1]):
        return None
    terms: list[Node] = []
    for power in reversed(range(len(key))):
        coefficient = key[power] * own[-1] / key[-1]
        term = ex.times(ex.number(coefficient, FIGURES), ex.power(ex.Symbol("w"), 2 * power))
        differs = tolerance is not None and abs(own[power] - coefficient) > tolerance * abs(coefficient)
        terms.append(Marked(term) if differs else term)
    return ex.EqualsZero(ex.added(terms))
