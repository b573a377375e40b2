"""Two level shafts, one below the other, that a pair of spur gears joins."""

from collections.abc import Sequence
from itertools import pairwise

from problem_bank.figures import narration
from problem_bank.figures.arrows import curved_arrow, dimension_chain
from problem_bank.figures.canvas import LOAD, MOTION, THIN, Canvas, Figure
from problem_bank.figures.labels import Loads, names
from problem_bank.figures.shafts import Segment, draw_segment, thickness
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP, on_ellipse
from problem_bank.figures.spans import twist
from problem_bank.figures.symbols import drum, end_wall, face
from problem_bank.givens import PrintedGiven

_RADIUS = 24
"""Of a disc."""
_CENTRES = 62
"""The distance between the shafts."""
_SMALLEST_GEAR, _HALF_FACE = 20, 5


def _gear(canvas: Canvas, x: float, radius: float) -> None:
    drum(canvas, x - _HALF_FACE, x + _HALF_FACE, radius)
    teeth = round(radius / 2)
    for n in range(1, teeth):
        root = x + on_ellipse(face(radius), 90 + 180 * n / teeth)
        canvas.line(root - _HALF_FACE, root + _HALF_FACE, THIN)


def _true_load(label: str) -> str:
    """On shaft b, from the label of the torque referred to shaft a."""
    torque, _, in_time = label.partition(" ")
    return f"({torque}/n) {in_time}" if in_time else f"{torque}/n"


def _driven_twist(canvas: Canvas, x: float, number: int, loads: Loads) -> None:
    """The true angle of a disc on shaft b, and the true torque on it, against the sense of shaft a."""
    radii = face(_RADIUS) + 6 + 6j
    curved_arrow(canvas, x + 3, radii, -28, -74, MOTION)
    canvas.label(f"n θ{number}", x + 5 + on_ellipse(radii, -68) + 2, RIGHT + UP / 2, MOTION)
    if number in loads:
        curved_arrow(canvas, x - 3, radii + 1 + 4j, -100, -144, LOAD)
        # These labels are wide, so those of neighbours stand at two heights.
        height = _RADIUS + 19 + 13 * (number % 2 and not loads.keys().isdisjoint((number - 1, number + 1)))
        canvas.label(_true_load(loads[number]), x + height * UP + 10 * RIGHT, UP, LOAD)


def _disc(canvas: Canvas, x: float, number: int) -> None:
    drum(canvas, x - 3, x + 3, _RADIUS)
    canvas.label(f"I{number}", x + _RADIUS * DOWN, DOWN)


def geared_figure(
    on_a: Sequence[int], on_b: Sequence[int], gears: int | None, elements: Sequence[PrintedGiven], loads: Loads
) -> Figure:
    """`on_a` and `on_b` are the discs from the left, with 0 for a wall. `gears` is the gears' coordinate, if any."""
    columns = ([e for e in elements if e.given == given] for given in ("stiffnesses", "lengths", "diameters"))
    segments: list[Segment] = list(zip(*filter(None, columns), strict=True))
    ratio = next(element.coefficient for element in elements if element.given == "ratio")
    upper = round(min(max(_CENTRES * ratio / (1 + ratio), _SMALLEST_GEAR), _CENTRES - _SMALLEST_GEAR))
    canvas, pitch = Canvas(), max(60 if loads else 52, min(88, 410 // len(segments)))
    mesh = pitch * len(on_a)

    def shaft(n: int, start: float, end: float) -> None:
        draw_segment(canvas, segments[n], start, end, thickness(segments[n], segments))

    for n, disc in enumerate(on_a):
        if disc:
            _disc(canvas, n * pitch, disc)
            twist(canvas, n * pitch - 3, n * pitch + 3, _RADIUS, disc, loads)
        shaft(n, n * pitch + 3 * bool(disc), (n + 1) * pitch)
        if not disc:
            end_wall(canvas, 0, LEFT)
    _gear(canvas, mesh, upper)
    canvas.label("shaft a", 18 * LEFT, LEFT)
    if gears:
        twist(canvas, mesh - _HALF_FACE, mesh + _HALF_FACE, upper, gears, loads)
        canvas.label("Ia", mesh + _HALF_FACE + face(upper).real + 1 + 3 * DOWN, RIGHT)

    canvas.origin, lower = _CENTRES * DOWN, _CENTRES - upper
    _gear(canvas, mesh, lower)
    if gears:
        canvas.label("Ib", mesh - _HALF_FACE - face(lower).real - 1, LEFT)
    for n, disc in enumerate(on_b, len(on_a)):
        x = (n + 1) * pitch
        shaft(n, n * pitch + (_HALF_FACE if n == len(on_a) else 3), x)
        if disc:
            _disc(canvas, x, disc)
            _driven_twist(canvas, x, disc, {i: label for i, label in loads.items() if i in on_b})
        else:
            end_wall(canvas, x, RIGHT)
    end, level = pitch * len(segments), max(lower, _RADIUS + 12) + 14
    canvas.label("shaft b", end + 18 + 4 * DOWN, RIGHT)
    notes = ["gear ratio n"]
    if len(segments[0]) > 1:
        dimension_chain(canvas, range(0, end + 1, pitch), level, [segment[0].symbol for segment in segments])
        notes.append(f"shear modulus {names(elements)['G']}")
        canvas.label(", ".join(notes), end / 2 + (level + 17) * DOWN, DOWN)
    else:
        canvas.label(notes[0], mesh + (max(lower, _RADIUS + 12) + 2) * DOWN, DOWN)
    return canvas.figure(_description(on_a, on_b, gears, segments, notes, loads))


def _description(
    on_a: Sequence[int],
    on_b: Sequence[int],
    gears: int | None,
    segments: Sequence[Segment],
    notes: Sequence[str],
    loads: Loads,
) -> list[str]:
    a, b = ([f"disc I{disc}" if disc else "the wall" for disc in discs] for discs in (on_a, on_b))
    spans = [*pairwise([*a, "the upper gear"]), *pairwise(["the lower gear", *b])]
    sizes = (
        f"length {s[0].symbol} and diameter {s[1].symbol}" if len(s) > 1 else f"torsional stiffness {s[0].symbol}"
        for s in segments
    )
    angles = [
        *(f"disc I{disc} rotates through θ{disc}" for disc in on_a if disc),
        *([f"the upper gear rotates through θ{gears}"] if gears else []),
        *(f"disc I{disc} rotates through n θ{disc} in the opposite sense" for disc in on_b if disc),
    ]
    return [
        "Shaft a runs from the left to a gear, which meshes with a gear below it. Shaft b runs from that to the right.",
        *(f"A shaft of {size} connects {start} to {end}." for size, (start, end) in zip(sizes, spans, strict=True)),
        *(["The upper and lower gears have moments of inertia Ia and Ib."] if gears else []),
        f"The figure also names the {narration.series(notes)}.",
        f"In the positive sense, {narration.series(angles)}.",
        *narration.loading(
            {n: _true_load(text) if n in on_b else text for n, text in loads.items()}, "rotor ", "Torque"
        ),
    ]
