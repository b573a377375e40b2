"""A whole term in a real browser, by clicking. Answers are worked out from the givens that the sheets print."""

import csv
import io
import re
from html import unescape
from math import pi, sqrt

import pytest
from scipy.linalg import eigh

from tests.web.browsing import Lecturer
from tests.web.running import serving, unzipped

FIRST, SECOND, RESIT = "Homework 1: Stiffness and flexibility", "Homework 2", "Resit"
ON_TIME, TWO_DAYS_LATE = "2020-03-06 16:00", "2020-03-08 16:00"


def export_of(*numbers):
    return "student_id,name\n" + "".join(f"s{n},Sample Student {n}\n" for n in numbers)


def rows_of(table):
    return list(csv.DictReader(io.StringIO(table.decode("utf-8-sig"))))


def sheets(lecturer):
    """The text of each student's sheet."""
    files = unzipped(lecturer.download("Download the sheets"))
    pages = {name.split("/")[0]: data.decode() for name, data in files.items() if name.endswith(".html")}
    assert all(files[f"{id}/{id}.pdf"].startswith(b"%PDF") for id in pages)
    return {id: unescape(re.sub(r"<[^>]*>", " ", html.split("<body>")[1])) for id, html in pages.items()}


def given(sheet, unit):
    digits, prefix = re.search(rf"(\d[\d\s,.]*?)\s*([kM]?){unit}\b", sheet.split("points", 1)[1]).groups()
    return float(re.sub(r"[\s,]", "", digits)) * {"": 1, "k": 1e3, "M": 1e6}[prefix]


def frame_answers(sheet):
    m, k = given(sheet, "kg"), given(sheet, "N/m")
    omega = sqrt(k / m)
    return {"omega1": omega, "f1": omega / (2 * pi), "period1": 2 * pi / omega, "drift": 100 * m * 9.81 / k}


def machine_answers(sheet):
    m, k = given(sheet, "kg"), given(sheet, "N/m")
    low, high = eigh([[3 * k, -k], [-k, k]], [[2 * m, 0], [0, m]], eigvals_only=True) ** 0.5
    return {"omega1": low, "omega2": high, "speed": low * 60 / (2 * pi)}


def hand_in(lecturer, answers, times=None):
    rows = [
        f"{id},p1,{part},{answer if isinstance(answer, str) else f'{answer:.5g}'},{(times or {}).get(id, ON_TIME)}\n"
        for id, own in answers.items()
        for part, answer in own.items()
    ]
    lecturer.follow("Marking")
    lecturer.choose_file("Drop files here", "student_id,problem,part,answer,timestamp\n" + "".join(rows))
    lecturer.press("Mark them")
    lecturer.is_told(f"Marked {len(answers)} of")


def update_class(lecturer, export, *expected):
    lecturer.follow("Class")
    lecturer.choose_file("Export from your LMS", export)
    lecturer.press("Show the changes")
    for words in expected:
        lecturer.sees(words)
    lecturer.press("Apply the changes")
    lecturer.is_told("class list")


def set_scheme_and_seed(lecturer):
    lecturer.page.get_by_label("Marking scheme", exact=True).select_option("parts")
    lecturer.unfold("The sheet")
    lecturer.fill({"Seed": lecturer.page.get_by_label("Title", exact=True).input_value()})


def issue(lecturer):
    lecturer.press("Review and issue")
    lecturer.sees("the key is marked correct")
    lecturer.press("Make the sheets")
    lecturer.is_told("Sheets for 3 students")


def issue_a_ready_assignment(lecturer):
    """One problem of 8 points, in four equal parts."""
    page = lecturer.page
    lecturer.follow("Assignments", "New assignment")
    lecturer.press(FIRST, "Remove problem 3", "Remove problem 2")
    page.get_by_label("Due: Date").fill("2020-03-06")
    page.get_by_label("Due: Time").fill("17:00")
    lecturer.fill({"Late penalty": 10})
    set_scheme_and_seed(lecturer)
    issue(lecturer)


def issue_a_problem_of_ones_own(lecturer):
    """One problem of 12 points, in three equal parts."""
    page = lecturer.page
    lecturer.follow("Assignments", "New assignment")
    lecturer.press("Start an empty assignment")
    lecturer.fill({"Title": SECOND})
    set_scheme_and_seed(lecturer)
    lecturer.press("Add a problem", "Matrices")
    page.get_by_role("checkbox", name=re.compile("^Modes")).check()
    page.get_by_role("group", name="Size").get_by_label("2").check()
    lecturer.fill({"Points": 12, "Text": "A machine of mass {m} stands on mounts of stiffness {k}, on a block."})
    for n, row in enumerate([("m", 20, 60, 1, "kg"), ("k", 4000, 9000, 100, "N/m")], 1):
        boxes = zip(("Name", "From", "To", "Step", "Unit"), row, strict=True)
        lecturer.fill({f"Parameter {n}: {box}": text for box, text in boxes})
    for name, matrix in {"M": [["2*m", 0], [0, "m"]], "K": [["3*k", "-k"], ["-k", "k"]]}.items():
        lecturer.fill({f"{name}, row {i + 1}, column {j + 1}": matrix[i][j] for i in (0, 1) for j in (0, 1)})
    lecturer.unfold("Parts of your own")
    own = {"Name": "speed", "Question": "The lowest critical speed", "Formula": "omega1*60/(2*pi)", "Unit": "rpm"}
    lecturer.fill({f"Part 1: {box}": text for box, text in own.items()})
    lecturer.unfold("Parts and weights")
    asked = page.get_by_role("group", name="Parts asked")
    for part in ("mode1", "mode2"):
        asked.get_by_role("checkbox", name=re.compile(f"{part}$")).uncheck()
    lecturer.sees("12 points")
    issue(lecturer)


