"""Blackboard's Grade Center."""

import re
from collections.abc import Sequence

from grader.assignment.identity import Key
from grader.files import Row
from grader.gradebooks.gradebook import Gradebook, GradeColumn, alias, read_number

# A calculated column says "up to", and takes no scores.
_COLUMN = re.compile(r"(.*?) ?\[Total Pts: ([\d.,]+) ?([^\]]*)\](?: ?\|\d+)?", re.DOTALL)


def _columns(header: Row, rows: Sequence[Row]) -> list[GradeColumn]:
    columns = ((index, _COLUMN.fullmatch(cell.strip())) for index, cell in enumerate(header.cells))
    return [
        GradeColumn(index, column[1], 100 if column[3] == "Percentage" else read_number(column[2]))
        for index, column in columns
        if column
    ]


BLACKBOARD = Gradebook(
    "Blackboard",
    _columns,
    who_headings=lambda _: ("Username",),
    who=lambda student, _: alias(student, Key.USERNAME) or student.id,
    heading=lambda title, maximum: f"{title} [Total Pts: {maximum:g} Score]",
    new_column_note="Blackboard imports a new column as text worth no points: edit the column afterwards, "
    "or create it first and fill in the downloaded file.",
    comment_heading="Feedback to Learner",
    needs_mark=True,
)
