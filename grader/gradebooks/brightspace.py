"""Brightspace's gradebook."""

import re
from collections.abc import Sequence

from grader.assignment.identity import Key
from grader.assignment.student import Student
from grader.files import Row
from grader.gradebooks.gradebook import Gradebook, GradeColumn, alias, student_number

_ITEM = re.compile(r"(.*) Points Grade(?: <(?:.*?MaxPoints: ?([\d.,\s'’]*\d))?.*>)?", re.DOTALL)


def _items(header: Row, rows: Sequence[Row]) -> list[GradeColumn]:
    items = ((index, _ITEM.fullmatch(cell.strip())) for index, cell in enumerate(header.cells))
    return [GradeColumn(index, item[1], item[2] or "") for index, item in items if item]


def _who(student: Student, heading: str) -> str:
    value = alias(student, Key.USERNAME) if heading == "Username" else student_number(student)
    return value and f"#{value}"


def _known_headings(students: Sequence[Student]) -> list[str]:
    return [heading for heading in ("OrgDefinedId", "Username") if any(_who(s, heading) for s in students)]


BRIGHTSPACE = Gradebook(
    "Brightspace",
    _items,
    who_headings=_known_headings,
    who=_who,
    heading=lambda title, maximum: f"{title} Points Grade <Numeric MaxPoints:{maximum:g}>",
    new_column_note="Unless a grade item has this name, let the import create one.",
    last_column=("End-of-Line Indicator", "#"),
)
