"""An example of how to type each part, which is never that part's answer."""

from collections.abc import Iterator
from itertools import cycle, islice
from zlib import crc32

from grader.marking.compare import target_for
from grader.notation.table import UNUSED, table_layout
from grader.notation.typed import value_text
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.motion import Term, terms_of
from problem_bank.variant import Variant

_NUMBERS = (1.23, 2.34, 3.45, 4.56, 5.67, 6.78, 7.89)
_DECADES = 60
_MIN_DISTANCE = 0.25
"""An example's least relative distance from the answer, which is beyond any tolerance."""


def example(variant: Variant, part: Part) -> str:
    n = part.order or variant.system.size
    if part.kind is Kind.TABLE:
        counted = [list(map(str, row)) for row in _counting_matrix(*part.shape(n))]
        rows = table_layout(variant, part).with_dashes(counted)
        return f"[{'; '.join(map(', '.join, rows))}]".replace(UNUSED, "-")
    # Where each entry has symbols of its own, such as k r^2 beside k r, finding them is part of the problem.
    if variant.style == "symbols" or (part.dimensions == 2 and len(set(variant.scales(part))) > 1):
        return _in_symbols(variant, part)
    if part.kind is Kind.POLYNOMIAL:
        return value_text(variant, part, (3, 2, 1)[-n - 1 :])  # it has no positive root
    if part.shape(n) == (1, 1) and part.kind is Kind.PENCIL:
        return value_text(variant, part, ([[3]], [[2]]))  # no mass is negative
    if part.dimensions == 2 and part.shape(n) != (1, 1):
        matrix: list[list[complex]] = [list(row) for row in _counting_matrix(n)]
        if part.kind is Kind.PENCIL:
            # A full matrix, with symbols in each entry, would take several lines.
            matrix = [[x if i == j or i + j == 1 else 0 for j, x in enumerate(row)] for i, row in enumerate(matrix)]
        matrix[0][0] += 2j if part.imaginary else 0
        inertia = [[-2 if i == j == 0 else 0 for j in range(n)] for i in range(n)]
        return value_text(variant, part, (matrix, inertia) if part.kind is Kind.PENCIL else matrix)
    key = variant.key
    target = target_for(part, key.answer(part), key.magnitude(part), key.eigenspace(part))
    # A zero has no size of its own, so the example stays beyond the whole of its magnitude.
    distance = 1.0 if part.kind is Kind.NUMBER and not key.answer(part) else _MIN_DISTANCE
    decays = part.kind is Kind.MOTION and any(term.decay for term in terms_of(key.answer(part)))
    # Each variant begins at a place of its own, so that a skipped number tells nothing of the answer.
    values = _candidates(part, n, crc32(repr(sorted(variant.givens.items())).encode()), decays)
    # Only where all frequencies are equal is every shape an answer.
    return value_text(variant, part, next((value for value in values if not target.fits(value, distance)), (1,) * n))


def _counting_matrix(n: int, columns: int = 0) -> list[list[int]]:
    """1, 2, 3, ...: not symmetric, and its leading minor is negative, so no vibrating system has it."""
    digits = cycle(range(1, 10))
    return [list(islice(digits, columns or n)) for _ in range(n)]


def _candidates(part: Part, n: int, start: int, decays: bool) -> Iterator[Value]:
    for turn in range(_DECADES * len(_NUMBERS)):
        numbers = [_NUMBERS[(start + turn + place) % len(_NUMBERS)] * (-1) ** (turn + place) for place in range(n + 1)]
        first, second = (abs(number) * 10 ** (turn // len(_NUMBERS)) for number in numbers[:2])
        single = complex(first, -second) if part.imaginary else first
        match part.kind:
            case Kind.VECTOR if part.stem.endswith("displacements"):
                yield list(map(abs, numbers[:n]))  # they may be peaks, which are never negative
            case Kind.VECTOR:
                yield numbers[:n]  # Holzer's table may have its 1 at either end
            case Kind.SHAPE:
                yield (1, *numbers[1:n])
            case Kind.MATRIX:
                yield [[single]]
            case Kind.MOTION:
                yield [Term(0, round(first + second, 2), 0), Term(second, first, -first, first / 10 if decays else 0)]
            case Kind.PHASE:
                yield 10 * numbers[0]
            case Kind.NUMBER if part.stem.startswith("zeta"):
                yield first / 100  # 2.34 would suggest a percentage with no sign
            case _:
                yield single


def _in_symbols(variant: Variant, part: Part) -> str:
    """No formula of the bank has a 7 in it."""
    symbols = variant.base_symbols
    formula = f"7*{symbols[0]}/({symbols[1]} + {symbols[-1]}^2)"
    if part.kind is Kind.POLYNOMIAL:
        return f"7*{symbols[0]}*w^4 + {symbols[1]}*w^2 + 1 = 0"
    if part.kind is Kind.PENCIL:
        formula = f"{symbols[-1]} - 7*{symbols[0]}*w^2"
    elif part.imaginary:
        formula = f"{symbols[0]} + 7*i*{symbols[1]}"
    rows = [list(map(str, row)) for row in _counting_matrix(part.order or variant.system.size)]
    rows[0][0] = formula
    if part.dimensions == 0 or len(rows) == 1:
        return formula
    return f"[{'; '.join(map(', '.join, rows if part.dimensions == 2 else rows[:1]))}]"
