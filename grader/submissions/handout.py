"""What was handed out: the parts asked of each student, and the answer files that they fill in."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime, tzinfo
from typing import NamedTuple

from grader.assignment.identity import Columns
from grader.assignment.student import Student
from grader.files import csv_bytes, xlsx_bytes
from grader.notation.table import TableLayout
from grader.submissions.grids import blank_grid


class AskedPart(NamedTuple):
    problem: str
    name: str
    shape: tuple[int, ...] = ()
    """() for one value, (n,) for a vector, (rows, columns) for a matrix or a table."""
    table: TableLayout | None = None
    """For the grid in a blank workbook. Reading does not need it."""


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
    return csv_bytes([_header(handout), *(_row(handout, student, part) for part in handout.parts[student])])


def answer_xlsx(handout: Handout, student: str) -> bytes:
    """A blank answer file. Its answer cells are formatted as text, so that Excel leaves `1/3` and `-k/m` alone.

    A table has a grid under its row, whose cells take numbers and formulas.
    """
    answer = _HEADER.index("answer")
    rows, grids = [_header(handout)], []
    for part in handout.parts[student]:
        rows.append(_row(handout, student, part))
        if part.table:
            grid = blank_grid(f"{part.problem}.{part.name}", part.table)
            grids.append((range(len(rows), len(rows) + len(grid)), range(answer, answer + len(grid[0]))))
            rows += [("",) * answer + line for line in grid]
    return xlsx_bytes(rows, sheet="Answers", typing_columns=[answer], grids=grids)


def _header(handout: Handout) -> tuple[str, ...]:
    return _HEADER if handout.tag else _HEADER[:-1]


def _row(handout: Handout, student: str, part: AskedPart) -> tuple[str, ...]:
    return (student, part.problem, part.name, "", handout.tag)[: len(_header(handout))]
