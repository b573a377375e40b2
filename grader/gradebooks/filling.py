"""Scores into an LMS's gradebook: a new file, or the instructor's own."""

import html
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from pathlib import PurePath

from grader.assignment.identity import DETECT, Columns, IdentityColumns, find_column, heading_key, is_nobody
from grader.assignment.matching import ClassList
from grader.assignment.roster import find_header
from grader.errors import InputError
from grader.files import Cell, Row, csv_bytes, edit_table, read_tables
from grader.gradebooks.blackboard import BLACKBOARD
from grader.gradebooks.brightspace import BRIGHTSPACE
from grader.gradebooks.canvas import CANVAS
from grader.gradebooks.gradebook import Gradebook, GradeColumn, read_number
from grader.gradebooks.moodle import MOODLE, MOODLE_WORKSHEET
from grader.gradebooks.scores import Export, Score, Scores, hundredths

GRADEBOOKS: Mapping[str, Gradebook] = {
    "canvas": CANVAS,
    "moodle": MOODLE,
    "moodle-worksheet": MOODLE_WORKSHEET,
    "brightspace": BRIGHTSPACE,
    "blackboard": BLACKBOARD,
}
_Changes = dict[int, dict[int, Cell]]


def new_gradebook(lms: str, scores: Scores, *, column: str = "", maximum: float | None = None) -> Export:
    """`column` and `maximum` default to the scores' own. Those who sent nothing get no row.

    An imported blank could clear a grade that was entered by hand.
    """
    gradebook = _gradebook(lms, scores)
    maximum = maximum or scores.maximum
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
        who = [gradebook.who(score.student, heading) for heading in headings]
        if any(who):
            rows.append(row(who, _scaled(points, scores, maximum), _comment(score), last_cell))
        else:
            left_out.append(score.student.id)
    if left_out and len(left_out) == len(marked):
        raise InputError(
            f"{gradebook.name} export",
            "the roster lacks the identifiers that this import goes by",
            "Download the file from the LMS, and give it as the gradebook to fill in.",
        )
    data = csv_bytes(rows, mark=gradebook.needs_mark)
    return Export(data, ".csv", tuple(left_out), notes=(gradebook.new_column_note,))


def fill_gradebook(
    lms: str,
    scores: Scores,
    name: str,
    data: bytes,
    *,
    column: str = "",
    maximum: float | None = None,
    columns: Columns = DETECT,
) -> Export:
    """The file `name`, whose bytes are `data`, with one column filled in.

    `column` is its heading or title; by default, the scores' title. `maximum` is for a file that does not
    state the column's. The cell of a student who sent nothing, or is excused, stays as it was.
    """
    gradebook = _gradebook(lms, scores)
    table, header, who = find_header(read_tables(data, name), columns, required=False)
    if not table.delimiter:  # the imports take text, and a workbook cannot be edited without loss
        text = csv_bytes((row.cells for row in table.rows), mark=gradebook.needs_mark)
        name = f"{name} (as CSV).csv"
        return fill_gradebook(lms, scores, name, text, column=column, maximum=maximum, columns=columns)
    rows = table.rows[table.rows.index(header) + 1 :]
    headings = list(map(heading_key, header.cells))
    changes: _Changes = defaultdict(dict)
    notes: list[str] = []
    target = _target(gradebook, header, rows, column, scores.title, name)
    if target is None:
        target = _add_column(gradebook, header, rows, column or scores.title, maximum or scores.maximum, changes)
        notes.append(gradebook.new_column_note)
    elif target.maximum is None and target.maximum_column is None and maximum is None:
        notes.append(f"The file does not state the column's maximum: scores are out of {scores.maximum:g}.")
    else:
        notes.append(f"The column {header.cell(target.index)!r} was filled in.")

    matched, unmatched = _match(rows, who, scores, notes)
    comments = find_column(headings, heading_key(gradebook.comment_heading))
    decimal_comma = _has_decimal_commas(rows)
    for row, score in matched:
        if score.points is None:
            continue
        if row.cell(target.index).casefold() in ("ex", "excused", "exempt"):
            notes.append(f"Row {row.number}: {score.student.id} is excused, and stays so.")
            continue
        stated = read_number(row.cell(target.maximum_column)) if target.maximum is None else target.maximum
        grade = _scaled(score.points, scores, stated or maximum or scores.maximum)
        changes[row.number][target.index] = f"{grade:.15g}".replace(".", ",") if decimal_comma else grade
        if comments is not None and score.comment:
            changes[row.number][comments] = _comment(score)

    if not matched:
        raise InputError(name, "none of its rows is a student on the roster", "Check that it is this course's.")
    stale = find_column(headings, heading_key(gradebook.stale_heading))
    if stale is not None:
        notes.append(f"The column {gradebook.stale_heading!r} was removed: it can make the import fail.")
    placed = {score.student.id for _, score in matched}
    left_out = tuple(s.student.id for s in scores.students if s.points is not None and s.student.id not in placed)
    filled = edit_table(data, name, changes, drop_column=stale)
    return Export(filled, PurePath(name).suffix or ".csv", left_out, tuple(unmatched), tuple(notes))


