"""What was handed out: the parts asked of each student, and the answer files that they fill in."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime, tzinfo
from typing import NamedTuple

from grader.assignment.identity import Columns
from grader.assignment.student import Student
from grader.files import csv_bytes, xlsx_bytes


class AskedPart(NamedTuple):
    problem: str
    name: str
    shape: tuple[int, ...] = ()
    """() for one value, (n,) for a vector, (n, n) for a matrix."""


@dataclass(frozen=True, slots=True)
class Handout:
    students: tuple[Student, ...]
    parts: Mapping[str, tuple[AskedPart, ...]]
    """What each student was asked, by their id."""
    tag: str = ""
    """Written into the blank answer files, to tell them from another assignment's."""
    questions: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """A quiz's or form's column heading (or Canvas question id) to (problem, part)."""
    zone: tzinfo = UTC
    """The zone of times that name none."""
    day_first: bool | None = None
    """Whether 1/2/2026 is in February. None: as the table's other dates show."""
    columns: Columns = field(default_factory=Columns)
    due: datetime | None = None
    """Dates that can be read two ways are read in the way that brings them nearer to it."""


_HEADER = ("student_id", "problem", "part", "answer", "assignment")


def answer_csv(handout: Handout, student: str) -> bytes:
    return csv_bytes(_rows(handout, student))


def answer_xlsx(handout: Handout, student: str) -> bytes:
    """A blank answer file. Its answer cells are formatted as text, so that Excel leaves `1/3` and `-k/m` alone."""
    return xlsx_bytes(_rows(handout, student), sheet="Answers", typing_columns=[_HEADER.index("answer")])


def _rows(handout: Handout, student: str) -> list[tuple[str, ...]]:
    rows = [_HEADER, *((student, part.problem, part.name, "", handout.tag) for part in handout.parts[student])]
    return [row if handout.tag else row[:-1] for row in rows]
