"""Free-body diagrams: each body alone, with its coordinate and an arrow for everything that acts on it.

Each function draws one body about the origin, and returns its description.
"""

from problem_bank.figures.actions import FAR, NEAR, Action, FreeBody, described, on_side
from problem_bank.figures.arrows import arrow, coordinate, curved_arrow, force
from problem_bank.figures.canvas import BODY, DASHED, LOAD, MOTION, Canvas, Pen
from problem_bank.figures.lettering import lettering
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP, ellipse, on_ellipse
from problem_bank.figures.symbols import block, bob, pin, rod

_ARROW = 26
_LANE = 23
_HORIZONTAL = ("to the right", "to the left")
_VERTICAL = ("downwards", "upwards")


def _faces(body: FreeBody) -> dict[int, list[Action]]:
    """With the load, which pulls on the far face."""
    return {NEAR: on_side(body, NEAR), FAR: on_side(body, FAR) + [Action(body.load, 1, FAR)] * bool(body.load)}


def _pull_or_push(canvas: Canvas, action: Action, face: complex, end: complex) -> None:
    tail, tip = (face, end) if action.sense == action.side else (end, face)
    arrow(canvas, tail, tip, LOAD)


def _sideways(canvas: Canvas, action: Action, face: complex) -> None:
    _pull_or_push(canvas, action, face, face + action.side * _ARROW)
    canvas.label(action.label, face + action.side + 2 * UP, UP + action.side, LOAD)


def sliding_mass(canvas: Canvas, body: FreeBody) -> str:
    faces = _faces(body)
    height = max(34, _LANE * max(map(len, faces.values())) + 6)
    block(canvas, 0, complex(30, height), body.name)
    coordinate(canvas, height / 2 * UP, 14 * UP, 17, body.coordinate, RIGHT)
    for side, actions in faces.items():
        for n, action in enumerate(actions):
            _sideways(canvas, action, complex(15.5 * side, _LANE * (n - (len(actions) - 1) / 2)))
    return described(body, *_HORIZONTAL)


def hanging_mass(canvas: Canvas, body: FreeBody) -> str:
    """Where a face has many arrows, every other one is longer, so that their labels can stand closer."""
    faces, half = _faces(body), 18.0
    for side, actions in faces.items():
        crowded = len(actions) > 3
        widest = max((lettering(action.label)[1] for action in actions), default=0)
        pitch = round((widest + 13) / (2 if crowded else 1))
        half = max(half, pitch * (len(actions) - 1) / 2 + 8)
        for n, action in enumerate(actions):
            face = complex(pitch * (n - (len(actions) - 1) / 2), 10.5 * side)
            end = face + (_ARROW - 4 + 18 * (crowded and n % 2)) * side * DOWN
            _pull_or_push(canvas, action, face, end)
            canvas.label(action.label, end, side * DOWN, LOAD)
    block(canvas, 0, complex(2 * half, 20), body.name)
    coordinate(canvas, -half, 12 * LEFT, 17 * DOWN, body.coordinate, LEFT)
    return described(body, *_VERTICAL)


def floor_slab(canvas: Canvas, body: FreeBody) -> str:
    """With stubs of the columns, between which each storey's forces are drawn. Any support is below."""
    half = 51
    for side in (NEAR, FAR):
        actions, away = on_side(body, side), side * UP
        for n, action in enumerate(actions):
            middle = -29 + (17 + 15 * n) * away
            arrow(canvas, middle - 11 * action.sense, middle + 11 * action.sense, LOAD)
            canvas.label(action.label, middle + 12, RIGHT, LOAD)
        for x in (4 - half, half - 4) if actions else ():
            rod(canvas, x, x + 20 * away)
    block(canvas, 0, complex(2 * half, 13), body.name)
    coordinate(canvas, half + 4 + 3 * DOWN, 3 * UP, 16, body.coordinate, RIGHT)
    if body.load:
        force(canvas, -half - _ARROW, -half - 0.5, body.load, LEFT)
    return described(body, *_HORIZONTAL)


