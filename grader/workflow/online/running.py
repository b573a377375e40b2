"""What the staff do: put an assignment online, see who has worked on it, and release its marks."""

from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from grader.assignment.issued import digest
from grader.assignment.student import Student
from grader.errors import InputError, Message, counted
from grader.workflow.building.document import content, rewritten
from grader.workflow.grade.marking import Graded, Options, grade
from grader.workflow.grade.review import edit_settings
from grader.workflow.online.schedule import is_released
from grader.workflow.store.database import opened
from grader.workflow.store.folder import IssuedAssignment, open_assignment


class Activity(NamedTuple):
    student: Student
    opened: datetime | None
    """The first time."""
    saved: datetime | None
    handed_in: datetime | None
    """The last time."""
    hand_ins: int
    receipt: str


class Overview(NamedTuple):
    students: list[Activity]
    released: bool
    queries: int


def overview(issued: IssuedAssignment) -> Overview:
    def times(query: str) -> dict[str, datetime]:
        moments = sorted((datetime.fromisoformat(time), student) for student, time in database.rows(query))
        return {student: moment.astimezone(issued.assignment.zone) for moment, student in moments}

    with opened(issued.folder.portal) as database:
        visits, saved, sent = (times(f"SELECT student, time FROM {name}") for name in ("visits", "drafts", "hand_ins"))
        # SQLite takes a bare column from the row that has the maximum.
        rows = database.rows("SELECT student, count(*), receipt, max(number) FROM hand_ins GROUP BY student")
        receipts = {student: (count, receipt) for student, count, receipt, _ in rows}
        students = [
            Activity(s, visits.get(s.id), saved.get(s.id), sent.get(s.id), *receipts.get(s.id, (0, "")))
            for s in issued.issue.students
            if not s.dropped
        ]
        return Overview(students, is_released(database), len(database.rows("SELECT number FROM queries")))


def set_online(root: Path, online: bool, options: Options) -> tuple[str, ...]:
    """Changes that one line of the kept settings. Returns warnings."""
    assignment = open_assignment(root).assignment
    if assignment.online == online:
        return ()
    source = rewritten(assignment.source, content(assignment.source) | {"online": online})
    return edit_settings(root, source, str(assignment.file), options, digest(assignment.source))[1]


def release(root: Path, options: Options) -> Graded:
    """Mark all that has come, and let students see it."""
    issued = open_assignment(root)
    if not issued.assignment.online:
        remedy = Message("Put it online with `vibgrade online --on`.", page="Put it online first.")
        raise InputError(str(root), "it is not online, so students would see nothing", remedy)
    graded = grade(root, (), options)
    _record(issued, True)
    waiting = len(graded.review)
    note = f"The review list still has {counted(waiting, 'item')}. Students see each decision as you make it."
    return graded.warned(note) if waiting else graded


def withhold(root: Path) -> None:
    """Undo a release."""
    _record(open_assignment(root), False)


def _record(issued: IssuedAssignment, released: bool) -> None:
    with opened(issued.folder.portal) as database, database.writing() as connection:
        connection.execute("INSERT INTO releases VALUES (NULL, ?, ?)", (datetime.now(UTC).isoformat(), released))