def scores(lecturer):
    lecturer.follow("Export")
    return {row["student_id"]: float(row["score"]) for row in rows_of(lecturer.download("CSV"))}


def test_a_term(page, tmp_path):
    lecturer, errors = Lecturer(page), []
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("dialog", lambda dialog: dialog.accept())
    with serving(tmp_path) as service:
        page.goto(service.link)
        assert "token" not in page.evaluate("location.href")
        update_class(lecturer, export_of(1, 2, 3), "Joining: 3")
        issue_a_ready_assignment(lecturer)

        # Student 4 joins late, and student 3 leaves.
        update_class(lecturer, export_of(1, 2, 4), "Joining: 1", "Not in the export: 1")
        lecturer.follow("Assignments", FIRST)
        right = {id: frame_answers(sheet) for id, sheet in sheets(lecturer).items()}

        # Student 1 types a letter for a digit, student 2 answers one part, and student 4 is two days late.
        meant = f"{right['s1']['omega1']:.3f}"
        answers = {"s1": right["s1"] | {"omega1": f"{meant[0]}o{meant[1:]}"}, "s2": {"drift": right["s2"]["drift"]}}
        hand_in(lecturer, answers | {"s4": right["s4"]}, {"s4": TWO_DAYS_LATE})
        lecturer.follow("Review (1)")
        page.keyboard.press("r")
        page.keyboard.type(f"{meant}\n")
        lecturer.fill({"Your name": "Lecturer"})
        lecturer.press("Continue")
        lecturer.is_told("1 score changed")
        lecturer.follow("Marking", "Sample Student 4")
        lecturer.sees("2 days late: 1.6 points off")
        page.get_by_label("Extension until").fill("2020-03-07T17:00")
        lecturer.press("Apply")
        lecturer.is_told("1 score changed")
        assert scores(lecturer) == {"s1": 8, "s2": 2, "s4": 7.2}

        # Student 1 leaves out one part, and student 4 hands in two on paper.
        issue_a_problem_of_ones_own(lecturer)
        right = {id: machine_answers(sheet) for id, sheet in sheets(lecturer).items()}
        assert right.keys() == {"s1", "s2", "s4"}
        hand_in(lecturer, {"s1": right["s1"] | {"speed": ""}, "s2": right["s2"]})
        lecturer.follow("Type in the script of s4")
        lecturer.fill({"1 (a)": f"{right['s4']['omega1']:.4g}", "1 (c)": f"{right['s4']['speed']:.4g} rpm"})
        lecturer.press("Save and mark")
        lecturer.is_told("1 score changed")

        # A score is given to the wrong student, and taken back.
        lecturer.follow("Marking", "Sample Student 2")
        lecturer.unfold("Override the whole score")
        lecturer.fill({"Score, out of 12": 3})
        lecturer.press("Save")
        lecturer.is_told("1 score changed")
        lecturer.follow("History")
        lecturer.sees("Decision 2 · Lecturer")
        lecturer.press("Undo decision 2")
        lecturer.is_told("1 score changed")
        assert scores(lecturer) == {"s1": 8, "s2": 12, "s4": 8}

        # Only student 2 failed the first homework, and gets full marks in a resit that is capped at 60%.
        lecturer.follow("Assignments", FIRST, "Sheets", "Duplicate or set a resit")
        lecturer.fill({"Cap": 60})
        page.get_by_label("Title", exact=True).fill(RESIT)
        lecturer.press("Issue the resit")
        lecturer.is_told("1 student")
        again = {id: frame_answers(sheet) for id, sheet in sheets(lecturer).items()}
        assert again.keys() == {"s2"}
        hand_in(lecturer, again)

        lecturer.follow("Totals")
        page.get_by_role("group", name=SECOND).get_by_label("Weight").fill("3")
        lecturer.press("Save the rules")
        lecturer.is_told("saved")
        totals = {"s1": (100 + 3 * 800 / 12) / 4, "s2": (60 + 3 * 100) / 4, "s4": (90 + 3 * 800 / 12) / 4}
        table = {row["student_id"]: float(row["total (%)"]) for row in rows_of(lecturer.download("CSV"))}
        assert table == pytest.approx(totals)
        gradebook = rows_of(lecturer.download("Download the gradebook"))[1:]
        assert {row["SIS User ID"]: float([*row.values()][-1]) for row in gradebook} == pytest.approx(totals)
        lecturer.follow("Sample Student 2", SECOND, "All their work this term")
        lecturer.sees("from the resit")
        lecturer.follow("Class")
        lecturer.sees("3 students · 1 dropped")
        lecturer.read()
    assert not errors
