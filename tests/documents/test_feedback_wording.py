"""What the feedback says agrees with the points, and with the student's own work."""

import re
from html import unescape

import numpy as np
import pytest
from markupsafe import Markup
from scipy.linalg import eigh

from grader.answers import read
from grader.assignment.sheet import Sheet
from grader.assignment.student import Student
from grader.documents import feedback as page
from grader.documents.messages import explain
from grader.documents.sheets import sheet_html
from grader.marking.response import expectation_for
from grader.marking.results import Result
from grader.workflow.grade.marker import worded_mark
from tests.documents.sheet_samples import problem, sheet
from tests.documents.test_feedback_errors import METHOD, PAIR, RIGHT, feedback, from_stiffness, marked, summary
from tests.marking import scripts
from tests.marking.test_score_properties import draw_script

CARD = re.compile(
    r'<details class="marked-part ([^"]*)".*?<span>\((\w+)\).*?"earned">([\d.]+) / ([\d.]+)<.*?</span> ([^<]*)</p>',
    re.S,
)
ASSIGNMENT = sheet(problem("chain/modes")).assignment


def labels(html):
    return {card[1]: " ".join(unescape(card[4]).split()) for card in CARD.findall(html)}


@pytest.mark.parametrize("seed", range(30))
def test_a_label_accounts_for_the_points_beside_it(seed, monkeypatch):
    monkeypatch.setattr(page, "solution_fragment", lambda _: Markup())  # typesetting is slow, and not under test
    asked, _, answers = draw_script(seed, scripts.METHOD if seed % 4 else "digits = 4\n")
    script, student = asked.script(**answers), Student("s")
    exercise, awards = script.exercise, list(script.awards.values())
    marks = tuple(worded_mark(exercise, award, None, earlier=awards[:n]) for n, award in enumerate(awards))
    result = Result(student, marks, script.score, exercise.points)
    html = page.feedback_html(Sheet(ASSIGNMENT, student, (exercise,)), result, [(exercise, awards)])
    cards, words = CARD.findall(html), labels(html)
    assert len(cards) == sum(bool(mark.out_of) for mark in marks)
    lost = {letter: float(out_of) - float(points) for _, letter, points, out_of, _ in cards}
    for classes, letter, points, _, _ in cards:
        label = words[letter]
        if not lost[letter]:
            assert label == "Correct" or ("amber" in classes and re.search("no (further )?deduction$", label)), label
        elif float(points) or label.startswith(("Correct", "Method correct")):
            stated = re.findall(r"; (?:the )?([\d.]+) (?:of the|point)", label)
            assert sum(map(float, stated)) == pytest.approx(lost[letter], abs=0.021), label
        else:
            assert label in ("Incorrect", "No answer was given"), label
        if label.endswith("no further deduction"):
            assert all(lost[other] for other in re.findall(r"\((\w+)\)", label)), label
    for line in summary(html):
        assert "No points are" in line or all(lost[x] for x in re.findall(r"\((\w+)\)", line.partition(":")[0])), line


def test_a_label_says_where_a_deduction_was_made_and_why():
    squared = feedback(RIGHT | {"omega1": "150", "omega2": "600"}, METHOD)
    assert labels(squared)["d"] == "Same error as (c); no further deduction"
    model = labels(feedback(from_stiffness([[600, -300], [-300, 300]]), METHOD))
    assert model["c"] == "Method correct; 2 of the 7 points deducted for (b) are taken here"
    assert model["d"] == "Error carried forward; method correct, no deduction"
    unknown = labels(feedback(from_stiffness([[1370, -410], [-410, 530]]), METHOD))
    assert unknown["c"] == "Method correct; 4 points are withheld, because the error in (b) could not be identified"
    raised = feedback({"omega1": "150"}, change=lambda mark: mark._replace(points=20, overridden=True))
    assert labels(raised) == {"a": "Incorrect; points set by your instructor"}


def test_the_summary_hedges_where_one_number_is_all_the_evidence():
    assert "It is possible that you gave ω² instead of ω." in summary(feedback({"omega1": "150"}))[0]


def test_an_unexplained_answer_is_given_the_value_that_the_students_own_matrix_leads_to():
    source = problem("chain/modes", settings=f"parts = {list(RIGHT)}", **PAIR)
    wrong = [[600, -300], [-300, 300]]
    own = f"your own answer for K, the result would be {eigh(np.array(wrong), np.diag([2, 1]))[0][0] ** 0.5:.3g} rad/s"
    for answers, reveal, told in (
        (from_stiffness(wrong), True, True),
        (from_stiffness(wrong), False, False),
        (RIGHT, True, False),
    ):
        _, _, [(exercise, awards)] = marked(source, answers | {"omega1": "10.73"})
        earlier = [award.judgement for award in awards[:2]]
        text = explain(awards[2].judgement, exercise, reveal=reveal, earlier=earlier)
        assert (own in text) == ("Carried forward" in text) == told, text


def test_the_boxes_of_a_table_have_the_headings_of_the_printed_sheet_and_may_be_pasted_with_them():
    sample = sheet(
        problem("shaft/holzer", settings='parts = ["table"]', inertias=[2, 1], springs=[[1, 2, 400]], trial=10)
    )
    headings = re.findall(r'<th scope="col">(.*?)</th>', sheet_html(sample))[-5:]
    assert headings == ["Iω² (N·m/rad)", "θ (rad)", "Iω²θ (N·m)", "ΣIω²θ (N·m)", "Twist Σ/k (rad)"]
    [exercise] = sample.exercises
    expectation = expectation_for(exercise.variant, exercise.parts[0])
    cells = "Disc 1\t200\t1\t200\t200\t0.5\nDisc 2\t100\t0.5\t50\t250\t–"
    full, short = (
        read("\t".join(("", *row)) + "\n" + cells, expectation)[0].text for row in (headings, expectation.headings[1])
    )
    assert full == short
