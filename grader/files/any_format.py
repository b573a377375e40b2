"""Read a table of any format, detected from its content since a file's extension is often wrong."""

import re

from grader.errors import InputError
from grader.files import limits
from grader.files.delimited import read_delimited
from grader.files.table import Table
from grader.files.workbooks import read_xls, read_zipped

ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
XLS_START = b"\xd0\xcf\x11\xe0"
_DOCUMENT = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*%PDF|\{\\rtf|(?:\xef\xbb\xbf)?\s*<(?:!doctype|html|\?xml|table)", re.IGNORECASE
)
_REMEDY = "Save the table as CSV or XLSX."


def read_tables(data: bytes, name: str) -> tuple[Table, ...]:
    """One table for each visible sheet that is not blank. A file with none is refused."""
    limits.check_size(len(data), name)
    if _DOCUMENT.match(data):
        remedy = f"{_REMEDY} On a sheet in the browser, the button at the end does that."
        raise InputError(name, "it is a document or a web page, not a table", remedy)
    tables = _workbook(data, name) if data.startswith((*ZIP_STARTS, XLS_START)) else [read_delimited(data, name)]
    if not any(table.rows for table in tables):
        raise InputError(name, "the file is empty", "Check that it was saved.")
    return tuple(tables)


def _workbook(data: bytes, name: str) -> list[Table]:
    try:
        sheets = [s for s in (read_xls(data) if data.startswith(XLS_START) else read_zipped(data, name)) if s[1]]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # damage raises anything, and a Rust panic is no Exception
        raise InputError(name, "it is damaged, has a password, or is not a spreadsheet", _REMEDY) from error
    return [Table(f"{name} [{sheet}]" if len(sheets) > 1 else name, rows) for sheet, rows in sheets]
