"""What the figures of beams, strings, shafts and bars share. Their axis is level, at y = 0."""

from collections.abc import Sequence
from itertools import accumulate

from problem_bank.figures import narration
from problem_bank.figures.arrows import coordinate, curved_arrow, force
from problem_bank.figures.canvas import LOAD, MOTION, Canvas
from problem_bank.figures.labels import Loads
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP, on_ellipse
from problem_bank.figures.symbols import bob, face

_SHORTEST, _USUAL, _WIDTH = 54, 84, 404


def stations(lengths: Sequence[float]) -> list[int]:
    """The x positions of the spans' ends. A longer span is drawn longer, but the shortest has room for its labels."""
    spare = min(_WIDTH, _USUAL * len(lengths)) - _SHORTEST * len(lengths)
    return list(accumulate((_SHORTEST + round(spare * length / sum(lengths)) for length in lengths), initial=0))


def point_masses(canvas: Canvas, places: Sequence[float], loads: Loads) -> None:
    for mass, x in enumerate(places, 1):
        bob(canvas, x, f"m{mass}")
        coordinate(canvas, x + 7 + 7j, 10 * RIGHT, 18 * DOWN, f"x{mass}", DOWN)
        if mass in loads:
            force(canvas, x + 38 * UP, x + 10.5 * UP, loads[mass], UP)


def along(places: Sequence[str]) -> str:
    """A sentence that names the length of each span between these places."""
    spans = (f"L{n} from {places[n - 1]} to {places[n]}" for n in range(1, len(places)))
    return f"The distances are {narration.series(spans)}."


def twist(canvas: Canvas, left: float, right: float, radius: float, number: int, loads: Loads) -> None:
    """Draw the arrows for a disc's angle and any torque on it. Its faces are at x = `left` and `right`."""
    canvas.bodies.append(((left + right) / 2, complex(right - left, 2 * radius)))
    radii = face(radius) + 6 + 6j
    curved_arrow(canvas, right, radii, -88, -38, MOTION)
    canvas.label(f"θ{number}", right + on_ellipse(radii, -68) + 2, RIGHT + UP / 2, MOTION)
    if number in loads:
        curved_arrow(canvas, left, radii + 1 + 4j, -154, -108, LOAD)
        canvas.label(loads[number], (left + right) / 2 + (radius + 19) * UP + 4 * LEFT, UP, LOAD)


def angles(count: int) -> str:
    if count == 1:
        return "The angular displacement is θ1."
    return f"The angular displacements {narration.numbered('θ', count)}, from the left, are positive in the same sense."
