"""What differs from one LMS's gradebook file to the next."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from grader.assignment.identity import Key
from grader.assignment.student import Student
from grader.files import Cell, Row

_GROUPED = re.compile(r"([1-9]\d{0,2}([.,\s'’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_UNGROUPED = re.compile(r"(\d+)(?:[.,](\d+))?")


@dataclass(frozen=True, slots=True)
class GradeColumn:
    index: int
    title: str
    maximum: str = ""
    """As the file writes it."""
    kind: str = ""
    """What Moodle puts before the title, such as "Aufgabe: ". It may be part of the title."""
    comment_column: int | None = None
    locked_column: int | None = None
    """Says whether the row's grade can be changed."""
    guard_column: int | None = None
    """The time by which the import tells that the LMS has a newer grade."""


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
    import_note: str = ""
    """What to know when importing a file that was filled in."""
    required_columns: Callable[[Row, Sequence[Row]], Sequence[int]] = lambda header, rows: ()
    """Those that the import needs besides a student's ids and the grade."""
    maximum_row: str = ""
    """The label of a row, under the header, that holds each column's maximum."""
    comment_heading: str = ""
    last_column: tuple[str, Cell] | None = None
    """The heading and content of a column that ends each row of a new file."""
    needs_mark: bool = False
    """Whether the import tells UTF-8 by a byte-order mark."""
    groups_thousands: bool = True


def alias(student: Student, kind: Key) -> str:
    return dict(student.aliases).get(kind, "")


def student_number(student: Student) -> str:
    return alias(student, Key.NUMBER) or (student.id if student.id_is_number else "")


def read_number(text: str, groups_thousands: bool = True) -> float | None:
    """10, 10.00, 10,00, 1,000, 1.000, 1,000.00 or 1 000,00. Three decimals that end in 0 are taken for thousands."""
    text = text.strip()
    grouped, plain = _GROUPED.fullmatch(text), _UNGROUPED.fullmatch(text)
    if grouped and (not plain or (groups_thousands and text.endswith("0"))):
        return float(re.sub(r"\D", "", grouped[1]) + "." + (grouped[3] or "0"))
    return float(f"{plain[1]}.{plain[2] or 0}") if plain else None
