"""Tables as people save them, and safe writing. Every refusal is an `InputError`.

Reading
    read_bytes(path)                  a file's bytes, within the size limit
    read_text(path), decode(data, name)   text in any usual encoding
    encoding_warnings(path)           whether that took a guess
    read_tables(data, name)           one `Table` a visible sheet; the format is told from the content
    open_zip(data_or_path, name)      a zip that is within the limits

Writing (no cell runs as a formula; `read_tables` gives the text back as it was)
    csv_bytes(rows), xlsx_bytes(rows)
    edit_table(data, name, changes)   a delimited file with some cells changed and every other byte kept

Keeping
    write_atomic(path, data)          the old file or the new one, never a part
    replace_file(path, data)          the same, once a `with` block has ended well
    replace_folder(path)              the same for a folder: `with replace_folder(path) as staging:`
    was_interrupted(path)             whether that was killed
    lock_folder(folder)               one run at a time; undoes a replacement that was killed half way
    recover_folder(folder, wait)      that undoing alone, for a reader
    stored_json(...), read_stored(...)    JSON that names its format and version
    safe_name(id)                     a file name for a student, or for any other text
"""

from grader.files.atomic import lock_folder, recover_folder, replace_file, replace_folder, was_interrupted, write_atomic
from grader.files.editing import edit_table
from grader.files.limits import open_zip, read_bytes
from grader.files.names import safe_name
from grader.files.reading import is_archive, read_tables
from grader.files.stored import read_stored, stored_json
from grader.files.table import Cell, Row, Table
from grader.files.text import Decoded, decode, encoding_warnings, read_text
from grader.files.writing import csv_bytes, xlsx_bytes

__all__ = [
    "Cell",
    "Decoded",
    "Row",
    "Table",
    "csv_bytes",
    "decode",
    "edit_table",
    "encoding_warnings",
    "is_archive",
    "lock_folder",
    "open_zip",
    "read_bytes",
    "read_stored",
    "read_tables",
    "read_text",
    "recover_folder",
    "replace_file",
    "replace_folder",
    "safe_name",
    "stored_json",
    "was_interrupted",
    "write_atomic",
    "xlsx_bytes",
]
