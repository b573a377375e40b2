"""The course through its pages and its API. The rules themselves are tested in tests/workflow/test_course.py."""

import html
import re

import pytest
from fastapi.testclient import TestClient

from grader.errors import InputError
from grader.web.app import create_app
from grader.web.jobs.operations import propose_issue
from grader.web.security import Access
from grader.workflow.course.class_list import class_list
from grader.workflow.pool import quiet
from tests.web.running import ANSWERS, ASSIGNMENT, SCRIBBLE, done, refused, roster, vibgrade


@pytest.fixture
def client(tmp_path):
    for name, text in (("hw.toml", ASSIGNMENT), ("class.csv", roster()), ("answers.csv", ANSWERS.replace("777", ""))):
        (tmp_path / name).write_text(text, encoding="utf-8")
    vibgrade(
        "generate",
        tmp_path / "hw.toml",
        "--roster",
        tmp_path / "class.csv",
        "--out",
        tmp_path / "hw1",
        "--format",
        "none",
    )
    vibgrade("grade", tmp_path / "hw1", tmp_path / "answers.csv", "--no-documents")
    app = create_app(tmp_path, Access("secret", "cookie", frozenset(), 10**6))
    with TestClient(app, "http://127.0.0.1", headers={"Authorization": "Bearer secret"}) as client:
        yield client


def posted(client, address, data=None, **options):
    """The page that a form leads to, once its job has ended."""
    page = client.post(address, data=data, **options)
    while "data-job=" in page.text:
        page = client.get(page.url)
    return page.text


def field(page, name):
    return html.unescape(re.search(f'name="{name}" value="([^"]*)"', page)[1])


def totals(client):
    return {row["student"]: row["total"] for row in done(client.get("/api/course/totals"))["students"]}


def test_a_term_through_the_pages_and_the_api(client):
    assert totals(client) == {"s1": 100, "s2": 50, "s3": 50, "s4": 0}
    export = {"roster": ("new.csv", roster(3) + f"s5,{SCRIBBLE}\n")}
    preview = posted(client, "/class/changes", files=export)
    assert "Joining: 1" in preview and "Not in the export: 1" in preview and SCRIBBLE not in preview
    confirmation = {"job": field(preview, "job"), "leavers": "drop", "issue:hw1": "yes"}
    assert "1 joined; 1 dropped" in posted(client, "/class", confirmation)
    assert "has changed since you saw the preview" in posted(client, "/class", confirmation)
    assert [score["student"] for score in done(client.get("/api/assignments/hw1"))["scores"]] == [
        "s1",
        "s2",
        "s3",
        "s5",
    ]
    assert "Bring back" in client.get("/class/student?student=s4").text
    assert "is back in the class" in posted(client, "/class/bring-back", {"student": "s4"})
    based_on = done(client.post("/api/course/preview", files=export))["based_on"]
    done(client.post("/api/course/students", files=export, data={"based_on": based_on}))
    assert "no student" in refused(client.post("/api/course/drop", data={"student": "nobody"}))

    offered = re.findall(r'name="student:(\w+)" value="yes" checked', client.get("/assignments/hw1/duplicate").text)
    assert offered == ["s5"]
    resit = {"title": "Resit", "resit": "on", "cap": "80", "for": "chosen", "student:s2": "yes"}
    assert "1 student has the same problem twice" in posted(client, "/assignments/hw1/duplicate", resit)
    assert "the same problem twice" in client.get("/").text
    answers = ANSWERS.splitlines()[0] + "\n" + ANSWERS.splitlines()[1].replace("s1", "s2")
    done(client.post("/api/assignments/resit/submissions", files={"files": ("resit.csv", answers)}))
    assert totals(client) == {"s1": 100, "s2": 80, "s3": 50, "s5": 0}

    rules = {"based_on": field(client.get("/totals").text, "based_on"), "missing": "left-out", "weight:hw1": "2"}
    assert "is left out." in posted(client, "/totals", rules)
    assert "somebody else changed the rules" in posted(client, "/totals", {**rules, "missing": "zero"})
    assert totals(client)["s5"] is None
    done(client.put("/api/course/rules", json={**done(client.get("/api/course/rules")), "missing": "zero"}))
    gradebook = client.post("/api/course/export", data={"to": "brightspace", "maximum": "20"}).text
    assert [row.split(",")[-2] for row in gradebook.splitlines()[1:]] == ["20", "16", "10", "0"]


def test_the_first_roster_becomes_the_class_list(tmp_path):
    (file := tmp_path / "hw.toml").write_text(ASSIGNMENT, encoding="utf-8")
    (students := tmp_path / "class.csv").write_text(roster(1), encoding="utf-8")
    with pytest.raises(InputError, match="no class list yet"):
        propose_issue(tmp_path / "hw1", file, None, "", False, quiet)
    propose_issue(tmp_path / "hw1", file, students, "", False, quiet)
    assert [student.id for student in class_list(tmp_path)] == ["s1"]
