"""The same factor on one row of M, C and K is the same equation of motion."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.marking.response import Response
from grader.marking.working import Working
from problem_bank.part import Part


def without_row_factors(
    right: Working, responses: Mapping[Part, Sequence[Response]], tolerance: float
) -> dict[Part, Response]:
    """The matrices with each equation's factor divided out. Empty if there is none.

    A factor counts only if two matrices bear it out: any diagonal matrix is M with some factor on each row.
    """
    first = {part: options[0] for part, options in responses.items()}
    points = range(len(right.variant.points))
    factors = [_factor(right, first, row, tolerance) for row in range(right.variant.system.size)]
    if not any(factors):
        return {}

    def divided(response: Response, point: int) -> list[list[float]]:
        rows = zip(response.values[point], factors, strict=True)
        return [[entry / factor[point] if factor else entry for entry in row] for row, factor in rows]

    return {
        part: replace(response, values=tuple(divided(response, point) for point in points), scaled=False)
        for part, response in first.items()
    }


def _factor(right: Working, responses: Mapping[Part, Response], row: int, tolerance: float) -> list[float] | None:
    """At each point, the factor that makes most of this row's entries right, if it does better than 1."""
    ratios: list[tuple[Part, list[float]]] = []
    for part, response in responses.items():
        keys = [right.value(part, point) or () for point in range(len(response.values))]
        for column, entry in enumerate(keys[0][row]):
            ratio = (
                [v[row][column] / k[row][column] for v, k in zip(response.values, keys, strict=True)] if entry else []
            )
            if ratio and all(ratio):
                ratios.append((part, ratio))

    def support(factor: Sequence[float]) -> list[Part]:
        return [
            p for p, ratio in ratios if all(abs(r / f - 1) <= tolerance for r, f in zip(ratio, factor, strict=True))
        ]

    as_typed = len(support([1.0] * len(right.variant.points)))
    shared = [ratio for _, ratio in ratios if len(set(support(ratio))) > 1 and len(support(ratio)) > as_typed]
    return max(shared, key=lambda factor: len(support(factor)), default=None)
