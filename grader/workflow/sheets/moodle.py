"""Handing the sheets out through Moodle."""

from dataclasses import replace
from pathlib import Path

from grader.assignment.student import Student
from grader.errors import InputError, Message
from grader.files import read_bytes
from grader.gradebooks import Export
from grader.gradebooks.moodle_sheets import moodle_sheets
from grader.workflow.sheets.outgoing import check_sheets, sheet_files
from grader.workflow.store.folder import Folder, open_assignment


def export_sheets(root: Path, worksheet: tuple[str, bytes] | None) -> Export:
    """`worksheet` is the name and content of the Moodle assignment's grading worksheet."""
    if worksheet is None:
        remedy = 'Tick "Offline grading worksheet" and "Feedback files" in the Moodle assignment, and download it.'
        cause = "none was given, and only the grading worksheet has the participant numbers"
        raise InputError(Message("--into", page="Grading worksheet"), cause, remedy)
    with Folder(root).locked() as folder:
        issued = open_assignment(root)
        warnings = check_sheets(issued)

        def files(student: Student) -> dict[str, bytes]:
            return {path.name: read_bytes(path) for path in sheet_files(folder, student)}

        made = moodle_sheets(issued.issue.students, files, *worksheet, issued.assignment.columns)
    return replace(made, cautions=(*warnings, *made.cautions))
