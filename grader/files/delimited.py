"""CSV and its relatives: finding the delimiter and splitting the records."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import compress, islice
from typing import TYPE_CHECKING

from grader.files import limits
from grader.files.table import HEADER_ROWS, Row, Table, unguard
from grader.files.text import decode

if TYPE_CHECKING:
    from _csv import Reader

_DELIMITERS = ",;\t|"
_DECLARATION = re.compile(r'\ufeff?"?sep=(.)"?[,;\t ]*[\r\n]', re.IGNORECASE)
_PLAIN_HEADING = re.compile(r"[^,;\t]*[^\W\d][^,;\t]*")

csv.field_size_limit(limits.FILE_BYTES)  # one pasted essay must not stop a class's table


@dataclass(frozen=True, slots=True)
class Delimited:
    lines: list[str]
    delimiter: str
    first_line: int = 0
    """1 if a `sep=` line comes first. A spreadsheet does not show that as a row."""
    spaced: bool = False
    """Whether spaces stand between a delimiter and an opening quote."""

    def _reader(self, lines: Iterable[str], strict: bool = True) -> "Reader":
        return csv.reader(lines, delimiter=self.delimiter, skipinitialspace=self.spaced, strict=strict)

    def cells(self) -> list[tuple[str, ...]]:
        try:
            return list(map(tuple, self._reader(self.lines[self.first_line :])))
        except csv.Error:
            return [tuple(cells) for _, cells in self.records()]

    def records(self) -> Iterator[tuple[int, list[str]]]:
        """Each record's cells, with the index of the line after it."""
        remaining = iter(range(self.first_line, len(self.lines)))
        done = self.first_line
        while done < len(self.lines):
            start = done
            reader = self._reader(map(self.lines.__getitem__, remaining))
            try:
                for cells in reader:
                    done = start + reader.line_num
                    yield done, cells
            except csv.Error:
                # A stray quote spoils its own line, and does not swallow the rest of the class.
                line = self.lines[done].rstrip("\r\n")
                done += 1
                yield done, next(self._reader([line], strict=False))
                remaining = iter(range(done, len(self.lines)))


def split_text(text: str, name: str) -> Delimited:
    limits.check_rows(max(text.count("\n"), text.count("\r")), name)
    lines = io.StringIO(text, newline="").readlines()
    declared = _DECLARATION.match(text)
    if declared and declared[1] not in '"\r':
        delimiter = declared[1]
    else:
        sample = list(islice(filter(str.strip, lines), 2 * HEADER_ROWS))
        present = [d for d in _DELIMITERS if any(d in line for line in sample)] or [","]
        delimiter = present[0] if len(present) == 1 else max(present, key=lambda d: _delimiter_score(sample, d))
    return Delimited(lines, delimiter, int(bool(declared)), f'{delimiter} "' in text)


def _delimiter_score(lines: list[str], delimiter: str) -> int:
    """Score a delimiter by the cells under the likeliest header. Vectors and decimal commas are no header."""
    rows = Delimited(lines, delimiter).cells()
    best = 0
    for at, cells in enumerate(rows[:HEADER_ROWS]):
        title = any(len(row) < 2 for row in rows[at + 1 : at + 2])
        if not title and not any(map(open_brackets, cells)):
            headings = sum(bool(_PLAIN_HEADING.fullmatch(cell)) for cell in cells)
            best = max(best, sum(min(len(row), headings) - 1 for row in rows[at:]))
    return best


def open_brackets(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def read_delimited(data: bytes, name: str) -> Table:
    decoded = decode(data, name)
    # Files that were joined end to end carry a byte-order mark at each seam.
    text = decoded.text.replace("\ufeff", "").replace("\0", "").rstrip("\x1a")
    delimited = split_text(text, name)
    records = delimited.cells()
    if "'" in text or '="' in text:
        records = [tuple(map(unguard, cells)) for cells in records]
    filled = map(str.strip, map("".join, records))
    # Iterators written in C do the work of each row: a class's table may have a million.
    rows = tuple(map(partial(tuple.__new__, Row), compress(enumerate(records, 1), filled)))
    return Table(name, rows, delimited.delimiter, decoded.encoding if decoded.guessed else "")
