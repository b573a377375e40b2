"""XLSX, ODS and XLS to text. A date or an error in a cell comes through as what it is."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterable, Iterator

from grader.files import limits
from grader.files.table import Row

Sheet = tuple[str, tuple[Row, ...]]

_XLSX_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>""")
_XLSX_ERROR = re.compile(rb"""(<(?:\w+:)?c\s[^>]*?\bt=["'])e(?=["'])""")
_XLSX_UNCALCULATED = re.compile(rb'<c (r="\w+")(?![^>]*t="str")[^>]*><f[^>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')
_ODS_ERROR = re.compile(rb'<table:table-cell\s[^>]*calcext:value-type="error"[^>]*>')
_ODS_VALUE = re.compile(rb'\s(?:office|calcext):(?:string-value|value|value-type)="[^"]*"')
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^>]*)>")
_ODS_REPEAT = re.compile(rb'number-(?:rows|columns)-repeated="(\d+)"')


def read_zipped(data: bytes, name: str) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with CalamineWorkbook.from_filelike(io.BytesIO(_errors_as_text(data, name))) as workbook:
        for sheet in workbook.sheets_metadata:
            if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet:
                values = workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                yield sheet.name, _rows(values)


def read_xls(data: bytes) -> Iterator[Sheet]:
    import xlrd

    def value(kind: int, content: object) -> object:
        if kind == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(content, "#N/A")
        if kind == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(content, workbook.datemode)
        return bool(content) if kind == xlrd.XL_CELL_BOOLEAN else content

    workbook = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)
    for sheet in workbook.sheets():
        if not sheet.visibility:
            yield sheet.name, _rows([value(c.ctype, c.value) for c in row] for row in sheet.get_rows())


def _errors_as_text(data: bytes, name: str) -> bytes:
    """Calamine reads an error cell as blank, so it is handed a copy in which those cells are text.

    It also allots memory for the whole rectangle that a sheet spans, so that is measured first.
    """
    copy = io.BytesIO()
    with limits.open_zip(data, name, limits.WORKBOOK_BYTES) as source, zipfile.ZipFile(copy, "w") as target:
        for entry in source.infolist():
            content = limits.unpack(source, entry)
            if "worksheets/" in entry.filename and entry.filename.endswith(".xml"):
                limits.check_extent(*_xlsx_extent(content), name)
                content = _XLSX_ERROR.sub(rb"\1str", content)
                if b"</f>" in content:
                    content = _XLSX_UNCALCULATED.sub(rb'<c \1 t="str"><v>=\2</v></c>', content)
            elif entry.filename == "content.xml":
                limits.check_extent(*_ods_extent(content), name)
                content = _ODS_ERROR.sub(_ods_text_cell, content)
            target.writestr(entry.filename, content)
    return copy.getvalue()


def _ods_text_cell(tag: re.Match[bytes]) -> bytes:
    return _ODS_VALUE.sub(b"", tag[0]).replace(b"-cell", b'-cell office:value-type="string"', 1)


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    rows, columns = 0, set()
    for cell in _XLSX_CELL.finditer(xml):
        columns.add(cell[1])
        rows = max(rows, int(cell[2]))
    numbers = (sum((c - 64) * 26**i for i, c in enumerate(reversed(letters))) for letters in columns)
    return rows, max(numbers, default=0)


def _ods_extent(xml: bytes) -> tuple[int, int]:
    row = column = rows = columns = 0
    for tag in _ODS_TAG.finditer(xml):
        repeat = int(found[1]) if (found := _ODS_REPEAT.search(tag[2])) else 1
        if tag[1] == b"table":
            row = 0
        elif tag[1] == b"table-row":
            row, column = row + repeat, 0
        else:
            column += repeat
            if b"office:value-type" in tag[2]:
                rows, columns = max(rows, row), max(columns, column)
    return rows, columns


def _rows(values: Iterable[Iterable[object]]) -> tuple[Row, ...]:
    rows = (Row(number, tuple(map(_text, row))) for number, row in enumerate(values, 1))
    return tuple(row for row in rows if "".join(row.cells).strip())


def _text(value: object) -> str:
    match value:
        case str():
            return value
        case bool():
            return str(value).upper()
        case float():
            return f"{value:.15g}"  # all that a spreadsheet keeps; 123.0 is the id 123
        case datetime.datetime():
            rounded = (value + datetime.timedelta(milliseconds=500)).replace(microsecond=0)
            return str(rounded).removesuffix(" 00:00:00")
    return str(value)
