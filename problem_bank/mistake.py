"""A mistake is the method with one input or one step replaced."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from problem_bank.model import Model
from problem_bank.part import Part, Value
from problem_bank.solver.arithmetic import Arithmetic
from problem_bank.system import System, Values

if TYPE_CHECKING:
    from problem_bank.task import Task


@dataclass(frozen=True, eq=False)
class Route:
    """One way through the method. With nothing replaced it is the right one."""

    model: Callable[[Any, Values, Arithmetic], Model] | None = None
    """In place of `System.model`."""
    step: "type[Task] | None" = None
    """A subclass whose steps stand in for the task's own."""
    slip: Callable[[Any, Part], Value | None] | None = None
    """In place of writing down the result: given the right work, what is written. None if it cannot happen."""
    unscaled: bool = False
    """Whether every symbol is taken as 1."""
    detail: tuple[str | int, ...] = ()
    """What tells this route from the mistake's others, for the message."""


RIGHT = Route()


@dataclass(frozen=True, eq=False)
class Mistake:
    id: str
    routes: tuple[Route, ...] | Callable[[Any], Iterable[Route]]
    """The ways to make it, which may depend on the variant's system."""
    touches: Callable[[Part], bool] = lambda part: True
    subtle: bool = False
    """Whether a sound variant may hide it."""

    def routes_for(self, system: System) -> tuple[Route, ...]:
        return self.routes if isinstance(self.routes, tuple) else tuple(self.routes(system))


def stems(*names: str) -> Callable[[Part], bool]:
    return lambda part: part.stem in names


def replacing(id: str, *steps: "type[Task]", touches: Callable[[Part], bool] = lambda part: True) -> Mistake:
    """The mistake whose routes each replace one step."""
    return Mistake(id, tuple(Route(step=step) for step in steps), touches)
