"""Coordinates, applied loads and dimensions."""

from collections.abc import Sequence
from itertools import pairwise

from problem_bank.figures.canvas import LOAD, MOTION, THIN, Canvas, Pen
from problem_bank.figures.shapes import DOWN, UP, Shape, arc, cached, on_ellipse, strokes


def _head_length(pen: Pen) -> float:
    return 7 if pen == LOAD else 5


@cached
def _head(direction: complex, pen: Pen) -> Shape:
    barb = _head_length(pen) * (-1 + 0.36j)
    return strokes([0, barb, barb.conjugate()], turn=direction, closed=True)


def _arrowhead(canvas: Canvas, tip: complex, direction: complex, pen: Pen) -> None:
    canvas.place(_head(direction, pen), tip, Pen(f' fill="{pen.colour}" stroke="none"'))


def arrow(canvas: Canvas, tail: complex, tip: complex, pen: Pen = THIN) -> None:
    direction = (tip - tail) / abs(tip - tail)
    canvas.line(tail, tip - direction * (_head_length(pen) - 1), pen)
    _arrowhead(canvas, tip, direction, pen)


def curved_arrow(canvas: Canvas, centre: complex, radii: complex, first: int, last: int, pen: Pen) -> None:
    """Draw an arc from the angle `first` to `last`, in degrees, with an arrowhead beyond `last`."""
    canvas.place(arc(radii, first, last), centre, pen)
    tangent = on_ellipse(radii, last + (94 if last > first else -94))
    direction = tangent / abs(tangent)
    _arrowhead(canvas, centre + on_ellipse(radii, last) + direction * (_head_length(pen) - 1), direction, pen)


def coordinate(canvas: Canvas, body: complex, stem: complex, step: complex, label: str, side: complex) -> None:
    """Draw a coordinate: a stem out from the body, and an arrow from near its end, labelled towards `side`."""
    tail = body + stem
    canvas.line(body, tail + 3 * stem / abs(stem), MOTION)
    arrow(canvas, tail, tail + step, MOTION)
    canvas.label(label, tail + (step if side == step / abs(step) else step * 0.6 + side), side, MOTION)


def force(canvas: Canvas, tail: complex, tip: complex, label: str, side: complex) -> None:
    """Draw a force's arrow, labelled at the end that `side` points to, or else beside it."""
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
    """Draw the dimensions between neighbouring x positions, along a horizontal line at y = `level`."""
    for x in stations:
        canvas.line(complex(x, level) + 9 * UP, complex(x, level) + 4 * DOWN, THIN)
    for (start, end), label in zip(pairwise(stations), labels, strict=True):
        dimension(canvas, complex(start, level), complex(end, level), label, DOWN)
