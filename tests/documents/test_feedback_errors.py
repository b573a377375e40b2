"""The feedback's list of errors, its folds, and its answers side by side."""

import io
import re
from html import unescape

import numpy as np
import pytest
from pypdf import PdfReader
from scipy.linalg import eigh

from grader.documents.feedback import feedback_html
from grader.documents.feedback_text import feedback_lines
from grader.marking.results import Result
from grader.marking.scoring import judge_sheet
from grader.workflow.grade.marker import worded_mark
from tests.documents.sheet_samples import problem, sheet

PAIR = {"masses": [2, 1], "springs": [[0, 1, 600], [1, 2, 300]]}
"""Its roots are 150 and 600, and its modes (1, 2) and (1, -1)."""
TRIPLE = {"masses": [1, 1, 1], "springs": [[0, 1, 1], [1, 2, 1], [2, 3, 1], [3, 0, 1]]}
"""Its first mode is (1, √2, 1)."""
RIGHT = {"M": "[2, 0; 0, 1]", "K": "[900, -300; -300, 300]", "omega1": "12.25", "omega2": "24.49"}
UNKNOWN = "This is incorrect, and the error could not be identified automatically."
METHOD, WITHHELD = 'scheme = "method"\n', "withhold_answers = true\n"


def marked(source, answers, change=lambda mark: mark, folder=None):
    sample = sheet(source, folder=folder)
    judged = judge_sheet(sample, {("p1", name): text for name, text in answers.items()})
    reveal = not sample.assignment.withhold_answers
    marks = tuple(change(worded_mark(e, award, None, reveal)) for e, awards in judged for award in awards)
    return sample, Result(sample.student, marks, sum(mark.points for mark in marks), sample.points), judged


def feedback(answers, head="", family="chain/modes", values="numbers", given=PAIR, **others):
    settings = f"points = 20\nparts = {list(answers)}"
    return feedback_html(*marked(head + problem(family, values, settings, **given), answers, **others))


def summary(html):
    items = re.findall(r"<li>(.*?)</li>", html.partition('class="marked-problem"')[0], re.S)
    return [" ".join(unescape(re.sub(r"<[^>]*>", "", item)).split()) for item in items]


def shown(html, heading):
    return [line.removeprefix(f"{heading}: ") for line in feedback_lines(html) if line.startswith(f"{heading}: ")]


def from_stiffness(stiffness):
    omega1, omega2 = eigh(np.array(stiffness), np.diag([2, 1]))[0] ** 0.5
    return RIGHT | {"K": str(stiffness), "omega1": f"{omega1:.4g}", "omega2": f"{omega2:.4g}"}


@pytest.mark.parametrize(
    ("head", "line"),
    [
        ("", "(c), (d): {} Solution −10"),
        (METHOD, "(c): {} The same applies to (d), with no further deduction. Solution −3"),
    ],
)
def test_one_error_in_two_parts_is_one_line_with_all_that_it_cost(head, line):
    html = feedback(RIGHT | {"M": "", "omega1": "150", "omega2": "600"}, head)
    assert summary(html) == [
        "Problem 1 (a): No answer was given. Solution −5",
        "Problem 1 " + line.format("It looks as if you gave ω² instead of ω."),
    ]


def test_an_error_is_charged_with_what_was_taken_from_the_parts_that_follow():
    (line,) = summary(feedback(from_stiffness([[600, -300], [-300, 300]]), METHOD))
    assert line.startswith("Problem 1 (b): It looks as if you ")
    assert "includes points from (c), which depends on it. It is carried forward to (d), with no further" in line
    assert line.endswith("Solution −7")  # 35% of 20, from a part that is out of 5


def test_two_errors_in_one_part_each_have_their_own_charge():
    answers = from_stiffness([[600, -300], [-300, 300]])
    squared = {name: f"{float(answers[name]) ** 2:.4g}" for name in ("omega1", "omega2")}
    assert [line.split()[-1] for line in summary(feedback(answers | squared, METHOD))] == ["−7", "−3"]


