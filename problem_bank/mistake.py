"""A mistake is the method with one input or one step replaced."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

from problem_bank.givens import Values
from problem_bank.model import Model
from problem_bank.part import Part, Value
from problem_bank.solver.arithmetic import Arithmetic

ErrorKind: TypeAlias = Literal["slip", "model", "method"]
"""What an error is charged as: a slip, a wrong model, or an error in the method that is being tested."""


@dataclass(frozen=True, eq=False)
class MistakeForm:
    """One way to make a mistake: what it replaces in the method. With nothing replaced, it is the right method."""

    model: Callable[[Any, Values, Arithmetic], Model] | None = None
    """Called with the system, in place of its own `model`."""
    step: type | None = None
    """A subclass of the task that overrides one of its steps."""
    slip: Callable[[Any, Part], Value | None] | None = None
    """Given the right solution and a part, returns what the student writes down, or None if it cannot happen."""
    givens: Callable[[Values], Values] | None = None
    """Given the right values, returns those that the student works with."""
    earlier: Callable[[Any], Mapping[str, Value]] | None = None
    """Given the right solution, returns the results that the student goes on from, by the name of the part."""
    unscaled: bool = False
    """Whether every symbol is taken as 1."""
    detail: tuple[str | int, ...] = ()
    """What tells this form from the mistake's others, for the message."""

    @property
    def is_slip(self) -> bool:
        """Whether the working is right, and only what is written down is wrong."""
        return bool(self.slip) and not (self.model or self.step or self.givens or self.earlier or self.unscaled)


NO_MISTAKE = MistakeForm()


class Wording(NamedTuple):
    """A mistake's message, where it needs none of the student's numbers. It may use `System.words`."""

    title: str
    """A few words that complete "if you ...", such as "left out the damping"."""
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
    kind: ErrorKind | None = None
    """By default "model" for a form that replaces the model, "method" for a step, and otherwise "slip"."""

    def kind_of(self, form: MistakeForm) -> ErrorKind:
        return self.kind or ("model" if form.model else "method" if form.step else "slip")

    def forms_for(self, system: object) -> tuple[MistakeForm, ...]:
        return self.forms if isinstance(self.forms, tuple) else tuple(self.forms(system))


def stems(*names: str) -> Callable[[Part], bool]:
    """The test of whether a part has one of these stems."""
    return lambda part: part.stem in names


def replacing(
    id: str,
    *steps: type,
    affects: Callable[[Part], bool] = lambda part: True,
    wording: Wording | None = None,
    kind: ErrorKind | None = None,
) -> Mistake:
    """The mistake that is made by using any one of `steps`, subclasses of the task, in place of the task."""
    return Mistake(id, tuple(MistakeForm(step=step) for step in steps), affects, wording=wording, kind=kind)


def worded(
    id: str,
    title: str,
    remedy: str,
    *ways: MistakeForm | type | Callable[[Any], Iterable[MistakeForm]],
    where: Callable[[Any], object] = lambda system: True,
    affects: Callable[[Part], bool] = lambda part: True,
    kind: ErrorKind | None = None,
) -> Mistake:
    """A mistake with its own `Wording`, on the systems `where` it can be made.

    Each of its `ways` is a form, a step, or a function that gives forms for a system. Screening ignores it, so adding
    one does not change which variants a seed draws.
    """
    forms = [MistakeForm(step=way) if isinstance(way, type) else way for way in ways]

    def forms_for(system: object) -> list[MistakeForm]:
        open_to = forms if where(system) else ()
        return [each for form in open_to for each in ((form,) if isinstance(form, MistakeForm) else form(system))]

    return Mistake(id, forms_for, affects, may_be_hidden=True, wording=Wording(title, remedy), kind=kind)
