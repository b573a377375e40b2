"""Practice through the portal, and the staff's page on it."""

from datetime import UTC, datetime

import pytest
from fastapi.testclient import TestClient

from grader.portal.app import create_app
from grader.workflow.online.links import student_links
from grader.workflow.store import practice as records
from grader.workflow.store.folder import Folder
from tests.workflow.classroom import PROBLEM, Classroom, edit
from tests.workflow.test_practice import answers

IN_SYMBOLS = '[[problem]]\nid = "p2"\nsystem = "chain"\ntask = "equations"\nvalues = "symbols"\n'


@pytest.fixture
def room(tmp_path):
    return Classroom(tmp_path).issue("practice = true\nwithhold_answers = true", PROBLEM + IN_SYMBOLS)


def addresses(room):
    return {student.id: f"{link}practice/issued/" for student, link in student_links(room.home)}


def test_a_student_practises_in_worker_processes(room):
    own = addresses(room)
    with TestClient(create_app(room.home, workers=1)) as client:
        listing = client.get(own["s1"])
        assert 'data-problem="p1"' in listing.text
        assert 'data-problem="p2"' not in listing.text
        assert client.post(own["s1"], json={"problem": "p2"}).status_code == 404
        address = client.post(own["s1"], json={"problem": "p1"}).json()["address"]
        [record] = records.of_student(Folder(room.root), "s1")
        typed = answers(record.variant.givens) | {"p1.omega2": answers(record.variant.givens, 0.159155)["p1.omega2"]}
        sheet = client.get(address)
        assert 'data-part="omega1"' in sheet.text
        assert "Worked solution" not in sheet.text
        assert "have them marked" in sheet.text
        read = client.post(f"{address}readings", json={"answers": {"p1.omega1": "[1,"}})
        assert read.json()["readings"]["p1.omega1"]["state"] == "unreadable"
        assert client.get(f"{own['s2']}{record.id}/").status_code == 404
        assert client.post(f"{own['s2']}{record.id}/", json={"answers": typed}).status_code == 404
        marked = client.post(address, json={"answers": typed})
        assert marked.json()["verdicts"] == {"p1.omega1": "correct", "p1.omega2": "mistake"}
        assert client.get(f"{own['s2']}{record.id}/").status_code == 404
        feedback = client.get(address)
        assert all(words in feedback.text for words in ("Worked solution", "Hz", "Try another variant"))
        assert client.get(address).text == feedback.text
        assert "5 out of 10" in client.get(own["s1"]).text
        assert not any("unguessable-seed" in reply.text for reply in (listing, sheet, read, marked, feedback))
        edit(room.kept, "practice = true", "practice = false")
        assert [client.get(page).status_code for page in (own["s1"], address)] == [404, 404]


@pytest.mark.parametrize(("day", "status"), [(1, 404), (20, 200)])
def test_practice_starts_when_the_assignment_opens_and_outlasts_it(room, day, status):
    edit(room.kept, "practice = true", "practice = true\nopens = 2027-03-05\ndue = 2027-03-10")
    own = addresses(room)["s1"]
    with TestClient(create_app(room.home, clock=lambda: datetime(2027, 3, day, tzinfo=UTC))) as client:
        assert client.post(own, json={"problem": "p1"}).status_code == status
        assert ("practice/issued/" in client.get(own.removesuffix("practice/issued/")).text) == (status == 200)


def test_practice_is_refused_while_another_assignment_cannot_be_read(room):
    own = addresses(room)["s1"]
    room.write("other/instructor-only/variants.json", "{")
    with TestClient(create_app(room.home)) as client:
        assert client.post(own, json={"problem": "p1"}).status_code == 503
