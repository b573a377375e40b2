"""From one [[problem]] table to a checked problem."""

import keyword
import re
from collections.abc import Mapping
from pathlib import Path

from grader.assignment.pictures import read_picture
from grader.assignment.schema import AssignmentTable, ParameterTable, ProblemTable
from grader.assignment.settings import DEFAULT_CREDIT, Caption, Place, Problem
from problem_bank.draw import Request, plain
from problem_bank.drawing import checked_request
from problem_bank.errors import ProblemError, suggest
from problem_bank.families import Family, families, family
from problem_bank.givens import Option, Parameter

_PLACEHOLDER = re.compile(r"\{(\w+)\}")


def checked_problem(table: ProblemTable, whole: AssignmentTable, place: Place, folder: Path | None) -> Problem:
    """Raises ProblemError. A picture is looked for in `folder`."""
    found = family(table.system, table.task)
    request = Request(
        table.values,
        table.units or whole.units,
        table.given,
        {name: (low, high) for name, (low, high) in table.ranges.items()},
        _choices(table, found),
        tuple(_parameter(name, parameter) for name, parameter in table.parameters.items()),
        tuple(dict.fromkeys(table.parts or ())),
    )
    for name in _PLACEHOLDER.findall(table.text) if table.parameters else ():
        if name not in table.parameters:
            raise ProblemError("text", f"{{{name}}} is not a parameter", suggest(name, table.parameters))
    if not table.show_matrices and not table.text:
        raise ProblemError("show_matrices", "without them or a `text` the sheet describes no system", "Add a `text`.")
    if table.work_table and not found.task.layout:
        raise ProblemError("work_table", f"{table.task} is not worked in a table", "Use it with holzer or stodola.")
    return Problem(
        table.id or place.problem,
        found,
        checked_request(found, request),
        place,
        table.title,
        table.text,
        read_picture(folder, table.picture, table.picture_description) if table.picture else None,
        {name: Caption(parameter.unit, parameter.about) for name, parameter in table.parameters.items()},
        table.show_matrices,
        table.work_table,
        table.digits or whole.digits,
        table.tolerance or whole.tolerance,
        table.points,
        table.weights,
        tuple(table.drop),
        {**DEFAULT_CREDIT, **whole.credit, **checked_credit(table.credit)},
        table.claimed,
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
    if not -1e18 <= low <= high <= 1e18 or (table.step and (high - low) / table.step > 1e15):
        raise ProblemError(key, f"[{low:g}, {high:g}] is no range to draw from", "Write [low, high].")
    return Parameter(name, plain(low), plain(high), table.step)
