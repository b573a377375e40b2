"""A student's whole way through the portal, in a real browser at a phone's width."""

import json
import re
import subprocess

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.portal.online_class import ONLINE
from tests.workflow.classroom import PROBLEM, WRONG, Classroom, run, start

PHONE = 360


@pytest.fixture
def room(tmp_path):
    problem = PROBLEM.replace('"omega2"]', '"omega2", "M"]')
    return Classroom(tmp_path / "course").issue(ONLINE + "practice = true\ntries = 1", problem, ids=("s1", "s2"))


@pytest.fixture
def link(room):
    with start("portal", room.home, "--port", 0, "--workers", 1, stdout=subprocess.PIPE) as portal:
        try:
            portal.stdout.readline()
            yield json.loads(run("links", room.home, "--json").out)[0]["link"]
        finally:
            portal.terminate()


def check(page, words):
    expect(page.locator("body")).to_contain_text(words, timeout=60_000)
    violations = Axe().run(page).response["violations"]
    assert not [(v["id"], v["nodes"][0]["html"]) for v in violations if v["impact"] in ("serious", "critical")]
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE


def test_a_student_fixes_an_answer_hands_in_reads_the_feedback_and_practises(page, room, link, tmp_path):
    offline, right, (m1, m2) = room.copy_to(tmp_path / "offline"), room.right("s1")[0], room.givens()["s1"]["masses"]
    referrers = []
    page.on("request", lambda request: referrers.append(request.headers.get("referer")))
    page.set_viewport_size({"width": PHONE, "height": 700})
    page.goto(link)
    check(page, "Nothing has been handed in")
    page.get_by_role("link", name="HW1", exact=True).click()

    page.fill("[data-part=omega1] input", f"{right} +")
    page.fill("[data-part=omega2] input", WRONG)
    page.locator("[data-part=M] .cells input").nth(3).fill("2..5")
    expect(page.locator("[data-part=M] .reading")).to_contain_text("row 2, column 2", timeout=60_000)
    for place, mass in ((0, m1), (3, m2)):
        page.locator("[data-part=M] .cells input").nth(place).fill(str(mass))
    expect(page.locator("#draft")).to_contain_text("Draft saved", timeout=60_000)
    page.reload()
    check(page, "Cannot be read")
    page.get_by_role("button", name="Hand in").click()
    expect(page.locator("#trouble")).to_contain_text("(a) cannot be read", timeout=60_000)
    page.fill("[data-part=omega1] input", right)
    expect(page.locator("[data-part=omega1] .reading")).to_contain_text(f"Read as {right}", timeout=60_000)
    page.set_input_files("#scan", {"name": "working.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.4"})
    expect(page.locator("#scans")).to_contain_text("working.pdf", timeout=60_000)
    page.get_by_role("button", name="Hand in").click()
    expect(page.locator("#trouble")).to_contain_text("sent yet. It is your last try", timeout=60_000)
    page.get_by_role("button", name="Hand in").click()
    check(page, "Your receipt is")

    run("release", room.root, "--no-documents")
    header = ("student_id", "p1.omega1", "p1.omega2", "p1.M")
    offline.send("class.csv", ("s1", right, WRONG, f"[{m1}, 0; 0, {m2}]"), header=header)
    assert json.loads(room.grade("--json").out) == json.loads(offline.grade("--json").out)
    assert room.scores()["s1"] == pytest.approx(20 / 3, abs=0.01)
    page.reload()
    page.get_by_role("link", name="Read your feedback").click()
    check(page, "6.67 out of 10")
    page.get_by_role("link", name="Query a mark").click()
    page.get_by_label("What do you think is wrong?").fill("Please look at my scan.")
    page.get_by_role("button", name="Send the query").click()
    check(page, "waiting for the staff")

    page.get_by_role("link", name="Your assignments").click()
    page.get_by_role("link", name=re.compile("Practi[sc]e")).click()
    check(page, "Try as many variants")
    page.get_by_role("button", name="New variant").click()
    page.fill("[data-part=omega1] input", WRONG)
    page.reload()
    check(page, f"Read as {WRONG}")
    page.get_by_role("button", name="Mark it").click()
    check(page, "0 out of 10")
    assert not any(referrers)
