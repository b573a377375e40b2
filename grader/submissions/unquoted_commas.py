"""Answers that spilt over several columns because their commas were not quoted."""

import re
from collections.abc import Sequence

from grader.files import Row
from grader.files.delimited import open_brackets
from grader.submissions.layout import Wide, filled_width


def join_cells(row: Row, column: int, count: int, delimiter: str) -> Row:
    """The row with the `count` cells after `column` put back into it."""
    cells, end = row.cells, column + count + 1
    return Row(row.number, (*cells[:column], (delimiter or ", ").join(cells[column:end]), *cells[end:]))


def cells_to_close(cells: Sequence[str], column: int) -> int:
    """How many further cells it takes to close the brackets that this one opens; 0 if none do."""
    depth = 0
    for count, cell in enumerate(cells[column:]):
        depth += open_brackets(cell)
        if depth <= 0:
            return count if depth == 0 else 0
    return 0


def cells_past(row: Row, width: int) -> int:
    return filled_width(row.cells[width:]) if len(row.cells) > width else 0


def may_have_spilt(row: Row, wide: Wide) -> bool:
    """Whether a whole number in an answer column is followed by digits, as when 1,5 is split."""
    pairs = (f"{row.cell(column)},{row.cell(column + 1)}" for column, _ in wide.parts)
    return any(re.match(r"-?\d+,-?\d", pair) for pair in pairs)
