"""Exports that draw on the assignment's folder: its settings, and what was uploaded."""

import io
import zipfile
from itertools import zip_longest
from types import SimpleNamespace

import pytest

from grader.assignment.student import Student
from grader.files import read_tables, xlsx_bytes
from grader.submissions import LmsName
from grader.workflow.grade.worksheets import participants
from grader.workflow.store.marks import StudentRecord
from tests.submissions.uploads import zipped
from tests.workflow.classroom import WIDE, WRONG, csv_text, read_rows, refusal, run
from tests.workflow.test_lms import CANVAS, MOODLE, WORKSHEET, old_workbook, open_document


def moodle_class(room, *names, settings="", beside=()):
    """Alpha earns 10 under the first name, and Bëta 0 under the second."""
    room.issue(settings, roster=MOODLE)
    rows = ("00123", *room.right("00123")), ("00124", WRONG, WRONG)
    files = {
        f"{name}_assignsubmission_file/a.csv": csv_text([WIDE, row]) for name, row in zip(names, rows, strict=True)
    }
    room.grade(room.write("all.zip", zipped(files)), *beside)


def worksheet(room, *options):
    outcome = run("export", room.root, "--to", "moodle-worksheet", *options)
    return outcome, read_rows(room.private / "exports/moodle-worksheet.csv")


def test_the_setting_scales_and_the_option_outranks_it(room):
    moodle_class(room, "Alpha Sample_7", "Bëta Sample_8", settings="lms_maximum = 25")
    for options, full in (((), "25"), (("--maximum", 40), "40")):
        assert run("export", room.root, "--to", "moodle", *options).err == ""
        assert read_rows(room.private / "exports/moodle.csv")[0]["HW1"] == full


def test_worksheet_from_the_zip_alone_has_the_columns_that_moodle_demands(room):
    moodle_class(room, "Alpha Sample_7", "Bëta Sample_8")
    outcome, rows = worksheet(room)
    assert rows == [
        {"Identifier": "Participant 7", "Full name": "Alpha Sample", "Grade": "10", "Last modified (grade)": "-"},
        {"Identifier": "Participant 8", "Full name": "Bëta Sample", "Grade": "0", "Last modified (grade)": "-"},
    ]
    assert "ASSUMED" in outcome.err


def test_worksheet_given_with_the_submissions_is_used(room):
    moodle_class(room, "Alpha Sample_7", "Bëta Sample_8", beside=[room.write("Grades.csv", WORKSHEET.format("", ""))])
    outcome, rows = worksheet(room)
    assert [row["Grade"] for row in rows] == ["100", "0"]
    assert "Grades.csv, was used" in outcome.out and outcome.err == ""


@pytest.mark.parametrize(
    ("folders", "trusted"),
    [
        (("Sample Alpha_7", "Group A_1"), {"s1": "7"}),
        (("Participant_7", "Participant_8"), {"s1": "7", "s2": "8"}),
        (("Teilnehmer_in_7", "Teilnehmer_in_8"), {"s1": "7", "s2": "8"}),
        (("Participant_7", "Participant_7"), {}),
        (("Beta Sample_8", "Beta Sample_9"), {}),
    ],
)
def test_a_groups_or_a_namesakes_number_is_not_trusted(folders, trusted):
    students = Student("s1", "Alpha Sample"), Student("s2", "Beta Sample"), Student("s3", "Beta Sample")
    names = (LmsName("moodle", f"{folder}_assignsubmission_file/") for folder in folders)
    records = [StudentRecord(SimpleNamespace(student=student), name) for student, name in zip_longest(students, names)]
    assert participants(records) == trusted


def test_a_regrade_into_the_same_worksheet_is_warned_of(room):
    moodle_class(room, "Alpha Sample_7", "Bëta Sample_8")
    into = "--into", room.write("w.csv", WORKSHEET.format("", ""))
    assert worksheet(room, *into)[0].err == worksheet(room, *into)[0].err == ""
    room.override("00124", "--points", "3")
    assert "the worksheet is stale" in worksheet(room, *into)[0].err
    fresh = worksheet(room, "--into", room.write("w.csv", WORKSHEET.format("100.00", "0.00")))[0]
    assert fresh.err == "" and "1 existing grade will change (00124 from 0.00 to 30)" in fresh.out


def test_no_worksheet_can_be_made_without_participant_numbers(marked):
    assert "Download the file" in refusal("export", marked.root, "--to", "moodle-worksheet")


@pytest.mark.parametrize("withheld", [False, True])
def test_canvas_feedback_is_of_the_type_that_the_student_sent(room, withheld):
    formats = {
        "xlsx": xlsx_bytes,
        "csv": csv_text,
        "ods": open_document,
        "zip": lambda rows: zipped({"a.csv": csv_text(rows)}),
        "xls": old_workbook,
    }
    roster = CANVAS.splitlines()[0] + "".join(f"\nSample {kind},10{n},{kind},,A" for n, kind in enumerate(formats))
    room.issue(f"withhold_answers = {str(withheld).lower()}", roster=roster)
    files = {
        f"sample{kind}_10{n}_900{n}_answers.{kind}": write([WIDE, (kind, WRONG, "=1+1")])
        for n, (kind, write) in enumerate(formats.items())
    }
    run("grade", room.root, room.write("submissions.zip", zipped(files)))
    assert "cannot write: xls (.xls)" in run("export", room.root, "--to", "canvas-feedback").err
    with zipfile.ZipFile(room.private / "exports/canvas-feedback.zip") as archive:
        assert archive.namelist() == [name.replace("answers", "feedback") for name in list(files)[:4]]
        *tables, inner = map(archive.read, archive.namelist())
    assert WRONG in zipfile.ZipFile(io.BytesIO(inner)).read("feedback.html").decode()
    for data, start in zip(tables, (b"PK", b"\xef\xbb\xbf", b"PK"), strict=True):
        text = "\n".join(" ".join(row.cells) for row in read_tables(data, "feedback")[0].rows)
        assert data.startswith(start) and "0 out of 10" in text and WRONG in text and "<" not in text[:300]
        assert ("Correct answer" in text, "Worked solution" in text) == (not withheld, not withheld)
