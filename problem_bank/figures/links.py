"""Springs and dampers, gathered by what they join."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from problem_bank.figures.canvas import Canvas
from problem_bank.figures.symbols import Connector, dashpot, spring
from problem_bank.givens import PrintedGiven

Links: TypeAlias = Mapping[tuple[int, int], Sequence[PrintedGiven]]
"""The elements between each two places, the lower number first. 0 is the ground."""


def gathered(elements: Iterable[PrintedGiven]) -> Links:
    links: dict[tuple[int, int], list[PrintedGiven]] = {}
    for element in elements:
        if len(element.place) == 2:
            links.setdefault((min(element.place), max(element.place)), []).append(element)
    return links


def far_end(size: int) -> tuple[int, int]:
    """The key of the link between the last mass of a row and the support beyond it."""
    return (0, size) if size > 1 else (1, 0)


def on_both_sides(links: Links) -> Links:
    """For a lone mass: what is written [1, 0] goes to the `far_end`."""
    sides = {side: [e for e in links.get((0, 1), ()) if e.place == side] for side in ((0, 1), (1, 0))}
    return {side: link for side, link in sides.items() if link}


def connector(element: PrintedGiven) -> Connector:
    return dashpot if element.given == "dampers" else spring


def side_by_side(canvas: Canvas, link: Sequence[PrintedGiven], start: complex, end: complex, side: complex) -> None:
    """Draw one element with its label to `side`, or a spring on that side and a damper on the other."""
    for element, outwards in zip(link, (side, -side), strict=False):
        offset = outwards * 8 * (len(link) - 1)
        connector(element)(canvas, start + offset, end + offset, element.symbol, outwards)
