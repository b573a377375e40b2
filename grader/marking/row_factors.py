"""The same factor on one row of M, C and K is the same equation of motion."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.marking.method_runs import MethodRuns
from grader.marking.response import Response
from problem_bank.part import Part
from problem_bank.units import MASS


def without_row_factors(
    right: MethodRuns, responses: Mapping[Part, Sequence[Response]], tolerance: float
) -> dict[Part, Response]:
    """The matrices with each equation's factor divided out. Empty if there is none.

    A factor counts if M and another matrix share it, and no matrix is better without it. M alone shows nothing: any
    diagonal matrix is M with some factor on each row.
    """
    first = {part: options[0] for part, options in responses.items() if part.of_model}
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


def _factor(right: MethodRuns, responses: Mapping[Part, Response], row: int, tolerance: float) -> list[float] | None:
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

    def support(factor: Sequence[float]) -> Counter[Part]:
        return Counter(
            p for p, ratio in ratios if all(abs(r / f - 1) <= tolerance for r, f in zip(ratio, factor, strict=True))
        )

    as_typed = support([1.0] * len(right.variant.points))

    def is_shared(counts: Counter[Part]) -> bool:
        return counts > as_typed and len(counts) > 1 and any(part.quantity is MASS for part in counts)

    shared = [ratio for _, ratio in ratios if is_shared(support(ratio))]
    return max(shared, key=lambda factor: support(factor).total(), default=None)