def _gradebook(lms: str, scores: Scores) -> Gradebook:
    if scores.maximum <= 0:
        raise InputError(scores.title, "it is worth no points, so cannot be scaled", "Give a problem points.")
    return GRADEBOOKS[lms]


def _scaled(points: float, scores: Scores, maximum: float) -> float:
    grade = hundredths(points / scores.maximum * maximum)
    return min(grade, maximum) if points <= scores.maximum else grade


def _comment(score: Score) -> str:
    """The LMSs that take comments show them as HTML."""
    return html.escape(score.comment, quote=False).replace("\n", "<br>")


def _has_decimal_commas(rows: Sequence[Row]) -> bool:
    return any(re.fullmatch(r"\d+,(?:\d\d?|\d{4,})", cell) for row in rows for cell in row.cells)


def _target(
    gradebook: Gradebook, header: Row, rows: Sequence[Row], column: str, title: str, name: str
) -> GradeColumn | None:
    """The column to fill in; None if the file has no grade column yet."""
    known = gradebook.grade_columns(header, rows)
    wanted = heading_key(column or title)
    by_index = {found.index: found for found in known}
    headed = [
        by_index.get(at, GradeColumn(at, cell))
        for at, cell in enumerate(header.cells)
        if wanted and heading_key(cell) == wanted
    ]
    titled = [found for found in known if heading_key(found.title) in (wanted, "")]
    fitting = headed or titled
    if not fitting and not column and len(known) == 1:
        # The only column is the one meant, unless it holds another assignment's grades.
        graded = (
            row for row in rows if heading_key(gradebook.maximum_row) not in filter(None, map(heading_key, row.cells))
        )
        if all(read_number(row.cell(known[0].index)) is None for row in graded):
            fitting = known
    if len(fitting) == 1:
        return fitting[0]
    if not known and not fitting:
        if gradebook is MOODLE_WORKSHEET:
            raise InputError(name, "it has no Grade column", "Download the assignment's grading worksheet.")
        return None
    choices = ", ".join(repr(header.cell(found.index)) for found in fitting or known)
    cause = f"{'several columns are' if fitting else 'no grade column is'} called {column or title!r}"
    raise InputError(name, cause, f"Name the column to fill in: {choices}.")


def _add_column(
    gradebook: Gradebook, header: Row, rows: Sequence[Row], title: str, maximum: float, changes: _Changes
) -> GradeColumn:
    index = len(header.cells)
    if gradebook.last_column and heading_key(header.cells[-1]) == heading_key(gradebook.last_column[0]):
        index -= 1
        for row in (header, *rows):
            changes[row.number][index + 1] = row.cell(index)
    for row in rows:
        states_maximum = gradebook.maximum_row and gradebook.maximum_row in map(str.strip, row.cells)
        changes[row.number][index] = maximum if states_maximum else None
    changes[header.number][index] = gradebook.heading(title, maximum)
    return GradeColumn(index, title, maximum)


def _match(
    rows: Sequence[Row], who: IdentityColumns, scores: Scores, notes: list[str]
) -> tuple[list[tuple[Row, Score]], list[str]]:
    class_list = ClassList([score.student for score in scores.students])
    by_id = {score.student.id: score for score in scores.students}
    found = [(row, class_list.find(i)) for row in rows if not is_nobody(row, i := who.read(row))]
    claims = Counter(match.student.id for _, match in found if match.student)
    matched, unmatched = [], []
    for row, match in found:
        if match.student is None:
            unmatched.append(f"Row {row.number}: {match.remark}.")
        elif match.remark and claims[match.student.id] > 1:
            unmatched.append(f"Row {row.number}: it resembles {match.student.id}, but so does another row.")
        else:
            matched.append((row, by_id[match.student.id]))
            if match.remark:
                notes.append(f"Row {row.number}: {match.remark}.")
    return matched, unmatched
