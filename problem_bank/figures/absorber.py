"""A vibration absorber, added to the figure of a system of one coordinate."""

from problem_bank.figures.actions import FAR, NEAR, Action, FreeBody
from problem_bank.figures.arrows import coordinate, curved_arrow
from problem_bank.figures.canvas import BODY, HOLLOW, MOTION, Canvas, Figure
from problem_bank.figures.free_bodies import disc, hanging_mass, sliding_mass
from problem_bank.figures.panels import in_rows
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP, ellipse, on_ellipse
from problem_bank.figures.symbols import block, drum, face, joint, rod, roller, spring

_BLOCK = 24 + 16j
_REACH = 50
"""The length of the absorber's spring."""
_DISC = 17


def with_absorber(figure: Figure, mounting: str, near_free: bool, far_free: bool) -> Figure:
    """`mounting` is "horizontal", "hanging", "roof" or "shaft". A side of the body is free if nothing holds it."""
    canvas = figure.canvas
    ((centre, size),) = canvas.bodies
    if mounting == "shaft":
        if near_free or far_free:
            where = _disc(canvas, centre, RIGHT if far_free else LEFT)
        else:
            where = _ring(canvas, complex(canvas.right + 62, centre.imag))
        return canvas.figure([figure.description, where, "Its rotation θa is positive in the same sense."])
    if mounting == "hanging":
        _hanging(canvas, centre, size, far_free)
    else:
        top = centre + size.imag / 2 * UP
        _riding(canvas, top + 30 * LEFT if mounting == "roof" else _shelf(canvas, top + (size.real / 2 - 5) * LEFT))
    absorber = "The absorber, of mass ma, is attached to m1 by the spring ka."
    return canvas.figure([figure.description, absorber, "Its displacement xa is positive in the same direction."])


def absorber_bodies(mounting: str, springs: int) -> list[Figure]:
    """The free-body diagrams of the main body, which so many `springs` hold, and of the undamped absorber."""
    mass, x = "Iθ" if mounting == "shaft" else "mx"
    link = f"ka({x}a − {x}1)"
    held = [Action(f"k{n} {x}1", -1, NEAR) for n in range(1, springs + 1)]
    main = FreeBody(1, f"{mass}1", f"{x}1", [*held, Action(link, 1, FAR)], "F1 cos ωt")
    absorber = FreeBody(2, f"{mass}a", f"{x}a", [Action(link, -1, NEAR)], "")
    return in_rows({"shaft": disc, "hanging": hanging_mass}.get(mounting, sliding_mass), (main, absorber))


def _shelf(canvas: Canvas, foot: complex) -> complex:
    """A rigid bracket that lifts the absorber clear of the arrows. Returns the start of its shelf."""
    corner = foot + 54 * UP
    rod(canvas, foot, corner)
    rod(canvas, corner, corner + _REACH + _BLOCK.real + 8)
    return corner + 0.9 * UP


def _riding(canvas: Canvas, foot: complex) -> None:
    """On rollers, with its spring tied to a post that stands at `foot`."""
    anchor = foot + (5 + _BLOCK.imag / 2) * UP
    centre = anchor + _REACH + _BLOCK.real / 2
    rod(canvas, foot, anchor + 6 * UP)
    spring(canvas, anchor, anchor + _REACH, "ka", UP)
    block(canvas, centre, _BLOCK, "ma")
    for offset in (-7, 7):
        roller(canvas, complex(centre.real + offset, foot.imag - 2.5))
    coordinate(canvas, centre + _BLOCK.imag / 2 * UP, 10 * UP, 17, "xa", RIGHT)


def _hanging(canvas: Canvas, main: complex, size: complex, below: bool) -> None:
    anchor = main + size.imag / 2 * DOWN
    if not below:
        anchor = main + size.real / 2 + 42
        rod(canvas, main + size.real / 2, anchor)
    centre = anchor + (36 + _BLOCK.imag / 2) * DOWN
    spring(canvas, anchor, anchor + 36 * DOWN, "ka", RIGHT)
    block(canvas, centre, _BLOCK, "ma")
    coordinate(canvas, centre + _BLOCK.real / 2, 12 * RIGHT, 17 * DOWN, "xa", RIGHT)


def _disc(canvas: Canvas, main: complex, side: complex) -> str:
    """On a thin shaft of its own, beyond the free end."""
    x = main.real + 76 * side.real
    if side == RIGHT:
        drum(canvas, main.real + 3, x, 2)
    drum(canvas, x - 2, x + 2, _DISC)
    if side == LEFT:  # it ends at the rim of the main disc, which hides the rest
        drum(canvas, x + 2, main.real - 11, 2)
    canvas.label("ka", (main.real + x) / 2 + 2 * DOWN, DOWN)
    canvas.label("Ia", x + _DISC * DOWN, DOWN)
    radii = face(_DISC) + 6 + 6j
    curved_arrow(canvas, x + 2, radii, -88, -38, MOTION)
    canvas.label("θa", x + 4 + on_ellipse(radii, -68), RIGHT + UP / 2, MOTION)
    return "The absorber is a disc with moment of inertia Ia, on a shaft of stiffness ka beyond the free end."


def _ring(canvas: Canvas, centre: complex) -> str:
    """Where the shaft has no free end, a ring around the disc, which is seen along the shaft."""
    for radius, pen in ((46, BODY), (33, HOLLOW), (12, BODY)):
        canvas.place(ellipse(complex(radius, radius)), centre, pen)
    canvas.label("I1", centre + UP)
    canvas.label("Ia", centre + 39.5 * RIGHT)
    start, end = centre + 20 * DOWN + 10 * RIGHT, centre + 20 * DOWN + 26.2 * LEFT
    rod(canvas, centre + 10.7 * DOWN + 5.4 * RIGHT, start)
    spring(canvas, start, end, "", UP)
    canvas.label("ka", centre + 21 * LEFT + 8 * DOWN)
    joint(canvas, end)
    curved_arrow(canvas, centre, 52 + 52j, -85, -55, MOTION)
    canvas.label("θa", centre + on_ellipse(54 + 54j, -62), RIGHT + UP, MOTION)
    canvas.label("end view", centre + 47 * DOWN, DOWN)
    return "An end view shows the absorber: a ring with moment of inertia Ia, attached to the disc by the spring ka."
