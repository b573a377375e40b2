"""What the figures of masses along a beam or a string share. Its line is level, at y = 0."""

from collections.abc import Sequence
from itertools import accumulate

from problem_bank.figures import narration
from problem_bank.figures.arrows import coordinate, force
from problem_bank.figures.canvas import Canvas
from problem_bank.figures.loads import Loads
from problem_bank.figures.shapes import DOWN, RIGHT, UP
from problem_bank.figures.symbols import bob

_SHORTEST, _USUAL, _WIDTH = 54, 84, 404


def stations(lengths: Sequence[float]) -> list[int]:
    """The ends of the spans. A longer one is drawn longer, but even the shortest has room for its labels."""
    spare = min(_WIDTH, _USUAL * len(lengths)) - _SHORTEST * len(lengths)
    return list(accumulate((_SHORTEST + round(spare * length / sum(lengths)) for length in lengths), initial=0))


def point_masses(canvas: Canvas, places: Sequence[float], loads: Loads) -> None:
    for mass, x in enumerate(places, 1):
        bob(canvas, x, f"m{mass}")
        coordinate(canvas, x + 7 + 7j, 10 * RIGHT, 18 * DOWN, f"x{mass}", DOWN)
        if mass in loads:
            force(canvas, x + 38 * UP, x + 10.5 * UP, loads[mass], UP)


def along(places: Sequence[str]) -> str:
    """The length of each span, between these named places."""
    spans = (f"L{n} from {places[n - 1]} to {places[n]}" for n in range(1, len(places)))
    return f"The distances are {narration.series(spans)}."
