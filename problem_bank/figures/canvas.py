"""An SVG canvas that grows to hold what is drawn on it. Later shapes cover earlier ones, and labels cover all."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import ceil, floor
from typing import NamedTuple

from problem_bank.figures.lettering import ASCENT, DESCENT, FONT, lettering
from problem_bank.figures.shapes import Shape, segment, svg_point

_MAX_WIDTH, _MAX_HEIGHT = 450, 240
_MIN_SCALE = 0.75
_MARGIN, _CLEARANCE = 3, 2.5


@dataclass(frozen=True)
class Figure:
    svg: str
    """A whole SVG element with no ids or styles, so that several can share a page."""
    width: float
    height: float
    """In points."""
    description: str
    """The alternative text, for screen readers."""
    canvas: "Canvas" = field(compare=False, repr=False)
    """For a task that adds to the drawing."""


class Pen(NamedTuple):
    attributes: str
    colour: str = "#000"


def _coloured(colour: str, width: float) -> Pen:
    return Pen(f' stroke="{colour}" stroke-width="{width}"', colour)


LINE = Pen("")
THIN = Pen(' stroke-width=".45"')
DASHED = Pen(' stroke-width=".45" stroke-dasharray="4 2.5"')
RIGID = Pen(' stroke-width="1.8"')
BODY = Pen(' fill="#dde4ec"')
SHADED = Pen(' fill="#b4c0ce"')
HOLLOW = Pen(' fill="#fff"')
SOLID = Pen(' fill="#000"')
BLANK = Pen(' fill="#fff" stroke="none"')
# Weight as well as colour tells these two apart, for sheets printed in grey.
MOTION = _coloured("#14467d", 0.7)
LOAD = _coloured("#a31515", 1.6)


class Canvas:
    def __init__(self) -> None:
        self._paths: list[tuple[Pen, list[str]]] = []
        self._labels: list[str] = []
        self._corners: list[complex] = []
        self.bodies: list[tuple[complex, complex]] = []
        """The centre and the size of each block and disc."""
        self.origin: complex = 0
        """Where the point 0 of what is drawn next lies."""

    @property
    def left(self) -> float:
        return min(corner.real for corner in self._corners)

    @property
    def right(self) -> float:
        """The right edge of all that is drawn so far."""
        return max(corner.real for corner in self._corners)

    def reserve(self, *points: complex) -> None:
        """Keep these points inside the figure, though nothing is drawn there."""
        self._corners += points

    def place(self, shape: Shape, at: complex, pen: Pen = LINE) -> None:
        at += self.origin
        if not self._paths or self._paths[-1][0] != pen or "fill" in pen.attributes:
            self._paths.append((pen, []))
        self._paths[-1][1].append(f"M{svg_point(at + shape.start)}{shape.path}")
        self._corners += (at + shape.low, at + shape.high)

    def line(self, start: complex, end: complex, pen: Pen = LINE) -> None:
        if end != start:
            self.place(segment(end - start), start, pen)

    def label(self, text: str, at: complex, side: complex = 0, pen: Pen = LINE) -> None:
        """Write text centred on a point, or just clear of it to one `side`, such as UP or UP + LEFT."""
        markup, width = lettering(text)
        half = complex(width, ASCENT + DESCENT) / 2
        at += self.origin + side * _CLEARANCE + side.imag * half.imag * 1j
        centre = at + side.real * half.real
        anchor = "" if not side.real else ' text-anchor="start"' if side.real > 0 else ' text-anchor="end"'
        colour = f' fill="{pen.colour}"' if pen.colour != LINE.colour else ""
        x, y = svg_point(at + (ASCENT - half.imag) * 1j).split()
        self._labels.append(f'<text x="{x}" y="{y}"{anchor}{colour}>{markup}</text>')
        self._corners += (centre - half, centre + half)

    def figure(self, sentences: Iterable[str]) -> Figure:
        """Finish the figure, with `sentences` as its description. It shrinks to fit the page, if still legible."""
        xs, ys = [corner.real for corner in self._corners], [corner.imag for corner in self._corners]
        left, top = floor(min(xs)) - _MARGIN, floor(min(ys)) - _MARGIN
        across, down = ceil(max(xs)) + _MARGIN - left, ceil(max(ys)) + _MARGIN - top
        scale = min(1, _MAX_WIDTH / across, max(_MIN_SCALE, _MAX_HEIGHT / down))
        width, height = round(across * scale, 1), round(down * scale, 1)
        paths = "".join(f'<path{pen.attributes} d="{"".join(data)}"/>' for pen, data in self._paths)
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left} {top} {across} {down}" '
            f'width="{width:g}pt" height="{height:g}pt">'
            f'<rect x="{left}" y="{top}" width="{across}" height="{down}" fill="#fff"/>'
            f'<g fill="none" stroke="#000" stroke-width=".9" stroke-linejoin="round">{paths}</g>'
            f'<g {FONT} text-anchor="middle">{"".join(self._labels)}</g></svg>'
        )
        return Figure(svg, width, height, " ".join(sentences), self)
