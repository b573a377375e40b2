"""Moodle's grade import. In any language an export has the names and ids, the items, the total and the time."""

import re
from collections.abc import Sequence

from grader.assignment.identity import Key, find_column, heading_key
from grader.assignment.student import Student
from grader.files import Row
from grader.gradebooks.gradebook import Gradebook, GradeColumn, alias, read_number, student_number

GUARDED = "Moodle refuses the import if one of these grades has changed since the download. If so, download it again."
UNGUARDED = "The file does not say when it was downloaded, so Moodle will replace newer grades for these students too."

_ENGLISH_ITEM = re.compile(r"(?:(?:Assignment|Quiz): )?(.*) \(Real\)", re.DOTALL)
_ITEM = re.compile(r"(?P<kind>[^:：]+[:：]\s*)?(?P<title>.*?)\s*[(（](?P<display>[^()（）]+)[)）]", re.DOTALL)
_UNIX_TIME = re.compile(r"\d{10}")


def _items(header: Row, rows: Sequence[Row]) -> list[GradeColumn]:
    headings = [cell.strip() for cell in header.cells]
    # The kind of item tells the language, since Spanish and Portuguese say "(Real)" too.
    english = any(heading.startswith(("Assignment: ", "Quiz: ", "Course total")) for heading in headings)
    if not english and any(map(_ITEM.fullmatch, headings)):
        return _translated_items(headings, rows)
    items = enumerate(map(_ENGLISH_ITEM.fullmatch, headings))
    return [GradeColumn(index, item[1]) for index, item in items if item and not item[1].endswith(" total")]


def _translated_items(headings: Sequence[str], rows: Sequence[Row]) -> list[GradeColumn]:
    """An item may have columns for points, percentage, letter and feedback, in that order. The total comes last."""
    found = [(index, item) for index, item in enumerate(map(_ITEM.fullmatch, headings)) if item]
    last = found[-1][1]
    display = next(item["display"] for _, item in found if item["title"] == last["title"])
    items = [(index, item) for index, item in found if item["display"] == display]
    if len(items) > 1 and not last["kind"] and any(item["kind"] for _, item in items):
        items.pop()
    return [
        GradeColumn(index, item["title"], kind=item["kind"] or "")
        for index, item in items
        if all(row.cell(index) in ("", "-") or read_number(row.cell(index).lstrip("-")) is not None for row in rows)
    ]


def guard_columns(header: Row, rows: Sequence[Row]) -> list[int]:
    """The time of the download. Moodle refuses the import if a grade in it is newer."""
    headed = find_column(list(map(heading_key, header.cells)), "lastdownloadedfromthiscourse")
    if headed is not None:
        return [headed]
    # A column of the instructor's own may follow it. A ten-digit ID number comes before the items.
    first_item = next((at for at, cell in enumerate(header.cells) if _ITEM.fullmatch(cell.strip())), 5)
    after = range(first_item + 1, len(header.cells))
    return [at for at in after if all(_UNIX_TIME.fullmatch(row.cell(at)) for row in rows)][-1:]


def _who(student: Student, heading: str) -> str:
    return {
        "ID number": student_number(student),
        "Username": alias(student, Key.USERNAME),
        "Email address": student.email,
    }[heading]


def _known_headings(students: Sequence[Student]) -> list[str]:
    """Those that every student has, if any: one user whom Moodle cannot find aborts the import."""
    headings = ["ID number", "Username", "Email address"]
    return [heading for heading in headings if all(_who(s, heading) for s in students)] or headings


MOODLE = Gradebook(
    "Moodle",
    _items,
    who_headings=_known_headings,
    who=_who,
    heading=lambda title, _: title,
    new_column_note="On importing, map this column to a grade item with the same maximum.",
    import_note='Imported grades become "overridden", and a grading worksheet can no longer change them.',
    required_columns=guard_columns,
    groups_thousands=False,
)
