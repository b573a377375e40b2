"""Read tables in any format that people save, and write files safely. Failures raise `InputError`."""

from grader.files.any_format import read_tables
from grader.files.atomic import write_atomic
from grader.files.limits import open_zip, read_bytes
from grader.files.locking import lock_folder, recover_folder
from grader.files.names import safe_name
from grader.files.stored import read_stored, stored_json
from grader.files.table import HEADER_ROWS, Cell, Row, Table
from grader.files.text import encoding_warnings, read_text
from grader.files.writing import csv_bytes, xlsx_bytes

__all__ = [
    "HEADER_ROWS",
    "Cell",
    "Row",
    "Table",
    "csv_bytes",
    "encoding_warnings",
    "lock_folder",
    "open_zip",
    "read_bytes",
    "read_stored",
    "read_tables",
    "read_text",
    "recover_folder",
    "safe_name",
    "stored_json",
    "write_atomic",
    "xlsx_bytes",
]