def test_follow_through_that_is_withheld_counts_against_the_answer_with_no_cause():
    (line,) = summary(feedback(from_stiffness([[1370, -410], [-410, 530]]), METHOD))
    assert line.startswith(f"Problem 1 (b): {UNKNOWN}")
    assert line.endswith("The deduction includes points from (c), (d), which depend on it. Solution −13")


def test_an_unreadable_answer_and_an_override_have_their_lines():
    def override(mark):
        return mark._replace(points=4, overridden=True) if mark.part == "K" else mark

    assert summary(feedback(RIGHT | {"K": "[900, -300", "omega1": "12"}, change=override)) == [
        "Problem 1 (b): Your answer could not be read. Solution −5",
        "Problem 1 (c): This is not accurate enough. Solution −1",
        "Problem 1 (b): Your instructor changed the points. Solution +4",
    ]
    assert "No points were lost" in feedback(RIGHT)


def test_stored_marks_stand_where_the_answers_would_now_be_marked_otherwise():
    def stored(mark):
        bare = mark._replace(expected="", read_as="", message="", reason="")
        return bare._replace(verdict="wrong", points=0, automatic=0) if mark.part == "omega1" else bare

    sample, result, _ = marked(problem("chain/modes", settings=f"parts = {list(RIGHT)}", **PAIR), RIGHT, stored)
    html = feedback_html(sample, result)
    assert summary(html) == [f"Problem 1 (c): {UNKNOWN} Solution −2.5"]
    assert "12.2474 rad/s" in shown(html, "Correct answer")


@pytest.mark.parametrize(
    ("typed", "own"),
    [
        ("[900, 300; -300, 300]", "[900, ⟦300⟧; −300, 300] N/m"),
        ("100*[9, 3; -3, 3]", "100[9, ⟦3⟧; −3, 3] N/m"),
        ("[0.9, 0.3; -0.3, 0.3] kN/m", "[0.9, ⟦0.3⟧; −0.3, 0.3] kN/m"),
        ("[900, 0; 0, 300] + [0, 300; -300, 0]", "[900 + 0, ⟦0 + 300⟧; 0 − 300, 300 + 0] N/m"),
    ],
)
def test_a_matrix_is_typeset_as_given_with_the_entries_that_differ_marked(typed, own):
    html = feedback({"K": typed})
    assert shown(html, "Your answer") == [own]
    assert shown(html, "Correct answer") == ["[900, ⟦−300⟧; −300, 300] N/m"]
    assert html.partition("Problem statement")[0].count("<mtr>") == 4


def test_entries_in_symbols_and_in_omega_are_compared_by_value():
    html = feedback({"K": "[k2 + k1, -k2; -k2, k1]"}, values="symbols")
    assert shown(html, "Your answer") == ["[k₂ + k₁, −k₂; −k₂, ⟦k₁⟧]"]
    html = feedback({"Z": "[900 - 2w^2, -300; -300, 300 - 2w^2]"}, family="chain/frequency-equation")
    assert shown(html, "Your answer") == ["[900 − 2ω², −300; −300, ⟦300 − 2ω²⟧] N/m"]


@pytest.mark.parametrize(
    ("typed", "right"),
    [
        ("[-5, -9, -5]", "[−5, ⟦−7.071⟧, −5]"),
        ("[0.707, 1, 0.2]", "[0.7071, 1, ⟦0.7071⟧]"),
        ("[9, 2.82843, 2]", "[⟦2⟧, 2.828, 2]"),
    ],
)
def test_a_shape_is_compared_at_the_students_scale(typed, right):
    (text,) = shown(feedback({"mode1": typed}, given=TRIPLE), "Correct answer")
    assert text == f"{right} with your normalisation"


def test_a_polynomial_is_compared_at_the_students_scale():
    html = feedback({"polynomial": "2w^4 - 1300w^2 + 180000 = 0"}, family="chain/frequency-equation")
    assert shown(html, "Correct answer") == ["2ω⁴ − ⟦1500ω²⟧ + 180000 = 0 with your leading coefficient"]


