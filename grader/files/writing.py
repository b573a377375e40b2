"""CSV and XLSX in which text stays text and numbers stay numbers."""

import csv
import datetime
import io
from collections.abc import Collection, Iterable, Sequence
from itertools import product

from grader.files.table import Cell, guard

_COLUMN_WIDTHS = (10, 50)
_TYPING_WIDTH = 40
_GRID_WIDTH = 14
_TEXT_FORMAT = 49  # the number of Excel's built-in Text format


def cell_text(cell: Cell) -> str:
    if cell is None:
        return ""
    return guard(cell) if isinstance(cell, str) else f"{cell:.15g}"


def csv_bytes(rows: Iterable[Sequence[Cell]], *, mark: bool = True) -> bytes:
    """CSV in UTF-8. With `mark`, text that is not all ASCII gets the byte-order mark that Excel needs."""
    stream = io.StringIO()
    plain, quoting = csv.writer(stream), csv.writer(stream, quoting=csv.QUOTE_ALL)
    for row in rows:
        cells = [cell_text(cell) for cell in row]
        # A spreadsheet set to another delimiter would start a cell, and perhaps a formula, at these.
        (quoting if any(";" in cell or "\t" in cell for cell in cells) else plain).writerow(cells)
    text = stream.getvalue()
    return text.encode("utf-8-sig" if mark and not text.isascii() else "utf-8", errors="replace")


def xlsx_bytes(
    rows: Sequence[Sequence[Cell]],
    *,
    sheet: str = "Sheet1",
    typing_columns: Collection[int] = (),
    grids: Collection[tuple[range, range]] = (),
) -> bytes:
    """A workbook of one sheet, with the first row as header. What is later typed into `typing_columns` stays text.

    Each of the `grids` is the rows and columns of a block that is ruled. Its cells that hold text are shaded.
    """
    import xlsxwriter

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "nan_inf_to_errors": True}) as workbook:
        workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})  # the same rows, the same bytes
        page = workbook.add_worksheet(sheet)
        text = workbook.add_format({"num_format": _TEXT_FORMAT})
        heading = workbook.add_format({"num_format": _TEXT_FORMAT, "bold": True})
        ruled = workbook.add_format({"border": 1})
        shaded = workbook.add_format({"border": 1, "bold": True, "bg_color": "#EEEEEE", "align": "center"})
        in_grids = {place for grid in grids for place in product(*grid)}
        widths = {column: _GRID_WIDTH for _, column in in_grids}
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                widths[column] = max(widths.get(column, _COLUMN_WIDTHS[0]), len(str(cell)) + 2)
                style = text if number else heading
                if (number, column) in in_grids:
                    style = shaded if cell else ruled
                if isinstance(cell, int | float):
                    page.write_number(number, column, cell)
                elif cell and cell.startswith("<r>") and cell.endswith("</r>"):
                    # xlsxwriter would take this for its own markup, and write it unescaped.
                    page.write_rich_string(number, column, cell[:1], cell[1:2], cell[2:], style)
                elif cell:
                    page.write_string(number, column, cell, style)
                elif style is ruled:
                    page.write_blank(number, column, None, ruled)
                elif column in typing_columns:
                    page.write_blank(number, column, None, text)
        for column, width in widths.items():
            if column in typing_columns:
                page.set_column(column, column, _TYPING_WIDTH, text)
            else:
                page.set_column(column, column, min(width, _COLUMN_WIDTHS[1]))
        page.freeze_panes(1, 0)
        page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    return stream.getvalue()
