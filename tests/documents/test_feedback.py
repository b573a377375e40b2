import re
from dataclasses import replace
from html import unescape
from pathlib import Path

import pytest

from grader.assignment.assignment_file import parse_assignment
from grader.assignment.sheet import Exercise, Sheet
from grader.assignment.student import Student
from grader.documents.feedback import feedback_html
from grader.documents.feedback_text import feedback_lines
from grader.marking.results import Mark, Result
from problem_bank.generation import draw_variant
from problem_bank.sampling import SeededRandom

SOURCE = """
title = "Homework 3"
course = "Vibrations"

[[problem]]
id = "p1"
system = "chain"
task = "modes"
parts = ["omega1", "omega2"]
given = { masses = [2, 1], springs = [[0, 1, 600], [1, 2, 300]] }
"""
HOSTILE = '<script>alert("x")</script> \\ \' مريم'
NO_MISTAKE = Mark("p1", "omega1", "12,25", "correct", None, 5, 5, 5, "12.2474", "12.25", "Correct.")
SQUARED = Mark("p1", "omega2", "600", "mistake", "omega-squared", 0, 5, 0, "24.4949", "600", "Take the square root.")


def feedback(marks=(NO_MISTAKE, SQUARED), name="Sample Student 1", withhold=False, score=5, source=SOURCE, **whole):
    assignment = replace(parse_assignment(source, Path("a.toml")), withhold_answers=withhold)
    problem, student = assignment.problems[0], Student("s1", name)
    variant = draw_variant(problem.family, problem.request, SeededRandom("feedback"))
    sheet = Sheet(assignment, student, (Exercise(problem, variant, variant.asked_by(problem.request)),))
    return feedback_html(sheet, Result(student, tuple(marks), score, 10, **whole))


def words(html):
    return " ".join(unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", html, flags=re.S)).split())


def test_each_part_shows_what_was_typed_read_and_right():
    text = words(feedback())
    assert "Vibrations Homework 3 : feedback Sample Student 1 · s1 5 out of 10" in text
    assert "(omega1) 5 / 5 ✓ Correct Your answer 12.25 rad/s Correct answer 12.2474 rad/s" in text
    assert "Correct answer 24.4949 rad/s Take the square root." in text
    assert "24.5" in text.partition("Worked solution")[2]


def test_withheld_answers_are_nowhere_in_the_file():
    html = feedback(withhold=True)
    assert "12.2474" not in html
    assert "24.4949" not in html
    text = words(html)
    assert "Take the square root." in text
    assert "24.5" not in text
    assert "Correct answer" not in text
    assert "600" in text.partition("Problem statement")[2]


def test_a_late_penalty_is_set_out():
    text = words(feedback(score=3.9, days_late=2, penalty=1.1))
    assert "3.9 out of 10" in text
    assert "2 days late. They earned 5 before the late penalty. −1.1" in text


def test_the_instructors_changes_are_shown():
    changed = SQUARED._replace(points=10 / 3, overridden=True, comment="Good working.", corrected="sqrt(600)")
    text = "\n".join(feedback_lines(feedback([NO_MISTAKE._replace(points=0, out_of=0), changed])))
    assert "(omega1): Not counted" in text
    assert "This part was dropped" in text
    assert "Your answer: 600\nInstructor’s reading: √(600) rad/s" in text
    assert "from 0 to 3.33.\nFrom your instructor: Good working." in text


def test_a_score_and_a_comment_on_the_whole_are_shown():
    text = words(feedback(score=8, automatic=5, comment="See me."))
    assert "whole assignment to 8. The parts below add up to 5. +3 From your instructor: See me." in text
    text = words(feedback(score=8, automatic=4, days_late=2))
    assert "add up to 5, and without your instructor’s changes your score would have been 4." in text
    assert "2 days late. No late penalty is deducted from the score that your instructor set." in text
    assert "whole assignment to 8. Problem 1" in words(feedback([], score=8))
    assert "instructor" not in words(feedback(score=4, automatic=4, days_late=2, penalty=1))


def test_a_radical_is_also_given_in_decimals_unless_it_is_withheld():
    source = SOURCE.replace("600", "6").replace("300", "3") + 'values = "multiples"'
    marks = [NO_MISTAKE._replace(expected="sqrt(3*k/(2*m))")]
    assert "In decimals: 1.22474√(k/m)" in feedback_lines(feedback(marks, source=source))
    assert "1.22" not in words(feedback(marks, source=source, withhold=True))
    assert "In decimals" not in feedback()


def test_a_student_who_sent_nothing_has_no_score():
    text = words(feedback([], score=None))
    assert "No answers were received" in text
    assert "out of 10" not in text


def test_users_text_stays_text_and_nothing_is_fetched():
    texts = dict.fromkeys(("answer", "message", "corrected", "comment"), HOSTILE)
    mark = SQUARED._replace(read_as=f"[{HOSTILE}]", **texts)
    html = feedback([mark], HOSTILE, comment=HOSTILE)
    assert "<script" not in html
    assert words(html).count(HOSTILE) == 7
    assert not re.search(r'src="(?!data:)|href="(?!data:|#)', html)


@pytest.mark.parametrize("width", [320, 1200])
def test_a_long_answer_does_not_widen_the_page(page, width):
    page.set_viewport_size({"width": width, "height": 700})
    page.set_content(feedback([SQUARED._replace(answer="9" * 400)], "W" * 90))
    assert page.evaluate("document.documentElement.scrollWidth") == width


def test_a_reading_is_shown_only_where_it_differs_from_what_was_typed():
    text = words(feedback())
    assert "12,25 was read as 12.25" in text and "600 was read as" not in text
