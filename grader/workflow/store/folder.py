"""Where everything lies in an assignment's folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from grader.assignment.assignment_file import read_assignment
from grader.assignment.consistency import check_against
from grader.assignment.enrolment import has_id
from grader.assignment.issued import Issue, Recipient, read_issue
from grader.assignment.settings import Assignment
from grader.assignment.sheet import Sheet
from grader.assignment.student import Student
from grader.errors import InputError, Message, joined
from grader.files import lock_folder, recover_folder, safe_name
from grader.files.transaction import Transaction, transaction
from problem_bank.errors import did_you_mean

LOCK_TIMEOUT = 5.0
"""Seconds to wait for another run to release the folder's lock."""


@dataclass(frozen=True)
class _Within:
    """An attribute of `Folder` that gives this path under its root."""

    path: str

    def __get__(self, folder: "Folder", owner: type) -> Path:
        return folder.root / self.path


@dataclass(frozen=True)
class Folder:
    root: Path

    for_students = _Within("for-students")
    private = _Within("instructor-only")
    """Everything that holds an answer, a mark or the seed. The lock is taken here."""
    assignment = _Within("instructor-only/assignment/assignment.toml")
    """The copy that marking follows, with its pictures and templates beside it."""
    variants = _Within("instructor-only/variants.json")
    mail_merge = _Within("instructor-only/mail-merge.csv")
    mail = _Within("instructor-only/mail")
    printed = _Within("instructor-only/sheets-made-from.txt")
    """The text of the settings that the sheets agree with."""
    before_reissue = _Within("instructor-only/before-reissue")
    keys = _Within("instructor-only/keys")
    submissions = _Within("instructor-only/submissions")
    withdrawn = _Within("instructor-only/withdrawn")
    withdrawn_hand_ins = _Within("instructor-only/withdrawn/hand-ins.json")
    overrides = _Within("instructor-only/overrides.csv")
    dismissed = _Within("instructor-only/dismissed.txt")
    adjustments = _Within("instructor-only/adjustments.json")
    history = _Within("instructor-only/history.json")
    simulated = _Within("instructor-only/simulated.txt")
    practice = _Within("instructor-only/practice.sqlite")
    portal = _Within("instructor-only/portal.sqlite")
    results = _Within("instructor-only/results")
    marks = _Within("instructor-only/results/marks.json")
    cached_readings = _Within("instructor-only/results/cache/readings.txt")
    cached_outcomes = _Within("instructor-only/results/cache/outcomes.txt")
    report = _Within("instructor-only/results/report.html")
    exports = _Within("instructor-only/exports")

    def named_paths(self) -> list[Path]:
        return [self.root / member.path for member in vars(Folder).values() if isinstance(member, _Within)]

    def feedback(self, student: Student) -> Path:
        return self.results / "feedback" / f"{safe_name(student.id)}.html"

    def recover(self) -> None:
        """Undo whatever a killed run left half done."""
        recover_folder(self.private, LOCK_TIMEOUT)

    def require(self) -> None:
        self.recover()
        if not self.variants.is_file():
            cause = "no assignment has been issued here" if self.root.is_dir() else "there is no such folder"
            raise InputError(str(self.root), cause, "Give the folder that `vibgrade generate --out` made.")

    @contextmanager
    def locked(self, wait: float | None = None) -> Iterator["Folder"]:
        """Keep other runs out of a folder that has been issued."""
        self.require()
        with lock_folder(self.private, LOCK_TIMEOUT if wait is None else wait):
            yield self

    @contextmanager
    def changing(self, wait: float | None = None) -> Iterator[Transaction]:
        """Lock the folder. What the block stages takes effect whole when it ends, or not at all."""
        with self.locked(wait), transaction(self.private) as change:
            yield change


def numbered(home: Path) -> list[Path]:
    """The folders in `home` that are named by a number, in that order."""
    found = (path for path in home.glob("[0-9]*") if path.name.isdecimal() and path.is_dir())
    return sorted(found, key=lambda path: int(path.name))


@dataclass(frozen=True)
class IssuedAssignment:
    """An assignment's folder, opened."""

    folder: Folder
    assignment: Assignment
    issue: Issue
    warnings: tuple[str, ...] = ()

    def without_recipients(self) -> "IssuedAssignment":
        return replace(self, issue=self.issue.without_recipients())

    def sheet(self, recipient: Recipient) -> Sheet:
        return self.issue.sheet(self.assignment, recipient)

    def recipient(self, id: str) -> Recipient:
        """The active student who has, or had, this id."""
        for recipient in self.issue.recipients:
            if not has_id(recipient.student, id):
                continue
            if recipient.student.dropped:
                how = Message("with `vibgrade course bring-back`.", page="on their page under Class.")
                remedy = joined("Their work is kept. Bring them back ", how)
                raise InputError(str(self.folder.root), f"{id} has been dropped from the course", remedy)
            return recipient
        near = did_you_mean(id, (student.id for student in self.issue.students))
        raise InputError(str(self.folder.root), f'no student has the id "{id}"', near or "Use the roster's id.")


def open_assignment(root: Path, assignment: Assignment | None = None) -> IssuedAssignment:
    """Under the kept settings, unless another `assignment` is given."""
    folder = Folder(root)
    folder.require()
    issue, assignment = read_issue(folder.variants), assignment or read_assignment(folder.assignment)
    return IssuedAssignment(folder, issue.localised(assignment), issue, tuple(check_against(assignment, issue)))
