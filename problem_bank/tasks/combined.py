"""Several tasks on one system, as one task. Each works its own parts, and goes on from those before it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from inspect import getattr_static, getmembers
from typing import Any, ClassVar, NamedTuple, TypeVar

from problem_bank.figures import Figure, Loads
from problem_bank.givens import PrintedGiven, Values
from problem_bank.limits import Motion
from problem_bank.method import MethodChoice, RunSettings
from problem_bank.mistake import Mistake
from problem_bank.mistakes.characteristic import characteristic_mistakes
from problem_bank.model import Model
from problem_bank.part import Kind, Part, Value
from problem_bank.sampling import GivenSampler
from problem_bank.solver.caching import cached_property
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Matrix
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task, WriteCell, all_numbered, with_step
from problem_bank.units import STYLES, Monomial

T = TypeVar("T")


class Entry(NamedTuple):
    """One part of the whole problem."""

    part: Part
    """As it is asked. Where an earlier task has another part of its name, its own task's name goes in front."""
    original: Part
    """As its tasks know it."""
    tasks: list[int]
    """The places of those that have it. The first works it."""
    askable: bool


class Plan:
    """Which of the tasks has which part, on one system."""

    def __init__(self, tasks: Sequence[type[Task]], system: System) -> None:
        self.entries: dict[str, Entry] = {}
        self.names: list[dict[str, str]] = [{} for _ in tasks]
        """For each task, what the whole problem calls each of its parts."""
        self.clashes: set[tuple[int, int]] = set()
        """Pairs of tasks that mean different things by "mode 1", as Ritz's method and the exact one do."""
        for place, task in enumerate(tasks):
            askable = task.with_further_parts(system)
            for part in dict.fromkeys((*askable, *all_numbered(task.inner_steps, system.size))):
                self._add(part, part in askable, place, task, system)
        self.seen = list(map(self._seen_by, range(len(tasks))))

    def _add(self, part: Part, askable: bool, place: int, task: type[Task], system: System) -> None:
        taken = self.entries.get(part.name)
        if taken and taken.part.of_model and part.name == "C" and not part.of_model and not system.damped:
            del self.entries["C"]  # the model's is zero, and this task builds one
        name = next((name for name, entry in self.entries.items() if _is_same(entry.original, part)), None)
        if name is None:
            asked = part
            if taken := self.entries.get(part.name):
                asked = replace(part, stem=f"{task.name.replace('-', '_')}_{part.stem}")
            name, self.entries[asked.name] = asked.name, Entry(asked, part, [], askable)
        for other in self.entries.values() if part.numbering == "mode" else ():
            if other.original.name == part.name and other.part.name != name:
                self.clashes.update((earlier, place) for earlier in other.tasks)
        self.entries[name].tasks.append(place)
        self.names[place][part.name] = name

    def _seen_by(self, place: int) -> dict[str, str]:
        """The parts that a task may go on from: what the whole problem calls each, by what the task does."""
        earlier = (e for e in self.entries.values() if e.tasks[0] < place and (e.tasks[0], place) not in self.clashes)
        return {entry.original.name: entry.part.name for entry in earlier} | self.names[place]


def _is_same(first: Part, second: Part) -> bool:
    if first.name != second.name or first.kind is Kind.TABLE or first.numbering == "cycle":
        return False
    return first.of_model or second.of_model or (first == second and first.caption == second.caption)


_plan = lru_cache(maxsize=64)(Plan)


