"""Moodle's report of a quiz's responses, in any language."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from grader.assignment.identity import find_column, heading_key
from grader.files import Row

_GRADE = re.compile(r"\D+/\s?\d+(?:[.,]\d+)?")
_NUMBERED = re.compile(r"\D+?(\d+)")
_UNFINISHED = {"inprogress", "neversubmitted", "notsubmitted", "notstarted", "notyetstarted", "abandoned"}


@dataclass(frozen=True, slots=True)
class Progress:
    """The columns that say how far an attempt got."""

    state: int | None = None
    completed: int | None = None
    columns: range = range(0)
    """From the state to the grade. Empty in a table that is not Moodle's."""

    def unfinished(self, row: Row) -> bool:
        return row.cell(self.completed) == "-" or heading_key(row.cell(self.state)) in _UNFINISHED


def progress_columns(header: Row) -> Progress:
    """Find the progress columns by heading, or else by Moodle's order: state, started, completed, duration, grade."""
    headings = list(map(heading_key, header.cells))
    state, completed = find_column(headings, "state status"), find_column(headings, "completed")
    grade = next((column for column, cell in enumerate(header.cells) if _GRADE.fullmatch(cell.strip())), None)
    if state is not None and completed in (state + 1, state + 2):
        return Progress(state, completed, range(state, state + 5))
    if grade is not None and grade > 5 and _NUMBERED.fullmatch(header.cell(grade + 1)):
        return Progress(grade - 4, grade - 2, range(grade - 4, grade + 1))
    return Progress(None if "itemid" in headings else state, completed)  # New Quizzes has a status for each item


def numbered_columns(header: Row) -> Iterator[list[int]]:
    """Each run of columns such as "Question 1", "Response 1" and "Right answer 1"."""
    runs: dict[str, list[int]] = {}
    for column, cell in enumerate(header.cells):
        if (found := _NUMBERED.fullmatch(cell.strip())) and "." not in cell:
            run = runs.setdefault(found[1], [])
            if not run or run[-1] == column - 1:
                run.append(column)
    return (run for run in runs.values() if len(run) > 1)
