"""Other systems' names and reports, and files that hold no answers."""

import random
import unicodedata
from datetime import UTC, datetime
from pathlib import Path
from unittest.mock import patch

import pytest

from grader.submissions import choose, read_paths
from grader.submissions.times import read_time
from tests.submissions.sample_class import ALPHA, BETA, GAMMA, answer_file, folder, listed, marked
from tests.submissions.test_reading import omegas, one
from tests.submissions.uploads import read_upload, zipped
from tests.workflow.classroom import LONG, csv_text, refusal

NOISE = random.Random(1).randbytes(20_000)
SCANS = {
    "pdf": b"%PDF-1.7\n" + NOISE,
    "jpg": b"\xff\xd8\xff\xe0" + NOISE,
    "png": b"\x89PNG\r\n\x1a\n" + NOISE,
    "heic": b"\0\0\0\x18ftypheic" + NOISE,
    "docx": zipped({"[Content_Types].xml": "", "word/document.xml": ""}),
}


@pytest.mark.parametrize(
    "name",
    [
        "397063-25573 - 00123 - Alpha Sample- 18 December 2026 926 PM - a.csv",
        "397063-25573 - 00123 - Preferred Name - Dec 18, 2026 926 PM/a.csv",
        "397063-25573 - Alpha Sample - 00123 - Dec 18, 2026 926 PM - a 2026 - b.csv",
        "397063-25573 - unlisted - Sample, Alpha- 18 December 2026 926 PM - a.csv",
    ],
)
def test_brightspace_names_with_a_number(handout, name):
    reading = read_upload("all.zip", zipped({name: "p1.omega1\n4"}), handout)
    assert omegas(reading) == {"00123": "4"}
    assert choose(reading.attempts)["00123"].time == datetime(2026, 12, 18, 21, 26, tzinfo=UTC)


@pytest.mark.parametrize("name", [unicodedata.normalize("NFD", "samplebëta"), "नमूनाछात्र"])
def test_canvas_names_with_combining_marks(handout, name):
    assert omegas(read_upload("all.zip", zipped({f"{name}_102_9_a.csv": "p1.omega1\n4"}), handout)) == {"s002": "4"}


@pytest.mark.parametrize(
    "table",
    [
        "name,id,section,section_id,submitted,201: p1.omega1,5.0,n correct,n incorrect,score\n"
        "Beta Sample,102,A,5,2027-04-05 20:59:00 UTC,4,0.0,0,1,0.0",
        "Name,ID,SISID,SectionIDs,SectionNames,SectionSISIDs,Submitted,ElapsedTime,Attempt,ItemID,ItemType,"
        "p1.omega1: frequency,EarnedPoints,Status,NumberOfCorrect,NumberOfIncorrect,NoResponse,PointsPossible,"
        "OverallScore\nBeta Sample,102,s002,77,A,SA,2027-04-05 20:59:00 UTC,"
        "00:10:12,1,11,essay,4,0.0,Not Graded,0,0,0,1,0",
    ],
    ids=["no sis_id", "New Quizzes"],
)
def test_canvas_reports(handout, table):
    reading = read_upload("f", table.encode(), handout)
    assert (omegas(reading), reading.set_aside, reading.notes) == ({"s002": "4"}, (), ())


@pytest.mark.parametrize(
    "text", ["dimanche 20 décembre 2026, 05:20", "2026年12月20日 星期日 05:20", "zondag, 20 december 2026, 05:20"]
)
def test_moodles_dates_in_other_languages(text):
    assert read_time(text, UTC) == datetime(2026, 12, 20, 5, 20, tzinfo=UTC)


