"""Moodle's grade import, and an assignment's offline grading worksheet."""

import re
from collections.abc import Sequence

from grader.assignment.identity import Key, find_column, heading_key
from grader.assignment.student import Student
from grader.files import Row
from grader.gradebooks.gradebook import Gradebook, GradeColumn, alias, student_number

_ITEM = re.compile(r"(?:(?:Assignment|Quiz): )?(.*) \(Real\)", re.DOTALL)


def _items(header: Row, rows: Sequence[Row]) -> list[GradeColumn]:
    items = ((index, _ITEM.fullmatch(cell.strip())) for index, cell in enumerate(header.cells))
    return [GradeColumn(index, item[1]) for index, item in items if item and not item[1].endswith(" total")]


def _who(student: Student, heading: str) -> str:
    participant = alias(student, Key.MOODLE)
    return {
        "ID number": student_number(student),
        "Username": alias(student, Key.USERNAME),
        "Email address": student.email,
        "Identifier": participant and f"Participant {participant}",
        "Full name": participant and student.name,
    }[heading]


def _known_headings(students: Sequence[Student]) -> list[str]:
    """Those that every student has, if any: one user whom Moodle cannot find aborts the import."""
    headings = ["ID number", "Username", "Email address"]
    return [heading for heading in headings if all(_who(s, heading) for s in students)] or headings


def _worksheet_grade(header: Row, rows: Sequence[Row]) -> list[GradeColumn]:
    headings = list(map(heading_key, header.cells))
    grade, maximum = find_column(headings, "grade"), find_column(headings, "maximumgrade")
    return [] if grade is None else [GradeColumn(grade, "", maximum_column=maximum)]


MOODLE = Gradebook(
    "Moodle",
    _items,
    who_headings=_known_headings,
    who=_who,
    heading=lambda title, _: title,
    new_column_note="On importing, map this column to a grade item with the same maximum.",
    stale_heading="Last downloaded from this course",
)
MOODLE_WORKSHEET = Gradebook(
    "Moodle worksheet",
    _worksheet_grade,
    who_headings=lambda _: ("Identifier", "Full name"),
    who=_who,
    heading=lambda *_: "Grade",
    new_column_note="Participant numbers differ for each assignment: filling in its worksheet is safer.",
    comment_heading="Feedback comments",
)
