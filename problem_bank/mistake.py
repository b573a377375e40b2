"""A mistake is the method with one input or one step replaced."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from problem_bank.givens import Values
from problem_bank.model import Model
from problem_bank.part import Part, Value
from problem_bank.solver.arithmetic import Arithmetic


@dataclass(frozen=True, eq=False)
class MistakeForm:
    """One way to make a mistake: what it replaces in the method. With nothing replaced, it is the right method."""

    model: Callable[[Any, Values, Arithmetic], Model] | None = None
    """Called with the system, in place of its own `model`."""
    step: type | None = None
    """A subclass of the task that overrides one of its steps."""
    slip: Callable[[Any, Part], Value | None] | None = None
    """Given the right solution and a part, returns what the student writes down, or None if it cannot happen."""
    unscaled: bool = False
    """Whether every symbol is taken as 1."""
    detail: tuple[str | int, ...] = ()
    """What tells this form from the mistake's others, for the message."""


NO_MISTAKE = MistakeForm()


class Wording(NamedTuple):
    """A mistake's message, where it needs none of the student's numbers. It may use `System.words`."""

    title: str
    """A few words that complete "if you ...", such as "left out the damping"."""
    step: str
    """One sentence that says what was done."""
    remedy: str
    """One sentence that says what to do."""


@dataclass(frozen=True, eq=False)
class Mistake:
    """A known mistake. Its message is its `wording`, or else the template messages/mistakes/ID.txt."""

    id: str
    forms: tuple[MistakeForm, ...] | Callable[[Any], Iterable[MistakeForm]]
    """The ways to make it, or a function that gives them for one variant's system."""
    affects: Callable[[Part], bool] = lambda part: True
    """Whether it can change a part."""
    may_be_hidden: bool = False
    """Whether a variant may be issued although this mistake gives its right answer."""
    wording: Wording | None = None

    def forms_for(self, system: object) -> tuple[MistakeForm, ...]:
        return self.forms if isinstance(self.forms, tuple) else tuple(self.forms(system))


def stems(*names: str) -> Callable[[Part], bool]:
    """The test of whether a part has one of these stems."""
    return lambda part: part.stem in names


def replacing(
    id: str, *steps: type, affects: Callable[[Part], bool] = lambda part: True, wording: Wording | None = None
) -> Mistake:
    """The mistake that is made by using any one of `steps`, subclasses of the task, in place of the task."""
    return Mistake(id, tuple(MistakeForm(step=step) for step in steps), affects, wording=wording)
