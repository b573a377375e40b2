"""An instructor's own parts: formulas in the givens, the parameters and the problem's other parts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from textwrap import shorten
from typing import ClassVar, cast

from problem_bank.errors import ProblemError, suggest
from problem_bank.formula import largest_term, references, worked_out
from problem_bank.givens import PrintedGiven
from problem_bank.part import MODEL_PARTS, Kind, Part, Value
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.errors import SolverError
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task
from problem_bank.tasks.combined import Combined
from problem_bank.tasks.modal import NORMALISE, ModalTask
from problem_bank.units import CYCLIC_FREQUENCY, FREQUENCY, STYLES, Quantity

Place = tuple[int, ...]

_USABLE = (Kind.NUMBER, Kind.PHASE, Kind.VECTOR, Kind.SHAPE, Kind.MATRIX)
_RESERVED = ("mode", "table", "pi")
_FREQUENCIES = {"rad/s": FREQUENCY, "Hz": CYCLIC_FREQUENCY}
"""A part in one of these units is open to the usual slips in a frequency."""


@dataclass(frozen=True)
class OwnPart:
    """One [[problem.part]]."""

    id: str
    ask: str
    answer: str
    unit: str = ""

    @property
    def key(self) -> str:
        """The place to blame."""
        return f"part.{self.id}"

    @property
    def references(self) -> list[tuple[str, Place]]:
        return references(self.answer, f"{self.key}.answer")

    def as_part(self) -> Part:
        caption = shorten(self.ask, 80, placeholder="…").replace("{", "{{").replace("}", "}}")
        quantity = _FREQUENCIES.get(self.unit) or Quantity((self.unit,))
        hint = "Check the values that you started from, and their units."
        return Part(self.id, Kind.NUMBER, quantity, label=f"“{self.id}”", caption=caption, hint=hint)


class OwnParts(Task):
    """Made by `own_parts`, and always the last of a combined task."""

    written: ClassVar[Mapping[str, OwnPart]]
    summary = "parts of your own"
    choices = (NORMALISE,)
    styles = STYLES
    smallest_size = 1
    largest_usual_size = usual_size_in_symbols = largest_in_symbols = 6
    unlikely = ("mass-ignored",)

    @classmethod
    def model_parts(cls, system: System) -> Sequence[str]:
        return ()

    @classmethod
    def worked_from(cls, part: Part) -> Sequence[str]:
        return [name for name, _ in cls.written[part.name].references]

    @property
    def problem(self) -> Combined:
        return cast(Combined, self.whole)

    @property
    def parameters(self) -> Mapping[str, float]:
        return cast(Mapping[str, float], self.givens.get("parameters", {}))

    def given(self, name: str, place: Place) -> PrintedGiven | None:
        """By its symbol, such as k2, or by its name in the file, such as `tension` or `masses[2]`."""
        system = self.problem.system
        elements = (*system.elements, *self.problem.elements(system))
        if not place and (found := next((element for element in elements if element.symbol == name), None)):
            return found
        listed = [element for element in elements if element.given == name and not self.part(name)]
        if not place:
            return listed[0] if len(listed) == 1 else None
        return listed[place[0] - 1] if len(place) == 1 and 1 <= place[0] <= len(listed) else None

    def part(self, name: str) -> Part | None:
        entry = self.problem.plan(self.problem.system).entries.get(name)
        return entry.part if entry and entry.askable else next((p for p in MODEL_PARTS if p.name == name), None)

    def stems_used(self, parts: Sequence[Part]) -> set[str]:
        """Of the parts that these are worked from."""
        names = (name for part in parts if part.name in self.written for name in self.worked_from(part))
        return {used.stem for name in names if name not in self.parameters and (used := self.part(name))}

    def value(self, name: str, place: Place) -> Number:
        """What a name in a formula stands for. A part is the student's own answer, where there is one."""
        if name in self.parameters:
            return self.arithmetic.number(self.parameters[name])
        if name == "pi":
            return self.arithmetic.pi
        if given := self.given(name, place):
            return self.values[given.symbol]
        part = self.part(name)
        assert part is not None
        solution, original = self.problem.worked_by(part)
        value: Value
        if original.stem == "mode":
            value = cast(ModalTask, solution).scaled(original.index)
        elif name in self.problem.student_answers:
            value = self.problem.student_answer(name)
        else:
            value = solution.answer(original)
        for index in place:
            value = value[index - 1]
        return value

    def result(self, part: Part) -> Value:
        return worked_out(self.written[part.name].answer, self.value, self.arithmetic)

    def magnitude(self, part: Part) -> float:
        return largest_term(self.written[part.name].answer, self.value) if part.name in self.written else 0.0

    def check(self) -> None:
        system = self.problem.system
        earlier = [name for name, entry in self.problem.plan(system).entries.items() if entry.askable]
        symbols = [element.symbol for element in (*system.elements, *self.problem.elements(system))]
        names = [*self.parameters, *symbols, "M", "C", "K", *earlier[: -len(self.written)]]
        for part in self.part_types:
            own = self.written[part.name]
            if own.id in (*names, *_RESERVED):
                raise ProblemError(f"{own.key}.id", f'"{own.id}" already has a meaning here', "Choose another id.")
            for name, place in own.references:
                self._check_reference(own, name, place, names)
            try:
                self.result(part)
            except SolverError as error:
                cause = f"{own.answer!r} cannot be worked out ({error})"
                raise ProblemError(f"{own.key}.answer", cause, "Fix it, or narrow the ranges.") from None
            names.append(own.id)

    def _check_reference(self, own: OwnPart, name: str, place: Place, names: Sequence[str]) -> None:
        def refusal(cause: str, remedy: str) -> ProblemError:
            return ProblemError(f"{own.key}.answer", f"{own.answer!r} uses {name}{list(place) or ''}, {cause}", remedy)

        if (name in self.parameters and not place) or self.given(name, place):
            return
        part = self.part(name)
        if name in self.written and name not in names:
            raise refusal("which does not come before it", "Put that part first.")
        if part is None:
            raise refusal("which is no given, parameter or part here", suggest(name, dict.fromkeys(names)))
        if part.kind not in _USABLE:
            raise refusal("which is not a number, a vector or a matrix", "Use another part.")
        shape = part.shape(self.model.size)
        if len(place) != len(shape) or not all(1 <= index <= size for index, size in zip(place, shape, strict=True)):
            last = f"{name}{[1] * len(shape)} to {name}{list(shape)}"
            raise refusal("which is not one number", f"Write one of {last}." if shape else f"Write {name}.")


@cache
def own_parts(written: tuple[OwnPart, ...]) -> type[OwnParts]:
    attributes = {"written": {own.id: own for own in written}, "part_types": tuple(own.as_part() for own in written)}
    return type("OwnParts", (OwnParts,), {"name": "", **attributes})
