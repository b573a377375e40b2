"""Extensions, whose one record is the table [extensions] of the assignment file."""

from dataclasses import replace
from datetime import datetime

import tomlkit

from grader.assignment.assignment_file import parse_assignment
from grader.assignment.identity import id_key
from grader.assignment.sheet import Sheet
from grader.assignment.student import Student
from grader.workflow.store.folder import IssuedAssignment


def extension_of(issued: IssuedAssignment, student: Student) -> datetime | None:
    return Sheet(issued.assignment, student, ()).due if _keys(issued, student) else None


def with_extension(issued: IssuedAssignment, student: Student, due: datetime | None) -> IssuedAssignment:
    """The assignment with one extension set or (with None) removed. The rest of its text stays as it is."""
    old, keys = issued.assignment, _keys(issued, student)
    document = tomlkit.parse(old.source)
    table = document.setdefault("extensions", tomlkit.table())
    for key in keys[1:] if due else keys:
        del table[key]
    if due:  # by the course's clock, as the due date is written
        written = due.astimezone(old.zone)
        zoned = old.dates.due and old.dates.due.tzinfo
        table[keys[0] if keys else student.id] = written if zoned else written.replace(tzinfo=None)
    elif not table and "#" not in tomlkit.item(table).as_string():  # comments may stand under its heading
        del document["extensions"]
    edited = parse_assignment(tomlkit.dumps(document), old.file, old.file.parent)
    return replace(issued, assignment=issued.issue.localised(edited))


def _keys(issued: IssuedAssignment, student: Student) -> list[str]:
    own = set(map(id_key, student.ids))
    return [key for key in issued.assignment.extensions if id_key(key) in own]
