"""M, C, K and the table of working in each document. The tables here were worked by hand."""

import re

import pytest

from grader.documents.class_key import class_key_pdf
from grader.documents.feedback import feedback_html
from grader.documents.feedback_text import feedback_lines
from grader.documents.sheets import sheet_pdf
from grader.documents.solutions import solution_text
from grader.marking.results import Mark, Result
from tests.documents.sheet_samples import FREE_PAIR, pages, problem, sheet, squeezed, statement

WALLS = {"masses": [2, 1], "springs": [[0, 1, 300], [1, 2, 400], [0, 2, 500]], "trial": 10}
TOWER = {"masses": [2, 1], "springs": [[0, 1, 4], [1, 2, 2]]}
TABLE = 'parts = ["table"]'


def plain(text):
    return squeezed(re.sub(r"[|─│┼]|-{2,}", " ", text)).replace("−", "-")


@pytest.mark.parametrize(
    ("task", "given", "rows"),
    [
        ("holzer", FREE_PAIR, "Mass 1 200 1 200 200 0.5 Mass 2 100 0.5 50 250 –"),
        ("holzer", WALLS, "Mass 1 200 1 200 -100 -0.25 Mass 2 100 1.25 125 25 0.05"),
        (
            "stodola",
            TOWER,
            "3 1 Spring deflection/ω² (s²) 0.75 0.5 Calculated deflection/ω² (s²) 0.75 1.25 Normalised 1 1.667",
        ),
        ("iteration", TOWER, "D u₀ 0.75 1.25 u₁ 1 1.667 D u₁"),
        ("inverse-iteration", TOWER, "D⁻¹ u₀ 4 -4 u₁ 1 -1 D⁻¹ u₁ 4 -4"),
    ],
)
def test_the_solution_has_the_table_once_with_its_headings(task, given, rows):
    sample = sheet("digits = 4\n" + problem(f"chain/{task}", settings=TABLE, **given))
    assert plain(solution_text(sample, beside=True)).count(rows) == 1


def test_the_class_key_has_the_table_with_its_headings():
    (page,) = pages(class_key_pdf([sheet(problem("chain/holzer", settings=TABLE, **FREE_PAIR))]))
    assert "Mass 1 Mass 2 mω² 200 100 x 1 0.5 mω²x 200 50 Σ 200 250 Σ/k 0.5 –" in page  # column by column


def test_the_sheet_says_how_each_end_is_treated():
    free, walls = (statement(sheet(problem("chain/holzer", settings=TABLE, **given))) for given in (FREE_PAIR, WALLS))
    assert "The last row has no" in free and "The last row has no" not in walls
    assert "whose reaction" in walls and "whose reaction" not in free
    assert "in the order 2, 1." in statement(sheet(problem("chain/holzer", settings=TABLE, **TOWER)))


def test_the_cycle_that_is_asked_has_one_blank_table():
    text = " ".join(pages(sheet_pdf(sheet(problem("chain/stodola", settings=f"{TABLE}\nwork_table = true", **TOWER)))))
    assert re.findall(r"Cycle (\d)", text) == ["2", "3"]
    assert text.count("Normalised") == 3


@pytest.mark.parametrize("task", ["modes", "holzer", "iteration"])
def test_a_matrix_that_is_asked_is_not_printed(task):
    given = {"M": [[2, 0], [0, 3]], "K": [[754, -200], [-200, 200]]}
    assert "754" in statement(sheet(problem(f"matrices/{task}", settings='parts = ["M", "omega1"]', **given)))
    assert "754" not in statement(sheet(problem(f"matrices/{task}", settings='parts = ["K", "omega1"]', **given)))


@pytest.mark.parametrize("family", ["shaft/holzer", "beam/iteration", "chain/modes", "pulley/flexibility"])
def test_the_model_is_derived_once(family):
    text = solution_text(sheet(problem(family, settings='parts = ["M", "K"]')))
    assert text.count("Equations of motion") == 1
    assert text.count("Equivalent springs") <= 1
    assert squeezed(text).count("From the deflection curve") == (family == "beam/iteration")


def feedback(head="", **mark):
    sample = sheet(head + problem("chain/holzer", settings=TABLE, **FREE_PAIR))
    typed = "[200, 1, 200, 200, 0.8; 100, 0.2, 20, 220, 0]"
    fields = {"expected": "[200, 1, 200, 200, 0.5; 100, 0.5, 50, 250, 0]", "read_as": typed, **mark}
    marks = (Mark("p1", "table", typed, "wrong", None, 0, 10, 0)._replace(**fields),)
    return feedback_html(sample, Result(sample.student, marks, 0, 10))


REASON = "The first cell that does not follow is (Mass 1, Σ/k) of the table: the earlier ones give 0.5."


def test_feedback_shows_both_tables_and_marks_the_cell_that_is_named():
    lines = feedback_lines(feedback(reason=REASON))
    own, right = (
        next(n for n, line in enumerate(lines) if line.startswith(x)) for x in ("Your table", "Correct table")
    )
    assert lines[own + 1 : right] == [
        "mω² (N/m) | x (m) | mω²x (N) | Σmω²x (N) | Deflection Σ/k (m)",
        "Mass 1 | 200 | 1 | 200 | 200 | ✗ 0.8",
        "Mass 2 | 100 | 0.2 | 20 | 220 | –",
    ]
    assert lines[right + 3] == "Mass 2 | 100 | 0.5 | 50 | 250 | –"


def test_withheld_feedback_has_the_students_table_alone():
    html = feedback("withhold_answers = true\n", reason=REASON)
    assert "<td>220</td>" in html
    assert "<td>250</td>" not in html and "earlier ones give" not in html


def test_a_table_that_was_not_read_is_shown_as_typed():
    html = feedback(answer="[1, 2]", read_as="", verdict="unreadable")
    assert "[1, 2]</code>" in html and "Your table" not in html


def test_the_reason_is_given_in_a_sentence_unless_the_answer_is_correct():
    assert REASON in feedback(reason=REASON)
    assert "arithmetic-slip" not in feedback(reason=f"{REASON} It agrees with arithmetic-slip.")
    assert REASON not in feedback(reason=REASON, verdict="correct", points=10, automatic=10)
