"""Any table, told by its content: a file's extension is often wrong."""

import io
import re
import zipfile

from grader.errors import InputError
from grader.files import limits
from grader.files.delimited import read_delimited
from grader.files.table import Table
from grader.files.workbooks import read_xls, read_zipped

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_XLS = b"\xd0\xcf\x11\xe0"
_DOCUMENT_ENTRIES = {"[Content_Types].xml", "xl/workbook.xml", "content.xml", "Index/Document.iwa"}
_DOCUMENT = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*%PDF|\{\\rtf|(?:\xef\xbb\xbf)?\s*<(?:!doctype|html|\?xml|table)", re.IGNORECASE
)
_REMEDY = "Save the table as CSV or XLSX."


def is_archive(data: bytes) -> bool:
    """Whether this is a zip of files, and not a workbook or document, which are zips too."""
    if not data.startswith(_ZIP):
        return False
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _DOCUMENT_ENTRIES.isdisjoint(archive.namelist())
    except limits.ZIP_FAULTS:
        return False


def read_tables(data: bytes, name: str) -> tuple[Table, ...]:
    """One table for each visible sheet that holds anything; at least one."""
    limits.check_size(len(data), name)
    if _DOCUMENT.match(data):
        remedy = f"{_REMEDY} On a sheet in the browser, the button at the end does that."
        raise InputError(name, "it is a document or a web page, not a table", remedy)
    tables = _workbook(data, name) if data.startswith((*_ZIP, _XLS)) else [read_delimited(data, name)]
    if not any(table.rows for table in tables):
        raise InputError(name, "the file is empty", "Check that it was saved.")
    return tuple(tables)


def _workbook(data: bytes, name: str) -> list[Table]:
    try:
        sheets = [s for s in (read_xls(data) if data.startswith(_XLS) else read_zipped(data, name)) if s[1]]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # damage raises anything, and a Rust panic is no Exception
        raise InputError(name, "it is damaged, has a password, or is not a spreadsheet", _REMEDY) from error
    return [Table(f"{name} [{sheet}]" if len(sheets) > 1 else name, rows) for sheet, rows in sheets]
