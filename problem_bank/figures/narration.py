"""Sentences that the descriptions of several systems share."""

from collections.abc import Callable, Iterable

from problem_bank.figures.labels import Loads
from problem_bank.figures.links import Links


def series(names: Iterable[str]) -> str:
    *most, last = names
    return f"{', '.join(most)} and {last}" if most else last


def numbered(letter: str, count: int) -> str:
    return series(f"{letter}{n}" for n in range(1, count + 1))


def joins(links: Links, body: str, support: Callable[[int], str], spring: str = "Spring") -> list[str]:
    """A sentence for each spring or damper. `body` is a name less its number, and `support(n)` names what holds n.

    The support on the far side of a lone mass is `support(0)`.
    """
    return [
        f"{'Damper' if element.given == 'dampers' else spring} {element.symbol} connects "
        + (f"{body}{i} to {body}{j}." if i and j else f"{body}{i + j} to {support(j)}.")
        for (i, j), link in links.items()
        for element in link
    ]


def displacements(count: int, direction: str) -> str:
    if count == 1:
        return f"The displacement x1 is positive {direction}."
    return f"The displacements {numbered('x', count)} of the masses, in the same order, are positive {direction}."


def loading(loads: Loads, body: str = "m", kind: str = "Force") -> list[str]:
    return [f"{kind} {label} acts on {body}{n}, in the positive direction." for n, label in loads.items()]
