"""Free-body diagrams of the pulley and of the cylinder, with the masses that hang from them."""

from collections.abc import Callable, Mapping
from functools import partial

from problem_bank.figures.actions import FAR, NEAR, Action, FreeBody, described
from problem_bank.figures.arrows import arrow, coordinate, force
from problem_bank.figures.canvas import BODY, MOTION, SHADED, Canvas, Figure
from problem_bank.figures.free_bodies import hanging_mass, turning_arrow
from problem_bank.figures.labels import Loads
from problem_bank.figures.panels import in_rows
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP, ellipse, on_ellipse
from problem_bank.figures.symbols import pin

_RADIUS, _HUB = 34, 17
_RIM = complex(_RADIUS, _RADIUS)


def _with_masses(wheel: Callable[[Canvas], str], *masses: FreeBody) -> list[Figure]:
    drawings: list[Callable[[Canvas], str]] = [wheel, *(partial(hanging_mass, body=mass) for mass in masses)]
    return in_rows(lambda canvas, draw: draw(canvas), drawings)


def pulley_bodies(name: Mapping[str, str], loads: Loads) -> list[Figure]:
    """`name` has the label of each given."""
    held, carried = f"k1 {name['r']} θ", f"k2(x − {name['r']} θ)"

    def pulley(canvas: Canvas) -> str:
        canvas.place(ellipse(_RIM), 0, BODY)
        arrow(canvas, 0, on_ellipse(_RIM, 30))
        canvas.label(name["r"], on_ellipse(_RIM / 2, 30) + 3, UP)
        canvas.label("I", -15 + 12j)
        pin(canvas, 0)
        turning_arrow(canvas, _RADIUS + 8, -40, 30, "θ", MOTION)
        for x, label in (-_RADIUS, held), (_RADIUS, carried):
            force(canvas, x, x + 42 * DOWN, label, DOWN)
        if 1 in loads:
            turning_arrow(canvas, _RADIUS + 8, -140, 36, loads[1])
        torque = f" The torque {loads[1]} acts clockwise." if 1 in loads else ""
        return (
            f"Free-body diagram of the pulley, with θ positive clockwise: {held} acts downwards on the left of the "
            f"rim; {carried} acts downwards on the right of the rim.{torque}"
        )

    damper = [Action(f"{name['c']} ẋ", -1, FAR)] if "c" in name else []
    return _with_masses(pulley, FreeBody(2, name["m"], "x", [Action(carried, -1, NEAR), *damper], loads.get(2, "")))


def cylinder_bodies(name: Mapping[str, str], loads: Loads) -> list[Figure]:
    """P is the tension in the hub's cord, and e the extension of the rim's spring."""
    axle, cord, rim = Action("k1 x1", -1, NEAR), Action("P", 1, FAR), Action("k2 e", 1, FAR)

    def cylinder(canvas: Canvas) -> str:
        canvas.place(ellipse(_RIM), 0, BODY)
        canvas.place(ellipse(complex(_HUB, _HUB)), 0, SHADED)
        canvas.label(name["M"], on_ellipse(_RIM, -135), UP + LEFT)
        coordinate(canvas, 0, (_RADIUS + 14) * LEFT, 17 * DOWN, "x1", LEFT)
        turning_arrow(canvas, _RADIUS + 8, -40, -30, "φ", MOTION)
        force(canvas, 0, 48 * UP, axle.label, UP)
        force(canvas, -_HUB, -_HUB + 42 * DOWN, cord.label, DOWN)
        force(canvas, _RADIUS, _RADIUS + 36 * DOWN, rim.label, RIGHT)
        if 1 in loads:
            force(canvas, 0, 58 * DOWN, loads[1], DOWN)
        pin(canvas, 0)
        body = FreeBody(1, "the cylinder", "x1", (axle, cord, rim), loads.get(1, ""))
        places = "P is on the left of the hub, k2 e is on the right of the rim, and φ is positive anticlockwise."
        return f"{described(body, 'downwards', 'upwards')} {places}"

    masses = (
        FreeBody(n, f"m{n}", f"x{n}", [Action(action.label, -1, NEAR)], loads.get(n, ""))
        for n, action in ((2, cord), (3, rim))
    )
    return _with_masses(cylinder, *masses)
