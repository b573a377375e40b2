"""Saying where in an assignment file a key is wrong, and how to fix it."""

import re
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, ValidationError

from grader.assignment.schema import AssignmentTable, ColumnsTable, ParameterTable, PartTable, ProblemTable
from grader.assignment.settings import Place
from grader.errors import InputError
from problem_bank.errors import did_you_mean, suggest
from problem_bank.registry import systems, tasks

_HEADER = re.compile(r"\s*\[(\[?)\s*([\w.]+)\s*\]\]?\s*(?:#.*)?$")
_KEY = re.compile(r"""\s*["']?([\w.-]+)["']?\s*=""")
_WANTED = {
    "string_type": "Write text in quotes.",
    "float_type": "Write a number, without quotes or a unit.",
    "finite_number": "Write an ordinary number.",
    "int_type": "Write a whole number, without quotes.",
    "bool_type": "Write true or false, without quotes.",
    "list_type": "Write a list in square brackets.",
    "dict_type": "Write it as a table, under its own [heading].",
    "model_type": "Write it as a table, under its own [heading].",
    "datetime_type": "Write a date and time such as 2027-03-05 17:00:00.",
}
_SHARES = ("tolerance", "credit", "late_penalty")


def key_lines(source: str) -> list[dict[str, int]]:
    """The line of each key: first those of the whole file, then each problem's. tomllib keeps no positions."""
    found: list[dict[str, int]] = [{}]
    lines, table = found[0], ""
    for number, line in enumerate(source.split("\n"), 1):
        if header := _HEADER.match(line):
            top, _, inner = header[2].partition(".")
            if header[1] and header[2] == "problem":
                found.append({})
            lines, table = (found[-1], inner) if top == "problem" else (found[0], header[2])
            if header[1] and table == "part":  # each by its place in the list, and under its id in `place_of`
                lines.setdefault(table, number)
                table = f"part.{sum(bool(re.fullmatch('part[.][0-9]+', key)) for key in lines) + 1}"
            lines.setdefault(table, number)
        elif key := _KEY.match(line):
            lines.setdefault(f"{table}.{key[1]}".lstrip("."), number)
    return found


def place_of(file: str, lines: list[dict[str, int]], number: int, table: Mapping[str, Any]) -> Place:
    """The place in the file of the problem with this number, counted from 1."""
    own = dict(lines[number]) if number < len(lines) else {}
    parts = table.get("part")
    for n, part in enumerate(parts if isinstance(parts, list) else (), 1):
        for key in PartTable.model_fields if isinstance(part, dict) else ():
            line = own.get(f"part.{n}.{key}") or own.get(f"part.{n}", 0)
            own[f"part.{part.get('id')}.{key}"] = own[f"part.{n}.{key}"] = line
    return Place(file, str(table.get("id", ""))[:40] or f"p{number}", own)


def explain(error: ValidationError, file: str, lines: list[dict[str, int]], document: Mapping[str, Any]) -> InputError:
    """The first fault. A misspelt key comes before the missing key that it was meant to be."""
    fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    path, place, table = list(fault["loc"]), Place(file, "", lines[0]), document
    if path[0] == "problem":
        if len(path) < 3 or not isinstance(path[1], int):
            return InputError(file, "`problem` is not a list of problems", "Start each problem with [[problem]].")
        table = document["problem"][path[1]]
        place, path = place_of(file, lines, path[1] + 1, table), path[2:]
    if path[0] == "part":
        if len(path) < 3 or not isinstance(path[1], int):
            remedy = "Start each part of your own with [[problem.part]]. To choose from the task's, write `parts`."
            return InputError(place.of("part"), "it is not a list of parts", remedy)
        path[1] = str(path[1] + 1)
    key, value = ".".join(step for step in path if isinstance(step, str)), fault["input"]
    match fault["type"]:
        case "extra_forbidden":
            return InputError(place.of(key), f'there is no setting "{path[-1]}"', _near_miss(path))
        case "missing" if path[0] == "part":
            return InputError(place.of(key), "it is missing", "A part needs an `id`, an `ask` and an `answer`.")
        case "missing":
            if pair := re.fullmatch(r"([\w-]+)/([\w-]+)", str(table.get("system") or table.get("family"))):
                remedy = f'Write system = "{pair[1]}" and, on the next line, task = "{pair[2]}".'
                return InputError(place.of(key), "it is missing", remedy)
            for other in table:
                if other not in ProblemTable.model_fields and did_you_mean(other, [key]):
                    return InputError(place.of(other), f'there is no setting "{other}"', f'Did you mean "{key}"?')
            names = systems() if key == "system" else tasks()
            return InputError(place.of(key), "it is missing", f"Choose from: {', '.join(names)}.")
        case "literal_error":
            remedy = suggest(str(value), re.findall(r"'(\w+)'", fault["ctx"]["expected"]))
        case "value_error":
            remedy = f"{fault['ctx']['error']}."
        case "too_short" | "too_long":
            remedies = {"parts": "Name one part at least, or leave it out.", "task": "Name one task at least."}
            remedy = remedies.get(key, "Write [low, high].")
        case kind:
            remedy = _WANTED.get(kind) or f"{fault['msg'].replace('Input', 'It')}."
            if path[0] in _SHARES:
                remedy += " It is a share: 0.01 is 1%."
    shown = str(value).lower() if isinstance(value, bool) else repr(value)[:60]
    return InputError(place.of(key), f"{shown} cannot be used here", remedy)


def _near_miss(path: list[int | str]) -> str:
    name = str(path[-1])
    if len(path) > 1:
        tables: dict[int | str, type[BaseModel]] = {"columns": ColumnsTable, "part": PartTable}
        return suggest(name, tables.get(path[0], ParameterTable).model_fields)
    if name in ProblemTable.model_fields:
        return "It belongs to a problem: put it below a [[problem]] line."
    return suggest(name, AssignmentTable.model_fields)
