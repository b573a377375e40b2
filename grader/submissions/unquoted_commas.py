"""Rejoin answers that were split over several columns because their commas were not quoted."""

import re

from grader.files import Row
from grader.files.delimited import open_brackets
from grader.submissions.layout import Wide, filled_width

_OPENER = re.compile(r"[\[({]")


def join_cells(row: Row, column: int, count: int, delimiter: str) -> Row:
    """The row with the `count` cells after `column` put back into it."""
    cells, end = row.cells, column + count + 1
    return Row(row.number, (*cells[:column], (delimiter or ", ").join(cells[column:end]), *cells[end:]))


def close_brackets(row: Row, column: int, delimiter: str) -> Row:
    """Join to this column the cells that close the brackets it opens, if any do."""
    if column >= len(row.cells) or not _OPENER.search(row.cells[column]):  # most cells, so be quick
        return row
    depth = 0
    for count, cell in enumerate(row.cells[column:]):
        if (depth := depth + open_brackets(cell)) <= 0:
            return join_cells(row, column, count, delimiter) if count and not depth else row
    return row


def cells_past(row: Row, width: int) -> int:
    return filled_width(row.cells[width:]) if len(row.cells) > width else 0


def may_have_spilt(row: Row, wide: Wide) -> bool:
    """Whether a whole number in an answer column is followed by digits, as when 1,5 is split."""
    pairs = (f"{row.cell(column)},{row.cell(column + 1)}" for column, _ in wide.parts)
    return any(re.match(r"-?\d+,-?\d", pair) for pair in pairs)
