"""Coordinates, applied loads and dimensions."""

from collections.abc import Sequence
from itertools import pairwise

from problem_bank.figures.canvas import LOAD, MOTION, THIN, Canvas, Pen
from problem_bank.figures.shapes import DOWN, UP, Shape, arc, on_ellipse, remembered, strokes


def _head_length(pen: Pen) -> float:
    return 7 if pen == LOAD else 5


@remembered
def _head(direction: complex, pen: Pen) -> tuple[Shape, Pen]:
    barb = _head_length(pen) * (-1 + 0.36j)
    shape = strokes([0, barb, barb.conjugate()], turn=direction, closed=True)
    return shape, Pen(f' fill="{pen.colour}" stroke="none"')


def _arrowhead(canvas: Canvas, tip: complex, direction: complex, pen: Pen) -> None:
    shape, filled = _head(direction, pen)
    canvas.place(shape, tip, filled)


def arrow(canvas: Canvas, tail: complex, tip: complex, pen: Pen = THIN) -> None:
    direction = (tip - tail) / abs(tip - tail)
    canvas.line(tail, tip - direction * (_head_length(pen) - 1), pen)
    _arrowhead(canvas, tip, direction, pen)


def curved_arrow(canvas: Canvas, centre: complex, radii: complex, first: int, last: int, pen: Pen) -> None:
    """The head stands beyond the angle `last`."""
    canvas.place(arc(radii, first, last), centre, pen)
    tangent = on_ellipse(radii, last + (94 if last > first else -94))
    direction = tangent / abs(tangent)
    _arrowhead(canvas, centre + on_ellipse(radii, last) + direction * (_head_length(pen) - 1), direction, pen)


def coordinate(canvas: Canvas, body: complex, stem: complex, step: complex, label: str, side: complex) -> None:
    """A stem out from the body, and an arrow from near its end. The label is at the tip or beside the arrow."""
    tail = body + stem
    canvas.line(body, tail + 3 * stem / abs(stem), MOTION)
    arrow(canvas, tail, tail + step, MOTION)
    canvas.label(label, tail + (step if side == step / abs(step) else step * 0.6 + side), side, MOTION)


def force(canvas: Canvas, tail: complex, tip: complex, label: str, side: complex) -> None:
    """The label is at the end that `side` points to, or else beside the arrow."""
    arrow(canvas, tail, tip, LOAD)
    direction = (tip - tail) / abs(tip - tail)
    at = tip if side == direction else tail if side == -direction else (tail + tip) / 2 + 2 * side
    canvas.label(label, at, side, LOAD)


def dimension(canvas: Canvas, start: complex, end: complex, label: str, side: complex) -> None:
    middle = (start + end) / 2
    arrow(canvas, middle, start)
    arrow(canvas, middle, end)
    canvas.label(label, middle, side)


def dimension_chain(canvas: Canvas, stations: Sequence[float], level: float, labels: Sequence[str]) -> None:
    """The distances between stations along a level line."""
    for x in stations:
        canvas.line(complex(x, level) + 9 * UP, complex(x, level) + 4 * DOWN, THIN)
    for (start, end), label in zip(pairwise(stations), labels, strict=True):
        dimension(canvas, complex(start, level), complex(end, level), label, DOWN)
