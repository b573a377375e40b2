"""A file for an LMS's import, made without its gradebook."""

from collections.abc import Sequence
from dataclasses import replace

from grader.assignment.identity import Key
from grader.assignment.student import Student
from grader.errors import InputError, Message, counted, joined
from grader.files import Cell
from grader.gradebooks.dialect import Dialect
from grader.gradebooks.grades import GRADEBOOKS, NO_COUNT, choose_maximum, comment_html, scaled
from grader.gradebooks.scores import Export, Score, Scores


def new_gradebook(lms: str, scores: Scores, *, column: str = "", maximum: float | None = None) -> Export:
    """`column` and `maximum` default to the scores' own. Those who sent nothing get no row.

    An imported blank could clear a grade that was entered by hand.
    """
    gradebook = GRADEBOOKS[lms]
    maximum, cautions = choose_maximum(scores, None, maximum)
    marked = [(score, score.points) for score in scores.students if score.points is not None]
    headings = gradebook.who_headings([score.student for score, _ in marked])
    commented = bool(gradebook.comment_heading) and any(score.comment for score, _ in marked)

    def row(who: Sequence[str], grade: Cell, comment: str, last: Cell) -> list[Cell]:
        cells = [*who, grade, comment] if commented else [*who, grade]
        return [*cells, last] if gradebook.last_column else cells

    last_heading, last_cell = gradebook.last_column or ("", None)
    rows = [row(headings, gradebook.heading(column or scores.title, maximum), gradebook.comment_heading, last_heading)]
    if gradebook.maximum_row:
        rows.append([gradebook.maximum_row, *[""] * (len(headings) - 1), maximum])
    left_out = []
    for score, points in marked:
        who = [gradebook.who(_with_participant(score), heading) for heading in headings]
        if any(who):
            rows.append(row(who, scaled(points, scores, maximum), comment_html(score), last_cell))
        else:
            left_out.append(score.student.id)
    if left_out and len(left_out) == len(marked):
        raise InputError(
            f"{gradebook.name} export",
            "the roster lacks the identifiers that this import goes by",
            joined(
                "Download the file from the LMS, and give it as the gradebook to fill in",
                Message(" (--into).", page="."),
            ),
        )
    count = len(marked) - len(left_out)
    notes = (
        f"The file has {counted(count, 'grade')}, for a maximum of {maximum:g}. {NO_COUNT}",
        gradebook.new_column_note,
    )
    data = Dialect(mark_unless_ascii=gradebook.needs_mark).write(rows)
    return Export(data, ".csv", tuple(left_out), notes=notes, cautions=tuple(cautions))


def _with_participant(score: Score) -> Student:
    """The number from this assignment's upload outranks the roster's, which may be another assignment's."""
    if not score.participant:
        return score.student
    return replace(score.student, aliases=(*score.student.aliases, (Key.MOODLE.value, score.participant)))
