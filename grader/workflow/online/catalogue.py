"""Whose each link is, and which assignments they have. It follows the folder as the staff change it."""

import hashlib
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from grader.assignment.issued import Recipient, digest
from grader.assignment.sheet import Sheet
from grader.assignment.student import Student
from grader.documents.statement import part_letter
from grader.errors import InputError
from grader.workflow.course.opening import holders, open_course
from grader.workflow.online.links import links_home, owners
from grader.workflow.store.course_folder import CourseFolder
from grader.workflow.store.database import Database
from grader.workflow.store.folder import Folder, IssuedAssignment, open_assignment
from grader.workflow.store.links import read_links

_SECONDS_BETWEEN_SEARCHES = 2.0
"""For new assignments. A change to a known file takes effect with the next request."""


@dataclass(frozen=True)
class Enrolment:
    """One student in one assignment, which need not be online."""

    id: str
    """The assignment's, within the course."""
    issued: IssuedAssignment
    recipient: Recipient

    @property
    def student(self) -> str:
        """The id that this assignment's records have."""
        return self.recipient.student.id

    @property
    def bare_sheet(self) -> Sheet:
        """Without its exercises, which take time to make."""
        return Sheet(self.issued.assignment, self.recipient.student, ())

    @property
    def labels(self) -> dict[str, tuple[str, str]]:
        """The problem and part of each label, such as p1.omega1."""
        variants = self.recipient.variants.items()
        return {f"{id}.{part}": (id, part) for id, variant in variants for part in variant.parts}

    def captions(self) -> dict[tuple[str, str], str]:
        """By problem and part, as the sheet numbers them: Problem 1 (a)."""
        return {
            (exercise.problem.id, part.name): f"Problem {number} ({part_letter(place)})"
            for number, exercise in enumerate(self.issued.sheet(self.recipient).exercises, 1)
            for place, part in enumerate(exercise.parts)
        }

    @property
    def version(self) -> str:
        """Changes with the student's numbers or parts."""
        return digest(repr(self.recipient.variants))

    def alone(self) -> "Enrolment":
        """Without the rest of the class, to send to a worker."""
        return Enrolment(self.id, self.issued.without_recipients(), self.recipient)


class Member(NamedTuple):
    student: Student
    enrolments: Mapping[str, Enrolment]


class Catalogue:
    def __init__(self, root: Path, warn: Callable[[str], object]) -> None:
        """Only the assignments in `root` are offered. `warn` is told of each that cannot be read."""
        self._root, self.warn = root.resolve(), warn
        self._lock = threading.Lock()
        self._course, self._folders = links_home(root), dict[str, Folder]()
        self._searched = -_SECONDS_BETWEEN_SEARCHES
        self._state: object = None
        self._members: dict[bytes, Member] = {}
        self._databases: dict[Path, Database] = {}

    @property
    def root(self) -> Path:
        return self._root

    def member(self, token: str) -> Member | None:
        """None if the link is nobody's, or a dropped student's."""
        with self._lock:
            self._refresh()
            return self._members.get(_hashed(token))

    def knew(self, token: str) -> bool:
        """As of the last look at the folder. It reads no file, and waits for no lock."""
        return _hashed(token) in self._members

    def database(self, folder: Folder) -> Database:
        with self._lock:
            return self._databases.setdefault(folder.root, Database(folder.portal))

    def close(self) -> None:
        for database in self._databases.values():
            database.close()

    def _refresh(self) -> None:
        if time.monotonic() - self._searched >= _SECONDS_BETWEEN_SEARCHES:
            self._course = links_home(self._root)
            self._folders, self._searched = self._course.assignments(), time.monotonic()
        files = [self._course.links, self._course.class_list]
        for folder in self._folders.values():
            files += folder.variants, folder.assignment, CourseFolder(folder.root).links
        if (state := [(path, stamp(path)) for path in files]) != self._state:
            self._members, whole = self._read()
            # A folder that was locked may be readable soon, without any change to its files.
            self._state = state if whole else None

    def _read(self) -> tuple[dict[bytes, Member], bool]:
        course, whole = open_course(self._course.root), True
        enrolments: dict[str, dict[str, Enrolment]] = {student.id: {} for student in course.students}
        members: dict[bytes, Member] = {}
        for id, folder in course.folders.items():
            if not folder.root.is_relative_to(self._root):
                continue
            try:
                issued = open_assignment(folder.root)
                held = holders(issued.issue, course.students)
                own = read_links(CourseFolder(folder.root)).tokens if folder.root != course.folder.root else {}
            except InputError as error:
                self.warn(f"{error} Students cannot see this assignment.")
                whole &= error.place != str(folder.private)
                continue
            recipients = {recipient.student.id: recipient for recipient in issued.issue.recipients}
            for student, holder in held.items():
                if not holder.dropped:
                    enrolments[student][id] = Enrolment(id, issued, recipients[holder.id])
            # Links that were given out for this assignment alone go on opening it.
            for token, holder in owners(own, issued.issue.students).items():
                members[_hashed(token)] = Member(holder, {id: Enrolment(id, issued, recipients[holder.id])})
        for token, owner in owners(read_links(self._course).tokens, course.students).items():
            members[_hashed(token)] = Member(owner, enrolments[owner.id])
        return {token: member for token, member in members.items() if not member.student.dropped}, whole


def stamp(path: Path) -> tuple[int, ...]:
    """Changes when the file is written or replaced."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_ino, status.st_mtime_ns, status.st_size


def _hashed(token: str) -> bytes:
    """So that the time of a look-up says nothing of any token."""
    return hashlib.sha256(token.encode(errors="replace")).digest()
