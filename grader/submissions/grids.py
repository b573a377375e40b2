"""The grid in which an answer workbook takes a table of working. It stands under that part's own row.

Its corner names the part and the size, so it is read without its headings, which a CSV file's code page may spoil.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile

from grader.files import Row
from grader.notation.table import UNUSED, TableLayout

_CORNER = re.compile(r"Grid for (.+): (\d) rows, (\d) columns")
_NUMBER = re.compile(r"[-+−]?[\d.,]+(?:e[-+]?\d+)?", re.IGNORECASE)
_EMPTY = ("", "-", UNUSED, "?")  # a code page without the dash saves it as "?"
_FOUR_NUMBERS = re.compile(r"\d(?:\D{1,40}\d{1,40}){3}")

Report = Callable[[Row, str], None]


def blank_grid(label: str, table: TableLayout) -> list[tuple[str, ...]]:
    corner = f"Grid for {label}: {len(table.rows)} rows, {len(table.columns)} columns"
    cells = table.with_dashes([[""] * len(table.columns)] * len(table.rows))
    return [(corner, *table.columns), *((heading, *row) for heading, row in zip(table.rows, cells, strict=True))]


def with_grids_as_answers(
    rows: Sequence[Row], answer: int, label_of: Callable[[Row], str], set_aside: Report
) -> Sequence[Row]:
    """The rows without those of grids. What a grid holds goes into the `answer` column of its part's row."""
    if not any(len(row.cells) > answer and row.cells[answer].startswith("Grid for ") for row in rows):
        return rows
    kept: list[Row] = []
    at = 0
    while at < len(rows):
        row, at = rows[at], at + 1
        if not (corner := _CORNER.fullmatch(row.cell(answer))):
            kept.append(row)
            continue
        label, height, width = corner[1], int(corner[2]), int(corner[3])
        body = list(takewhile(lambda row: not label_of(row), rows[at : at + height]))
        at += len(body)
        cells = list(_cells(body, answer + 1, width, set_aside))
        if not any(map(any, cells)):
            continue
        text = grid_text(cells)
        owner = next((n for n in reversed(range(len(kept))) if label_of(kept[n]) == label), None)
        if owner is None:
            set_aside(row, f"the grid for {label[:60]} has no row of that part above it, and holds {text[:300]}")
        elif not _FOUR_NUMBERS.search(kept[owner].cell(answer)):  # "see below" is no table
            old = [*kept[owner].cells, *[""] * answer]
            kept[owner] = Row(kept[owner].number, (*old[:answer], text, *kept[owner].cells[answer + 1 :]))
        else:
            set_aside(row, f"{label[:60]} is also typed into its answer cell, which was marked in place of the grid")
    return kept


def _cells(body: Sequence[Row], first: int, width: int, set_aside: Report) -> Iterator[list[str]]:
    for row in body:
        if stray := " ".join(row.cells[first + width :]).strip():
            set_aside(row, f"{stray[:60]!r} stands beside the grid; the grid itself was read")
        texts = (row.cell(column).removeprefix("'") for column in range(first, first + width))
        yield ["" if text in _EMPTY else text for text in texts]


def grid_text(cells: Sequence[Sequence[str]]) -> str:
    """The rows of a grid as one typed answer."""
    return f"[{'; '.join(', '.join(map(_in_one_piece, row)) for row in cells)}]"


def grid_cells(text: str, rows: int, columns: int) -> list[list[str]] | None:
    """The cells from which `grid_text` makes exactly this text, if there are any."""
    pieces, depth = [""], 0
    for character in text[1:-1]:
        depth += (character == "(") - (character == ")")
        if character == " " and not depth and pieces[-1].endswith((",", ";")):
            pieces[-1:] = pieces[-1][:-1], ""
        else:
            pieces[-1] += character
    bare = [piece[1:-1] if piece.startswith("(") else piece for piece in pieces]
    cells = [bare[row * columns : (row + 1) * columns] for row in range(rows)]
    return cells if len(bare) == rows * columns and grid_text(cells) == text else None


def _in_one_piece(cell: str) -> str:
    """Brackets keep a sum or a space from being taken for two cells. An empty cell counts as 0."""
    return f"({cell})" if cell and not _NUMBER.fullmatch(cell) else cell or "0"
