"""Checks on the sheets before they leave for the students."""

from datetime import UTC, datetime
from pathlib import Path

from grader.assignment.student import Student
from grader.errors import InputError, Message
from grader.workflow.sheets.handouts import files_of
from grader.workflow.sheets.printing import altered_sheets, formats_present
from grader.workflow.store.folder import Folder, IssuedAssignment

_WRITE_THEM = Message(
    "Run `vibgrade generate` again, with pdf or html as the format.",
    page="Under Sheets, give the roster to Add late students: that writes whatever is missing or out of date.",
)


def check_sheets(issued: IssuedAssignment) -> list[str]:
    """Refuse sheets that are missing, or that no longer agree with the settings. Returns any warnings."""
    place = str(issued.folder.for_students)
    if not formats_present(issued.folder, issued.issue):
        raise InputError(place, "it has answer files, but no sheets", _WRITE_THEM)
    if altered := altered_sheets(issued, issued.issue):
        raise InputError(place, f"an edit to the settings alters what {len(altered)} of the sheets print", _WRITE_THEM)
    warnings, opens = list(issued.warnings), issued.assignment.opens
    if issued.assignment.exam:
        warnings.append("This is an exam: students will have the paper as soon as it is handed out.")
    if opens and opens > datetime.now(UTC):
        warnings.append(f"It does not open until {opens:%Y-%m-%d %H:%M}, but students will have these sheets at once.")
    return warnings


def sheet_files(folder: Folder, student: Student) -> list[Path]:
    """Their sheet and answer files. Nothing else that lies in their folder is handed out."""
    paths = [path for path in files_of(student, folder.for_students) if path.is_file()]
    if not any(path.suffix in (".pdf", ".html") for path in paths):
        raise InputError(str(folder.for_students), f"it has no sheet for {student.id}", _WRITE_THEM)
    return paths
