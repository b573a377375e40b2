"""The class list, from an LMS's export or any table with an id or email column."""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from grader.assignment.identity import (
    DETECT,
    ID_ORDER,
    LONG_ID,
    Columns,
    Identity,
    IdentityColumns,
    Key,
    find_column,
    heading_key,
    id_key,
    identity_columns,
    is_nobody,
    is_test_student,
)
from grader.assignment.matching import name_words
from grader.assignment.moodle_columns import EMAIL
from grader.assignment.row_counter import without_row_counter
from grader.assignment.student import Student
from grader.errors import InputError
from grader.files import HEADER_ROWS, Row, Table, read_bytes, read_tables

_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])")
_SECTION_HEADING = re.compile(r"section|group|class|lab|tutorial|crn")
_STRAY_ROWS, _STRAY_COLUMNS = 1000, 50
"""A lone cell this far below the table, or to the right, was typed by accident."""
_SHOWN = 10


def read_roster(
    path: Path, columns: Columns = DETECT, warn: Callable[[str], object] | None = None
) -> tuple[Student, ...]:
    """The students, in the file's order.

    A student's id is the first that their row has of: student number, username, email, the LMS's own id.
    Blackboard's username comes first. What else the row has is kept in `aliases`.
    `warn` is told of rows that are left out or joined, and of anything that had to be guessed.
    """
    table, header, found = find_header(read_tables(read_bytes(path), str(path)), columns)
    notes = []
    if table.guessed_encoding:
        notes.append(f"read as {table.guessed_encoding}. If names look wrong, save it as UTF-8.")
    rows = _student_rows(table, header, found, notes)
    if not columns.id:
        found = without_row_counter(header, found, rows, notes)
    if spoilt := [f"row {row.number}" for row in rows if any(_ERROR.fullmatch(row.cell(at)) for _, at in found.keys)]:
        notes.append(f"a spreadsheet's error stands in place of an id or email: {_some(spoilt)}.")
    students = _each_once(table, header, list(_students(table, header, rows, found, columns)), notes)
    if not students:
        cause = " ".join(("it lists no students", *(f"({note.rstrip('.')})" for note in notes)))
        raise InputError(table.name, cause, "Add a row for each student under the header.")
    if warn:
        for note in notes:
            warn(f"{table.name}: {note}")
    return students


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
            and not _is_data(row, found, table.rows[max(at - 2, 0) : at + 1])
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


def _is_data(row: Row, found: IdentityColumns, neighbours: Sequence[Row]) -> bool:
    """Whether the row only holds a word that can be a heading, such as the role Student or the name Sid."""
    for other in neighbours:
        if other.cells == row.cells:
            continue
        if any(form and form == _form(other.cell(at)) for at, form in enumerate(map(_form, row.cells))):
            return True
        roles = [(at, other.cell(at)) for _, at in found.keys if heading_key(row.cell(at)) == "student"]
        if len(roles) == len(found.keys) and all(
            role == row.cell(at) or role_column(other) == at or (at > 0 and is_staff(role)) for at, role in roles
        ):
            return True
    return False


def _form(cell: str) -> str:
    """The same for two addresses, or for two ids of one pattern. Empty for other text."""
    if EMAIL.fullmatch(cell := cell.strip()):
        return "@"
    return re.sub(r"\d", "0", cell) if LONG_ID.fullmatch(cell) else ""


def _student_rows(table: Table, header: Row, found: IdentityColumns, notes: list[str]) -> list[Row]:
    body = table.rows[table.rows.index(header) + 1 :]
    titles, role, canvas = found.read(header), role_column(header), Key.CANVAS in dict(found.keys)
    rows, left_out = [header], []
    for row in body:
        identity = found.read(row)
        filled = [cell.strip() for cell in row.cells if cell.strip()]
        far = row.number - rows[-1].number > _STRAY_ROWS or not "".join(row.cells[:_STRAY_COLUMNS]).strip()
        stray = len(filled) == 1 and far
        if reason := "a stray cell" if stray else why_left_out(row, identity, row.cell(role), len(body)):
            left_out.append(f"row {row.number}, {(identity.name or filled[0])[:40]} ({reason})")
        # Between its header and its students, Canvas puts the posting policy and the points, in the user's language.
        elif not (is_nobody(row, identity) or identity == titles or (canvas and not identity.keys and len(rows) == 1)):
            rows.append(row)
    if left_out:
        notes.append(f"left out as no student: {_some(left_out)}.")
    return rows[1:]