def turning_arrow(canvas: Canvas, radius: float, middle: int, sweep: int, label: str, pen: Pen = LOAD) -> None:
    """An arc about the origin, centred on the angle `middle` and clockwise if `sweep` is positive, labelled outside."""
    radii, head = complex(radius, radius), 5 if sweep > 0 else -5
    curved_arrow(canvas, 0, radii, middle - sweep // 2 - head, middle + sweep // 2 - head, pen)
    at = on_ellipse(radii + 3 + 3j, middle)
    side = (DOWN if at.imag > 0 else UP) if middle % 180 == 90 else RIGHT if at.real > 0 else LEFT
    canvas.label(label, at + side * abs(at.real * at.imag) / radius / 4, side, pen)


def disc(canvas: Canvas, body: FreeBody) -> str:
    """Seen along the shaft from the right, from where the positive sense is clockwise."""
    canvas.place(ellipse(22 + 22j), 0, BODY)
    canvas.label(body.name, UP)
    turning_arrow(canvas, 32, -90, 30, body.coordinate, MOTION)
    for side in (NEAR, FAR):
        actions = on_side(body, side)
        for n, action in enumerate(actions):
            sector = 110 // len(actions)
            below = round(sector * (n - (len(actions) - 1) / 2))
            sweep = min(50, sector - 20) * action.sense
            turning_arrow(canvas, 32, below if side == FAR else 180 - below, sweep, action.label)
    if body.load:
        turning_arrow(canvas, 32, 90, 26, body.load)
    return described(body, "clockwise", "anticlockwise")


def _between_tensions(canvas: Canvas, body: FreeBody, along: complex, tensions: dict[int, str]) -> None:
    """A point mass that moves `along`. Each action is the component that way of a tension, which is drawn thin."""
    across = complex(along.imag, along.real)
    for action in body.actions:
        corner, way = 46 * action.side * across, action.sense * along
        tip = corner + 24 * way
        canvas.line(0, corner, DASHED)
        arrow(canvas, 0, tip)
        canvas.label(tensions[action.side], 0.38 * tip + 3 * way, way)
        force(canvas, corner, tip + way, action.label, way)
    bob(canvas, 0, body.name)
    arrow(canvas, -32 * along, -12 * along, MOTION)
    canvas.label(body.coordinate, -32 * along, -along, MOTION)
    if body.load:
        force(canvas, 10.5 * along, 40 * along, body.load, along)


def pendulum_bob(canvas: Canvas, body: FreeBody, gravity: str) -> str:
    arrow(canvas, 0, 32 * DOWN)
    canvas.label(f"{body.name} {gravity}", 26 * DOWN + 2 * LEFT, LEFT)
    _between_tensions(canvas, body, RIGHT, {NEAR: f"T{body.number}", FAR: f"T{body.number + 1}"})
    return f"{described(body, *_HORIZONTAL)} The weight {body.name} {gravity} has no horizontal component."


def bead(canvas: Canvas, body: FreeBody, tension: str) -> str:
    _between_tensions(canvas, body, DOWN, {NEAR: tension, FAR: tension})
    return described(body, *_VERTICAL)


def pivoted_rod(canvas: Canvas, body: FreeBody) -> str:
    """The actions are the springs' forces, and the load is a moment."""
    level, tip = 36 * DOWN, 66 * DOWN
    rod(canvas, 0, tip)
    pin(canvas, 0)
    bob(canvas, tip, body.name)
    for action in body.actions:
        _sideways(canvas, action, level + action.side)
    curved_arrow(canvas, tip / 2, 50 + 50j, 101, 82, MOTION)
    canvas.label(body.coordinate, tip + 18j, DOWN, MOTION)
    if body.load:
        turning_arrow(canvas, 13, -90, -130, body.load)
    rod_itself = body._replace(name=f"rod {body.number}", load="")
    moment = f" The moment {body.load} acts anticlockwise." if body.load else ""
    return described(rod_itself, *_HORIZONTAL, positive="anticlockwise") + moment
