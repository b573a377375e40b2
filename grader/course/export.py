"""The stored marks, in the form that an LMS or a spreadsheet takes."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Literal

from grader.course.feedback_export import export_feedback
from grader.course.folder import Folder, open_course
from grader.course.result_files import scores_of
from grader.course.results import require_marks, undismissed
from grader.course.worksheets import kept_worksheet, note_filling, participants
from grader.errors import InputError
from grader.gradebooks import GRADEBOOKS, Export, fill_gradebook, new_gradebook, scores_csv, scores_xlsx
from problem_bank.errors import suggest

_FEEDBACK: Mapping[str, Literal["canvas", "moodle"]] = {"canvas-feedback": "canvas", "moodle-feedback": "moodle"}
TARGETS = (*GRADEBOOKS, *_FEEDBACK, "csv", "xlsx")
_WORKSHEET = "moodle-worksheet"
_LARGEST_MAXIMUM = 1e6


def export(
    root: Path, to: str, into: tuple[str, bytes] | None = None, column: str = "", maximum: float | None = None
) -> Export:
    """`into` is the name and content of the instructor's own gradebook. Marks that are out of date are refused."""
    to = to.casefold()
    if to not in TARGETS:
        raise InputError("--to", f'there is no export "{to}"', suggest(to, TARGETS))
    for option, value in (("--into", into), ("--column", column), ("--maximum", maximum)):
        if value and to not in GRADEBOOKS:
            raise InputError(option, f"{to} fills in no gradebook", f"Use it with {', '.join(GRADEBOOKS)}.")
    if maximum is not None and not 0 < maximum <= _LARGEST_MAXIMUM:
        raise InputError("--maximum", f"{maximum:g} cannot be a column's maximum", "Give a number above zero.")
    with Folder(root).locked() as folder:
        assignment, marks = open_course(root).assignment, require_marks(folder, current=True)
        if to in _FEEDBACK:
            return export_feedback(folder, marks, _FEEDBACK[to])
        waiting = sum(item.kind != "note" for item in undismissed(folder, marks))
        scores = scores_of(assignment.title, marks.results)
        maximum = maximum or assignment.lms_maximum
        if to == _WORKSHEET:
            numbers = participants(marks.records)
            students = (replace(score, participant=numbers.get(score.student.id, "")) for score in scores.students)
            scores = replace(scores, students=tuple(students))
        kept = kept_worksheet(folder) if to == _WORKSHEET and not into else None
        if to not in GRADEBOOKS:
            made = Export((scores_csv if to == "csv" else scores_xlsx)(scores), f".{to}")
        elif source := into or kept:
            made = fill_gradebook(to, scores, *source, column=column, maximum=maximum, columns=assignment.columns)
            if to == _WORKSHEET:
                made = replace(made, cautions=(*note_filling(folder, source[1], made.data), *made.cautions))
        else:
            made = new_gradebook(to, scores, column=column, maximum=maximum)
    notes = [note for note in made.notes if note]
    if kept:
        notes.insert(0, f"The worksheet that was given with the submissions, {kept[0]}, was used.")
    if marks.from_other_version:
        notes.append("Another version of vibgrade gave these marks. Mark again to see any that this one corrects.")
    if waiting:
        notes.append(f"The review list still has {waiting} {'item' if waiting == 1 else 'items'}.")
    return replace(made, notes=tuple(notes))