def _each_once(
    table: Table, header: Row, listed: Sequence[tuple[Row, Student]], notes: list[str]
) -> tuple[Student, ...]:
    """Merge repeated students: a registrar's list has a row for each section that a student is in."""
    sections = [at for at, cell in enumerate(header.cells) if _SECTION_HEADING.search(heading_key(cell))]
    seen: dict[str, tuple[Row, Student]] = {}
    repeated: dict[str, None] = {}
    for row, student in listed:
        first_row, first = seen.setdefault(id_key(student.id), (row, student))
        if first_row is row:
            continue
        ours, theirs = _details(first), _details(student)
        agreeing = [ours[kind] == theirs[kind] for kind in ours.keys() & theirs.keys()]
        other_section = any(row.cell(at) != first_row.cell(at) for at in sections)
        one_student = student.id == first.id and all(agreeing) and (agreeing or other_section)
        if not one_student or row.cells == first_row.cells:
            raise InputError(
                f"{table.name}, rows {first_row.number} and {row.number}",
                f"both have the id {student.id!r} (case and spaces do not count)",
                "Remove one row, or give each student an id of their own.",
            )
        aliases = tuple((dict(student.aliases) | dict(first.aliases)).items())
        joined = Student(first.id, first.name or student.name, first.email or student.email, aliases)
        seen[id_key(student.id)], repeated[first.id] = (first_row, joined), None
    if repeated:
        notes.append(f"listed more than once, and given one sheet each: {_some(list(repeated))}.")
    return tuple(student for _, student in seen.values())


def _details(student: Student) -> dict[str, str]:
    details = {"name": " ".join(sorted(name_words(student.name))), "email": student.email, **dict(student.aliases)}
    return {kind: id_key(value) for kind, value in details.items() if value}


def _some(items: Sequence[str]) -> str:
    return "; ".join(items[:_SHOWN]) + (f"; and {len(items) - _SHOWN} more" if len(items) > _SHOWN else "")


def _students(
    table: Table, header: Row, rows: Sequence[Row], found: IdentityColumns, columns: Columns
) -> Iterator[tuple[Row, Student]]:
    headings = list(map(heading_key, header.cells))
    order: Sequence[Key] = ID_ORDER
    if columns.id:
        order = (Key.NUMBER,)
    elif any(heading in ("lastaccess", "availability") or "totalpts" in heading for heading in headings):
        order = (Key.USERNAME, *ID_ORDER)
    for row in rows:
        identity = found.read(row)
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


ROLE_HEADINGS = (
    "role roles courserole rolename userrole enrollmenttype enrolmenttype usertype rolle rollen rol ruolo ruoli papel "
    "type position"
)
# These two are matched against what `heading_key` leaves.
_STAFF = re.compile(
    r"^(?:[gu]|head|lead)?ta(?:enrollment)?$|^reader$|^guest$|teacher|teaching|instructor|lecturer|profes|tutor|tuteur"
    r"|staff|faculty|assistant|assistent|asistente|grader|marker|demonstrator|observer|designer|builder|manager|admin"
    r"|coordinator|studentview|trainer|dozent|lehr(?:er|end|kraft|person)|hilfskraft|enseignant|docent"
)
_TOTAL = re.compile(
    r"(?:grand|sub|class|course|overall)?"
    r"(?:totals?|totale|totaal|sum|summe|gesamt|gesamtsumme|insgesamt|average|mean|median|count|anzahl|durchschnitt"
    r"|mittelwert|moyenne|promedio|numberof)"
    r"(?:general|students?|enrolled|enrollment|enrolment|score)?\d*(?:students?)?"
)
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")


def role_column(header: Row) -> int | None:
    return find_column([heading_key(cell) for cell in header.cells], ROLE_HEADINGS)


def is_staff(role: str) -> bool:
    """Somebody with several roles is a student if any of them may be a student's."""
    roles = list(filter(None, map(heading_key, re.split(r"[,;|]|/(?!in)", role))))
    return bool(roles) and all(map(_STAFF.search, roles))


def why_left_out(row: Row, identity: Identity, role: str, row_count: int) -> str:
    """The reason to leave this row out, or an empty string for a student."""
    if is_test_student(identity):
        return "a test student"
    if is_staff(role):
        return role
    return "a total" if _is_total(row, identity, row_count) else ""


def _is_total(row: Row, identity: Identity, row_count: int) -> bool:
    """A student may be called Sum or Mean, so nothing else in the row may identify a person."""
    label = next((cell.strip() for cell in row.cells if cell.strip()), "")
    texts = [text for text in (identity.name, *(value for _, value in identity.keys)) if text]
    words = [text for text in texts if not _NUMBER.fullmatch(text)] or [label]
    ids = [value for kind, value in identity.keys if kind is not Key.EMAIL and value.isdecimal()]
    counts = all(len(id) < 7 and id[0] != "0" and int(id) <= row_count for id in ids)
    return counts and all(_TOTAL.fullmatch(heading_key(word)) for word in words)
