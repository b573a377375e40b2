"""A table of text, and the guard that keeps a spreadsheet from running its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

Cell = str | int | float | None
"""A value to write. None is an empty cell."""

HEADER_ROWS = 30
"""How far down a header is looked for."""

_FORMULA = re.compile(r"'*(?:\s*[=+\-@＝＋－＠]|[\t\r])")
_NUMBER = re.compile(r"-[0-9]+(?:[.,][0-9]+)?(?:[eE][+-]?[0-9]+)?")
_QUOTED_FORMULA = re.compile(r'="([^"]*)"')


class Row(NamedTuple):
    """A row and its `number` in a spreadsheet. Cells keep their spaces, and rows may differ in length."""

    number: int
    cells: Sequence[str]

    def cell(self, column: int | None) -> str:
        """The cell without surrounding spaces, or "" if the row has no such column."""
        return self.cells[column].strip() if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True, slots=True)
class Table:
    name: str
    """The file, and the sheet too where a workbook has several."""
    rows: tuple[Row, ...]
    """The rows that are not blank, including the header and any title."""
    delimiter: str = ""
    """Empty for a workbook."""
    guessed_encoding: str = ""
    """The code page that was assumed, where the file was not in Unicode."""


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula (CSV injection)."""
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def unguard(text: str) -> str:
    """Undo `guard`, and the ="00123" with which some exports protect leading zeros."""
    if text.startswith("'") and _FORMULA.match(text):
        return text[1:]
    quoted = _QUOTED_FORMULA.fullmatch(text)
    return quoted[1] if quoted else text
