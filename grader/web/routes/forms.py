"""A posted form, and the assignment file that the forms for making and checking stand for."""

import re
from collections.abc import AsyncIterator, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated

import tomlkit
from fastapi import Depends, Request
from starlette.datastructures import FormData, UploadFile

from grader.assignment.settings import RECOMMENDED
from grader.errors import InputError, on_page
from grader.workflow.store.overrides import parse_points
from problem_bank.givens import Given
from problem_bank.registry import Family

_PROBLEM_ROWS = range(1, 13)
_MOST_FIELDS = 20_000
"""An extension is three boxes, and a whole class may have one."""
_CELL = re.compile(r'"[^"]*"|[^\s,\[\]]+')
_ROW_END = re.compile(r"[;\n]|\]\s*,?\s*\[")


@dataclass(frozen=True)
class Posted:
    form: FormData

    @property
    def typed(self) -> dict[str, str]:
        return {name: value for name, value in self.form.items() if isinstance(value, str)}

    @property
    def boxes(self) -> dict[str, list[str]]:
        """Every text that was sent under each name."""
        found: dict[str, list[str]] = {}
        for name, value in self.form.multi_items():
            if isinstance(value, str):
                found.setdefault(name, []).append(value)
        return found

    def __getitem__(self, name: str) -> str:
        return self.typed.get(name, "").replace("\r\n", "\n").strip()

    def files(self, name: str) -> list[UploadFile]:
        """A browser sends a nameless file where none was chosen."""
        return [file for file in self.form.getlist(name) if isinstance(file, UploadFile) and file.filename]

    def required(self, name: str) -> list[UploadFile]:
        if files := self.files(name):
            return files
        raise InputError(name, "no file was chosen", "Choose one.")

    def source(self) -> UploadFile | str:
        """An assignment file: chosen, or else pasted."""
        if chosen := self.files("assignment"):
            return chosen[0]
        if not self["source"]:
            raise InputError("assignment file", "none was given", "Choose one, or paste its text.")
        return self.typed["source"]


async def _posted(request: Request) -> AsyncIterator[Posted]:
    async with request.form(max_fields=_MOST_FIELDS) as form:
        yield Posted(form)


Form = Annotated[Posted, Depends(_posted)]


def folder_name(title: str) -> str:
    return "-".join(re.findall(r"\w+", title.lower()))[:60].rstrip("-") or "homework"


def assignment_source(form: Posted, seed: str) -> str:
    head = {"title": form["title"], "course": form["course"], "seed": seed, **RECOMMENDED}
    head |= {name: form[name] for name in ("due", "units", "paper")}
    problems = []
    rows = [row for row in _PROBLEM_ROWS if form[f"system{row}"] or form[f"task{row}"]]
    if not rows:
        raise InputError("problems", "none was chosen", "Choose a system and a task.")
    for number, row in enumerate(rows, 1):
        chosen = {name: form[f"{name}{row}"] for name in ("system", "task", "values")}
        if not chosen["system"] or not chosen["task"]:
            raise InputError(f"problem {row}", "it needs both a system and a task", "Choose both, or neither.")
        points = parse_points(form[f"points{row}"], f"problem {row}")
        size = _number(form[f"size{row}"])
        problems.append(_filled({"id": f"p{number}", **chosen, "size": size, "points": _whole(points)}))
    return tomlkit.dumps({**_filled(head), "problem": problems})


def check_source(form: Posted, family: Family) -> str:
    problem = {"system": family.system.name, "task": family.task.name, "values": form["values"], "units": form["units"]}
    given = {spec.name: _given(spec, text) for spec in pinnable(family) if (text := form[f"given-{spec.name}"])}
    claimed = dict(_claims(form["claimed"]))
    if not claimed:
        raise InputError("answers", "none is claimed", "Type one on each line, such as omega1 = 12.3 rad/s.")
    tables = {"parts": list(claimed), "given": _filled(given), "claimed": claimed}
    return tomlkit.dumps({"problem": [_filled(problem) | tables]})


def pinnable(family: Family) -> list[Given]:
    return [spec for spec in family.specs.values() if spec.form not in ("range", "record")]


def without_lines(message: str) -> str:
    """The message for a page, without the name and line of the generated file, which the user has not seen."""
    return re.sub(r"assignment\.toml(?:, line \d+)?[,:] ", "", on_page(message))


def _claims(text: str) -> Iterator[tuple[str, str]]:
    seen = set()
    for number, line in enumerate(text.split("\n"), 1):
        part, _, answer = map(str.strip, line.partition("="))
        if part in seen:
            raise InputError(f"answers, row {number}", f"{part} is claimed twice", "Check one value at a time.")
        if line.strip() and not (part and answer):
            raise InputError(f"answers, row {number}", "it is not a part and its answer", "Write omega1 = 12.3 rad/s.")
        if part:
            seen.add(part)
            yield part, answer


def _given(spec: Given, text: str) -> object:
    """Entries are parted by commas or spaces, and rows by new lines or semicolons. Brackets may be left out."""
    rows = [[_number(cell) for cell in cells] for row in _ROW_END.split(text) if (cells := _CELL.findall(row))]
    if spec.form in ("links", "segments", "matrix", "vectors", "points"):
        return rows
    return [cell for row in rows for cell in row] if spec.form in ("list", "words") else _number(text)


def _number(text: str) -> object:
    """What is no number stays text, for the assignment's reader to take or to refuse."""
    text = text.replace("−", "-")
    for kind in (int, float):
        try:
            return _whole(kind(text))
        except ValueError:
            continue
    return text.strip('"')


def _whole(number: float | None) -> float | None:
    """2.0 as 2, which can also serve as a count or an index."""
    return int(number) if number is not None and repr(number).endswith(".0") else number


def _filled(table: Mapping[str, object]) -> dict[str, object]:
    """The table without the fields that were left blank."""
    return {key: value for key, value in table.items() if value not in ("", None)}
