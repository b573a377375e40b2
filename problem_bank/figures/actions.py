"""What acts on each free body, from the same links that are assembled into K and C."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from problem_bank.figures.labels import Loads
from problem_bank.model import Model

NEAR, FAR = -1, 1
"""The two sides of a body. In a row, the near one is towards mass 1's support."""

_RATES = {"x": "ẋ", "θ": "θ\N{COMBINING DOT ABOVE}"}


class Action(NamedTuple):
    """A force or a torque."""

    label: str
    sense: int
    """1 if its arrow points the positive way of the body's coordinate, and otherwise -1."""
    side: int


class FreeBody(NamedTuple):
    number: int
    name: str
    coordinate: str
    actions: Sequence[Action]
    """Of its springs and dampers."""
    load: str
    """The label of the applied load, if there is one."""


def isolated(
    model: Model,
    loads: Loads,
    letters: Sequence[str] = "mkx",
    far_support: bool = True,
    depths: Mapping[int, int] | None = None,
    arm: str = "",
) -> list[FreeBody]:
    """Each link between two bodies is in tension, so it puts equal and opposite arrows with one label on them.

    `letters` are those of a body, a spring and a coordinate. The bodies lie in number order, unless their `depths`
    are given. With `far_support`, the last one is tied to the ground on its far side. An `arm` turns angles into
    lengths. If the ground moves, `loads[0]` is what that adds to the displacement of body {n}.
    """
    mass, spring, coordinate = letters
    size = model.size
    actions: dict[int, list[Action]] = {body: [] for body in range(1, size + 1)}
    for links, letter, x in (model.springs, spring, coordinate), (model.dampers, "c", _RATES[coordinate]):
        for n, (i, j, _) in enumerate(links, 1):
            low, high = sorted((i, j))
            factor = f"{letter}{n} {arm}".strip()
            if low:
                label = f"{factor}({x}{high} − {x}{low})"
                side = FAR if not depths or depths[high] > depths[low] else NEAR
                actions[low].append(Action(label, 1, side))
                actions[high].append(Action(label, -1, -side))
            else:
                far = far_support and (high == size if size > 1 else not j)
                actions[high].append(Action(f"{factor} {x}{high}", -1, FAR if far else NEAR))
    carried = f" + {loads[0]}" if 0 in loads else ""
    return [
        FreeBody(n, f"{mass}{n}", f"{coordinate}{n}{carried.format(n=n)}", acting, loads.get(n, ""))
        for n, acting in actions.items()
    ]


def on_side(body: FreeBody, side: int) -> list[Action]:
    return [action for action in body.actions if action.side == side]


def described(body: FreeBody, forwards: str, backwards: str, positive: str = "") -> str:
    """With the words for the two senses of its arrows, and for its coordinate's `positive` sense if they differ."""
    arrows = [(action.label, action.sense) for action in body.actions] + [(body.load, 1)] * bool(body.load)
    acting = "; ".join(f"{label} acts {forwards if sense > 0 else backwards}" for label, sense in arrows)
    return f"Free-body diagram of {body.name}, with {body.coordinate} positive {positive or forwards}: {acting}."
