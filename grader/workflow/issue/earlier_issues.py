"""What each reissue replaced, kept so that it can be undone."""

from pathlib import Path
from typing import NamedTuple

from grader.assignment.assignment_file import read_assignment
from grader.assignment.issued import Issue, digest, issue_json, read_issue
from grader.assignment.settings import Assignment
from grader.errors import InputError
from grader.files import read_text
from grader.files.atomic import write_file
from grader.files.system_files import copy_files
from grader.files.transaction import Transaction
from grader.workflow.sheets.printing import formats_present, printed_source
from grader.workflow.store.folder import Folder, numbered

_FORMATS = "formats.txt"


class EarlierIssue(NamedTuple):
    path: Path
    assignment: Assignment
    issue: Issue
    formats: tuple[str, ...]


def keep_issue(folder: Folder, issue: Issue, successor: Assignment, change: Transaction) -> None:
    number = max((int(path.name) for path in numbered(folder.before_reissue)), default=0) + 1
    staging = change.replace_folder(folder.before_reissue / f"{number:04}")
    if folder.assignment.parent.is_dir():
        copy_files(folder.assignment.parent, staging / folder.assignment.parent.name)
    if successor.file.resolve() == folder.assignment.resolve():  # the copy was edited for this reissue
        write_file(staging / folder.assignment.relative_to(folder.private), printed_source(folder))
    write_file(staging / folder.variants.name, folder.variants.read_bytes())
    write_file(staging / _FORMATS, " ".join(formats_present(folder, issue)))


def keep_variants(folder: Folder, issue: Issue, change: Transaction) -> None:
    """Variants that students may have seen are never deleted, even when a reissue is undone."""
    stored = issue_json(issue)
    change.write(folder.private / f"variants-replaced-{digest(stored)[:6]}.json", stored)


def can_restore(folder: Folder) -> bool:
    return bool(numbered(folder.before_reissue))


def last_issue(folder: Folder) -> EarlierIssue:
    if not can_restore(folder):
        raise InputError(str(folder.root), "there is no reissue to undo", "Nothing was changed.")
    path = numbered(folder.before_reissue)[-1]
    assignment = read_assignment(path / folder.assignment.relative_to(folder.private))
    formats = tuple(read_text(path / _FORMATS).split())
    return EarlierIssue(path, assignment, read_issue(path / folder.variants.name), formats)
