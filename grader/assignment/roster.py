"""The class list, from an LMS's export or any table with an id or email column."""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from grader.assignment.identity import (
    DETECT,
    Columns,
    IdentityColumns,
    Key,
    heading_key,
    id_key,
    identity_columns,
    is_nobody,
)
from grader.assignment.student import Student
from grader.errors import InputError
from grader.files import HEADER_ROWS, Row, Table, read_bytes, read_tables

_ID_ORDER = (Key.NUMBER, Key.USERNAME, Key.EMAIL, Key.CANVAS, Key.MOODLE)
_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)


def read_roster(
    path: Path, columns: Columns = DETECT, warn: Callable[[str], object] | None = None
) -> tuple[Student, ...]:
    """The students, in the file's order.

    A student's id is the first that their row has of: student number, username, email, the LMS's own id.
    Blackboard's username comes first. What else the row has is kept in `aliases`.
    `warn` is told if the file's code page had to be guessed.
    """
    table, header, found = find_header(read_tables(read_bytes(path), str(path)), columns)
    if warn and table.guessed_encoding:
        warn(f"{table.name}: read as {table.guessed_encoding}. If names look wrong, save it as UTF-8.")
    students = []
    rows: dict[str, int] = {}
    for row, student in _students(table, header, found, columns):
        earlier = rows.setdefault(id_key(student.id), row.number)
        if earlier != row.number:
            raise InputError(
                f"{table.name}, rows {earlier} and {row.number}",
                f"both have the id {student.id!r} (case and spaces do not count)",
                "Remove one row, or give each student an id of their own.",
            )
        students.append(student)
    if not students:
        raise InputError(table.name, "it lists no students", "Add a row for each student under the header.")
    return tuple(students)


def find_header(
    tables: Sequence[Table], columns: Columns = DETECT, required: bool = True
) -> tuple[Table, Row, IdentityColumns]:
    """The first sheet that lists students, its header, and the columns that identify them.

    Unless the named `columns` are `required`, they are used where the sheet has them.
    """
    named = [heading for heading in (columns.id, columns.name, columns.email) if heading and required]
    for table in tables:
        headers = [
            (row, found)
            for at, row in enumerate(table.rows[:HEADER_ROWS], 1)
            if (found := identity_columns(row, columns, table.rows[at:])).keys
            and set(map(heading_key, named)) <= set(map(heading_key, row.cells))
        ]
        if headers:  # a title block may have a line such as "Email, office@example.edu"
            return table, *max(headers, key=lambda header: len(set(header[1].indices)))
    widest = max(tables[0].rows[:HEADER_ROWS], key=lambda row: sum(map(bool, row.cells)))
    seen = ", ".join(repr(cell[:40]) for cell in widest.cells[:12] if cell)
    wanted = " and ".join(map(repr, named)) or "student ids or emails"
    raise InputError(
        tables[0].name,
        f"no header has a column for {wanted} (row {widest.number} has {seen})",
        "Head the column of ids student_id, or name it as the id column.",
    )


def _students(table: Table, header: Row, found: IdentityColumns, columns: Columns) -> Iterator[tuple[Row, Student]]:
    headings = list(map(heading_key, header.cells))
    order: Sequence[Key] = _ID_ORDER
    if columns.id:
        order = (Key.NUMBER,)
    elif any(heading in ("lastaccess", "availability") or "totalpts" in heading for heading in headings):
        order = (Key.USERNAME, *_ID_ORDER)
    titles = found.read(header)
    for row in table.rows[table.rows.index(header) + 1 :]:
        identity = found.read(row)
        if is_nobody(row, identity) or identity == titles:
            continue
        place = f"{table.name}, row {row.number}"
        if table.delimiter and "".join(row.cells[len(header.cells) :]).strip():
            raise InputError(
                place,
                "it has more cells than the header",
                f"Put quotes round a cell that holds {table.delimiter!r}, or head every column.",
            )
        keys = dict(identity.keys)
        id = next((keys[kind] for kind in order if kind in keys), "")
        if not id_key(id):
            raise InputError(place, "it has no student id", "Fill the id in, or remove the row.")
        if _ROUNDED_ID.fullmatch(id):
            raise InputError(
                place,
                f"a spreadsheet has rounded the id to {id}",
                "Download the roster again, and use it without saving it from a spreadsheet.",
            )
        email = keys.pop(Key.EMAIL, "")
        if keys.get(Key.NUMBER) == id:
            del keys[Key.NUMBER]
        yield row, Student(id, identity.name, email, tuple((kind.value, v) for kind, v in keys.items()))
