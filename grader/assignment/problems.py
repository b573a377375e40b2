"""From one [[problem]] table to a checked problem."""

import keyword
from collections.abc import Mapping
from pathlib import Path

from grader.assignment.pictures import read_picture
from grader.assignment.schema import AssignmentTable, ParameterTable, ProblemTable
from grader.assignment.settings import DEFAULT_CREDIT, PLACEHOLDER, Caption, Place, Problem
from problem_bank.draw import Request, plain
from problem_bank.drawing import checked_request
from problem_bank.errors import ProblemError, suggest
from problem_bank.families import Family, families, family
from problem_bank.givens import LARGEST, Option, Parameter

_MOST_STEPS = 1e15
"""Beyond this a float cannot count them."""


def checked_problem(table: ProblemTable, whole: AssignmentTable, place: Place, folder: Path | None) -> Problem:
    """Raises ProblemError. A picture is looked for in `folder`."""
    found = family(table.system, table.task)
    request = Request(
        style=table.values,
        units=table.units or whole.units,
        pinned=table.given,
        ranges={name: (low, high) for name, (low, high) in table.ranges.items()},
        choices=_choices(table, found),
        parameters=tuple(_parameter(name, parameter) for name, parameter in table.parameters.items()),
        parts=tuple(dict.fromkeys(table.parts or ())),
    )
    for name in PLACEHOLDER.findall(table.text) if table.parameters else ():
        if name not in table.parameters:
            raise ProblemError("text", f"{{{name}}} is not a parameter", suggest(name, table.parameters))
    if not table.show_matrices and not table.text:
        raise ProblemError("show_matrices", "without them or a `text` the sheet describes no system", "Add a `text`.")
    if table.work_table and not found.task.layout:
        raise ProblemError("work_table", f"{table.task} is not worked in a table", "Use it with holzer or stodola.")
    return Problem(
        id=table.id or place.problem,
        family=found,
        request=checked_request(found, request),
        place=place,
        title=table.title,
        text=table.text,
        picture=read_picture(folder, table.picture, table.picture_description) if table.picture else None,
        captions={name: Caption(parameter.unit, parameter.about) for name, parameter in table.parameters.items()},
        show_matrices=table.show_matrices,
        work_table=table.work_table,
        digits=table.digits or whole.digits,
        tolerance=table.tolerance or whole.tolerance,
        points=table.points,
        weights=table.weights,
        drop=tuple(table.drop),
        credit={**DEFAULT_CREDIT, **whole.credit, **checked_credit(table.credit)},
        claimed=table.claimed,
    )


def checked_credit(credit: Mapping[str, float]) -> Mapping[str, float]:
    verdicts = ["rounded", "follow_through", "mistake", "wrong"]
    for name in sorted(credit.keys() - verdicts):
        known = dict.fromkeys(verdicts + sorted(mistake.id for each in families() for mistake in each.mistakes))
        if name not in known:
            raise ProblemError(f"credit.{name}", f'no credit can be set for "{name}"', suggest(name, known))
    return credit


def _choices(table: ProblemTable, found: Family) -> dict[str, tuple[Option, ...]]:
    choices = {}
    for name, value in (table.model_extra or {}).items():
        if name not in found.choices:
            if name in found.specs:
                remedy = f"Put `{name}` under [problem.given]."
            elif name in AssignmentTable.model_fields:
                remedy = "It is a setting of the whole assignment: put it above the first [[problem]]."
            else:
                remedy = suggest(name, [*found.choices, *ProblemTable.model_fields])
            raise ProblemError(name, f'{found.name} has no setting "{name}"', remedy)
        if value == []:
            raise ProblemError(name, "the list is empty", "Give one option at least, or leave it out.")
        choices[name] = tuple(value) if isinstance(value, list) else (value,)
    return choices


def _parameter(name: str, table: ParameterTable) -> Parameter:
    key = f"parameters.{name}"
    if not name.isidentifier() or keyword.iskeyword(name):
        raise ProblemError(key, f'"{name}" cannot stand in a formula', "Use another name of letters and digits.")
    if (table.range is None) == (table.value is None):
        raise ProblemError(key, "it needs either a range or a value", "Write range = [low, high].")
    low, high = table.range or (table.value or 0.0,) * 2
    if not -LARGEST <= low <= high <= LARGEST or (table.step and (high - low) / table.step > _MOST_STEPS):
        raise ProblemError(key, f"[{low:g}, {high:g}] is no range to draw from", "Write [low, high].")
    return Parameter(name, plain(low), plain(high), table.step)
