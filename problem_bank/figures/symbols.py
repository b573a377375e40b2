"""The parts of a mechanical system, as textbooks draw them."""

from collections.abc import Callable
from typing import TypeAlias

from problem_bank.figures.canvas import BLANK, BODY, HOLLOW, RIGID, SHADED, SOLID, THIN, Canvas
from problem_bank.figures.shapes import Shape, barrel, cached, ellipse, rectangle, strokes

Connector: TypeAlias = Callable[[Canvas, complex, complex, str, complex], None]
"""Draws an element between two points, with its label to one side."""

_HALF_WIDTH = 4
"""Half the width of a spring or a dashpot."""
_FORESHORTENING = 0.25
"""How wide the face of a disc on a shaft looks, over its height."""


@cached
def _hatching(length: float, behind: complex) -> Shape:
    starts = [1j * (4.5 * n - length / 2) for n in range(int((length - 4.5) / 4.5) + 1)]
    return strokes(*([start, start + 4.5 + 4.5j] for start in starts), turn=behind)


def wall(canvas: Canvas, centre: complex, length: float, behind: complex) -> None:
    """Draw a fixed surface, hatched on the side `behind`."""
    canvas.place(_hatching(length, behind), centre, THIN)
    canvas.line(centre - behind * 0.5j * length, centre + behind * 0.5j * length)


def end_wall(canvas: Canvas, x: float, behind: complex) -> None:
    """Draw the wall that a shaft is built into. Call it after drawing the shaft, whose rounded end it hides."""
    canvas.place(rectangle(5 + 54j), x + 2.5 * behind, BLANK)
    wall(canvas, x, 54, behind)


@cached
def _zigzag(step: complex) -> Shape:
    length = abs(step)
    corners = 2 * max(3, min(4, int(length / 9)))
    coil = min(length - 6, 3.3 * corners)
    lead = (length - coil) / 2
    teeth = [complex(lead + coil * (n + 0.5) / corners, _HALF_WIDTH * (-1) ** n) for n in range(corners)]
    return strokes([0, lead, *teeth, length - lead, length], turn=step / length)


def _label(canvas: Canvas, start: complex, end: complex, label: str, side: complex) -> None:
    """Label an element at its side, or beyond its end if `side` points that way."""
    beyond = side == (end - start) / abs(end - start)
    if label:
        canvas.label(label, end + side if beyond else (start + end) / 2 + side * _HALF_WIDTH, side)


def spring(canvas: Canvas, start: complex, end: complex, label: str, side: complex) -> None:
    canvas.place(_zigzag(end - start), start)
    _label(canvas, start, end, label, side)


@cached
def _dashpot_shape(step: complex) -> Shape:
    length, rim = abs(step), _HALF_WIDTH * 1j
    base, piston, mouth = length / 2 - 5, length / 2, length / 2 + 5
    cup = [mouth - rim, base - rim, base + rim, mouth + rim]
    return strokes([0, base], cup, [piston - 0.65 * rim, piston + 0.65 * rim], [piston, length], turn=step / length)


def dashpot(canvas: Canvas, start: complex, end: complex, label: str, side: complex) -> None:
    canvas.place(_dashpot_shape(end - start), start)
    _label(canvas, start, end, label, side)


def block(canvas: Canvas, centre: complex, size: complex, label: str) -> None:
    canvas.bodies.append((centre, size))
    canvas.place(rectangle(size), centre, BODY)
    canvas.label(label, centre - 1j)


def bob(canvas: Canvas, centre: complex, label: str) -> None:
    canvas.place(ellipse(10 + 10j), centre, BODY)
    canvas.label(label, centre - 1j)


def pin(canvas: Canvas, at: complex) -> None:
    canvas.place(ellipse(2.2 + 2.2j), at, HOLLOW)


def joint(canvas: Canvas, at: complex) -> None:
    canvas.place(ellipse(1.5 + 1.5j), at, SOLID)


def rod(canvas: Canvas, start: complex, end: complex) -> None:
    canvas.line(start, end, RIGID)


def roller(canvas: Canvas, centre: complex) -> None:
    canvas.place(ellipse(2.5 + 2.5j), centre, HOLLOW)


@cached
def _bracket(height: float, behind: complex) -> Shape:
    return strokes([0, height + 7j, height - 7j], turn=behind, closed=True)


def pivot(canvas: Canvas, at: complex, behind: complex, height: float = 11, rolling: bool = False) -> None:
    """A pin on a bracket, which stands on a fixed surface or rolls along it."""
    canvas.place(_bracket(height, behind), at, HOLLOW)
    for offset in (-4j, 4j) if rolling else ():
        roller(canvas, at + behind * (height + 2.5 + offset))
    wall(canvas, at + behind * (height + 5 * rolling), 23, behind)
    pin(canvas, at)


def face(radius: float) -> complex:
    """The radii of a circle about a level shaft, seen from a little to the right."""
    return complex(round(radius * _FORESHORTENING, 1), radius)


def drum(canvas: Canvas, left: float, right: float, radius: float) -> None:
    """A disc or a length of shaft. Draw these from left to right, so that each hides the face of the last."""
    canvas.place(barrel(face(radius), right - left), left, SHADED)
    canvas.place(ellipse(face(radius)), right, BODY)
