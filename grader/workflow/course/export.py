"""The totals as a table, or as one column for an LMS's gradebook."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from grader.errors import InputError, joined
from grader.files import Cell, csv_bytes, xlsx_bytes
from grader.gradebooks import GRADEBOOKS, Export, Score, Scores, fill_gradebook, new_gradebook
from grader.gradebooks.scores import hundredths
from grader.workflow.course.opening import open_course
from grader.workflow.course.totals import Row, Totals, totals_of
from grader.workflow.grade.export import check_options

TARGETS = ("csv", "xlsx", *(name for name in GRADEBOOKS if name != "moodle-worksheet"))
"""A grading worksheet belongs to one assignment."""
COLUMN = "Homework total"


def export_totals(
    root: Path, to: str, into: tuple[str, bytes] | None = None, column: str = "", maximum: float | None = None
) -> Export:
    """As the export of an assignment's scores. Totals that rest on marks that are out of date are refused."""
    to = to.casefold()
    check_options(to, TARGETS, into, column, maximum)
    totals = totals_of(open_course(root))
    if totals.errors:
        raise InputError("totals", joined("they would be wrong. ", totals.errors[0]))
    if to not in GRADEBOOKS:
        rows = list(_rows(totals))
        made = Export(csv_bytes(rows) if to == "csv" else xlsx_bytes(rows, sheet="Totals"), f".{to}")
    else:
        dropped = (Score(student, None) for student in totals.course.students if student.dropped)
        scores = Scores(COLUMN, 100, (*(Score(row.student, row.total) for row in totals.rows), *dropped))
        if into:
            made = fill_gradebook(to, scores, *into, column=column, maximum=maximum or 100)
        else:
            made = new_gradebook(to, scores, column=column, maximum=maximum or 100)
    return replace(made, notes=(*filter(None, made.notes), *totals.warnings))


def _rows(totals: Totals) -> Iterator[list[Cell]]:
    titles = [work.title for work in totals.originals]
    headings = (f"{w.title} (%)" if titles.count(w.title) == 1 else f"{w.title}, {w.id} (%)" for w in totals.originals)
    yield ["student_id", "name", "email", *headings, "total (%)", "notes"]
    for row in totals.rows:
        percents = (*(entry.percent for entry in row.entries.values()), row.total)
        rounded = (None if percent is None else hundredths(percent) for percent in percents)
        yield [row.student.id, row.student.name, row.student.address, *rounded, "; ".join(notes_on(row))]


def notes_on(row: Row) -> Iterator[str]:
    for id, entry in row.entries.items():
        notes = [entry.state] * (entry.state != "marked") + [f"from {entry.resit}"] * bool(entry.resit)
        if notes := notes + ["lowest, dropped"] * entry.lowest:
            yield f"{id}: {', '.join(notes)}"
