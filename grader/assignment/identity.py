"""Which columns of a table say who a row is about. Rosters, submissions and gradebooks share them."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from grader.assignment.moodle_columns import email_column, moodle_columns
from grader.files import Row


class Key(StrEnum):
    """The kinds of `Student.aliases`. Those that an LMS vouches for come before those that students type."""

    CANVAS = "canvas_id"
    MOODLE = "moodle_participant"
    EMAIL = "email"
    USERNAME = "username"
    NUMBER = "student_number"


@dataclass(frozen=True, slots=True)
class Columns:
    """The headings of columns that cannot be detected."""

    id: str = ""
    name: str = ""
    email: str = ""


DETECT = Columns()
ID_ORDER = (Key.NUMBER, Key.USERNAME, Key.EMAIL, Key.CANVAS, Key.MOODLE)
"""A student's id is the first of these that the roster gives."""
LONG_ID = re.compile(r"[A-Za-z]{0,3}\d{5,}[A-Za-z]?")
"""What a student number usually looks like."""


@dataclass(frozen=True, slots=True)
class Identity:
    """What a row or a file name says of a student. `keys` are in the order of `Key`."""

    keys: tuple[tuple[Key, str], ...] = ()
    name: str = ""

    def __str__(self) -> str:
        values = ", ".join(value for _, value in self.keys)
        return f"{self.name} ({values})" if self.name and values else self.name or values


# Headings as `heading_key` leaves them, the likeliest first.
_KEY_HEADINGS = {
    Key.EMAIL: "email emailaddress mail studentemail youremail emailadresse adressedecourriel courriel "
    "correo correoelectronico direcciondecorreo",
    Key.USERNAME: "username sisloginid loginid login netid userid anmeldename",
    Key.NUMBER: "studentsisid studentid sisuserid sisid orgdefinedid idnumber studentnumber studentno studentidnumber "
    "yourstudentid sid matriculationnumber matrikelnummer idnummer numerodidentification numerodeid "
    "registrationnumber rollnumber rollno uin id",
}
_FULL_NAME = "name fullname studentname yourname vollstandigername"
_FIRST_NAME = "firstname givenname forename first vorname prenom nombre"
_LAST_NAME = "lastname surname familyname last nachname nomdefamille nom apellidos"
_TEST_STUDENT = re.compile(
    r"(?:test|prueba|teste|prova|de|di|do|student|studente|estudiante|alumno|etudiant|eleve|aluno|estudante"
    r"|kursteilnehmer|teilnehmer|cursist|elev){2,4}"
)
_CANVAS_TEST_LOGIN = re.compile(r"[0-9a-f]{40}")
_SAMPLE_ROWS = 50
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"))


def heading_key(text: str) -> str:
    """Letters and digits alone, without case or accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def id_key(text: str) -> str:
    """An id in the form that is compared: without case, spaces or Brightspace's `#`."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.encode(errors="replace").decode()).translate(_INVISIBLE)
    return "".join(text.casefold().split()).lstrip("#'")


def find_column(headings: Sequence[str], names: str) -> int | None:
    """Where the first of the space-separated `names` stands among keys from `heading_key`."""
    return next((headings.index(name) for name in names.split() if name in headings), None)


@dataclass(frozen=True, slots=True)
class IdentityColumns:
    keys: tuple[tuple[Key, int], ...]
    names: tuple[int, ...]

    @property
    def indices(self) -> tuple[int, ...]:
        return (*(column for _, column in self.keys), *self.names)

    def read(self, row: Row) -> Identity:
        keys = []
        for kind, column in self.keys:
            value = row.cell(column).translate(_INVISIBLE).removeprefix("#").strip()
            if kind is Key.MOODLE:
                value = re.sub(r"\D", "", value)
            if value not in ("", "-") and not (kind is Key.EMAIL and value.casefold() == "anonymous"):
                keys.append((kind, value))
        return Identity(tuple(keys), " ".join(" ".join(map(row.cell, self.names)).split()))


