"""Replacing the text of the kept settings, as an edit by hand would, but only if marking can follow it."""

from dataclasses import replace
from pathlib import Path

from grader.assignment.assignment_file import parse_assignment
from grader.assignment.issued import digest
from grader.errors import InputError
from grader.files import read_text
from grader.workflow.grade.marking import Change, Options, mark_class, marking_team
from grader.workflow.sheets.printing import reprint
from grader.workflow.store import settings
from grader.workflow.store.folder import Folder, open_assignment


def edit_settings(
    root: Path, source: str, name: str, options: Options, based_on: str = ""
) -> tuple[tuple[Change, ...], tuple[str, ...]]:
    """Returns the scores that changed, and warnings. `name` stands for the text in messages.

    `based_on` is the digest of the text that was edited: if the kept one is now another, nothing is changed.
    """
    folder = Folder(root)
    with folder.changing() as change, marking_team(folder, options) as pool:
        if based_on and based_on != digest(read_text(folder.assignment)):
            remedy = "Copy your edit, open the settings afresh, and make it again."
            raise InputError(name, "somebody else changed the settings while you were editing them", remedy)
        edited = parse_assignment(source, Path(name), folder.assignment.parent)
        issued = open_assignment(root, replace(edited, file=folder.assignment))
        change.write(folder.assignment, source)
        warnings = (*reprint(issued, change, pool), *settings.origin_warnings(issued))
        if not folder.marks.exists():
            return (), (*warnings, *issued.warnings)
        graded = mark_class(issued, options, change, pool)
        return graded.changes or (), (*warnings, *graded.warnings)
