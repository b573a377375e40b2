"""What each student has done in each assignment, from the stored marks. Nothing is written."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal, NamedTuple, TypeAlias

from grader.assignment.settings import Assignment
from grader.assignment.sheet import Sheet
from grader.assignment.student import Student
from grader.errors import InputError, joined
from grader.marking.results import Mark, Result
from grader.workflow.course.opening import Course, holders
from grader.workflow.store.folder import Folder, open_assignment
from grader.workflow.store.marks import is_current, read_marks, undismissed

State: TypeAlias = Literal["marked", "missing", "not yet marked", "not yet due", "no sheet", "excused"]


@dataclass(frozen=True)
class Piece:
    """One student's part in one assignment."""

    state: State
    holder: Student | None = None
    """The student as the assignment has them."""
    result: Result | None = None

    @property
    def percent(self) -> float | None:
        result = self.result
        return 100 * result.score / result.out_of if result and result.score is not None and result.out_of else None


@dataclass(frozen=True)
class Work:
    """One assignment of the course."""

    id: str
    assignment: Assignment
    outdated: bool
    """Whether the folder has changed since it was marked."""
    pieces: Mapping[str, Piece]
    """By the student's id in the class."""

    @property
    def title(self) -> str:
        return self.assignment.title

    def piece(self, student: Student) -> Piece:
        return self.pieces.get(student.id, Piece("no sheet"))


class MistakeMade(NamedTuple):
    mistake: str
    title: str
    places: tuple[tuple[Work, Mark], ...]
    """Its first appearance in each problem."""

    @property
    def recurs(self) -> bool:
        return len(self.places) > 1


def course_work(course: Course) -> tuple[list[Work], dict[str, str]]:
    """In the order of the due dates; and why any other assignment cannot be read."""
    works, faults = [], dict(course.faults)
    for id in course.issues:
        try:
            works.append(read_work(id, course.folders[id], course.students))
        except InputError as error:
            faults[id] = error.message
    works.sort(key=lambda work: work.assignment.due or datetime.max.replace(tzinfo=UTC))
    return works, {id: joined(f"{id} cannot be read. ", fault) for id, fault in faults.items()}


def read_work(id: str, folder: Folder, students: Sequence[Student]) -> Work:
    issued, marks, now = open_assignment(folder.root), read_marks(folder), datetime.now(UTC)
    results = {record.result.student.id: record.result for record in marks.records} if marks else {}
    begun = any(result.score is not None for result in results.values())
    unread = {item.student for item in undismissed(folder, marks) if item.kind == "set-aside"} if marks else set()

    def piece(holder: Student) -> Piece:
        result, due = results.get(holder.id), Sheet(issued.assignment, holder, ()).due
        if result and result.score is not None:
            return Piece("marked", holder, result)
        if due and now < due and holder.id not in unread:
            return Piece("not yet due", holder)
        return Piece("missing" if begun and result and holder.id not in unread else "not yet marked", holder)

    pieces = {student: piece(holder) for student, holder in holders(issued.issue, students).items()}
    return Work(id, issued.assignment, bool(marks and not is_current(folder, marks.inputs)), pieces)


def mistakes_of(student: Student, works: Sequence[Work]) -> list[MistakeMade]:
    """The most frequent first. A mistake counts once in a problem, however many of its answers show it."""
    from grader.documents.messages import mistake_title

    places: dict[str, dict[tuple[str, str], tuple[Work, Mark]]] = defaultdict(dict)
    for work in works:
        result = work.piece(student).result
        for mark in result.marks if result else ():
            if mark.mistake and not (mark.overridden and mark.points >= mark.out_of):
                places[mark.mistake].setdefault((work.id, mark.problem), (work, mark))
    found = ((id, tuple(where.values())) for id, where in places.items())
    mistakes = (MistakeMade(id, mistake_title(id, at[0][0].assignment.templates), at) for id, at in found)
    return sorted(mistakes, key=lambda mistake: -len(mistake.places))
