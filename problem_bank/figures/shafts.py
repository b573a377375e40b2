"""Discs on a level shaft, which may be stepped."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import TypeAlias

from problem_bank.figures import narration
from problem_bank.figures.arrows import arrow, dimension_chain
from problem_bank.figures.canvas import Canvas, Figure
from problem_bank.figures.labels import Loads, names
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP
from problem_bank.figures.spans import angles, twist
from problem_bank.figures.symbols import dashpot, drum, end_wall, wall
from problem_bank.givens import PrintedGiven

Segment: TypeAlias = Sequence[PrintedGiven]
"""Its stiffness, or its length and its diameter."""

RADIUS = 30
"""Of a disc."""
_SHORTEST = 48


def draw_segment(canvas: Canvas, segment: Segment, start: float, end: float, radius: float) -> None:
    """With its stiffness or its diameter. Its length is for the caller to show."""
    middle, symbol = (start + end) / 2 - 3, segment[-1].symbol
    drum(canvas, start, end, radius)
    if len(segment) == 1:
        canvas.label(symbol, middle + 2 + radius * UP, UP)
    else:
        arrow(canvas, middle + (radius + 13) * UP, middle + radius * UP)
        arrow(canvas, middle + (radius + 8) * DOWN, middle + radius * DOWN)
        canvas.label(symbol, middle + (radius + 9) * UP, RIGHT)


def thickness(segment: Segment, segments: Sequence[Segment]) -> float:
    """The radius to draw: a thicker segment is drawn thicker."""
    if len(segment) == 1:
        return 3.5
    return round(2 + 3 * segment[1].coefficient / max(other[1].coefficient for other in segments), 1)


def _thicknesses(span: Sequence[Segment], segments: Sequence[Segment]) -> list[float]:
    """A step is drawn larger than life, and is drawn too where the diameters are only symbols."""
    if len(span) == 1:
        return [thickness(span[0], segments)]
    sizes = [segment[1].coefficient for segment in span]
    if len({segment[1].scale for segment in span}) > 1:
        sizes = [n % 2 for n in range(len(span))]
    return [3 + 4 * (size - min(sizes)) / (max(sizes) - min(sizes) or 1) for size in sizes]


def shaft_figure(
    size: int,
    spans: Mapping[int, Sequence[Segment]],
    dampers: Sequence[tuple[int | None, PrintedGiven]],
    elements: Sequence[PrintedGiven],
    loads: Loads,
) -> Figure:
    """`spans` are in order, and they and the `dampers` are known by the disc on their left, or 0 for the left wall."""
    canvas, segments = Canvas(), [segment for span in spans.values() for segment in span]
    pitch = max(_SHORTEST, min(88, 430 // len(segments)))
    places = list(accumulate((pitch * len(spans.get(i, "-")) for i in range(size + 1)), initial=0))
    beside = {station: damper.symbol for station, damper in dampers if station in spans}
    grounded = {max(damper.place): damper.symbol for station, damper in dampers if station not in spans}
    for i, x in enumerate(places[:-1]):
        if i:
            drum(canvas, x - 3, x + 3, RADIUS)
            twist(canvas, x - 3, x + 3, RADIUS, i, loads)
            canvas.label(f"I{i}", x + RADIUS * DOWN + 4 * LEFT * (i in grounded), DOWN + LEFT * (i in grounded))
        if i in grounded:
            dashpot(canvas, x + (RADIUS + 32) * DOWN, x + RADIUS * DOWN, grounded[i], RIGHT)
            wall(canvas, x + (RADIUS + 32) * DOWN, 18, DOWN)
        if i not in spans:
            continue
        start = x + 3 * bool(i)
        for n, (segment, radius) in enumerate(zip(spans[i], _thicknesses(spans[i], segments), strict=True)):
            draw_segment(canvas, segment, x + n * pitch if n else start, x + (n + 1) * pitch, radius)
        if i in beside:
            dashpot(canvas, start + 20 * DOWN, places[i + 1] + 20 * DOWN, beside[i], DOWN)
        if i in (0, size):
            end_wall(canvas, places[i + 1] if i else x, RIGHT if i else LEFT)
    sizes = []
    if len(segments[0]) > 1:
        stations, level = (
            range(places[min(spans)], places[max(spans) + 1] + 1, pitch),
            RADIUS + (50 if grounded else 26),
        )
        dimension_chain(canvas, stations, level, [segment[0].symbol for segment in segments])
        modulus = names(elements)["G"]
        canvas.label(f"shear modulus {modulus}", (stations[0] + stations[-1]) / 2 + (level + 17) * DOWN, DOWN)
        diameters = narration.series(segment[1].symbol for segment in segments)
        sizes = [f"The diameters, from the left, are {diameters}, and the shear modulus is {modulus}."]
    return canvas.figure(
        [
            f"Discs with moments of inertia {narration.numbered('I', size)} are mounted on a shaft, from left to right."
            if size > 1
            else "A disc with moment of inertia I1 is mounted on a shaft.",
            *_joins(size, spans, beside),
            *(f"Damper {symbol} connects disc {disc} to the ground." for disc, symbol in grounded.items()),
            *sizes,
            *([] if {0, size} & set(spans) else ["Both ends are free."]),
            angles(size),
            *narration.loading(loads, "disc ", "Torque"),
        ]
    )


def _joins(size: int, spans: Mapping[int, Sequence[Segment]], dampers: Mapping[int | None, str]) -> list[str]:
    sentences = []
    for i, span in spans.items():
        ends = {0: "disc 1 to the left wall", size: f"disc {size} to the right wall"}.get(
            i, f"disc {i} to disc {i + 1}"
        )
        symbols = narration.series(segment[0].symbol for segment in span)
        shaft = f"shaft of {'length' if len(span[0]) > 1 else 'torsional stiffness'} {symbols}"
        stepped = f"stepped shaft, whose segments from the left have lengths {symbols},"
        sentences.append(f"A {stepped if len(span) > 1 else shaft} connects {ends}.")
        if i in dampers:
            sentences.append(f"Damper {dampers[i]} connects {ends}.")
    return sentences
