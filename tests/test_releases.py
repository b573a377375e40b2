"""Each folder in releases/ was written by that release, and is never edited. It must open, and be marked alike."""

import json
import re
import shutil
import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

from grader.errors import InputError
from grader.portal.app import create_app
from grader.workflow.building.drafts import find_draft
from grader.workflow.practice.summary import practice_summary
from grader.workflow.store.folder import open_assignment
from tests.workflow.classroom import read_rows, refusal, run

HOME = Path(__file__).with_name("releases")
RELEASES = sorted(HOME.iterdir())
CORRECTED = {"0.1": {("s001", "network", f"phase{n}"): ("mistake", "radians-for-degrees", 0) for n in (1, 2, 3)}}
"""Release 0.1 took these phases, which are in radians, for those of an undamped system."""


def stored(folder, name):
    return json.loads((folder / "instructor-only" / name).read_bytes())


def marks(folder):
    whole = stored(folder, "results/marks.json")
    rows = ((s["id"], dict(zip(whole["columns"], row, strict=True))) for s in whole["students"] for row in s["marks"])
    found = {(id, m["problem"], m["part"]): (m["verdict"], m["mistake"], round(m["points"], 6)) for id, m in rows}
    return found, {s["id"]: s["score"] and round(s["score"], 6) for s in whole["students"]}


def printed(*arguments):
    return json.loads(run(*arguments, "--json").out)


def assignment_in(home):
    [variants] = home.rglob("instructor-only/variants.json")
    return variants.parents[1]


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def home(request):
    return request.param


@pytest.fixture
def release(home):
    return assignment_in(home)


@pytest.fixture
def folder(home, tmp_path):
    return assignment_in(shutil.copytree(home, tmp_path / "folder"))


@pytest.fixture
def course(tmp_path):
    """It has a record of every kind."""
    return shutil.copytree(HOME / "0.2", tmp_path / "course")


def test_it_is_marked_alike(home, release, folder):
    shutil.rmtree(folder / "instructor-only" / "results" / "cache", ignore_errors=True)
    assert "No score has changed" in run("grade", folder).out
    parts, scores = marks(release)
    assert marks(folder) == (parts | CORRECTED.get(home.name, {}), scores)


def test_its_stored_marks_export(release, folder):
    run("export", folder, "--to", "csv", "--out", folder / "out.csv")
    exported = {row["student_id"]: row["score"] and float(row["score"]) for row in read_rows(folder / "out.csv")}
    assert exported == {id: "" if s is None else pytest.approx(s, abs=0.005) for id, s in marks(release)[1].items()}


def test_a_late_student_changes_nobody_elses_variant(release, folder):
    roster = folder / "roster.csv"
    roster.write_text("student_id\nlate\n", encoding="utf-8")
    kept = folder / "instructor-only" / "assignment" / "assignment.toml"
    run("generate", kept, "--roster", roster, "--out", folder, "--format", "html")
    *earlier, late = stored(folder, "variants.json")["students"]
    assert earlier == stored(release, "variants.json")["students"]
    assert late["id"] == "late"
    written = stored(folder, "variants.json")
    assert (written["version"], written["timezone"]) == (2, stored(release, "variants.json").get("timezone", "UTC"))


def test_the_staff_read_every_record_of_a_course(course):
    folder = course / "hw1"
    review = [(item["kind"], item["student"]) for item in printed("review", folder)]
    assert review == [("query", "s2"), ("unreadable", "s4")]
    kinds = {"withdrawal", "extension", "script", "override", "days-late", "adjustment", "dismissal"}
    assert {decision["kind"] for decision in printed("history", folder)} == kinds
    assert [row["hand_ins"] for row in printed("online", folder)] == [1, 1, 1, 0, 0, 0]
    assert {row["status"] for row in printed("send", course, "--what", "links")} == {"sent"}
    assert practice_summary(open_assignment(folder)).variants == {"s1": 1}
    assert "Sample Student 6" in run("course", "students", course).out
    assert "excused" in run("course", "totals", course).out
    assert find_draft(course, "0a1b2c").origin is None
    run("grade", folder)
    assert [(item["kind"], item["student"]) for item in printed("review", folder)] == review
    assert {row["status"] for row in printed("send", folder, "--what", "feedback")[:5]} <= {"sent", "changed"}
    for decision in reversed(printed("history", folder)):
        run("history", folder, "--undo", decision["number"], "--no-documents")
    assert marks(folder)[1]["s6"] == 30 and marks(folder)[1]["s5"] is None
    run("restore", folder)
    assert "first-seed" in open_assignment(folder).assignment.source


