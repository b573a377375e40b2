"""The nodes of an answer's syntax tree."""

from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Slot:
    """A placeholder for a typed number: `index` counts the answer's numbers from 0."""

    index: int


@dataclass(frozen=True, slots=True)
class Number:
    value: float


@dataclass(frozen=True, slots=True)
class Constant:
    name: str
    """pi or i."""


@dataclass(frozen=True, slots=True)
class Symbol:
    name: str


@dataclass(frozen=True, slots=True)
class Sum:
    terms: tuple[tuple[str, "Node"], ...]
    """Each with its + or -."""


@dataclass(frozen=True, slots=True)
class Product:
    factors: tuple[tuple[str, "Node"], ...]
    """Each with its * or /. Before `precedence.bindings`, an implied product has "", " " or IN_WORD."""


@dataclass(frozen=True, slots=True)
class Power:
    base: "Node"
    exponent: "Node"


@dataclass(frozen=True, slots=True)
class Call:
    function: str
    argument: "Node"
    bare: bool = False
    """Typed without brackets, so `precedence.bindings` must decide where the argument ends."""


@dataclass(frozen=True, slots=True)
class Polar:
    """Binding turns this into a product with an exponential."""

    size: "Node"
    angle: "Node"


@dataclass(frozen=True, slots=True)
class Grid:
    rows: tuple[tuple["Node", ...], ...]


Node = Slot | Number | Constant | Symbol | Sum | Product | Power | Call | Polar | Grid


def walk(root: Node) -> Iterator[Node]:
    """Every node, the root included."""
    waiting = [root]
    while waiting:
        node = waiting.pop()
        yield node
        match node:
            case Sum(parts) | Product(parts):
                waiting += [part for _, part in parts]
            case Power(first, second) | Polar(first, second):
                waiting += [first, second]
            case Call(_, argument):
                waiting.append(argument)
            case Grid(rows):
                waiting += [entry for row in rows for entry in row]
