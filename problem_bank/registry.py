"""The bank: every system and task, and the pairs of them that make sense."""

import inspect
import pkgutil
from dataclasses import dataclass, replace
from functools import cache
from importlib import import_module
from typing import Any

from problem_bank.errors import ProblemError, suggest
from problem_bank.givens import Choice, Given
from problem_bank.mistake import Mistake
from problem_bank.mistakes.characteristic import characteristic_mistakes
from problem_bank.mistakes.searched import SEARCHED
from problem_bank.mistakes.slips import FREQUENCY_SLIPS, OTHER_SLIPS, WRONG_UNIT
from problem_bank.no_system import NoSystem
from problem_bank.solver.caching import cached_property
from problem_bank.systems.base import Layout, System
from problem_bank.tasks.base import Task
from problem_bank.tasks.combined import Combined, combined, in_order_of_method
from problem_bank.tasks.own_parts import OwnPart, OwnParts, own_parts
from problem_bank.units import Style

_NEEDS: dict[Layout, str] = {
    "row": "its table passes from mass to mass, so it needs separate masses in one row, with no branch or loop",
    "tree": "its table finds spring forces by statics, so it needs separate masses that hang from a single support",
}


@dataclass(frozen=True)
class Family:
    system: type[System]
    task: type[Task]

    def __reduce__(self) -> tuple[Any, ...]:
        return _family, (self.system.name, self.task.name, self.own_parts)  # by name: its mistakes hold lambdas

    @property
    def name(self) -> str:
        return f"{self.system.name}/{self.task.name or 'own parts'}"

    @property
    def tasks(self) -> tuple[type[Task], ...]:
        return self.task.tasks if issubclass(self.task, Combined) else (self.task,)

    @property
    def own_parts(self) -> tuple[OwnPart, ...]:
        last = self.tasks[-1]
        return tuple(last.written.values()) if issubclass(last, OwnParts) else ()

    @property
    def styles(self) -> tuple[Style, ...]:
        return tuple(style for style in self.task.styles if style in self.system.styles)

    @cached_property
    def specs(self) -> dict[str, Given]:
        kept = ("parameters", "formulas", *(choice.name for choice in self.choices.values() if choice.kept))
        records = (Given(name, "record", "stored with the givens") for name in kept)
        return {spec.name: spec for spec in (*records, *self.system.specs, *self.task.specs)}

    @cached_property
    def choices(self) -> dict[str, Choice]:
        size = Choice("size", "the number of coordinates", tuple(self.sizes("numbers")))
        return {choice.name: choice for choice in (size, *self.system.choices, *self.task.choices)}

    @cached_property
    def mistakes(self) -> tuple[Mistake, ...]:
        """In order of preference, for an answer that several of them give."""
        modelling = [_in_model(each) if each.id in self.task.unlikely else each for each in self.system.mistakes]
        method = dict.fromkeys((*self.task.mistakes, *characteristic_mistakes(self.task)))
        every = (*FREQUENCY_SLIPS, *method, *modelling, *OTHER_SLIPS, WRONG_UNIT, *SEARCHED)
        # A message from a template shows the student's own numbers, so it is the more useful.
        return tuple(sorted(every, key=lambda mistake: mistake.wording is not None))

    def sizes(self, style: Style) -> range:
        largest = min(self.system.sizes[-1], self.task.largest_size)
        if style == "symbols":
            largest = min(largest, self.system.largest_in_symbols, self.task.largest_in_symbols)
        return range(max(self.system.sizes[0], self.task.smallest_size), largest + 1)

    def usual_size(self, style: Style) -> int:
        usual = min(self.system.usual_size, self.task.largest_usual_size, self.sizes(style)[-1])
        if style == "symbols":
            usual = min(usual, self.system.usual_size_in_symbols, self.task.usual_size_in_symbols)
        return max(usual, self.sizes(style)[0])


def _in_model(mistake: Mistake) -> Mistake:
    """The mistake where it can show only in M, C and K themselves."""
    return replace(mistake, affects=lambda part: part.of_model and mistake.affects(part))


def _members(package: str) -> dict[str, Any]:
    """The classes with a `name` of their own: adding a file adds to the bank."""
    modules = [
        import_module(f"{package}.{info.name}") for info in pkgutil.iter_modules(import_module(package).__path__)
    ]
    return {
        vars(member)["name"]: member
        for module in modules
        for _, member in inspect.getmembers(module, inspect.isclass)
        if member.__module__ == module.__name__ and "name" in vars(member)
    }


@cache
def systems() -> dict[str, type[System]]:
    return _members("problem_bank.systems")


@cache
def tasks() -> dict[str, type[Task]]:
    return _members("problem_bank.tasks")


def _objection(system: type[System], task: type[Task]) -> str | None:
    if task.layout and task.needs_layout and task.layout not in system.layouts:
        return _NEEDS[task.layout]
    if task.needs_support and system.always_free:
        return "it needs the flexibility matrix, and a system with a rigid-body mode has none"
    if task.largest_size < system.sizes[0]:
        return f"it takes a system of {task.largest_size} coordinate, and this one has more"
    return task.objection(system)


def family(system: str, task: str, *, own: tuple[OwnPart, ...] = ()) -> Family:
    """Raises ProblemError, with the reason, for an unknown name or a pair that makes no sense.

    Several tasks are joined by "+". With an instructor's `own` parts there need be no task, and then no system.
    """
    return _family(system, task, own)


@cache
def _family(system: str, task: str, own: tuple[OwnPart, ...]) -> Family:
    if not own and "+" not in task:
        return _single(system, task)
    if system == NoSystem.name and not task:
        return Family(NoSystem, combined((own_parts(own),), ""))
    names = task.split("+") if task else ["modes"]  # so that the formulas can use the frequencies and modes
    members = [_single(system, name) for name in names]
    if len(set(names)) < len(names):
        raise ProblemError("task", "a task is listed twice", "List each once.")
    last = (own_parts(own),) if own else ()
    found = Family(
        members[0].system, combined((*in_order_of_method(each.task for each in members), *last), task, unasked=not task)
    )
    if not found.sizes("numbers"):
        sizes = (
            f"{each.task.name} takes {each.sizes('numbers')[0]} to {each.sizes('numbers')[-1]}" for each in members
        )
        raise ProblemError("task", f"no number of coordinates suits them all: {', '.join(sizes)}", "Set them apart.")
    return found


def _single(system: str, task: str) -> Family:
    for key, name, known in (("system", system, list(systems())), ("task", task, list(tasks()))):
        if name not in known:
            raise ProblemError(key, f'there is no {key} "{name}"', suggest(name, known))
    found = Family(systems()[system], tasks()[task])
    if objection := _objection(found.system, found.task):
        fitting = ", ".join(name for name, other in systems().items() if not _objection(other, found.task))
        raise ProblemError(
            "task",
            f"{task} does not apply to the system {system}: {objection}",
            f"Choose another task, or one of these systems: {fitting}.",
        )
    return found


def families() -> list[Family]:
    return [
        family(s, t) for s, system in systems().items() for t, task in tasks().items() if not _objection(system, task)
    ]


@cache
def mistakes() -> dict[str, Mistake]:
    """Every known mistake, by its id. Where families have their own forms of one, any of them stands for all."""
    return {mistake.id: mistake for each in families() for mistake in each.mistakes}
