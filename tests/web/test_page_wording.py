"""Pages speak of pages, and say what a person has still to do."""

import re
from concurrent.futures.process import BrokenProcessPool
from html import unescape

import pytest

from grader.web.errors import message_of
from tests.web.running import ASSIGNMENT, OMEGA1, OMEGA2, refused, roster, settled


def notices(response):
    text = unescape(" ".join(re.findall(r'class="notice.*?</(?:p|ul)>', response.text, re.DOTALL)))
    assert not re.search(r"--[a-z]|`vibgrade", text)
    return text


def test_an_exports_refusal_names_the_field_on_a_page_and_the_option_in_the_api(homework):
    assert "Maximum: 0 cannot be" in notices(homework.page("export", to="canvas", maximum="0"))
    assert "Column to fill in: csv" in notices(homework.page("export", to="csv", column="HW"))
    assert "Export: there is no" in notices(homework.page("export", to="slate"))
    assert refused(homework.api("POST", "/export", data={"to": "slate"})).startswith("--to:")


def test_stale_marks_point_to_the_button(homework):
    (homework.folder / "instructor-only/assignment/assignment.toml").write_text(f"{ASSIGNMENT}\n#", encoding="utf-8")
    response = homework.page("export", to="csv")
    assert "Press Mark again" in notices(response) and "<button>Mark again" in response.text


def test_settings_that_need_new_sheets_point_to_the_form(homework):
    assert "in the form" in notices(homework.page("settings", source=ASSIGNMENT.replace('"omega2"', '"mode1"')))


def test_templates_are_not_asked_for_where_they_cannot_be_given(service):
    form = {"from": "file", "name": "never", "source": f'templates = "mine"\n{ASSIGNMENT}'}
    posted = service.client.post("/new", data=form, files={"roster": ("r.csv", roster(1))})
    assert "cannot be uploaded" in notices(settled(service.client, posted))


@pytest.mark.parametrize(("penalty", "said"), [(0.1, True), (0, False)])
def test_a_late_penalty_that_cannot_apply_is_said(homework, penalty, said):
    homework.page("settings", source=f"due = 2027-03-05\nlate_penalty = {penalty}\n{ASSIGNMENT}")
    assert ("3 students came without a time" in notices(homework.page("marking"))) == said


def test_a_students_page_names_mistakes_in_words_and_says_what_was_dropped(homework):
    homework.send(("more.csv", f"student_id,p1.omega1,p1.omega2\ns4,{OMEGA1},{float(OMEGA2) ** 2:.1f}\n"))
    homework.page("settings", source=ASSIGNMENT.replace("points = 10", 'points = 10\ndrop = ["omega1"]'))
    text = homework.page("student?student=s4").text
    assert "gave ω² instead of ω" in text and ">dropped<" in text and "0 of 10" in text


def test_work_whose_file_could_not_be_read_can_be_scored_from_the_review(homework):
    answers = f"student_id,p1.omega1\ns1,{OMEGA1}\n"
    homework.send(("samplestudent4_104_9_s4.pdf", b"%PDF-1.7\n"), ("s1.csv", answers))
    assert 'name="student" value="s4"' in homework.page("review").text


def test_a_worker_that_was_stopped_is_worth_another_try():
    assert "Try again" in message_of(BrokenProcessPool()) and "Try again" not in message_of(RuntimeError())


def test_a_problem_that_is_not_in_the_bank_does_not_link_to_it(service):
    own = '[[problem]]\ntext = "Add."\n[[problem.part]]\nid = "sum"\nask = "1 + 1"\nanswer = "2"\n'
    form = {"from": "file", "name": "own-text", "source": own}
    page = settled(service.client, service.client.post("/new", data=form, files={"roster": ("r.csv", roster(1))}))
    assert "Sheets for 1 student" in page.text and 'href="/bank/' not in page.text
