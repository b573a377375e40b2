"""What the figures of shafts and bars in torsion share. The axis is level, at y = 0."""

from problem_bank.figures import narration
from problem_bank.figures.arrows import curved_arrow
from problem_bank.figures.canvas import LOAD, MOTION, Canvas
from problem_bank.figures.loads import Loads
from problem_bank.figures.shapes import LEFT, RIGHT, UP, on_ellipse
from problem_bank.figures.symbols import face


def twist(canvas: Canvas, left: float, right: float, radius: float, number: int, loads: Loads) -> None:
    """The angle of a disc with these faces, and the torque on it: two parts of one turn over its top."""
    radii = face(radius) + 6 + 6j
    curved_arrow(canvas, right, radii, -88, -38, MOTION)
    canvas.label(f"θ{number}", right + on_ellipse(radii, -68) + 2, RIGHT + UP / 2, MOTION)
    if number in loads:
        curved_arrow(canvas, left, radii + 1 + 4j, -154, -108, LOAD)
        canvas.label(loads[number], (left + right) / 2 + (radius + 19) * UP + 4 * LEFT, UP, LOAD)


def angles(count: int) -> str:
    return f"The angles of twist {narration.numbered('θ', count)}, from the left, are all positive in the same sense."