@pytest.mark.parametrize(
    ("typed", "with_file", "expected"),
    [
        ("There is no student submission text data for this assignment.", True, ("1", 0, 0)),
        ("<p>See the file.</p>", True, ("1", 0, 0)),
        ("<p>omega1 is 43.7</p>", True, ("1", 0, 1)),
        ("<p>omega1 is 43.7</p>", False, (None, 1, 0)),
        (one("00123", 2), False, ("2", 0, 0)),
    ],
)
def test_blackboards_text_box(handout, typed, with_file, expected):
    start = "HW1_a_s_attempt_2026-09-20-13-15-00"
    attached = f"\tOriginal filename: a.csv\n\tFilename: {start}_a.csv" if with_file else "No files were attached."
    receipt = (
        f"Name: Alpha Sample (a_s)\nAssignment: HW1\n\nSubmission Field:\n{typed}\n\n"
        f"Comments:\nThere are no student comments for this assignment.\n\nFiles:\n{attached}\n"
    )
    files = {f"{start}.txt": receipt} | ({f"{start}_a.csv": one("00123", 1)} if with_file else {})
    reading = read_upload("all.zip", zipped(files), handout)
    assert (omegas(reading).get("00123"), len(reading.set_aside), len(reading.notes)) == expected
    assert all(n.student == "00123" and "43.7" in n.reason for n in (*reading.set_aside, *reading.notes))


@pytest.mark.parametrize("kind", SCANS)
def test_scan_is_listed_only_where_it_is_all_that_came(room, kind):
    files = {
        f"{folder(ALPHA)}a.csv": answer_file(ALPHA, room.right(ALPHA)),
        f"{folder(GAMMA)}a.csv": answer_file(GAMMA, room.right(GAMMA)),
        **{f"{folder(id)}working.{kind}": SCANS[kind] for id in (ALPHA, BETA, GAMMA)},
    }
    room.grade(room.write("all.zip", zipped(files)))
    [item] = (item for item in room.review() if item["kind"] == "set-aside")
    assert item["student"] == BETA and "marked by hand" in item["reason"]


def test_scans_alone_are_kept(room):
    printed = room.grade(room.write(f"{BETA}.pdf", SCANS["pdf"])).out
    assert f"Nothing that could be marked from: {BETA}" in printed
    assert "scan" in refusal(*room.grading, room.write("IMG_1.jpg", SCANS["jpg"]))
    room.send("late.csv", (BETA, *room.right(BETA)))
    assert (marked(room), listed(room)) == ({BETA: 10}, [])


def test_binaries_are_never_read_whole(handout, tmp_path):
    files = {"a.jpg": SCANS["jpg"], "b.csv": SCANS["png"], "c.rar": b"Rar!\x1a\x07" + NOISE}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    with patch("grader.submissions.sources.read_bytes") as whole:
        [reading] = read_paths([tmp_path], handout)
        assert not whole.called
    with patch("grader.files.limits.unpack") as unpacked:
        zipped_reading = read_upload("all.zip", zipped(files), handout)
        assert not unpacked.called
    assert len(reading.set_aside) == len(zipped_reading.set_aside) == 3


def test_unreadable_files_stop_nothing(handout, tmp_path):
    for name in ("~$answers.xlsx", "locked.csv", "good.csv"):
        (tmp_path / name).write_text(one("s002", 1))
    real = Path.open

    def locked(path, *arguments, **options):
        if path.name != "good.csv":
            raise PermissionError(13, "Permission denied")
        return real(path, *arguments, **options)

    with patch.object(Path, "open", locked):
        reading, owner_file = read_paths([tmp_path, tmp_path / "~$answers.xlsx"], handout)
    assert omegas(reading) == {"s002": "1"} and not owner_file.set_aside
    assert [notice.file for notice in reading.set_aside] == [f"{tmp_path.name}/locked.csv"]


@pytest.mark.parametrize("tagged", [True, False])
def test_zip_of_another_assignment_is_said_to_be_one(room, tagged):
    def content(id):
        return csv_text([(*LONG, "assignment"), (id, "p1", "omega1", 1, "v0000000")] if tagged else [["q7.X1"], [1]])

    files = {f"{folder(id)}a.csv": content(id) for id in (ALPHA, BETA)}
    files |= {f"{folder(ALPHA)}0.pdf": SCANS["pdf"]} if tagged else {}
    message = refusal(*room.grading, room.write("hw0.zip", zipped(files)))
    assert message.startswith("Error: hw0.zip: ") and "answers to another assignment" in message
