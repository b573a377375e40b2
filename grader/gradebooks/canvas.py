"""Canvas's gradebook. Its import goes by the position of the first columns."""

import re
from collections.abc import Sequence

from grader.assignment.identity import Key, find_column, heading_key
from grader.assignment.student import Student
from grader.files import Row
from grader.gradebooks.gradebook import Gradebook, GradeColumn, alias, read_number, student_number

_ASSIGNMENT = re.compile(r"(.*) \(\d+\)", re.DOTALL)
_POINTS_POSSIBLE = "Points Possible"
_LAST_SECTION_COLUMN = 7


def _grade_columns(header: Row, rows: Sequence[Row]) -> list[GradeColumn]:
    label = heading_key(_POINTS_POSSIBLE)
    possible = next((row for row in rows[:3] if label in map(heading_key, row.cells)), Row(0, ()))
    columns = []
    for index in range(len(header.cells)):
        assignment, maximum = _ASSIGNMENT.fullmatch(header.cell(index)), possible.cell(index)
        if assignment or read_number(maximum) is not None:
            columns.append(GradeColumn(index, assignment[1] if assignment else header.cell(index), maximum))
    return columns


def _student_columns(header: Row, rows: Sequence[Row]) -> range:
    """All up to Section, which takes in Integration ID and Root Account."""
    section = find_column(list(map(heading_key, header.cells)), "section")
    return range(0 if section is None or section > _LAST_SECTION_COLUMN else section + 1)


def _who(student: Student, heading: str) -> str:
    return {
        "Student": student.name or student.id,
        "ID": alias(student, Key.CANVAS),
        "SIS User ID": student_number(student),
        "SIS Login ID": alias(student, Key.USERNAME) or student.email,
    }.get(heading, "")


def _heading(title: str, maximum: float) -> str:
    """Canvas drops a column whose heading reads like one of its totals."""
    return re.sub(r"(?i)\b(current|final) (score|points|grade)", r"\1-\2", title)


CANVAS = Gradebook(
    "Canvas",
    _grade_columns,
    who_headings=lambda _: ("Student", "ID", "SIS User ID", "SIS Login ID", "Section"),
    who=_who,
    heading=_heading,
    new_column_note="Canvas puts these grades, as they stand, into the published assignment of exactly this name. "
    "If there is none, it offers to make one.",
    required_columns=_student_columns,
    maximum_row=_POINTS_POSSIBLE,
)
