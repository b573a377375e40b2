"""A beam or a string under a unit load at each mass in turn, with the influence coefficients as its deflections."""

from collections.abc import Callable, Sequence
from itertools import accumulate

from problem_bank.figures import narration
from problem_bank.figures.arrows import arrow, force
from problem_bank.figures.canvas import DASHED, MOTION, Canvas, Figure
from problem_bank.figures.panels import in_rows
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP, strokes
from problem_bank.figures.symbols import joint, pivot, wall

_DEPTH = 26
"""Of the largest deflection in any of the cases."""
_SHORTEST_ARROW = 7


def _simply_supported(x: float, load: float) -> float:
    near, far = min(x, load), 1 - max(x, load)
    return near * far * (1 - near**2 - far**2)


def _cantilever(x: float, load: float) -> float:
    return min(x, load) ** 2 * (3 * max(x, load) - min(x, load))


def _string(x: float, load: float) -> float:
    return min(x, load) * (1 - max(x, load))


_CURVES: dict[str, Callable[[float, float], float]] = {
    "simply-supported": _simply_supported,
    "cantilever": _cantilever,
    "string": _string,
}
"""The shape of the deflection, on a length of 1."""


def unit_load_figures(kind: str, spans: Sequence[float], size: int) -> list[Figure]:
    """`kind` is "simply-supported", "cantilever" or "string"."""
    spare = max(60, 140 - 30 * len(spans))
    *_, length = xs = list(accumulate(30 + round(spare * span / sum(spans)) for span in spans))
    curve, places = _CURVES[kind], xs[:size]
    points = sorted({*range(0, length, 6), *xs})
    deepest = max(curve(x / length, load / length) for x in points for load in places)

    def case(canvas: Canvas, loaded: int) -> str:
        load = places[loaded - 1]
        deflected = {x: complex(x, _DEPTH * curve(x / length, load / length) / deepest) for x in points}
        canvas.line(0, length, DASHED)
        canvas.place(strokes(list(deflected.values())), 0)
        if kind == "simply-supported":
            pivot(canvas, 0, DOWN)
            pivot(canvas, length, DOWN, 8, rolling=True)
        else:
            wall(canvas, 0, 27, LEFT)
        if kind == "string":
            wall(canvas, length, 27, RIGHT)
        for n, x in enumerate(places, 1):
            if deflected[x].imag > _SHORTEST_ARROW:
                arrow(canvas, x, deflected[x] + UP, MOTION)
            joint(canvas, deflected[x])
            lowest = max(point.imag for point in deflected.values() if abs(point.real - x) < 14)
            canvas.label(f"a{n}{loaded}", complex(x, lowest), DOWN, MOTION)
        force(canvas, load + 22 * UP, load + UP, "unit load", UP)
        coefficients = narration.series(f"a{n}{loaded} at m{n}" for n in range(1, size + 1))
        return f"A unit load acts downwards at m{loaded}. The deflections are {coefficients}."

    return in_rows(case, range(1, size + 1))
