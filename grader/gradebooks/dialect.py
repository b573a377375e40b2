"""Writing a table as the LMS wrote its own."""

import codecs
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from grader.files import Cell, Table
from grader.files.text import decode
from grader.files.writing import cell_text


@dataclass(frozen=True, slots=True)
class Dialect:
    delimiter: str = ","
    newline: str = "\r\n"
    encoding: str = "utf-8"
    mark: bytes = b""
    quotes_all: bool = False
    mark_unless_ascii: bool = False

    def write(self, rows: Iterable[Sequence[Cell]]) -> bytes:
        text = "".join(self.delimiter.join(map(self._field, row)) + self.newline for row in rows)
        mark = codecs.BOM_UTF8 if self.mark_unless_ascii and not text.isascii() else self.mark
        return mark + text.encode(self.encoding, errors="replace")

    def _field(self, cell: Cell) -> str:
        text = "-" if cell == "-" else cell_text(cell)  # Moodle's mark for an empty cell, which is no formula
        # A spreadsheet set to another delimiter would start a cell, and perhaps a formula, at a ; or a tab.
        if self.quotes_all or self.delimiter in text or re.search(r'[;\t"\r\n]', text):
            return '"' + text.replace('"', '""') + '"'
        return text


def dialect_of(table: Table, data: bytes, needs_mark: bool) -> Dialect:
    """Of the file `data`, in which `table` was found. The imports take text, so a workbook gives plain CSV."""
    if not table.delimiter:
        return Dialect(mark_unless_ascii=needs_mark)
    decoded = decode(data, table.name)
    first = re.match(r"([^\r\n]*)(\r\n|\r|\n)?", decoded.text)
    line, newline = first.groups("\r\n") if first else ("", "\r\n")
    quotes_all = re.fullmatch(rf'(?:"[^"]*"{re.escape(table.delimiter)}?)+', line)
    return Dialect(table.delimiter, newline, decoded.encoding, decoded.mark, bool(quotes_all))
