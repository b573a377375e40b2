"""The folder's copy of the assignment file, which marking follows."""

import os
import tomllib
from pathlib import Path

from grader.assignment.assignment_file import read_assignment
from grader.assignment.issued import digest
from grader.assignment.settings import Assignment
from grader.errors import InputError, Message, joined
from grader.files import read_text
from grader.files.atomic import write_file
from grader.files.system_files import copy_files
from grader.files.transaction import Transaction
from grader.workflow.store.folder import Folder, IssuedAssignment

DRAFTS = ".drafts"
"""Within the course's folder. Each draft has a folder there."""
_ORIGIN = "copied-from.txt"
"""Two lines: the digest of the text that was copied, and its file's path from the assignment's folder."""


def keep(assignment: Assignment, folder: Folder, change: Transaction) -> list[str]:
    """Copy the file, its pictures and its templates. Returns a warning if that displaces an edited copy."""
    if _is_the_copy(assignment, folder):
        return []
    warnings = []
    if edited := displaced_edit(assignment, folder):
        aside = _set_aside(edited, folder, change)
        warnings.append(f"{assignment.file} replaces the copy that you had edited, which is now {aside}.")
    try:
        origin = Path(os.path.relpath(assignment.file, folder.root))
    except ValueError:  # on another Windows drive
        origin = assignment.file.absolute()
    staging = change.replace_folder(folder.assignment.parent)
    if assignment.templates:
        copy_files(assignment.templates, staging / assignment.templates.relative_to(assignment.file.parent))
    for picture in filter(None, (problem.picture for problem in assignment.problems)):
        write_file(staging / picture.path, picture.data)
    write_file(staging / folder.assignment.name, assignment.source)
    record = f"{digest(assignment.source)}\n".encode() + os.fsencode(origin.as_posix())
    if _is_draft(assignment) and (earlier := folder.assignment.with_name(_ORIGIN)).is_file():
        record = earlier.read_bytes()
    write_file(staging / _ORIGIN, record)
    return warnings


def restore(earlier: Assignment, folder: Folder, change: Transaction) -> list[str]:
    """Put back an earlier copy, with all that lay beside it. Returns where the present settings are kept."""
    copy_files(earlier.file.parent, change.replace_folder(folder.assignment.parent))
    if not (folder.assignment.is_file() and differs(earlier, folder)):
        return []
    return [f"The settings of the reissue are kept in {_set_aside(read_text(folder.assignment), folder, change)}."]


def displaced_edit(assignment: Assignment, folder: Folder) -> str:
    """The copy's text, if the instructor has changed it and keeping `assignment` would undo that."""
    edited = "" if _is_the_copy(assignment, folder) or _is_draft(assignment) else _edited_copy(folder)
    return edited if edited != assignment.source else ""


def _is_the_copy(assignment: Assignment, folder: Folder) -> bool:
    return assignment.file.resolve() == folder.assignment.resolve()


def _is_draft(assignment: Assignment) -> bool:
    """A draft of changes starts from the copy, so it counts as an edit of the copy, and not as another original."""
    return assignment.file.parent.parent.name == DRAFTS


def differs(assignment: Assignment, folder: Folder) -> bool:
    return not folder.assignment.is_file() or read_text(folder.assignment) != assignment.source


def _set_aside(source: str, folder: Folder, change: Transaction) -> Path:
    aside = folder.private / f"assignment-replaced-{digest(source)[:6]}.toml"
    change.write(aside, source)
    return aside


def effective_settings(given: Assignment, folder: Folder) -> tuple[Assignment, list[str]]:
    """The settings to issue by, and warnings. Edits to the kept copy win over an original that has not changed."""
    if _is_draft(given):
        return given, []
    copied, origin = _origin(folder)
    if digest(given.source) == copied and _edited_copy(folder):
        note = f"{given.file} is unchanged, so the settings that you edited in {folder.assignment} stay in force."
        return read_assignment(folder.assignment), [note]
    another_file = given.file.resolve() not in (origin.resolve(), folder.assignment.resolve())
    moved = origin.name == given.file.name and not origin.exists()  # as each upload is
    if another_file and not moved and copied not in ("", digest(given.source)):
        return given, [f"Marking followed {origin}, and from now on follows the settings in {given.file}."]
    return given, []


def kept_seed(folder: Folder) -> str:
    """The seed in the kept settings, read even if the other settings are invalid."""
    try:
        return str(tomllib.loads(read_text(folder.assignment)).get("seed", ""))
    except ValueError:
        raise InputError(str(folder.assignment), "its seed cannot be read", "Fix the settings first.") from None


def origin_warnings(issued: IssuedAssignment) -> list[str]:
    """The original may have been reused for the next homework, so a change to it is never adopted unasked."""
    copied, origin = _origin(issued.folder)
    try:
        changed = digest(read_text(origin)) not in (copied, digest(issued.assignment.source))
    except InputError:
        return []
    remedy = Message(
        f"To mark by it, add --assignment {origin} to `vibgrade grade`.",
        page="To mark by it, paste its text into the assignment file, under Settings.",
    )
    return (
        [joined(f"{origin} has changed since it was copied, and marking follows the copy. ", remedy)] if changed else []
    )


def _origin(folder: Folder) -> tuple[str, Path]:
    record = folder.assignment.with_name(_ORIGIN)
    copied, _, path = (read_text(record) if record.is_file() else "").partition("\n")
    return copied.strip(), Path(os.path.normpath(folder.root / path.strip()))


def _edited_copy(folder: Folder) -> str:
    """The copy's text, if the instructor has changed it."""
    text = read_text(folder.assignment) if folder.assignment.is_file() else ""
    return text if digest(text) != _origin(folder)[0] else ""
