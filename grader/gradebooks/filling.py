"""Scores into the instructor's own gradebook.

An import applies every cell that it is given, so the other columns, and the rows without a score, are left out.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import NamedTuple

from grader.assignment.identity import DETECT, Columns, Key, find_column, heading_key
from grader.errors import InputError, counted
from grader.files import Cell, Row
from grader.gradebooks.blackboard import BLACKBOARD
from grader.gradebooks.brightspace import BRIGHTSPACE
from grader.gradebooks.canvas import CANVAS
from grader.gradebooks.column_choice import choose_column
from grader.gradebooks.download import Download, match_rows, read_download
from grader.gradebooks.gradebook import Gradebook, GradeColumn, read_number
from grader.gradebooks.grades import GRADEBOOKS, NO_COUNT, choose_maximum, comment_html, scaled
from grader.gradebooks.moodle import GUARDED, MOODLE, UNGUARDED
from grader.gradebooks.moodle_worksheet import ALLOW_UPDATING, GUARD_HEADING, MOODLE_WORKSHEET, is_locked, is_open
from grader.gradebooks.scores import Export, Score, Scores, listed

_EXCUSED = ("ex", "excused", "exempt")
_UNGRADED = ("", "-", "needs grading", "needs marking", "in progress")
_DECIMAL = re.compile(r"[\d.,\s]*\d([.,])(?:\d\d?|\d\d[1-9]|\d{4,})")


class _GradedRow(NamedTuple):
    row: Row
    score: Score
    grade: float


def is_worksheet(name: str, data: bytes) -> bool:
    try:
        download = read_download(MOODLE_WORKSHEET, name, data, DETECT)
    except InputError:
        return False
    return Key.MOODLE in dict(download.who.keys) and bool(_grade_columns(MOODLE_WORKSHEET, download))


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
    """From the file `name`, whose bytes are `data`: the identity columns, one grade column and the scored rows.

    `column` is its heading or title; by default, the scores' title. `maximum` is for a file that does not
    state the column's.
    """
    gradebook = GRADEBOOKS[lms]
    download = read_download(gradebook, name, data, columns)
    header, known = download.header, _grade_columns(gradebook, download)
    required = gradebook.required_columns(header, download.people)
    kept = {*download.who.indices, *required}
    found, column_cautions = _target(gradebook, download, known, kept, column, scores.title, name)
    # A new column lies past every cell, so that it reads as empty.
    target = found or GradeColumn(max(len(row.cells) for row in (header, *download.rows)), column or scores.title)
    maximum, cautions = choose_maximum(scores, read_number(target.maximum, gradebook.groups_thousands), maximum)
    heading = header.cell(target.index) if found else gradebook.heading(target.title, maximum)

    matched = match_rows(download, scores)
    if not matched.rows:
        anonymous = [kind for kind, _ in download.who.keys] == [Key.MOODLE] and not download.who.names
        remedy = (
            "Mark this assignment's zip, whose names have the numbers."
            if anonymous
            else "Check that it is this course's."
        )
        raise InputError(name, "none of its rows is a student on the roster", remedy)
    scored = [_GradedRow(row, s, scaled(s.points, scores, maximum)) for row, s in matched.rows if s.points is not None]
    excused = [entry for entry in scored if entry.row.cell(target.index).casefold() in _EXCUSED]
    locked = [entry for entry in scored if _is_locked(gradebook, target, entry.row)]
    skipped = {entry.row.number for entry in (*excused, *locked)}
    entries = [entry for entry in scored if entry.row.number not in skipped]

    cautions += column_cautions
    if locked:
        cautions.append(_locked_warning(gradebook, locked))
    if not entries:
        cautions.append("The file has no grades, so importing it changes nothing.")
    cautions += _import_warnings(gradebook, download, target, entries, required, maximum)
    if found:
        notes = [f"The column {heading!r} was filled in, out of {maximum:g}.", _changes(gradebook, target, entries)]
    else:
        notes = [f"The column {heading!r} was added, out of {maximum:g}. {NO_COUNT}", gradebook.new_column_note]
    if gradebook is MOODLE:
        notes.append(GUARDED if required else UNGUARDED)
    notes += (gradebook.import_note, *matched.notes)
    notes += (f"Row {entry.row.number}: {entry.score.student.id} is excused, and stays so." for entry in excused)

    comma = _has_decimal_commas(download, [target]) or (not target.maximum and _has_decimal_commas(download, known))
    rows = _rows(gradebook, download, target, kept, entries, heading, maximum, comma)
    placed = {score.student.id for _, score in matched.rows}
    left_out = tuple(s.student.id for s in scores.students if s.points is not None and s.student.id not in placed)
    suffix = ".csv" if download.is_workbook else PurePath(name).suffix or ".csv"
    return Export(
        download.dialect.write(rows), suffix, left_out, tuple(matched.unmatched), tuple(notes), tuple(cautions)
    )


def _grade_columns(gradebook: Gradebook, download: Download) -> list[GradeColumn]:
    return gradebook.grade_columns(download.header, download.rows if gradebook.maximum_row else download.people)


def _target(
    gradebook: Gradebook,
    download: Download,
    known: Sequence[GradeColumn],
    reserved: set[int],
    column: str,
    title: str,
    name: str,
) -> tuple[GradeColumn | None, list[str]]:
    if gradebook is not MOODLE_WORKSHEET:
        return choose_column(known, download.header, download.people, reserved, column, title, name)
    if not known:
        remedy = "Download the grading worksheet of an assignment that is graded in points, not on a scale."
        raise InputError(name, "it has no Grade column for points", remedy)
    return known[0], []


def _rows(
    gradebook: Gradebook,
    download: Download,
    target: GradeColumn,
    kept: set[int],
    entries: Sequence[_GradedRow],
    heading: str,
    maximum: float,
    comma: bool,
) -> Iterator[list[Cell]]:
    header, comment = download.header, target.comment_column
    written = {*kept, target.index, target.guard_column}
    if comment is not None and any(entry.score.comment for entry in entries):
        written.add(comment)
        if gradebook is BLACKBOARD and heading_key(header.cell(comment + 1)) == "feedbackformat":
            written.add(comment + 1)
    # Moodle ignores the time of the download in the first column, where a spreadsheet may have moved it.
    last = gradebook.required_columns(header, download.people) if gradebook is MOODLE else ()
    order = sorted((at for at in written if at is not None), key=lambda at: (at in last, at))
    end_heading, end_cell = gradebook.last_column if gradebook.last_column and gradebook is BRIGHTSPACE else ("", "")

    def number(value: float) -> Cell:
        return f"{value:.15g}".replace(".", ",") if comma else value

    def cells(row: Row, grade: Cell, remark: str = "", end: Cell = end_cell) -> list[Cell]:
        # A blank would erase the comment that is there, so a student without one keeps theirs.
        new: dict[int | None, Cell] = {target.index: grade, comment: remark} if remark else {target.index: grade}
        return [new.get(at, row.cell(at)) for at in order] + [end] * bool(end)

    yield cells(header, heading, end=end_heading)
    if download.maximum_row:
        yield cells(download.maximum_row, target.maximum or number(maximum))
    for row, score, grade in entries:
        yield cells(row, number(grade), comment_html(score))


def _has_decimal_commas(download: Download, columns: Sequence[GradeColumn]) -> bool:
    """Only grades and maxima tell: another cell may be a list, such as the groups "2,5"."""
    texts = (text for at in columns for text in (at.maximum, *(row.cell(at.index) for row in download.people)))
    return {found[1] for found in map(_DECIMAL.fullmatch, texts) if found} == {","}


def _is_locked(gradebook: Gradebook, target: GradeColumn, row: Row) -> bool:
    if gradebook is CANVAS:
        return row.cell(target.index) == "N/A"
    return is_locked(row.cell(target.locked_column))


def _locked_warning(gradebook: Gradebook, locked: Sequence[_GradedRow]) -> str:
    ids = listed([entry.score.student.id for entry in locked])
    if gradebook is CANVAS:
        return f"Left out, since Canvas has N/A and takes no grade for them: {ids}. Check that it is assigned to them."
    return (
        f"Left out, since the worksheet says that their grade cannot be changed: {ids}. It is locked or overridden in "
        "Moodle's gradebook. Lift that and download the worksheet again, or export for Moodle's gradebook."
    )


def _changes(gradebook: Gradebook, target: GradeColumn, entries: Sequence[_GradedRow]) -> str:
    existing = [entry for entry in entries if entry.row.cell(target.index).casefold() not in _UNGRADED]
    changed = [
        f"{score.student.id} from {row.cell(target.index)} to {grade:g}"
        for row, score, grade in existing
        if read_number(row.cell(target.index).rstrip("% "), gradebook.groups_thousands) != grade
    ]
    return (
        f"{counted(len(changed), 'existing grade')} will change"
        + f" ({listed(changed)})" * bool(changed)
        + f". New: {len(entries) - len(existing):,}. The same as in the download: {len(existing) - len(changed):,}."
    )


def _import_warnings(
    gradebook: Gradebook,
    download: Download,
    target: GradeColumn,
    entries: Sequence[_GradedRow],
    required: Sequence[int],
    maximum: float,
) -> Iterator[str]:
    header = download.header
    if replaced := [
        score.student.id
        for row, score, _ in entries
        if score.comment and row.cell(target.comment_column) not in ("", score.comment, comment_html(score))
    ]:
        yield f"The import replaces the comment that the LMS has for: {listed(replaced)}."
    if gradebook is CANVAS and not required:
        yield "Canvas will refuse this file: it does not start with Student, ID and Section. Use Grades, Export."
    if gradebook is MOODLE:
        if any(not re.fullmatch("[0-9]+", entry.row.cell(at)) for entry in entries for at in required):
            yield "A spreadsheet has altered the time of the download, so Moodle may refuse this. Download it again."
        number = dict(download.who.keys).get(Key.NUMBER)
        if number is not None and (lacking := [e.score.student.id for e in entries if not e.row.cell(number)]):
            yield f"On importing, identify users by email address. There is no ID number for: {listed(lacking)}."
    if gradebook is not MOODLE_WORKSHEET:
        return
    if above := [entry.score.student.id for entry in entries if entry.grade > maximum]:
        yield f"Moodle skips a grade above the maximum, so these will not arrive: {listed(above)}."
    if not all(is_open(entry.row.cell(target.locked_column)) for entry in entries):  # in an unknown language
        yield f"Moodle skips the students who have a no under {header.cell(target.locked_column)!r}."
    if target.guard_column is None:
        yield f"Moodle refuses a worksheet without its column {GUARD_HEADING!r}. Use it as it was downloaded."
    elif find_column(list(map(heading_key, header.cells)), heading_key(GUARD_HEADING)) is None and (
        dated := [entry.score.student.id for entry in entries if entry.row.cell(target.guard_column) != "-"]
    ):
        yield (
            f"Moodle reads only English dates, so it may take these rows for stale and skip them: {listed(dated)}. "
            f"If nobody has graded since the download, tick {ALLOW_UPDATING}."
        )
