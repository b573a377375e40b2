"""The sheets that students are given."""

from collections.abc import Sequence
from dataclasses import replace
from zlib import crc32

from markupsafe import Markup

from grader.assignment.sheet import Sheet
from grader.documents.environment import render
from grader.documents.statement import printed_sheet
from grader.documents.typesetting import to_html, to_pdf
from grader.files import safe_name
from grader.notation.typst import printable


def _source(sheets: Sequence[Sheet], medium: str, online: bool = False, practice: bool = False) -> str:
    return render(
        sheets[0].assignment.templates,
        "sheet.typ",
        sheets=list(map(printed_sheet, sheets)),
        medium=medium,
        online=online,
        practice=practice,
    )


def sheet_source(sheet: Sheet) -> str:
    """The Typst source of the PDF."""
    return _source([sheet], "paper")


def sheet_pdf(sheet: Sheet) -> bytes:
    return to_pdf(sheet_source(sheet), sheet.assignment)


def class_pdf(sheets: Sequence[Sheet]) -> bytes:
    """For printing on both sides: each sheet starts on an odd page. There must be one sheet at least."""
    return to_pdf(_source(sheets, "paper"), sheets[0].assignment, tagged=False)


def sheet_boxes(sheet: Sheet, online: bool = False, practice: bool = False) -> Markup:
    """The sheet with a box for each answer, for a page that includes document.css."""
    sheet = replace(sheet, assignment=replace(sheet.assignment, exam=False))
    return to_html(_source([sheet], "screen", online, practice), sheet.assignment)


def sheet_html(sheet: Sheet) -> str:
    """One file, which keeps a draft of the answers in the browser and saves them as a CSV file.

    For an exam it is the form that staff type a script into, so it still says how to type.
    """
    assignment, student = sheet.assignment, sheet.student
    variants = repr([(e.problem.id, sorted(e.variant.givens.items())) for e in sheet.exercises])
    return render(
        assignment.templates,
        "sheet.html",
        title=printable(assignment.title),
        body=sheet_boxes(sheet),
        handout={
            "student": student.id,
            "tag": sheet.tag,
            "file": f"{safe_name(student.id or 'my')}-answers.csv",
            "draft": f"vibgrade:{sheet.tag}:{student.id}:{crc32(variants.encode()):08x}",
        },
    )
