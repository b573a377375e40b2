"""Each student's feedback, in the zip that Moodle or Canvas hands back to them."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Literal

from grader.course.folder import Folder
from grader.course.received import kept_paths
from grader.course.results import ClassMarks
from grader.errors import InputError
from grader.files import open_zip, read_bytes
from grader.gradebooks import Export, Feedback, feedback_zip
from grader.gradebooks.scores import listed
from grader.gradebooks.text_formats import TEXT_FORMATS, zip_bytes

_PAGE = "feedback.html"
_CANVAS_NUMBERS = re.compile(r"_\d+_\d+_")


def export_feedback(folder: Folder, marks: ClassMarks, lms: Literal["canvas", "moodle"]) -> Export:
    marked = [record for record in marks.records if record.result.score is not None]
    if not all(record.feedback for record in marked):
        raise InputError(str(folder.root), "it was marked without documents", "Run `vibgrade grade` on it again.")
    pages = [
        Feedback(r.result.student.id, r.lms_name, _PAGE, read_bytes(folder.feedback(r.result.student))) for r in marked
    ]
    if lms == "canvas":
        return _for_canvas(folder, pages)
    note = "Uploading this makes a grading worksheet stale. Upload the worksheet first, or download a fresh one after."
    return replace(feedback_zip(lms, pages), notes=(note,))


def _for_canvas(folder: Folder, pages: list[Feedback]) -> Export:
    """Canvas gives a returned file the name of the student's own upload, so it has to be of that upload's type."""
    types = {
        found[0]: PurePosixPath(name).suffix.lower()
        for name in _kept_names(folder)
        if (found := _CANVAS_NUMBERS.search(name))
    }
    files, impossible = [], []
    for page in pages:
        suffix = ".html"
        if page.lms_name and page.lms_name.lms == "canvas":
            numbers = _CANVAS_NUMBERS.search(page.lms_name.prefix)
            suffix = types.get(numbers[0], suffix) if numbers else ""  # a text entry has no file's number
        data = _converted(page.data, suffix)
        if data is None:
            impossible.append(f"{page.student} ({suffix or 'no type of file'})")
        else:
            files.append(replace(page, file_name=f"feedback{suffix}", data=data))
    note = (
        "Canvas names each file after the student's own upload, so the feedback is in that file's format: "
        "as text in a spreadsheet for those who sent one."
    )
    warning = (
        "Left out, since Canvas returns feedback only as the type of file that was sent, which vibgrade cannot write: "
        f"{listed(impossible)}. Attach their feedback pages in SpeedGrader."
    )
    made = feedback_zip("canvas", files) if files or not impossible else Export(zip_bytes({}), ".zip")
    return replace(made, notes=(note,), cautions=(warning,) * bool(impossible))


def _converted(page: bytes, suffix: str) -> bytes | None:
    from grader.documents.feedback_text import feedback_lines

    if suffix in (".html", ".htm"):
        return page
    if suffix == ".zip":
        return zip_bytes({_PAGE: page})
    return TEXT_FORMATS[suffix](feedback_lines(page.decode("utf-8"))) if suffix in TEXT_FORMATS else None


def _kept_names(folder: Folder) -> Iterator[str]:
    """The names of the kept files, and of those in the kept zips. An outer name comes after those within it."""
    for kept in kept_paths(folder):
        for path in filter(lambda path: path.is_file(), (kept, *sorted(kept.rglob("*")))):
            with suppress(InputError), open_zip(path, path.name) as archive:
                yield from (PurePosixPath(name).name for name in archive.namelist() if not name.endswith("/"))
            yield path.name