def test_a_stored_link_opens_the_student_s_work(course):
    token = json.loads((course / "course-records" / "links.json").read_bytes())["students"][0]["token"]
    app = create_app(course, clock=lambda: datetime.fromisoformat("2027-01-01T00:00Z"))
    with TestClient(app, base_url=f"http://testserver/s/{token}/") as client:
        sheet = client.get("a/hw1/").text
        assert all(words in sheet for words in ("Is hertz not allowed?", "asks for rad/s", "have made changes since"))
        withdrawn, counted = (
            client.get(f"a/hw1/{path}").text for path in re.findall(r'<li><a [^>]*(receipts/[^"]+)', sheet)
        )
        assert "777.7" in withdrawn and "does not count" in withdrawn and "working.png" in counted
        assert client.get("a/hw1/scans/1").content.endswith(b"sample working")
        assert f"<strong>{marks(course / 'hw1')[1]['s1']:g}</strong>" in client.get("a/hw1/feedback").text
        variants = re.findall(r'<li><a href="[^"]*(practice/hw1/\w+/)"', client.get("practice/hw1/").text)
        unanswered, answered = (client.get(path).text for path in variants)
        assert "Mark it" in unanswered and "777.7" in answered and "Worked solution" in answered


@pytest.mark.parametrize(
    ("name", "command"),
    [
        *((name, ["grade", "hw1"]) for name in ("instructor-only/variants.json", "marks.json", "history.json")),
        *((name, ["grade", "hw1"]) for name in ("adjustments.json", "hand-ins.json", "*.vibgrade", "portal.sqlite")),
        ("0001/variants.json", ["restore", "hw1"]),
        ("links.json", ["links"]),
        ("class-list.json", ["links"]),
        ("totals.json", ["course", "totals", "."]),
        ("course-records/mail/sent.jsonl", ["send", ".", "--what", "links"]),
    ],
)
def test_a_record_of_a_later_version_is_refused(course, monkeypatch, name, command):
    path = min(course.rglob(name))
    if path.suffix == ".sqlite":
        with closing(sqlite3.connect(path)) as connection:
            connection.execute("PRAGMA user_version = 99")
    else:
        path.write_bytes(re.sub(rb'"version": \d+', b'"version": 99', path.read_bytes(), count=1))
    monkeypatch.chdir(course)
    assert f"{path.name}: it was written by a later release of vibgrade. Upgrade" in refusal(*command)


def test_practice_of_a_later_version_is_refused_in_the_report_and_does_not_stop_the_marking(course):
    folder = open_assignment(course / "hw1").folder
    with closing(sqlite3.connect(folder.practice)) as connection:
        connection.execute("PRAGMA user_version = 99")
    run("grade", folder.root)
    assert "written by a later release" in folder.report.read_text(encoding="utf-8")


def test_a_draft_of_a_later_version_is_refused(course):
    record = course / ".drafts" / "0a1b2c" / ".draft.json"
    record.write_bytes(record.read_bytes().replace(b'"version": 1', b'"version": 99'))
    with pytest.raises(InputError, match="later release"):
        _ = find_draft(course, "0a1b2c").origin


def test_the_manual_names_every_stored_file():
    manual = (Path(__file__).parents[1] / "docs" / "stored-formats.md").read_text(encoding="utf-8")
    own = (path for path in RELEASES[-1].rglob("*") if path.is_file() and not path.parent.name.isdecimal())
    assert not [path.name for path in own if re.sub(r"-[0-9a-f]{6}\.", "-DIGEST.", path.name) not in manual]
