"""Moodle translates its headings but keeps the order of its columns, so its files are recognised from their cells."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from grader.files import Row

PARTICIPANT = re.compile(r"([^\d@]{2,}?)\s*([1-9]\d*)")
"""The first cell of a worksheet's row: "Participant 7", "Teilnehmer/in501"."""
EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.[^@\s]+")

_PARTICIPANT_WORDS = ("particip", "partecip", "teilnehm", "deelnem", "deltag", "deltak", "uczestni", "участник")
_NUMBER = re.compile(r"\d[\d.,]*")
_TWO_DECIMALS = re.compile(r"\d+[.,]\d\d")
_QUIZ_GRADE = re.compile(r"\D+/\s?\d+(?:[.,]\d+)?")
_UNIX_TIME = re.compile(r"\d{10}")
_IDENTITY_WIDTH = 20
_GRADEBOOK_NUMBER, _GRADEBOOK_EMAIL = 2, 5


class MoodleColumns(NamedTuple):
    participant: int | None = None
    number: int | None = None
    email: int | None = None
    names: tuple[int, ...] = ()


def moodle_columns(header: Row, rows: Sequence[Row]) -> MoodleColumns:
    """What the `rows` under the header show. Nothing is set for a table of another structure."""
    if not rows or any("@" in cell for cell in header.cells[:8]):
        return MoodleColumns()
    columns = [[row.cell(column) for row in rows] for column in range(len(header.cells[:_IDENTITY_WIDTH]))]
    email = email_column(header, rows)
    if _is_worksheet(header, columns):
        return MoodleColumns(0, None, email, (1,) if email != 1 and (email or _has_full_names(columns)) else ())
    # The participants list, the gradebook and the quiz report all begin with the two names.
    if email is None or email < 2 or not all(header.cell(i) and _are_names(header.cell(i), columns[i]) for i in (0, 1)):
        return MoodleColumns()
    if any(_QUIZ_GRADE.fullmatch(cell.strip()) for cell in header.cells[email + 1 :]):
        return MoodleColumns(None, None, email, (1, 0))
    downloaded = _all(_UNIX_TIME, [row.cell(len(header.cells) - 1) for row in rows])
    gradebook = email == _GRADEBOOK_EMAIL and (downloaded or header.cell(email + 1).endswith(")"))
    return MoodleColumns(None, _GRADEBOOK_NUMBER if gradebook else None, email, (0, 1))


def email_column(header: Row, rows: Sequence[Row]) -> int | None:
    """The first headed column that holds nothing but addresses."""
    headed = (at for at, cell in enumerate(header.cells[:_IDENTITY_WIDTH]) if cell.strip() and "@" not in cell)
    return next((at for at in headed if _all(EMAIL, [row.cell(at) for row in rows])), None)


def is_participant_word(word: str) -> bool:
    return word.casefold().startswith(_PARTICIPANT_WORDS)


def _all(pattern: re.Pattern[str], cells: Sequence[str]) -> bool:
    """The last of several filled cells may be anything, since a table may end with its totals."""
    filled = list(filter(None, cells))
    return bool(filled) and all(map(pattern.fullmatch, filled[:-1] or filled))


def _is_worksheet(header: Row, columns: Sequence[Sequence[str]]) -> bool:
    if len(columns) < 4 or PARTICIPANT.fullmatch(header.cell(0)) or not _all(PARTICIPANT, columns[0]):
        return False
    word, *others = {found[1] for found in map(PARTICIPANT.fullmatch, columns[0]) if found}
    if others:
        return False
    if is_participant_word(word):
        return True
    # Ids such as "ab1" or "ME101" have the same form, so an unknown word needs the grade and its maximum too.
    if word.isascii() and (len(word) < 4 or word.islower() or word.isupper() or word.startswith(("Stud", "Sample"))):
        return False
    return any(
        _is_grade(grade, maximum) and (_TWO_DECIMALS.fullmatch(maximum[0]) or not word.isascii())
        for grade, maximum in pairwise(columns[2:])
    )


def _has_full_names(columns: Sequence[Sequence[str]]) -> bool:
    """Under anonymous marking the second column is the status, which repeats, and the grade follows it."""
    second, third = columns[1:3]
    if not all(second) or any(" - " in cell for cell in second):
        return False
    return not _is_grade(third, columns[3]) and 2 * len(set(second)) > len(second)


def _is_grade(cells: Sequence[str], following: Sequence[str]) -> bool:
    """The grade, which may be empty, is followed by its maximum."""
    return (not any(cells) or _all(_NUMBER, cells)) and len(set(following)) == 1 and _all(_NUMBER, following)


def _are_names(heading: str, cells: Sequence[str]) -> bool:
    named = sum(bool(re.match(r"[^\W\d]", cell)) and "@" not in cell for cell in cells)
    return not re.search(r"\d", heading) and 2 * named > len(cells)
