"""Replacing the text of the kept settings, as an edit by hand would, but only if marking can follow it."""

from dataclasses import replace
from pathlib import Path

from grader.assignment.issued import digest
from grader.assignment.reading import parse_assignment
from grader.course import kept_assignment
from grader.course.folder import Folder, open_course
from grader.course.grade import Change, Options, mark_class, marking_team
from grader.course.printing import reprint
from grader.errors import InputError
from grader.files import read_text


def edit_settings(
    root: Path, source: str, name: str, options: Options, based_on: str = ""
) -> tuple[tuple[Change, ...], tuple[str, ...]]:
    """Returns the scores that changed, and warnings. `name` stands for the text in messages.

    `based_on` is the digest of the text that was edited: if the kept one is now another, nothing is changed.
    """
    folder = Folder(root)
    with folder.changing() as change, marking_team(folder, options) as team:
        if based_on and based_on != digest(read_text(folder.assignment)):
            remedy = "Copy your edit, open the settings afresh, and make it again."
            raise InputError(name, "somebody else changed the settings while you were editing them", remedy)
        edited = parse_assignment(source, Path(name), folder.assignment.parent)
        course = open_course(root, replace(edited, file=folder.assignment))
        change.write(folder.assignment, source)
        warnings = (*reprint(course, change, team), *kept_assignment.origin_warnings(course))
        if not folder.marks.exists():
            return (), (*warnings, *course.warnings)
        graded = mark_class(course, options, change, team)
        return graded.changes or (), (*warnings, *graded.warnings)
