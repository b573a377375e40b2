"""Where everything lies in an assignment's folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from grader.assignment.assignment_file import read_assignment
from grader.assignment.consistency import check_against
from grader.assignment.identity import id_key
from grader.assignment.issued import Issue, Recipient, read_issue
from grader.assignment.settings import Assignment
from grader.assignment.student import Student
from grader.errors import InputError
from grader.files import lock_folder, recover_folder, safe_name
from grader.files.transaction import Transaction, transaction
from problem_bank.errors import did_you_mean

PATIENCE = 5.0
"""Seconds to wait for another run to let go of the folder."""


@dataclass(frozen=True)
class Folder:
    root: Path

    @property
    def for_students(self) -> Path:
        return self.root / "for-students"

    @property
    def private(self) -> Path:
        """Everything that holds an answer, a mark or the seed. The lock is taken here."""
        return self.root / "instructor-only"

    @property
    def assignment(self) -> Path:
        """The copy that marking follows, with its pictures and templates beside it."""
        return self.private / "assignment" / "assignment.toml"

    @property
    def variants(self) -> Path:
        return self.private / "variants.json"

    @property
    def mail_merge(self) -> Path:
        return self.private / "mail-merge.csv"

    @property
    def printed(self) -> Path:
        """The text of the settings that the sheets agree with."""
        return self.private / "sheets-made-from.txt"

    @property
    def before_reissue(self) -> Path:
        return self.private / "before-reissue"

    @property
    def keys(self) -> Path:
        return self.private / "keys"

    @property
    def submissions(self) -> Path:
        return self.private / "submissions"

    @property
    def withdrawn(self) -> Path:
        return self.private / "withdrawn"

    @property
    def overrides(self) -> Path:
        return self.private / "overrides.csv"

    @property
    def dismissed(self) -> Path:
        return self.private / "dismissed.txt"

    @property
    def simulated(self) -> Path:
        return self.private / "simulated.txt"

    @property
    def results(self) -> Path:
        return self.private / "results"

    @property
    def marks(self) -> Path:
        return self.results / "marks.json"

    @property
    def report(self) -> Path:
        return self.results / "report.html"

    @property
    def exports(self) -> Path:
        return self.private / "exports"

    def feedback(self, student: Student) -> Path:
        return self.results / "feedback" / f"{safe_name(student.id)}.html"

    def recover(self) -> None:
        """Undo whatever a killed run left half done."""
        recover_folder(self.private, PATIENCE)

    def require(self) -> None:
        self.recover()
        if not self.variants.is_file():
            cause = "no assignment has been issued here" if self.root.is_dir() else "there is no such folder"
            raise InputError(str(self.root), cause, "Give the folder that `vibgrade generate --out` made.")

    @contextmanager
    def locked(self, wait: float | None = None) -> Iterator["Folder"]:
        """Keep other runs out of a folder that has been issued."""
        self.require()
        with lock_folder(self.private, PATIENCE if wait is None else wait):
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

    def recipient(self, id: str) -> Recipient:
        for recipient in self.issue.recipients:
            if id_key(recipient.student.id) == id_key(id):
                return recipient
        near = did_you_mean(id, (student.id for student, _ in self.issue.recipients))
        raise InputError(str(self.folder.root), f'no student has the id "{id}"', near or "Use the roster's id.")


def open_assignment(root: Path, assignment: Assignment | None = None) -> IssuedAssignment:
    """Under the kept settings, unless another `assignment` is given."""
    folder = Folder(root)
    folder.require()
    issue, assignment = read_issue(folder.variants), assignment or read_assignment(folder.assignment)
    return IssuedAssignment(folder, issue.localised(assignment), issue, tuple(check_against(assignment, issue)))
