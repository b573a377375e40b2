import re

from fastapi.testclient import TestClient

from grader.portal.app import create_app
from grader.workflow.online.links import student_links
from tests.web.running import OMEGA1, done, settled


def test_the_online_page_puts_it_online_gives_out_links_and_releases_the_marks(service, homework):
    def press(action, **fields):
        address = f"/assignments/{homework.id}/online{action}"
        return settled(service.client, service.client.post(address, data=fields)).text

    assert "This assignment is not online" in homework.page("online").text
    assert "Put it online first" in press("/release", released="yes")
    assert "Students can answer this online" in press("", online="yes")
    page = press("/links", address="https://example.edu")
    first, *others = (link for _, link in student_links(homework.folder))
    assert first.startswith("https://example.edu/s/") and all(link in page for link in (first, *others))
    page = press("/replace", student="s1")
    assert first not in page and all(link in page for link in others)
    assert "Take the release back" in press("/release", released="yes")
    assert "Release the marks" in press("/release", released="no")
    kept = homework.folder / "instructor-only/assignment/assignment.toml"
    kept.write_text("due = 2999-01-01\n" + re.sub(r"(?m)^due = .*", "", kept.read_text("utf-8")), "utf-8")
    assert "tick the box" in (page := press("/release", released="yes")) and 'name="early"' in page
    assert "Take the release back" in press("/release", released="yes", early="yes")


def test_the_api_does_the_same_and_the_pages_withdraw_a_hand_in_and_answer_a_query(homework):
    done(homework.api("PUT", "/online", json={"online": True}))
    old = done(homework.api("POST", "/links", json={}))
    new = done(homework.api("POST", "/links", json={"replace": ["s2"]}))
    assert [one["student"] for one, other in zip(old, new, strict=True) if one != other] == ["s2"]
    with TestClient(create_app(homework.folder)) as portal:
        sheet = re.search(r'href="([^"]*/a/[^"]*)"', portal.get(new[0]["link"]).text)[1]
        sent = [portal.post(f"{sheet}hand-in", json={"answers": {"p1.omega1": text}}) for text in (OMEGA1, "7", "8")]
        receipts = [each.json()["receipt"] for each in sent]
        done(homework.api("PUT", "/release", json={"released": True}))
        done(homework.api("DELETE", f"/hand-ins/{receipts[2]}"))
        assert f'value="{receipts[1]}"' in homework.page("student?student=s1").text
        homework.page("withdraw", number=receipts[1])
        portal.post(f"{sheet}queries", json={"text": "Why?"})
        state = done(homework.api("GET", "/online"))
        assert (state["released"], state["queries"], state["students"][0]["receipt"]) == (True, 1, receipts[0])
        assert homework.scores()["s1"] == 10  # with the second frequency from their file
        item = re.search(r'name="item" value="(\w+)"', homework.page("review").text)[1]
        assert "can read your reply" in homework.page("dismiss", item=item, reply="It is all right.").text
        assert "It is all right." in portal.get(sheet).text