def test_withheld_feedback_marks_no_entry():
    html = feedback({"K": "[900, 170; -300, 300]", "mode1": "[3, 7]"}, WITHHELD)
    assert shown(html, "Your answer") == ["[900, 170; −300, 300] N/m", "[3, 7]"]
    assert 'class="differs"' not in html and "Correct answer" not in html


def test_an_answer_of_a_thousand_factors_is_shown_as_typed():
    assert "7" + "/1" * 1000 + "</code>" in feedback({"omega1": "7" + "/1" * 1000})


def test_with_no_cause_the_student_is_sent_to_the_matrices_that_were_not_asked():
    html = feedback({"omega1": "17.9"})
    assert "Compare your M and K first." in summary(html)[0]
    assert shown(html, "Mass matrix M") == ["[2, 0; 0, 1] kg"]
    assert shown(html, "Stiffness matrix K") == ["[900, −300; −300, 300] N/m"]
    assert "Compare your K first." in summary(feedback({"M": RIGHT["M"], "omega1": "17.9"}))[0]
    withheld = feedback({"omega1": "17.9"}, WITHHELD)
    assert "Check your M and K first." in summary(withheld)[0] and "<mn>900</mn>" not in withheld
    for answers in ({"omega1": "150"}, RIGHT | {"omega1": "17.9"}, {"omega1": "17.9", "omega2": RIGHT["omega2"]}):
        assert 'class="model"' not in feedback(answers)


def test_several_tasks_and_an_instructors_own_parts_have_the_sheets_letters():
    own = '[[problem.part]]\nid = "twice"\nask = "Twice it"\nanswer = "{}"\n'
    several = '[[problem]]\nsystem = "chain"\ntask = ["modes", "free-response"]\nparts = ["omega1", "x1"]\n'
    html = feedback_html(*marked(several + own.format("2*omega1"), {"x1": "0.5*cos(3*t)", "twice": "1e-7"}))
    assert summary(html)[1].startswith(f"Problem 1 (b), (c): {UNKNOWN} Compare your M and K")
    assert shown(html, "Your answer") == ["0.5 cos(3t) m", "1×10⁻⁷"]
    alone = feedback_html(*marked('[[problem]]\ntext = "Double 3."\n' + own.format("2*3"), {"twice": "7.7"}))
    assert summary(alone) == [f"Problem 1 (a): {UNKNOWN} Solution −10"]


def test_a_layout_that_cannot_be_split_has_all_the_solutions_in_one_fold(tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "solution.typ").write_text("Come to the tutorial.", encoding="utf-8")
    html = feedback({"omega1": "150"}, 'templates = "own"\n', folder=tmp_path)
    assert 'href="#appendix"' in html
    assert "Come to the tutorial." in html.partition('id="appendix"')[2]


def test_each_link_opens_its_fold_and_nothing_widens_the_page(page, tmp_path):
    file = tmp_path / "feedback.html"
    file.write_text(feedback(from_stiffness([[600, -300], [-300, 300]]) | {"mode1": ""}, METHOD), encoding="utf-8")
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(file.as_uri())
    folded = [page.locator(selector).first for selector in (".is-follow_through dl", ".is-blank dl", ".result")]
    assert not any(each.is_visible() for each in (*folded, page.locator(".is-correct"), page.locator(".givens")))
    for link in page.locator(".losses a").all():
        link.click()
        assert 0 <= page.locator(":target").bounding_box()["y"] < 700
    assert all(each.is_visible() for each in folded)
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_the_printed_page_has_what_is_folded(page):
    page.set_content(feedback(RIGHT | {"omega2": ""}))
    text = " ".join(each.extract_text() for each in PdfReader(io.BytesIO(page.pdf())).pages)
    assert text.count("Correct answer") == 4
    assert "Spring stiffness" in text.replace("\N{LATIN SMALL LIGATURE FF}", "ff") and "Equations of motion" in text
