"""What differs from one LMS's gradebook file to the next."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from grader.assignment.identity import Key
from grader.assignment.student import Student
from grader.files import Cell, Row


@dataclass(frozen=True, slots=True)
class GradeColumn:
    index: int
    title: str
    maximum: float | None = None
    maximum_column: int | None = None
    """Where each row states its own maximum."""


@dataclass(frozen=True, slots=True)
class Gradebook:
    name: str
    grade_columns: Callable[[Row, Sequence[Row]], list[GradeColumn]]
    """The columns that take a score, from the header and the rows below it."""
    who_headings: Callable[[Sequence[Student]], Sequence[str]]
    who: Callable[[Student, str], str]
    """A student's cell under one of those headings, in a new file."""
    heading: Callable[[str, float], str]
    """A new grade column's heading, from its title and maximum."""
    new_column_note: str = ""
    maximum_row: str = ""
    """The label of a row, under the header, that holds each column's maximum."""
    comment_heading: str = ""
    last_column: tuple[str, Cell] | None = None
    """The heading and content of a column that has to end each row."""
    stale_heading: str = ""
    """A column that makes an import fail once it is out of date."""
    needs_mark: bool = False
    """Whether the import tells UTF-8 by a byte-order mark."""


def alias(student: Student, kind: Key) -> str:
    return dict(student.aliases).get(kind, "")


def student_number(student: Student) -> str:
    return alias(student, Key.NUMBER) or (student.id if student.id_is_number else "")


def read_number(text: str) -> float | None:
    """10, 10.00, 10,00, 1,000.00 or 1.000,00."""
    found = re.fullmatch(r"(\d+|\d{1,3}(?:[., ]\d{3})+(?=[.,]))(?:[.,](\d+))?", text.strip())
    return float(re.sub(r"\D", "", found[1]) + "." + (found[2] or "0")) if found else None
