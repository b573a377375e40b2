"""The grid for a table in the answer workbook."""

import datetime
import io

import pytest
import xlsxwriter

from grader.answers import Expectation, Unreadable, read
from grader.assignment.student import Student
from grader.files import read_tables
from grader.notation.table import TableLayout
from grader.submissions import AskedPart, Handout, answer_csv, answer_xlsx
from tests.submissions.uploads import read_upload
from tests.workflow.classroom import csv_text

LAYOUT = TableLayout(("Disc 1", "Disc 2"), ("Iω²", "θ", "Σ/k"), frozenset({(1, 2)}))
PARTS = (AskedPart("p1", "table", (2, 3), LAYOUT), AskedPart("p1", "omega2"), AskedPart("p2", "table", (2, 3), LAYOUT))
HANDOUT = Handout((Student("s1"),), {"s1": PARTS}, tag="k7f3")
ANSWER, FIRST_COLUMN, FIRST_ROW = 3, 4, 3


def filled(*grid, answer=""):
    """The workbook's rows, with these cells in its first grid."""
    (table,) = read_tables(answer_xlsx(HANDOUT, "s1"), "blank.xlsx")
    rows = [list(row.cells) for row in table.rows]
    rows[1][ANSWER], rows[5][ANSWER] = answer, "43.7"
    for row, cells in zip(rows[FIRST_ROW:], grid, strict=False):
        row[FIRST_COLUMN : FIRST_COLUMN + len(cells)] = cells
    return rows


def workbook(rows):
    """A pair is a formula and its cached value."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"default_date_format": "dd-mmm"}) as book:
        page = book.add_worksheet()
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                if isinstance(cell, tuple):
                    page.write_formula(i, j, cell[0], value=cell[1])
                else:
                    page.write(i, j, cell)
    return stream.getvalue()


def received(data, name="s1-answers.xlsx"):
    reading = read_upload(name, data, HANDOUT)
    (attempt,) = reading.attempts
    return {f"{a.problem}.{a.part}": a.text for a in attempt.answers}, [notice.reason for notice in reading.set_aside]


def cells(text):
    (reading,) = read(text, Expectation((2, 3), headings=(LAYOUT.rows, LAYOUT.columns), last_unused=True))
    return reading.at({})


def test_the_grid_has_its_headings_under_its_part_and_the_csv_file_has_one_row():
    assert [row[ANSWER:] for row in filled()[2:5]] == [
        ["Grid for p1.table: 2 rows, 3 columns", "Iω²", "θ", "Σ/k"],
        ["Disc 1", "", "", ""],
        ["Disc 2", "", "", "–"],
    ]
    assert len(answer_csv(HANDOUT, "s1").splitlines()) == 1 + len(PARTS)


def test_an_empty_grid_is_no_answer():
    assert received(workbook(filled())) == ({"p1.omega2": "43.7"}, [])


@pytest.mark.parametrize(
    "grid",
    [
        ([1.5, 1, -2.5e-7], [4000, 0.25]),
        (["1,5", "1", "-2,5e-7"], ["4000", "0,25"]),
        (["1,5", 1, -2.5e-7], [4000, 0.25, 0]),
        ([("=3/2", 1.5), 1, "-2.5 x 10^-7"], [("=E4*2", 4000), "'1/4"]),
    ],
    ids=["numbers", "decimal commas", "both", "formulas"],
)
def test_a_filled_grid_is_its_parts_answer(grid):
    answers, set_aside = received(workbook(filled(*grid)))
    assert cells(answers.pop("p1.table")) == pytest.approx((1.5, 1, -2.5e-7, 4000, 0.25, 0))
    assert (answers, set_aside) == ({"p1.omega2": "43.7"}, [])


@pytest.mark.parametrize(("delimiter", "encoding"), [(",", "utf-8"), (";", "cp1252"), ("\t", "utf-16")])
def test_the_workbook_may_be_saved_as_text(delimiter, encoding):
    text = csv_text(filled(["1,5", "1", "-2"], ["4", "0,25"]), delimiter=delimiter)
    answers, set_aside = received(text.encode(encoding, errors="replace"), "s1-answers.csv")
    assert cells(answers.pop("p1.table")) == (1.5, 1, -2, 4, 0.25, 0)
    assert (answers, set_aside) == ({"p1.omega2": "43.7"}, [])


def test_an_empty_cell_counts_as_zero():
    assert cells(received(workbook(filled([7, "", 3])))[0]["p1.table"]) == (7, 0, 3, 0, 0, 0)


def test_a_cell_that_became_a_date_is_not_taken_for_a_subtraction():
    with pytest.raises(Unreadable, match="a spreadsheet changed"):
        cells(received(workbook(filled([7, datetime.date(2026, 5, 1), 3])))[0]["p1.table"])


def test_a_table_in_the_answer_cell_takes_the_grids_place_and_a_remark_does_not():
    whole = "[1, 2, 3; 4, 5]"
    assert received(workbook(filled(answer=whole))) == ({"p1.table": whole, "p1.omega2": "43.7"}, [])
    answers, (reason,) = received(workbook(filled([7], answer=whole)))
    assert answers["p1.table"] == whole
    assert "in place of the grid" in reason
    for remark in ("see below", "see rows 4 to 5"):
        assert cells(received(workbook(filled([7], answer=remark)))[0]["p1.table"])[0] == 7


def test_nothing_in_or_beside_a_grid_is_lost_silently():
    answers, (reason,) = received(workbook(filled([1, 2, 3, 99])))
    assert cells(answers["p1.table"])[:3] == (1, 2, 3)
    assert "'99' stands beside the grid" in reason
    rows = filled([1, 2, 3])
    del rows[1]
    (reason,) = received(workbook(rows))[1]
    assert "no row of that part above it, and holds [1, 2, 3; 0, 0, 0]" in reason


def test_a_grid_that_lost_a_row_does_not_take_the_next_part():
    rows = filled([1, 2, 3])
    del rows[FIRST_ROW + 1]
    assert received(workbook(rows))[0] == {"p1.table": "[1, 2, 3]", "p1.omega2": "43.7"}
