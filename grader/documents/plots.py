"""Graphs for the worked solutions, as SVG."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import pairwise
from math import ceil, copysign, floor, log10
from operator import mul

from grader.notation.expression import number
from grader.notation.inline import to_inline
from grader.notation.superscripts import raised

Point = tuple[float, float]

_WIDTH = 420
_COLOURS = ("#14467d", "#a31515", "#2c6e2f", "#8a5a00", "#6a2c91", "#333")
_DASHES = ("none", "5 2", "1.5 2", "7 2 1.5 2", "3 3", "9 3")
"""So that curves differ in grey too."""
_GRID, _AXIS = "#ddd", "#555"


@dataclass(frozen=True)
class Plot:
    svg: str
    width: float
    """In points."""


@dataclass(frozen=True)
class _Panel:
    """Maps values onto a rectangle of the drawing."""

    left: float
    top: float
    width: float
    height: float
    low: Point
    high: Point

    def at(self, x: float, y: float) -> Point:
        across = (x - self.low[0]) / (self.high[0] - self.low[0])
        up = (y - self.low[1]) / (self.high[1] - self.low[1])
        return self.left + across * self.width, self.top + (1 - up) * self.height

    def line(self, points: Sequence[Point], colour: str, width: float = 1.1, dash: str = "none") -> str:
        """What lies above or below the panel is cut off."""
        path, end = "", None
        for (x0, y0), (x1, y1) in pairwise(points):
            cut = [min(max(y, self.low[1]), self.high[1]) for y in (y0, y1)]
            if cut[0] != cut[1] or cut[0] == y0:
                xs = [x0 + (x1 - x0) * (y - y0) / (y1 - y0) for y in cut] if y0 != y1 else [x0, x1]
                start, following = ("{:.1f} {:.1f}".format(*self.at(x, y)) for x, y in zip(xs, cut, strict=True))
                path, end = f"{path}{'' if start == end else f'M{start}'}L{following}", following
        return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dash}"/>'

    def mark(self, x: float, y: float, colour: str = _COLOURS[0], ring: bool = False) -> str:
        if not (self.low[0] <= x <= self.high[0] and self.low[1] <= y <= self.high[1]):
            return ""
        across, down = self.at(x, y)
        paint = f'r="2.6" fill="#fff" stroke="{_COLOURS[1]}"' if ring else f'r="2.3" fill="{colour}"'
        return f'<circle cx="{across:.1f}" cy="{down:.1f}" {paint}/>'


def _text(x: float, y: float, words: str, anchor: str = "middle", turned: bool = False) -> str:
    place = f'transform="translate({x:.1f} {y:.1f}) rotate(-90)"' if turned else f'x="{x:.1f}" y="{y:.1f}"'
    return f'<text {place} text-anchor="{anchor}">{escape(words)}</text>'


def _plot(shapes: Sequence[str], width: float, height: float) -> Plot:
    return Plot(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}pt" height="{height}pt" '
        f'font-family="Libertinus Serif,Times New Roman,serif" font-size="9">{"".join(shapes)}</svg>',
        width,
    )


def _ticks(low: float, high: float) -> list[float]:
    decade = 10.0 ** floor(log10((high - low) / 7))
    step = next(decade * factor for factor in (1, 2, 5, 10) if (high - low) / (decade * factor) <= 7)
    return [step * n for n in range(ceil(low / step), floor(high / step) + 1)]


def _power(exponent: int) -> str:
    return f"10{raised(exponent)}"


def _tick_label(value: float) -> str:
    return to_inline(number(value, 5))


def _axes(panel: _Panel, levels: Mapping[float, str], across: str, up: str) -> list[str]:
    (left, bottom), (right, top) = panel.low, panel.high
    shapes = []
    for x in _ticks(left, right):
        shapes += [panel.line([(x, bottom), (x, top)], _GRID, 0.5)]
        shapes += [_text(panel.at(x, bottom)[0], panel.top + panel.height + 11, _tick_label(x))]
    for y, label in levels.items():
        shapes += [panel.line([(left, y), (right, y)], _AXIS if label == "0" else _GRID, 0.5)]
        shapes += [_text(panel.left - 4, panel.at(left, y)[1] + 3, label, "end")]
    return [
        *shapes,
        panel.line([(left, top), (left, bottom), (right, bottom)], _AXIS, 0.6),
        _text(panel.left + panel.width / 2, panel.top + panel.height + 24, across),
        _text(9, panel.top + panel.height / 2, up, turned=True),
    ]


def residual_plot(curve: Sequence[Point], roots: Sequence[float], trial: Point, across: str, up: str) -> Plot:
    """The curve grows steeply after its last root, so the vertical range comes from the part before that."""
    heights = [y for x, y in curve if x <= roots[-1]]
    largest = max(map(abs, heights))
    low, high = min(*heights, -largest / 3), max(*heights, largest / 3)
    if abs(trial[1]) < 3 * largest:
        low, high = min(low, trial[1]), max(high, trial[1])
    panel = _Panel(52, 6, _WIDTH - 66, 120, (0, 1.15 * low), (curve[-1][0], 1.15 * high))
    shapes = _axes(panel, {y: _tick_label(y) for y in _ticks(panel.low[1], panel.high[1])}, across, up)
    marks = [panel.mark(root, 0, ring=True) for root in roots]
    return _plot([*shapes, panel.line(curve, _COLOURS[0]), *marks, panel.mark(*trial)], _WIDTH, 156)


def response_plot(curves: Mapping[str, Sequence[Point]], marks: Sequence[Point], across: str, up: str) -> Plot:
    """On a logarithmic scale, with one mark for each curve."""
    logs = [[(x, log10(max(y, 1e-300))) for x, y in curve] for curve in (*curves.values(), marks)]
    levels = sorted(y for curve in logs for _, y in curve if y > -300) or [0.0]
    high = ceil(max(levels[-len(levels) // 100], *(y for _, y in logs[-1])) + 0.05)
    low = max(floor(min(levels[len(levels) // 30], *(y for _, y in logs[-1]))), high - 6)
    panel = _Panel(52, 6, _WIDTH - 105, 130, (0, low), (logs[0][-1][0], high))
    shapes = _axes(panel, {y: _power(y) for y in range(low, high + 1)}, across, up)
    for n, name in enumerate(curves):
        colour, dash, y = _COLOURS[n], _DASHES[n], 14 + 13 * n
        shapes += [panel.line(logs[n], colour, dash=dash), panel.mark(*logs[-1][n], colour)]
        shapes += [f'<path d="M{_WIDTH - 45} {y}h22" stroke="{colour}" stroke-dasharray="{dash}"/>']
        shapes += [_text(_WIDTH - 19, y + 3, name, "start")]
    return _plot(shapes, _WIDTH, 166)


def curve_plot(
    curves: Mapping[str, Sequence[Point]],
    across: str,
    up: str,
    marks: Sequence[Point] = (),
    top: float | None = None,
    height: float = 120,
) -> Plot:
    """On linear axes, cut off at `top`. If the curves have names, a legend stands above them."""
    xs, ys = zip(*(point for curve in curves.values() for point in curve), strict=True)
    low, high = 1.08 * min(0, *ys), top or 1.08 * max(0, *ys)
    legend = 14 * any(curves)
    panel = _Panel(52, 6 + legend, _WIDTH - 66, height, (min(xs), low), (max(xs), high if high > low else 1))
    shapes = _axes(panel, {y: _tick_label(y) for y in _ticks(low, panel.high[1])}, across, up)
    left = panel.left
    for (name, curve), colour, dash in zip(curves.items(), _COLOURS, _DASHES, strict=False):
        shapes.append(panel.line(curve, colour, dash=dash))
        if name:
            shapes += [f'<path d="M{left} 8h22" stroke="{colour}" stroke-dasharray="{dash}"/>']
            shapes += [_text(left + 26, 11, name, "start")]
            left += 38 + round(4.2 * len(name))
    return _plot([*shapes, *(panel.mark(*mark) for mark in marks)], _WIDTH, height + 36 + legend)


def mode_plot(
    modes: Mapping[str, Sequence[float]],
    names: Sequence[str],
    fixed: tuple[bool, bool] | None,
    estimates: Sequence[Sequence[float]] = (),
) -> Plot:
    """A panel for each mode. In a row, whose ends may be `fixed`, it is drawn through and its nodes are ringed.

    Each of the `estimates` is dashed over its mode, at the same largest size.
    """
    shapes, n, across = [], len(names), min(len(modes), 3)
    for place, (title, mode) in enumerate(modes.items()):
        largest = max(map(abs, mode))
        left, top = place % across * 140 + 20, place // across * 92 + 16
        panel = _Panel(left, top, 124, 56, (0, -1.1 * largest), (n + 1, 1.1 * largest))
        points: list[Point] = list(enumerate(mode, 1))
        shapes += [] if place % across else [_text(9, top + 28, "Relative amplitude", turned=True)]
        shapes += [_text(left + 62, top - 6, title), panel.line([(0, 0), (n + 1, 0)], _AXIS, 0.5)]
        for (x, y), name in zip(points, names, strict=True):
            shapes += [panel.line([(x, 0), (x, y)], _COLOURS[0], 0.4), _text(panel.at(x, 0)[0], top + 66, name)]
        if fixed is not None:
            walls = [x for x, held in zip((0, n + 1), fixed, strict=True) if held]
            shapes += [panel.line([(x, -largest / 3), (x, largest / 3)], "#000", 1.8) for x in walls]
            shapes += [panel.line(sorted(points + [(x, 0) for x in walls]), _COLOURS[0])]
        if estimates:
            estimate = estimates[place]
            factor = copysign(largest / max(map(abs, estimate)), sum(map(mul, mode, estimate)))
            dashed = [(x, factor * y) for x, y in enumerate(estimate, 1)]
            ends = [(x, 0.0) for x, held in zip((0, n + 1), fixed or (), strict=False) if held]
            shapes += [panel.line(points, _COLOURS[0])] if fixed is None else []
            shapes += [panel.line(sorted(dashed + ends), _COLOURS[2], dash=_DASHES[1])]
        shapes += [panel.mark(x, y, ring=fixed is not None and not y) for x, y in points]
        if fixed is not None:
            shapes += [panel.mark(x + a / (a - b), 0, ring=True) for (x, a), (_, b) in pairwise(points) if a * b < 0]
    return _plot(shapes, 140 * across + 12, 92 * ceil(len(modes) / across) - 4)
