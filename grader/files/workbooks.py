"""Read XLSX, ODS and XLS cells as text. Dates and errors such as #N/A stay recognisable."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from pathlib import PurePosixPath

from grader.files import limits
from grader.files.sparse import Compacted, compact_ods, compact_xlsx
from grader.files.table import Row

Sheet = tuple[str, tuple[Row, ...]]

_XLSX_ERROR = re.compile(rb"""(<(?:\w+:)?c\s[^>]*?\bt=["'])e(?=["'])""")
_XLSX_UNCALCULATED = re.compile(rb'<c (r="\w+")(?![^>]*t="str")[^>]*><f[^>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')
_ODS_ERROR = re.compile(rb'<table:table-cell\s[^>]*calcext:value-type="error"[^>]*>')
_ODS_VALUE = re.compile(rb'\s(?:office|calcext):(?:string-value|value|value-type)="[^"]*"')
_PICTURE = re.compile(r"(?:^|/)(?:media|Pictures)/")


def read_zipped(data: bytes, name: str) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    copy, row_numbers = _prepared(data, name)
    with CalamineWorkbook.from_filelike(io.BytesIO(copy)) as workbook:
        for at, sheet in enumerate(workbook.sheets_metadata):
            if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet:
                values = workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                yield sheet.name, _rows(zip(row_numbers.get(at) or count(1), values, strict=False))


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
            filled = filter(sheet.row_len, range(sheet.nrows))
            yield sheet.name, _rows((at + 1, [value(c.ctype, c.value) for c in sheet.row(at)]) for at in filled)


def _prepared(data: bytes, name: str) -> tuple[bytes, dict[int, Sequence[int]]]:
    """A copy for calamine, without gaps, and the numbers of the rows by the position of their sheet.

    Calamine reads an error cell as blank, so in the copy those cells are text.
    """
    copy = io.BytesIO()
    sheets: list[Compacted] = []
    by_file: dict[str, Sequence[int]] = {}
    with limits.open_zip(data, name, limits.WORKBOOK_BYTES) as source, zipfile.ZipFile(copy, "w") as target:
        for entry in source.infolist():
            if _PICTURE.search(entry.filename):
                continue
            content = limits.unpack(source, entry)
            if "worksheets/" in entry.filename and entry.filename.endswith(".xml"):
                sheets.append(sheet := compact_xlsx(content))
                if sheet.row_numbers:
                    by_file[PurePosixPath(entry.filename).name.casefold()] = sheet.row_numbers
                content = _XLSX_ERROR.sub(rb"\1str", sheet.xml)
                if b"</f>" in content:
                    content = _XLSX_UNCALCULATED.sub(rb'<c \1 t="str"><v>=\2</v></c>', content)
            elif entry.filename == "content.xml":
                content, sheets = compact_ods(_ODS_ERROR.sub(_ods_text_cell, content), name)
            target.writestr(entry.filename, content)
        limits.check_cells(sum(sheet.rows * sheet.columns for sheet in sheets), name)
        limits.check_rows(max((sheet.rows for sheet in sheets), default=0), name)
        numbers = [sheet.row_numbers for sheet in sheets]
        if by_file:
            numbers = [by_file.get(file, ()) for file in _sheet_files(target)]
    return copy.getvalue(), dict(enumerate(numbers))


def _sheet_files(xlsx: zipfile.ZipFile) -> Iterator[str]:
    """The file of each sheet, in the workbook's order."""
    from xml.etree import ElementTree

    links = ElementTree.fromstring(xlsx.read("xl/_rels/workbook.xml.rels"))
    files = {link.get("Id"): PurePosixPath(link.get("Target", "")).name.casefold() for link in links}
    for sheet in ElementTree.fromstring(xlsx.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        yield next(files[id] for attribute, id in sheet.items() if attribute.endswith("}id"))


def _ods_text_cell(tag: re.Match[bytes]) -> bytes:
    return _ODS_VALUE.sub(b"", tag[0]).replace(b"-cell", b'-cell office:value-type="string"', 1)


def _rows(values: Iterable[tuple[int, Iterable[object]]]) -> tuple[Row, ...]:
    rows = (Row(number, tuple(map(_text, row))) for number, row in values)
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