class Combined(Task):
    """Made by `combined`. An instance holds one solution of each task."""

    tasks: ClassVar[tuple[type[Task], ...]]
    worked_as: ClassVar[tuple[type[Task], ...]]
    """The `tasks`, with a mistake's step in those that it belongs to."""
    unasked: ClassVar[int] = 0
    """How many of the first are there only for an instructor's formulas to refer to."""
    owners: ClassVar[Mapping[Mistake, tuple[int, ...]]]
    """The places of the tasks in which each of the `mistakes` can be made."""
    system: System

    @classmethod
    def plan(cls, system: System) -> Plan:
        return _plan(cls.tasks, system)

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        return [entry.part for entry in cls.plan(system).entries.values() if entry.askable]

    @classmethod
    def _gathered(cls, system: System, listing: Callable[[type[Task]], Iterable[str]]) -> list[str]:
        plan, asked = cls.plan(system), list(enumerate(cls.tasks))[cls.unasked :]
        names = {plan.names[place].get(name, name) for place, task in asked for name in listing(task)}
        return [name for name in dict.fromkeys(("M", "C", "K", *plan.entries)) if name in names]

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        return cls._gathered(system, lambda task: task.default_parts(system))

    @classmethod
    def parts_with_working(cls, system: System) -> Sequence[str]:
        return cls._gathered(system, lambda task: task.parts_with_working(system))

    @classmethod
    def model_parts(cls, system: System) -> Sequence[str]:
        return cls._gathered(system, lambda task: task.model_parts(system))

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: Task) -> None:
        for task in cls.tasks:
            task.draw(draw, system, task(solution.model, {}, givens=draw.givens))

    @classmethod
    def elements(cls, system: System) -> list[PrintedGiven]:
        return list({element.symbol: element for task in cls.tasks for element in task.elements(system)}.values())

    @classmethod
    def derived_symbols(cls, system: System) -> Mapping[str, Monomial]:
        return {name: scale for task in cls.tasks for name, scale in task.derived_symbols(system).items()}

    @classmethod
    def figure(cls, system: System, loads: Loads) -> Figure | None:
        """That of the last task which overrides `figure`, or else the system's."""
        drawing = (t for t in reversed(cls.tasks) if getattr_static(t, "figure") is not getattr_static(Task, "figure"))
        return next(drawing, Task).figure(system, loads)

    @classmethod
    def with_step(cls, step: type) -> type[Task]:
        """It goes into each task of the sort that it was written for."""
        sort = next(base for base in step.__mro__ if any(issubclass(task, base) for task in cls.tasks))
        changed = tuple(with_step(task, step) if issubclass(task, sort) else task for task in cls.worked_as)
        return type(step.__name__, (cls,), {"worked_as": changed})

    @classmethod
    def on_system(cls, mistake: Mistake, system: System) -> Mistake:
        """A task's mistake changes that task's parts, and an instructor's own that are worked from them."""
        if mistake not in cls.owners:
            return mistake
        plan, owners = cls.plan(system), set(cls.owners[mistake])
        carried_on = not any(form.slip for form in mistake.forms_for(system))

        def affects(part: Part) -> bool:
            if part.of_model or part.name not in plan.entries:
                return part.of_model and mistake.affects(part)
            _, original, places, _ = plan.entries[part.name]
            if places[0] in owners:
                return mistake.affects(original)
            sources = cls.tasks[places[0]].worked_from(original) if carried_on else ()
            return any(affects(plan.entries[name].part) for name in sources if name in plan.entries)

        return replace(mistake, affects=affects)

    @classmethod
    def needed(cls, system: System, parts: Iterable[Part]) -> list[list[Part]]:
        """For each task, those of the parts that it has, and those that they are worked from."""
        plan, names = cls.plan(system), [part.name for part in parts]
        for name in names:  # which grows
            if entry := plan.entries.get(name):
                names += (
                    other for other in cls.tasks[entry.tasks[0]].worked_from(entry.original) if other not in names
                )
        entries = [entry for name, entry in plan.entries.items() if name in names]
        return [[entry.original for entry in entries if place in entry.tasks] for place in range(len(cls.tasks))]

    @classmethod
    def worked(
        cls, system: System, model: Model, values: Values, settings: RunSettings, own: Mapping[str, Value]
    ) -> Task:
        solution = cls(model, values, settings, own, system.givens)
        solution.system = system
        return solution

    @cached_property
    def solutions(self) -> list[Task]:
        plan, found = self.plan(self.system), list[Task]()
        for place, task in enumerate(self.worked_as):
            seen, own_stems = plan.seen[place], {part.stem for part in task.part_types}
            own = {name: self.student_answers[whole] for name, whole in seen.items() if whole in self.student_answers}
            solution = task.worked(self.system, self.model, self.values, self.settings, own)
            entries = ((name, plan.entries[whole]) for name, whole in seen.items())
            solution.found_by = {
                name: found[entry.tasks[0]]
                for name, entry in entries
                if entry.tasks[0] < place and entry.original.stem not in own_stems
            }
            solution.whole = self
            found.append(solution)
        return found

    def worked_by(self, part: Part) -> tuple[Task, Part]:
        if part.of_model:
            return self, part
        if (entry := self.plan(self.system).entries.get(part.name)) is None:
            raise SolverError(f"no task of this problem finds {part.name}")
        return self.solutions[entry.tasks[0]], entry.original

    def answer(self, part: Part) -> Value:
        return super().answer(part) if part.of_model else self.result(part)

    def result(self, part: Part) -> Value:
        solution, original = self.worked_by(part)
        try:
            return solution.answer(original)
        finally:
            for each, seen in zip(self.solutions, self.plan(self.system).seen, strict=True):
                self.used += (seen[name] for name in each.used if name in seen)

    def filled_table(self, part: Part, write: WriteCell) -> Matrix:
        solution, original = self.worked_by(part)
        return solution.filled_table(original, write)

    def _of_its_task(self, method: str, part: Part, default: T) -> T:
        if part.of_model or part.name not in self.plan(self.system).entries:
            return default
        solution, original = self.worked_by(part)
        found: T = getattr(solution, method)(original)
        return found

    def magnitude(self, part: Part) -> float:
        return self._of_its_task("magnitude", part, 0.0)

    def eigenspace(self, part: Part) -> Matrix:
        return self._of_its_task("eigenspace", part, ())

    def rough_tolerance(self, part: Part) -> float:
        return self._of_its_task("rough_tolerance", part, 0.0)

    def check(self) -> None:
        for solution in self.solutions:
            solution.check()

    def motions(self) -> list[Motion]:
        return [motion for solution in self.solutions for motion in solution.motions()]

    def unfairness(self, parts: Sequence[Part]) -> str | None:
        asked = zip(self.solutions, self.needed(self.system, parts), strict=True)
        return next(filter(None, (solution.unfairness(own) for solution, own in asked if own)), None)


