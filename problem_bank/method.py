"""The choices that a method leaves to whoever works it, each of which rounds differently."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar, cast

from problem_bank.solver.arithmetic import FULL, Arithmetic
from problem_bank.solver.matrices import Pivot

Option = TypeVar("Option")

COMBINATIONS = 6
"""How many combinations of a task's options are worked by hand."""


class MethodChoice(Generic[Option]):
    """A step that can be done in several equally right ways. Declare it on a task, and read it as an attribute:

        division = MethodChoice("rectangular", "polar")
        ...
        if self.division == "polar":

    The first option is the textbook's, which the key and the worked solution use. The combinations that the marker
    works by hand take the options of every choice in turn, so listing an option twice changes what it is paired with.
    """

    def __init__(self, *options: Option) -> None:
        self.options = options

    def __set_name__(self, task: type, name: str) -> None:
        self.name = name

    def __get__(self, task: Any, owner: type) -> Option:
        return cast(Option, task.settings.choices.options.get(self.name, self.options[0]) if task else self)


@dataclass(frozen=True, eq=False)
class MethodChoices:
    """One option of each of a task's choices, by the choice's name. One that is left out is the textbook's."""

    options: Mapping[str, object] = field(default_factory=dict)


TEXTBOOK = MethodChoices()


@dataclass(frozen=True, eq=False)
class RunSettings:
    """How one run of a method is worked."""

    arithmetic: Arithmetic = FULL
    pivot: Pivot = "first"
    """The entry that shapes are normalised on."""
    choices: MethodChoices = TEXTBOOK
    shown: bool = False
    """For a worked solution, which finds a mode and Holzer's roots by the steps that it prints. No mark uses it."""


FULL_PRECISION = RunSettings()
