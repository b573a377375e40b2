"""One quick draw of a problem that is being written, to learn its parts and units, or what is wrong with it."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from pydantic import ValidationError

from grader.assignment.assignment_file import checked_problem
from grader.assignment.schema import AssignmentTable, ProblemTable
from grader.assignment.settings import Place, Problem
from grader.workflow.building.document import Table
from problem_bank.errors import ProblemError
from problem_bank.generation import draw_variants
from problem_bank.part import Part
from problem_bank.registry import Family, families
from problem_bank.sampling import SeededRandom, VariantSpec
from problem_bank.variant import Variant

INHERITED = ("units", "scheme", "digits", "tolerance")
"""The settings of the whole that a problem's variants depend on, besides the seed."""
_STAND_IN = {"part": [{"id": "own", "ask": "?", "answer": "1"}]}
_WORDS = ("title", "text", "picture", "show_matrices", "work_table", "weights", "drop", "charges", "credit", "claimed")


class Sample(NamedTuple):
    problem: Problem
    variant: Variant
    usual_parts: list[str]

    @property
    def bank_parts(self) -> dict[str, Part]:
        own = {part.id for part in self.variant.family.own_parts}
        return {name: part for name, part in self.variant.parts.items() if name not in own}


@dataclass(frozen=True)
class _Draw:
    family: Family
    settings: str
    request: VariantSpec = field(compare=False)


@lru_cache(maxsize=256)
def _drawn(draw: _Draw) -> Variant | ProblemError:
    """Each save needs the same draw several times, and a problem with no variant takes many tries."""
    try:
        return next(draw_variants(draw.family, draw.request, SeededRandom()))
    except ProblemError as error:
        return error


def own_parts_of(table: Table) -> list[Table]:
    parts = table.get("part")
    return [part for part in parts if isinstance(part, dict)] if isinstance(parts, list) else []


def sample(table: Table, whole: Table, folder: Path | None = None) -> Sample:
    """Of the largest size allowed, which has all the parts. Raises ValidationError or ProblemError."""
    settings = AssignmentTable()
    for name in whole.keys() & INHERITED:
        with suppress(ValidationError):  # which is reported with the assignment's own fields
            valid = AssignmentTable.model_validate({name: whole[name]})
            settings = settings.model_copy(update={name: getattr(valid, name)})
    problem = checked_problem(ProblemTable.model_validate(table), settings, Place("", "p"), folder)
    request = problem.request
    if (sizes := request.choices.get("size")) and not request.pinned:
        request = replace(request, choices={**request.choices, "size": (max(sizes),)})
    variant = _drawn(_Draw(problem.family, repr(request), request))
    if isinstance(variant, ProblemError):
        raise ProblemError(*variant.args)
    usual = [part.name for part in variant.asked_by(replace(request, parts=()))]
    return Sample(problem, variant, usual)


def nearest_sample(table: Table, whole: Table) -> Sample:
    """Of the problem with ever fewer of its settings, until one can be drawn."""
    plain = {name: value for name, value in table.items() if name not in _WORDS}
    attempts = [plain, {name: value for name, value in plain.items() if name != "parts"}]
    kept = ["system", "task", "scheme", "units", "values", "size"]
    attempts += ({name: table[name] for name in kept[:count] if name in table} for count in range(len(kept), 1, -1))
    for attempt in attempts:
        with suppress(ValidationError, ProblemError):
            return sample(attempt, whole)
    fitting = [each.task.name for each in families() if each.system.name == table.get("system")]
    tasks = table["task"] if isinstance(table.get("task"), list) else []
    for task in (*(task for task in tasks if task in fitting), *sorted(fitting, key=lambda task: task != "modes")):
        with suppress(ProblemError):
            return sample({"system": table["system"], "task": task}, whole)._replace(usual_parts=[])
    return sample(_STAND_IN, whole)._replace(usual_parts=[])
