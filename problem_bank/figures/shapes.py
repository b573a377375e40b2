"""SVG paths in relative coordinates, so that a shape is worked out once and placed anywhere.

A point is a complex number x + iy, in typographic points with y downwards. Multiplying by a direction turns it.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import cos, radians, sin
from typing import NamedTuple

RIGHT, DOWN, LEFT, UP = 1 + 0j, 1j, -1 + 0j, -1j

cached = lru_cache(maxsize=1024)


class Shape(NamedTuple):
    start: complex
    path: str
    low: complex
    high: complex
    """The corners of its bounding box."""


@lru_cache(maxsize=8192)
def svg_point(point: complex) -> str:
    return f"{round(point.real, 1) + 0.0:g} {round(point.imag, 1) + 0.0:g}"


def _rounded(point: complex) -> complex:
    """Round to the precision that is written, so that no error builds up along a relative path."""
    return complex(round(point.real, 1), round(point.imag, 1))


def _shape(start: complex, path: str, points: Sequence[complex]) -> Shape:
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return Shape(start, path, complex(min(xs), min(ys)), complex(max(xs), max(ys)))


def strokes(*lines: Sequence[complex], turn: complex = RIGHT, closed: bool = False) -> Shape:
    """Straight lines through each list of points, turned about the origin."""
    turned = [[_rounded(point * turn) for point in line] for line in lines]
    path, pen = "", turned[0][0]
    for line in turned:
        for n, point in enumerate(line):
            if point != pen:
                path += ("l" if n else "m") + svg_point(point - pen)
            pen = point
    return _shape(turned[0][0], f"{path}z" if closed else path, [point for line in turned for point in line])


def on_ellipse(radii: complex, degrees: float) -> complex:
    """The point of an ellipse at an angle measured clockwise from the right."""
    return _rounded(complex(radii.real * cos(radians(degrees)), radii.imag * sin(radians(degrees))))


def _sweep(radii: complex, first: int, last: int) -> str:
    step = on_ellipse(radii, last) - on_ellipse(radii, first)
    return f"a{svg_point(radii)} 0 {int(abs(last - first) > 180)} {int(last > first)} {svg_point(step)}"


@cached
def arc(radii: complex, first: int, last: int) -> Shape:
    extremes = [angle for angle in range(-360, 361, 90) if min(first, last) < angle < max(first, last)]
    points = [on_ellipse(radii, angle) for angle in (first, last, *extremes)]
    return _shape(points[0], _sweep(radii, first, last), points)


@cached
def ellipse(radii: complex) -> Shape:
    return Shape(radii.real, _sweep(radii, 0, 180) + _sweep(radii, 180, 360) + "z", -radii, radii)


@cached
def barrel(radii: complex, length: float) -> Shape:
    """The outline of a cylinder that lies to the right of the origin, with these ellipses for ends."""
    path = f"{_sweep(radii, 90, 270)}l{svg_point(length)}{_sweep(radii, -90, 90)}z"
    return Shape(radii.imag * DOWN, path, -radii, radii + length)


@cached
def rectangle(size: complex) -> Shape:
    """A rectangle centred on the origin."""
    half = size / 2
    return strokes([-half, half.conjugate(), half, -half.conjugate()], closed=True)


@cached
def segment(step: complex) -> Shape:
    return strokes([0, step])
