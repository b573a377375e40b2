"""Each page in a real browser. A whole term is in test_term.py."""

import re
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe

from grader.workflow.store.folder import Folder
from tests.web.browsing import Lecturer
from tests.web.running import ASSIGNMENT, OMEGA1, OMEGA2, done, roster, settled

PHONE = 360
SHOW_A_FILE = ("check_file", "draft_file", "broken_settings")
TEMPLATES = Path(__file__).parents[2] / "templates/web"


def page_templates():
    """Those that fill in a frame, and are no frame themselves."""
    found = {path.stem: re.findall(r'extends "web/(\w+)', path.read_text("utf-8")) for path in TEMPLATES.glob("*.html")}
    return {name for name, frames in found.items() if frames}.difference(*found.values())


def faults_of(page):
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    violations = Axe().run(page).response["violations"]
    found = [
        f"{each['id']} at {each['nodes'][0]['html'][:150]}"
        for each in violations
        if each["impact"] in ("serious", "critical")
    ]
    width = page.evaluate("document.documentElement.scrollWidth")
    return found + [f"{width} px wide"] * (width > PHONE)


def each_page(page, service, homework):
    """Shows one page after another."""
    client, home = service.client, f"/assignments/{homework.id}"

    def go(address):
        page.goto(address if address.startswith("http") else service.url + address)

    def after(address, **request):
        return str(settled(client, client.post(address, **request)).url)

    done(homework.api("POST", "/overrides", json={"student": "s4", "points": 1}))
    draft = after("/drafts", data={"from": "file", "source": ASSIGNMENT}).split("?")[0]
    files = {"roster": ("class.csv", roster(3) + "s9,Sample Student 4\n")}
    heavier = {"from": "file", "name": homework.id, "reissue": "on", "source": ASSIGNMENT.replace("[1, 1]", "[3, 5]")}
    tabs = (
        "",
        "marking",
        "hand-out?what=sheets",
        "review",
        "export",
        "settings",
        "history",
        "online",
        "practice",
        "duplicate",
    )
    for address in (
        *("/", "/new", "/bank", "/bank/chain/holzer", "/check", "/check/file", "/nowhere"),
        *("/class", "/class/student?student=s2", "/totals", after("/class/changes", files=files)),
        *(f"{draft}{step}" for step in ("?problem=1", "/add", "/file", "/preview", "/audit", "/issue")),
        after("/new", data=heavier, files={"roster": ("class.csv", roster())}),
        *(f"{home}/{tab}" for tab in (*tabs, "student?student=s3", "script?student=s4")),
        *(f"{home}/{file}" for file in ("for-students/s1/s1.html", "results/feedback/s2.html", "results/report.html")),
    ):
        yield go(address)
    client.post(f"{draft}/delete")

    go(f"{home}/review")
    yield Lecturer(page).press("Leave it as it is")  # which asks who is marking
    with Folder(homework.folder).locked():  # so that the job waits
        job = client.post(f"/api{home}/marks?wait=false").json()["id"]
        yield go(f"/jobs/{job}")
    page.wait_for_url(lambda url: "/jobs/" not in url)
    (homework.folder / "instructor-only/assignment/assignment.toml").write_text("[", encoding="utf-8")
    yield go(f"{home}/settings")


def test_every_page_is_accessible_fits_a_phone_and_needs_no_network(page, service, homework):
    asked, visited, faults = [], set(), []
    page.on("request", lambda request: asked.append(request.url))
    page.set_viewport_size({"width": PHONE, "height": 700})
    page.goto(service.link)
    for _ in each_page(page, service, homework):
        page.wait_for_selector(".waiting", state="detached", timeout=60_000)
        visited.add(name := page.evaluate("document.body.dataset.page"))
        if name not in SHOW_A_FILE:
            Lecturer(page).read()
        faults += [f"{page.url}: {fault}" for fault in faults_of(page)]
    assert not faults, "\n".join(faults)
    assert visited - {None} == page_templates()
    assert all(url.startswith((service.url, "data:")) for url in asked)


def test_a_correction_and_a_download_need_no_javascript(browser, service, homework):
    with browser.new_context(java_script_enabled=False) as context:
        lecturer = Lecturer(context.new_page())
        lecturer.page.goto(f"{service.url}/assignments/{homework.id}/review?token={service.token}")
        lecturer.fill({"What they meant": OMEGA1})
        lecturer.press("Save")
        lecturer.fill({"Your name": "TA"})
        lecturer.press("Continue")
        lecturer.is_told("1 score changed")
        lecturer.follow("Export")
        assert b"Sample Student 3" in lecturer.download("CSV")
    assert homework.scores()["s3"] == 10


def test_a_file_can_be_dropped_and_its_feedback_reached_from_the_report(page, service, homework):
    lecturer = Lecturer(page)
    page.goto(f"{service.url}/assignments/{homework.id}/marking?token={service.token}")
    dragged = page.evaluate_handle(
        "text => { const d = new DataTransfer(); d.items.add(new File([text], 'more.csv')); return d }",
        f"student_id,p1.omega1,p1.omega2\ns4,{OMEGA1},{OMEGA2}\n",
    )
    page.dispatch_event(".drop", "drop", {"dataTransfer": dragged})
    lecturer.press("Mark them")
    lecturer.is_told("Marked 4 of 4")
    lecturer.follow("Read the class report")
    with page.expect_navigation():
        page.locator('a[href="feedback/s4.html"]:visible').first.click()
    assert "No points were lost" in lecturer.read()
