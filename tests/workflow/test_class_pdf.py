"""The PDF of the whole class is typeset again only where a sheet has changed."""

import pytest
from pypdf import PdfReader, PdfWriter

from grader.documents.sheets import class_pdf
from grader.workflow.sheets.class_pdf import SHEETS
from tests.workflow.classroom import PROBLEM, edit

IDS = ("s1", "s2", "s3", "s4", "s5")
PDF = ("--format", "pdf", "--workers", 1)


@pytest.fixture
def typeset(monkeypatch):
    """The ids of those who have been typeset, two at a time."""
    ids = []

    def render(sheets):
        ids.extend(sheet.student.id for sheet in sheets)
        return class_pdf(sheets)

    monkeypatch.setattr("grader.workflow.sheets.class_pdf.SHEETS", SHEETS._replace(render=render, batch_size=2))
    return ids


@pytest.fixture
def printed(room, typeset):
    room.prepare("due = 2027-03-01\n", ids=IDS).generate(*PDF)
    typeset.clear()
    return room


def pages(room):
    reader = PdfReader(room.root / "for-students/all sheets.pdf")
    return [page.extract_text().replace(" ", "") for page in reader.pages]  # the spaces found depend on the font subset


def afresh(room):
    (room.root / "for-students/all sheets.pdf").unlink()
    room.generate(*PDF)
    return pages(room)


def extend(room):
    edit(room.file, PROBLEM, "[extensions]\ns3 = 2027-04-09\n" + PROBLEM)
    room.generate(*PDF)


def test_an_extension_sets_only_that_students_batch(printed, typeset):
    extend(printed)
    assert typeset == ["s3", "s4"]
    assert ["April" in page for page in pages(printed)[::2]] == [id == "s3" for id in IDS]
    assert pages(printed) == afresh(printed)


def test_a_student_who_joins_moves_nobody_out_of_their_batch(printed, typeset):
    printed.enrol("s1", "s2", "s6", "s3", "s4", "s5")
    printed.generate(*PDF)
    assert typeset == ["s6"]
    assert pages(printed) == afresh(printed)


def saved_without_its_first_pages(path):
    writer = PdfWriter(clone_from=path)
    del writer.pages[:2]
    writer.write(path)


@pytest.mark.parametrize("spoil", [saved_without_its_first_pages, lambda path: path.write_bytes(b"%PDF-1.7 cut short")])
def test_a_class_pdf_that_was_changed_is_not_used(printed, typeset, spoil):
    spoil(printed.root / "for-students/all sheets.pdf")
    extend(printed)
    assert typeset == list(IDS)
