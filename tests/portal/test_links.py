import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from fastapi.testclient import TestClient

from grader.errors import InputError
from grader.portal.app import create_app
from grader.workflow.online.links import student_links
from tests.workflow.classroom import Classroom, run


def links(root, *arguments, **options):
    return {student.id: link for student, link in student_links(root, *arguments, **options)}


def test_a_link_lasts_until_it_is_replaced_or_its_student_is_dropped(tmp_path):
    room = Classroom(tmp_path).issue()
    first = links(tmp_path)
    assert len(set(first.values())) == 3
    assert links(room.root) == first
    with TestClient(create_app(tmp_path)) as client:
        assert "Sample Student s1" in client.get(first["s1"]).text
        second = links(tmp_path, replacing=["s1"])
        assert [id for id in first if first[id] != second[id]] == ["s1"]
        assert [client.get(link).status_code for link in (first["s1"], second["s1"])] == [404, 200]
        run("course", "drop", tmp_path, "s2")
        assert client.get(first["s2"]).status_code == 404
        run("course", "bring-back", tmp_path, "s2")
        run("course", "change-id", tmp_path, "s2", "n2")
        assert links(tmp_path)["n2"] == first["s2"]
        assert "Sample Student s2" in client.get(first["s2"]).text
    assert links(tmp_path, "https://example.edu/")["s3"].startswith("https://example.edu/s/")
    with pytest.raises(InputError, match="not the address of a site"):
        links(tmp_path, "example.edu")


def test_strangers_share_their_looks_at_the_folder_and_hold_up_no_known_link(tmp_path):
    Classroom(tmp_path).issue()
    known, looks, may_look = links(tmp_path)["s1"], [], threading.Event()
    with TestClient(create_app(tmp_path)) as client, ThreadPoolExecutor(60) as strangers:
        catalogue = client.app.state.site.catalogue
        member = catalogue.member
        catalogue.member = lambda token: member(token) if token else (looks.append(token), may_look.wait(60))
        replies = [strangers.submit(client.get, f"/s/{number}/") for number in range(60)]  # more than there are threads
        try:
            while not looks:
                assert client.get(f"{known}boxes.js").status_code == 200
            assert client.get(known).status_code == 200 and not any(reply.done() for reply in replies)
        finally:
            may_look.set()
        assert {reply.result().status_code for reply in replies} == {404} and len(looks) < 20
        assert "does not work" in client.post("/s/0/a/issued/hand-in").json()["error"]


def test_links_made_for_one_assignment_open_it_in_the_portal_of_the_whole_folder(tmp_path):
    room = Classroom(tmp_path).issue("online = true")
    run("generate", room.file, "--roster", room.roster, "--out", tmp_path / "other", "--format", "none")
    link = links(room.root)["s1"]
    with TestClient(create_app(tmp_path)) as client:
        assert [client.get(f"{link}a/{id}/").status_code for id in ("issued", "other")] == [200, 404]
