"""Remove empty rows and columns from a sheet's XML, because calamine fills the whole rectangle that a sheet spans.

Empty columns are dropped only past `_KEPT_COLUMNS`, so an ordinary table keeps its shape.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from grader.files import limits

_KEPT_COLUMNS = frozenset(range(1, 51))
_XLSX_CELL = re.compile(rb"""(<(?:\w+:)?c\s[^>]*?\br=["'])([A-Z]+)(\d+)(?=["'][^>]*(?<!/)>)""")
_XLSX_ROW = re.compile(rb"""(<(?:\w+:)?row\s[^>]*?\br=["'])(\d+)(?=["'][^>]*(?<!/)>)""")
_ODS_TABLE = re.compile(rb"(?=<table:table[\s>])")
_ODS_ROW = re.compile(rb"(?=<table:table-row[\s/>])")
_ODS_CELL = re.compile(rb"<table:(?:covered-)?table-cell(?=[\s/>])[^>]*>")
_ODS_VALUE = re.compile(rb"office:[\w-]*value")
_ODS_ROWS = re.compile(rb'(?<=number-rows-repeated=")\d+')
_ODS_COLUMNS = re.compile(rb'(?<=number-columns-repeated=")\d+')


class Compacted(NamedTuple):
    xml: bytes
    row_numbers: Sequence[int]
    """The original number of each row, or empty if none was renumbered."""
    columns: int
    rows: int


def compact_xlsx(xml: bytes) -> Compacted:
    letters, digits = set(), {row[2] for row in _XLSX_ROW.finditer(xml)}
    for cell in _XLSX_CELL.finditer(xml):
        letters.add(cell[2])
        digits.add(cell[3])
    rows, used = sorted(set(map(int, digits))), {name: _column_number(name) for name in letters}
    columns = sorted(_KEPT_COLUMNS.union(used.values()))
    width = bisect_right(columns, last_column := max(used.values(), default=0))
    if width == last_column and max(rows, default=0) <= 2 * len(rows):
        return Compacted(xml, (), width, max(rows, default=0))
    new_row = {number: b"%d" % bisect_right(rows, int(number)) for number in digits}
    new_column = {name: _column_name(bisect_right(columns, number)) for name, number in used.items()}
    xml = _XLSX_ROW.sub(lambda row: row[1] + new_row[row[2]], xml)
    xml = _XLSX_CELL.sub(lambda cell: cell[1] + new_column[cell[2]] + new_row[cell[3]], xml)
    return Compacted(xml, rows, width, len(rows))


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _column_name(number: int) -> bytes:
    return _column_name((number - 1) // 26) + bytes([65 + (number - 1) % 26]) if number else b""


def compact_ods(xml: bytes, name: str) -> tuple[bytes, list[Compacted]]:
    """Compact an ODS content.xml, which holds every sheet. Returns the new XML and each sheet."""
    opening, *tables = _ODS_TABLE.split(xml)
    sheets = [_compact_ods_table(table, name) for table in tables]
    return opening + b"".join(sheet.xml for sheet in sheets), sheets


def _compact_ods_table(xml: bytes, name: str) -> Compacted:
    opening, *rows = _ODS_ROW.split(xml)
    numbers: list[int] = []
    kept, last_row, last_column = set(_KEPT_COLUMNS), 0, 0
    for at, row in enumerate(rows):
        column, filled = 0, False
        for cell in _ODS_CELL.findall(row):
            start, column = column, column + _repeat(_ODS_COLUMNS, cell)
            kept.add(column)  # no cell can be repeated zero times
            if _ODS_VALUE.search(cell):
                limits.check_cells(len(kept) + column - start, name)
                kept.update(range(start + 1, column))
                filled, last_column = True, max(last_column, column)
        repeat = _repeat(_ODS_ROWS, row)
        limits.check_rows(len(numbers) + repeat * filled, name)
        numbers += range(last_row + 1, last_row + 1 + (repeat if filled else 1))
        last_row += repeat
        rows[at] = row if filled else _ODS_ROWS.sub(b"1", row, count=1)
    columns = sorted(kept)
    width = bisect_right(columns, last_column)
    if width < last_column:
        rows = [_with_columns(row, columns) for row in rows]
    return Compacted(opening + b"".join(rows), numbers, width, len(numbers))


def _with_columns(row: bytes, columns: Sequence[int]) -> bytes:
    column = 0

    def shortened(cell: re.Match[bytes]) -> bytes:
        nonlocal column
        start, column = column, column + _repeat(_ODS_COLUMNS, cell[0])
        return _ODS_COLUMNS.sub(b"%d" % (bisect_right(columns, column) - bisect_right(columns, start)), cell[0])

    return _ODS_CELL.sub(shortened, row)


def _repeat(attribute: re.Pattern[bytes], xml: bytes) -> int:
    return int(found[0]) if (found := attribute.search(xml)) else 1
