"""The stored marks and feedback, in the form that an LMS or a spreadsheet takes."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Literal

from grader.errors import InputError, Message
from grader.files import open_zip, read_bytes
from grader.gradebooks import (
    GRADEBOOKS,
    Export,
    Feedback,
    Score,
    feedback_zip,
    fill_gradebook,
    new_gradebook,
    scores_csv,
    scores_xlsx,
)
from grader.gradebooks.scores import listed
from grader.gradebooks.text_formats import TEXT_FORMATS, zip_bytes
from grader.workflow.grade.lateness import untimed_note
from grader.workflow.grade.result_files import scores_of
from grader.workflow.grade.worksheets import kept_worksheet, note_filling, participants
from grader.workflow.sheets.moodle import export_sheets
from grader.workflow.store.folder import Folder, open_assignment
from grader.workflow.store.marks import ClassMarks, require_marks, undismissed
from grader.workflow.store.received import kept_paths
from problem_bank.errors import suggest

_FEEDBACK: Mapping[str, Literal["canvas", "moodle"]] = {"canvas-feedback": "canvas", "moodle-feedback": "moodle"}
SHEETS = "moodle-sheets"
TARGETS = (*GRADEBOOKS, *_FEEDBACK, SHEETS, "csv", "xlsx")
_WORKSHEET = "moodle-worksheet"
_LARGEST_MAXIMUM = 1e6
_TO, _INTO = Message("--to", page="Export"), Message("--into", page="Your own gradebook")
_COLUMN, _MAXIMUM = Message("--column", page="Column to fill in"), Message("--maximum", page="Maximum")


def export(
    root: Path, to: str, into: tuple[str, bytes] | None = None, column: str = "", maximum: float | None = None
) -> Export:
    """`into` is the name and content of the instructor's own gradebook. Marks that are out of date are refused."""
    to = to.casefold()
    check_options(to, TARGETS, None if to == SHEETS else into, column, maximum)
    if to == SHEETS:
        return export_sheets(root, into)
    with Folder(root).locked() as folder:
        issued, marks = open_assignment(root), require_marks(folder, current=True)
        assignment = issued.assignment
        if to in _FEEDBACK:
            return export_feedback(folder, marks, _FEEDBACK[to])
        waiting = sum(item.kind != "note" for item in undismissed(folder, marks))
        scores = scores_of(assignment.title, marks.results)
        maximum = maximum or assignment.lms_maximum
        if to == _WORKSHEET:
            numbers, rows = participants(marks.records), zip(scores.students, marks.results, strict=True)
            students = (replace(score, participant=numbers.get(result.student.id, "")) for score, result in rows)
            scores = replace(scores, students=tuple(students))
        dropped = [record.result.student.current for record in marks.records if record.result.student.dropped]
        if to in GRADEBOOKS:  # their rows are then recognised, and left out for want of a score
            scores = replace(scores, students=(*scores.students, *(Score(student, None) for student in dropped)))
        kept = kept_worksheet(folder) if to == _WORKSHEET and not into else None
        if to not in GRADEBOOKS:
            made = Export((scores_csv if to == "csv" else scores_xlsx)(scores), f".{to}")
        elif source := into or kept:
            made = fill_gradebook(to, scores, *source, column=column, maximum=maximum, columns=assignment.columns)
            if to == _WORKSHEET:
                made = replace(made, cautions=(*note_filling(folder, source[1], made.data), *made.cautions))
        else:
            made = new_gradebook(to, scores, column=column, maximum=maximum)
    notes = [note for note in (*made.notes, untimed_note(marks.results, issued)) if note]
    if kept:
        notes.insert(0, f"The worksheet that was given with the submissions, {kept[0]}, was used.")
    if marks.from_other_version:
        notes.append("Another version of vibgrade gave these marks. Mark again to see any that this one corrects.")
    if dropped:
        ids = listed([student.id for student in dropped])
        notes.append(f"Dropped, and left out, so that any grade in the LMS stays as it is: {ids}.")
    if waiting:
        notes.append(f"The review list still has {waiting} {'item' if waiting == 1 else 'items'}.")
    return replace(made, notes=tuple(notes))


def check_options(to: str, targets: Sequence[str], into: object, column: str, maximum: float | None) -> None:
    if to not in targets:
        raise InputError(_TO, f'there is no export "{to}"', suggest(to, targets))
    for option, value in ((_INTO, into), (_COLUMN, column), (_MAXIMUM, maximum)):
        if value and to not in GRADEBOOKS:
            gradebooks = ", ".join(name for name in targets if name in GRADEBOOKS)
            raise InputError(option, f"{to} fills in no gradebook", f"Use it with {gradebooks}.")
    if maximum is not None and not 0 < maximum <= _LARGEST_MAXIMUM:
        raise InputError(_MAXIMUM, f"{maximum:g} cannot be a column's maximum", "Give a number above zero.")


_PAGE = "feedback.html"
_CANVAS_NUMBERS = re.compile(r"_\d+_\d+_")


def export_feedback(folder: Folder, marks: ClassMarks, lms: Literal["canvas", "moodle"]) -> Export:
    marked = [r for r in marks.records if r.result.score is not None and not r.result.student.dropped]
    if not all(record.feedback for record in marked):
        remedy = Message(
            "Run `vibgrade grade` on it again.", page="Under Marking, press Write the report and feedback."
        )
        raise InputError(str(folder.root), "it was marked without documents", remedy)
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
