"""The rows of a roster that are no student's: staff, an LMS's test student, and totals."""

import re

from grader.assignment.identity import Identity, Key, find_column, heading_key, is_test_student
from grader.files import Row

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
    """Empty for a student."""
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
