"""Replacing the text of the kept settings, as an edit by hand would, but only if marking can follow it."""

from pathlib import Path

from grader.assignment.issued import digest
from grader.assignment.reading import parse_assignment
from grader.course.folder import Folder, open_course
from grader.course.grade import Change, Options, grade_locked
from grader.errors import InputError
from grader.files import read_bytes, read_text, write_atomic


def edit_settings(
    root: Path, source: str, name: str, options: Options, based_on: str = ""
) -> tuple[tuple[Change, ...], tuple[str, ...]]:
    """Returns the scores that changed, and warnings. `name` stands for the text in messages.

    `based_on` is the digest of the text that was edited: if the kept one is now another, nothing is changed.
    """
    with Folder(root).locked() as folder:
        if based_on and based_on != digest(read_text(folder.assignment)):
            remedy = "Copy your edit, open the settings afresh, and make it again."
            raise InputError(name, "somebody else changed the settings while you were editing them", remedy)
        course = open_course(root, parse_assignment(source, Path(name), folder.assignment.parent))
        before = read_bytes(folder.assignment)
        write_atomic(folder.assignment, source)
        if not folder.marks.exists():
            return (), course.warnings
        try:
            graded = grade_locked(folder, options)
        except BaseException:
            write_atomic(folder.assignment, before)
            raise
        return graded.changes or (), graded.warnings
