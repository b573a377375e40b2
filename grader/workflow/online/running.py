"""What the staff do: put an assignment online, see who has worked on it, and release its marks."""

from collections import defaultdict
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from grader.assignment.issued import digest
from grader.assignment.student import Student
from grader.errors import InputError, Message, counted
from grader.gradebooks.scores import listed
from grader.workflow.building.document import content, rewritten
from grader.workflow.grade.marking import Graded, Options, grade
from grader.workflow.grade.review import edit_settings
from grader.workflow.online.schedule import is_released
from grader.workflow.store.database import opened
from grader.workflow.store.drafts import read_drafts, unsent
from grader.workflow.store.folder import IssuedAssignment, open_assignment
from grader.workflow.store.hand_ins import HandIn, read_hand_ins, read_withdrawn
from grader.workflow.store.marks import ClassMarks, undismissed


class Activity(NamedTuple):
    student: Student
    opened: datetime | None
    """The first time."""
    saved: datetime | None
    handed_in: datetime | None
    """The last time."""
    hand_ins: int
    receipt: str
    unsent: bool
    """Whether their draft has an answer that is not handed in."""


class Overview(NamedTuple):
    students: list[Activity]
    released: bool
    queries: int
    """Those that wait for the staff."""


def overview(issued: IssuedAssignment) -> Overview:
    """Withdrawn hand-ins are left out."""
    zone, withdrawn = issued.assignment.zone, read_withdrawn(issued.folder.withdrawn_hand_ins)

    def times(table: str) -> dict[str, datetime]:
        rows = database.rows(f"SELECT student, time FROM {table}")
        return {id: moment.astimezone(zone) for moment, id in sorted((datetime.fromisoformat(t), id) for id, t in rows)}

    def activity(student: Student) -> Activity:
        id, own = student.id, sent[student.id]
        time, receipt = (own[-1].time.astimezone(zone), own[-1].receipt) if own else (None, "")
        return Activity(student, visits.get(id), saved.get(id), time, len(own), receipt, bool(unsent(drafts[id], own)))

    sent: dict[str, list[HandIn]] = defaultdict(list)
    with opened(issued.folder.portal) as database:
        visits, saved, drafts = times("visits"), times("drafts"), read_drafts(database)
        released = is_released(database)
        for hand_in in read_hand_ins(database):
            sent[hand_in.student] += [hand_in] * (hand_in.receipt not in withdrawn)
    students = [activity(student) for student in issued.issue.students if not student.dropped]
    return Overview(students, released, len(undismissed(issued.folder, ClassMarks())))


def set_online(root: Path, online: bool, options: Options) -> tuple[str, ...]:
    """Changes that one line of the kept settings. Returns warnings."""
    assignment = open_assignment(root).assignment
    if assignment.online == online:
        return ()
    source = rewritten(assignment.source, content(assignment.source) | {"online": online})
    return edit_settings(root, source, str(assignment.file), options, digest(assignment.source))[1]


def coming_due_date(issued: IssuedAssignment) -> datetime | None:
    due = issued.assignment.due
    return due if due and due.timestamp() > datetime.now(UTC).timestamp() else None


def release(root: Path, options: Options, early: bool = False) -> Graded:
    """Mark all that has come, and let students see it. Before the due date, that must be meant to be `early`."""
    issued = open_assignment(root)
    if not issued.assignment.online:
        remedy = Message("Put it online with `vibgrade online --on`.", page="Put it online first.")
        raise InputError(str(root), "it is not online, so students would see nothing", remedy)
    if (due := coming_due_date(issued)) and not early:
        cause = f"the work is not due until {due:%d %b %Y, %H:%M}. A release ends handing in, and shows the solutions"
        remedy = Message("To release it all the same, add --early.", page="To release it all the same, tick the box.")
        raise InputError(str(root), cause, remedy)
    graded, notes = grade(root, (), options), []
    _record(issued, True)
    if ids := [each.student.id for each in overview(issued).students if each.unsent and not each.hand_ins]:
        notes.append(f"Answers were saved online, but not handed in there, by: {listed(ids)}. A draft is not marked.")
    if waiting := len(graded.review):
        notes.append(
            f"The review list still has {counted(waiting, 'item')}. Students see each decision as you make it."
        )
    return graded.warned(*notes)


def withhold(root: Path) -> None:
    """Undo a release."""
    _record(open_assignment(root), False)


def _record(issued: IssuedAssignment, released: bool) -> None:
    with opened(issued.folder.portal) as database, database.writing() as connection:
        connection.execute("INSERT INTO releases VALUES (NULL, ?, ?)", (datetime.now(UTC).isoformat(), released))
