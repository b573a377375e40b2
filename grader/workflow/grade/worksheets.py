"""What an assignment's folder knows of its Moodle grading worksheet."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress

from grader.assignment.identity import heading_key
from grader.assignment.issued import digest
from grader.assignment.matching import name_words
from grader.errors import InputError
from grader.files import read_bytes, read_text, write_atomic
from grader.gradebooks import is_worksheet
from grader.gradebooks.moodle_worksheet import ALLOW_UPDATING
from grader.workflow.store.folder import Folder
from grader.workflow.store.marks import StudentRecord
from grader.workflow.store.received import kept_paths

_UPLOAD = re.compile(r"(.*?)_(\d+)_assignsubmission_")
_TABLES = (".csv", ".txt", ".xlsx", ".xls", ".ods", "")
_FILLED = ".worksheets"
"""A line for each export: the digests of the worksheet and of the file made from it."""


def kept_worksheet(folder: Folder) -> tuple[str, bytes] | None:
    """The last one given to `grade`. A file that a student uploaded is never taken for it."""
    for kept in reversed(kept_paths(folder)):
        if _UPLOAD.match(kept.name):
            continue
        for path in sorted(kept.iterdir()) if kept.is_dir() else [kept]:
            if path.is_file() and path.suffix.lower() in _TABLES and not _UPLOAD.match(path.name):
                with suppress(InputError):
                    if is_worksheet(path.name, data := read_bytes(path)):
                        return path.name, data
    return None


def participants(records: Sequence[StudentRecord]) -> dict[str, str]:
    """Participant numbers by student id, from the names in Moodle's zip.

    A group's folder has the group's number, and a namesake's may be the other's. So a number counts only beside the
    student's own unique name, or beside the word that anonymous marking puts for every name.
    """
    uploads, numbers = [], defaultdict(set)
    for record in records:
        if record.lms_name and (found := _UPLOAD.match(record.lms_name.prefix)):
            uploads.append((record.result.student, name := _name_key(found[1]), found[2]))
            numbers[name].add(found[2])
    names = Counter(_name_key(record.result.student.name) for record in records)
    claims = Counter(number for _, _, number in uploads)
    return {
        student.id: number
        for student, name, number in uploads
        if claims[number] == 1
        and (
            (name == _name_key(student.name) and names[name] == 1)
            or (name not in names and (name == "participant" or len(numbers) == 1 < len(numbers[name])))
        )
    }


def _name_key(name: str) -> str:
    return heading_key("".join(sorted(name_words(name.replace("_", " ")))))


def note_filling(folder: Folder, worksheet: bytes, filled: bytes) -> list[str]:
    """Returns a warning if other grades were written into this same download before."""
    path = folder.exports / _FILLED
    earlier = read_text(path).splitlines() if path.is_file() else []
    line = f"{digest(worksheet)} {digest(filled)}"
    if line not in earlier:
        with suppress(InputError):  # the export is sound without the reminder
            write_atomic(path, "".join(f"{entry}\n" for entry in (*earlier, line)))
    if not any(entry.startswith(digest(worksheet)) and entry != line for entry in earlier):
        return []
    return [
        "This worksheet was filled in before, with other grades. If that file was uploaded, the worksheet is stale: "
        f"Moodle skips its rows, and the regrade never arrives. Download a fresh worksheet, or tick {ALLOW_UPDATING}."
    ]
