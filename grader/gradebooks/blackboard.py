"""Blackboard's Grade Center."""

import re
from collections.abc import Sequence
from itertools import takewhile

from grader.assignment.identity import Key, heading_key
from grader.files import Row
from grader.gradebooks.gradebook import Gradebook, GradeColumn, alias

# A calculated column says "up to", and takes no scores. In another language the column's number tells it.
_COLUMN = re.compile(
    r"(.*?) ?\[(?:Total Pts|[^\[\]:]+(?=.*\|\d+$)): ?(\d(?:[\d.,\s'’]*\d)?) ?([^\]]*)\](?: ?\|\d+)?", re.DOTALL
)
_COMMENT = "Feedback to Learner"


def _columns(header: Row, rows: Sequence[Row]) -> list[GradeColumn]:
    columns = ((index, _COLUMN.fullmatch(cell.strip())) for index, cell in enumerate(header.cells))
    return [
        GradeColumn(
            index,
            column[1],
            "100" if column[3] == "Percentage" else column[2],
            comment_column=_comment_column(header, index),
        )
        for index, column in columns
        if column
    ]


def _comment_column(header: Row, grade: int) -> int | None:
    """Feedback belongs to the grade column before it."""
    following = takewhile(lambda index: "[" not in header.cell(index), range(grade + 1, len(header.cells)))
    return next((index for index in following if heading_key(header.cell(index)) == heading_key(_COMMENT)), None)


BLACKBOARD = Gradebook(
    "Blackboard",
    _columns,
    who_headings=lambda _: ("Username",),
    who=lambda student, _: alias(student, Key.USERNAME) or student.id,
    heading=lambda title, maximum: f"{title} [Total Pts: {maximum:g} Score]",
    new_column_note="Blackboard imports a new column as text worth no points: edit the column afterwards, "
    "or create it first and fill in the downloaded file.",
    comment_heading=_COMMENT,
    needs_mark=True,
)