def identity_columns(header: Row, columns: Columns, rows: Sequence[Row] = ()) -> IdentityColumns:
    """Give the `rows` under the header too: Moodle's files in other languages are recognised from them."""
    headings = [heading_key(re.sub(r"\(.*\)", "", cell)) for cell in header.cells]
    rows = [row for row in rows[:_SAMPLE_ROWS] if any(map(str.isalnum, "".join(row.cells[:8])))]
    moodle = moodle_columns(header, rows)
    found: dict[Key, int | None] = {}
    present = set(headings)
    if moodle.participant is not None:
        found[Key.MOODLE] = moodle.participant
    elif present & {"maximumgrade", "bestwertung"} or {"fullname", "grade"} <= present:
        found[Key.MOODLE] = find_column(headings, "identifier id" if "bestwertung" in present else "identifier")
    elif "completiontime" in present or "starttime" in present:  # Microsoft Forms counts responses in ID
        headings = ["" if heading == "id" else heading for heading in headings]
    else:
        found[Key.CANVAS] = _canvas_id(header, headings)
    headings = ["" if column in found.values() else heading for column, heading in enumerate(headings)]
    found[Key.NUMBER] = find_column(headings, "identifier")
    for kind, names in _KEY_HEADINGS.items():
        if (column := find_column(headings, names)) is not None:
            found[kind] = column

    whole = [heading_key(cell) for cell in header.cells]
    for kind, heading in ((Key.NUMBER, columns.id), (Key.EMAIL, columns.email)):
        if heading and (column := find_column(whole, heading_key(heading))) is not None:
            found[kind] = column

    first, last = find_column(headings, _FIRST_NAME), find_column(headings, _LAST_NAME)
    full = find_column(headings, _FULL_NAME)
    name = [last if full is None else full]
    if first is not None:
        name = [first, full if last is None else last]
    if (student := find_column(headings, "student")) is not None:
        if found.get(Key.NUMBER) is None and found.get(Key.CANVAS) is None:
            found[Key.NUMBER] = student
        elif name == [None]:
            name = [student]
    if set(moodle.names).isdisjoint(found.values()):
        for kind, column in ((Key.NUMBER, moodle.number), (Key.EMAIL, moodle.email)):
            if found.get(kind) is None and column not in found.values():
                found[kind] = column
        if moodle.names and full is None and None in name and set(name) <= {None, *moodle.names}:
            name = list(moodle.names)
    if found.get(Key.EMAIL) is None:
        column = email_column(header, rows)
        if column is not None and (headings[column] == "uid" or (name != [None] and set(found.values()) == {None})):
            found[Key.EMAIL] = column
    if (named := find_column(whole, heading_key(columns.name))) is not None:
        name = [named]
    return IdentityColumns(
        tuple((kind, column) for kind in Key if (column := found.get(kind)) is not None),
        tuple(column for column in name if column is not None),
    )


def _canvas_id(header: Row, headings: list[str]) -> int | None:
    """The column of Canvas's own number, which it heads like a student number."""
    present, start = set(headings), ",".join(filter(None, headings)) + ","
    if "studentsisid" in present:  # the class roster
        return find_column(headings, "studentid id")
    gradebook = start.startswith(("student,id,section,", "lastname,firstname,id,section,"))
    quiz = headings[1:2] == ["id"] and (
        "ncorrect" in present
        or (start.startswith("name,id,section,") and "attempt" in present)
        or (
            not present.isdisjoint(("sectionid", "sectionids"))
            and ("submitted" in present or any(re.match(r"\d+: ", cell) for cell in header.cells))
        )
    )
    if gradebook or quiz or present & {"sisuserid", "sisloginid", "sisid"}:
        return find_column(headings, "id")
    return find_column(headings, "canvasuserid canvasid")


def is_nobody(row: Row, identity: Identity) -> bool:
    """Whether this is one of the rows that an LMS or a spreadsheet puts among the students."""
    if not any(map(str.isalnum, "".join(row.cells))):  # a rule, or the fence round a pasted table
        return True
    labels = ("pointspossible", "manualposting", "muted", "overallaverage")
    if not identity.keys and any(heading_key(cell).startswith(labels) for cell in row.cells):
        return True
    return is_test_student(identity)


def is_test_student(identity: Identity) -> bool:
    """The account with which a teacher sees the course as a student. Canvas translates its name, but not its login."""
    keys = dict(identity.keys)
    username = keys.get(Key.USERNAME, "")
    if username.endswith("_previewuser"):
        return True
    if Key.NUMBER in keys or (keys and Key.CANVAS not in keys):
        return False
    name = heading_key(identity.name)
    named = _TEST_STUDENT.fullmatch(name) and re.search("test|prueba|prova", name)
    return bool(named or _CANVAS_TEST_LOGIN.fullmatch(username))
