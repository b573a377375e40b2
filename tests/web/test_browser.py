"""The whole job, in a real browser."""

import csv
import io

from playwright.sync_api import expect

from tests.web.running import OMEGA1, done, printed, roster, serving, unzipped, vibgrade

TIMEOUT = 60_000


def chosen(name, text):
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode()}


def downloaded(page, button):
    with page.expect_download(timeout=TIMEOUT) as download:
        page.get_by_role("button", name=button).click()
    return download.value.path().read_bytes()


def outcome(page, words):
    expect(page.get_by_role("status")).to_contain_text(words, timeout=TIMEOUT)


def test_from_an_empty_folder_to_a_gradebook(page, tmp_path):
    root = tmp_path / "course"
    root.mkdir()
    faults = []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    with serving(root) as service:
        page.goto(service.link)
        assert "token" not in page.evaluate("location.href")
        page.get_by_role("link", name="New assignment").click()
        page.get_by_role("button", name="Start an empty assignment").click()
        page.get_by_label("Title", exact=True).fill("Homework 1")
        page.get_by_role("button", name="Add a problem").click()
        page.get_by_role("button", name="Chain", exact=True).click()
        page.locator('[name="set.task"][value=modes]').check()
        page.get_by_role("group", name="Size").get_by_label("2").check()
        page.get_by_label("Points", exact=True).fill("8")
        expect(page.locator("#preview")).to_contain_text("8 points", timeout=TIMEOUT)
        page.get_by_role("button", name="Review and issue").click()
        page.get_by_label("Roster").set_input_files(chosen("class.csv", roster(3)))
        page.get_by_role("button", name="Make the sheets").click()
        outcome(page, "Sheets for 3 students")
        assert unzipped(downloaded(page, "Download the sheets"))["s1/s1.pdf"].startswith(b"%PDF")

        # s1 has all right, s2 scribbles a part that is worth 1.5 points, and s3 leaves such a part out.
        answers = {(e["student"], e["problem"], e["part"]): e["expected"] for e in printed("key", root / "homework-1")}
        answers |= {("s2", "p1", "omega2"): "see my working", ("s3", "p1", "mode2"): ""}
        table = "student_id,problem,part,answer\n" + "".join(f'{",".join(k)},"{v}"\n' for k, v in answers.items())
        page.get_by_label("This assignment").get_by_role("link", name="Marking").click()
        page.wait_for_url("**/marking")  # and so for the script that listens for a drop
        dragged = page.evaluate_handle(
            "text => { const d = new DataTransfer(); d.items.add(new File([text], 'answers.csv')); return d }", table
        )
        page.dispatch_event(".drop", "drop", {"dataTransfer": dragged})
        page.get_by_role("button", name="Mark them").click()
        outcome(page, "Marked 3 of 3")

        page.get_by_role("link", name="Review (1)").click()
        expect(page.get_by_role("article")).to_contain_text("see my working")
        page.get_by_label("Or points").fill("1")
        page.get_by_label("Comment").fill("Your working is right.")
        page.get_by_role("button", name="Save").click()
        page.get_by_label("Your name").fill("TA")
        page.get_by_role("button", name="Continue").click()
        outcome(page, "1 score changed")

        page.get_by_role("link", name="Export", exact=True).click()
        gradebook = downloaded(page, "Download the gradebook")
        marks = done(service.client.get("/api/assignments/homework-1/marks"))

        page.get_by_label("This assignment").get_by_role("link", name="Marking").click()
        page.get_by_role("link", name="class report").click()
        page.locator('a[href="feedback/s2.html"]:visible').first.click()
        expect(page.locator("body")).to_contain_text("Your working is right.")

    rows = list(csv.DictReader(io.StringIO(gradebook.decode("utf-8-sig"))))[1:]
    assert {row["SIS User ID"]: float(row["Homework 1"]) for row in rows} == {"s1": 8, "s2": 7.5, "s3": 6.5}
    assert not faults

    twin, files = tmp_path / "twin", {"class.csv": roster(3), "answers.csv": table}
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    source = root / "homework-1/instructor-only/assignment/assignment.toml"
    vibgrade("generate", source, "--roster", tmp_path / "class.csv", "--out", twin, "--format", "none")
    vibgrade("grade", twin, tmp_path / "answers.csv", "--no-documents")
    vibgrade(
        "override", twin, "s2", "p1.omega2", "--points", "1", "--comment", "Your working is right.", "--no-documents"
    )
    assert marks == printed("grade", twin, "--no-documents")
    vibgrade("export", twin, "--to", "canvas", "--out", tmp_path / "canvas.csv")
    assert gradebook == (tmp_path / "canvas.csv").read_bytes()


def test_a_correction_and_a_download_need_no_javascript(browser, service, homework):
    with browser.new_context(java_script_enabled=False) as context:
        plain = context.new_page()
        plain.goto(f"{service.url}/assignments/{homework.id}/review?token={service.token}")
        plain.get_by_label("What they meant").fill(OMEGA1)
        plain.get_by_role("button", name="Save").click()
        plain.get_by_label("Your name").fill("TA")
        plain.get_by_role("button", name="Continue").click()
        outcome(plain, "1 score changed")
        plain.get_by_role("link", name="Export", exact=True).click()
        assert b"Sample Student 3" in downloaded(plain, "CSV")
    assert homework.scores()["s3"] == 10


def test_every_page_fits_a_phone_and_needs_no_network(page, service, homework):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(service.link)
    tabs = ("", "marking", "review", "export", "settings", "student?student=s3")
    others = ("/", "/new", "/new/file", "/bank", "/bank/chain/holzer", "/check", "/check/file")
    for address in (*others, *(f"/assignments/{homework.id}/{tab}" for tab in tabs)):
        assert page.goto(service.url + address).ok
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, address
    assert all(url.startswith((service.url, "data:")) for url in asked)