def _each_once(things: Iterable[T], key: Callable[[T], object] = lambda thing: thing) -> tuple[T, ...]:
    found: dict[object, T] = {}
    for thing in things:
        found.setdefault(key(thing), thing)
    return tuple(found.values())


def in_order_of_method(tasks: Iterable[type[Task]]) -> list[type[Task]]:
    """As they are listed, but that one goes before any whose method passes through its results."""

    def leads_to(first: type[Task], second: type[Task]) -> bool:
        on_the_way = any(_is_same(part, step) for part in first.part_types for step in second.inner_steps)
        return on_the_way or all(part.of_model for part in first.part_types)

    ordered: list[type[Task]] = []
    for task in tasks:
        ordered.insert(next((n for n, other in enumerate(ordered) if leads_to(task, other)), len(ordered)), task)
    return ordered


@cache
def combined(tasks: tuple[type[Task], ...], name: str, unasked: int = 0) -> type[Combined]:
    """The task that takes one system through all of these, in this order."""

    def of_all(attribute: str) -> list[Any]:
        return [getattr(task, attribute) for task in tasks]

    def joined(attribute: str, key: str = "") -> tuple[Any, ...]:
        things = (thing for each in of_all(attribute) for thing in each)
        return _each_once(things, lambda thing: getattr(thing, key) if key else thing)

    known = [(*task.mistakes, *characteristic_mistakes(task)) for task in tasks]
    mistakes = _each_once(mistake for each in known for mistake in each)
    # `equations` draws dampers only for their matrix, which would be of no use to undamped tasks after it.
    beyond_the_model = [task for task in tasks[unasked:] if task.name and not all(p.of_model for p in task.part_types)]
    least = ("largest_size", "largest_usual_size", "usual_size_in_symbols", "largest_in_symbols")
    method_choices = [getmembers(task, lambda member: isinstance(member, MethodChoice)) for task in reversed(tasks)]
    attributes = {
        "name": name,
        "summary": "; ".join(of_all("summary")[unasked:]),
        "tasks": tasks,
        "worked_as": tasks,
        "unasked": unasked,
        "mistakes": mistakes,
        "owners": {m: tuple(place for place, each in enumerate(known) if m in each) for m in mistakes},
        "styles": tuple(style for style in STYLES if all(style in each for each in of_all("styles"))),
        "smallest_size": max(of_all("smallest_size")),
        "layout": next(filter(None, of_all("layout")), None),
        "needs_support": any(of_all("needs_support")),
        "damped": any(task.damped for task in beyond_the_model or tasks),
        "unlikely": tuple(id for id in joined("unlikely") if all(id in each for each in of_all("unlikely"))),
        **{attribute: min(of_all(attribute)) for attribute in least},
        **{attribute: joined(attribute, "stem") for attribute in ("part_types", "inner_steps", "further_types")},
        **{attribute: joined(attribute, "name") for attribute in ("specs", "choices")},
        **{attribute: joined(attribute) for attribute in ("follow_through_choices", "wrong_model_choices")},
        **{attribute: choice for each in method_choices for attribute, choice in each},
    }
    return type("Combined", (Combined,), attributes)
