import json
import shutil

import pytest

from tests.submissions.uploads import zipped
from tests.workflow.classroom import LONG, WIDE, WRONG, csv_text, edit, read_rows, refusal, run, snapshot

TIMED = ("Timestamp", *WIDE)


def test_files_are_kept_and_a_late_one_adds_to_the_class(marked):
    sent = marked.home / "class.csv"
    assert (marked.private / "submissions/0001/class.csv").read_bytes() == sent.read_bytes()
    sent.unlink()
    marked.send("late.csv", ("s3", *marked.right("s3")))
    assert marked.scores() == {"s1": 10, "s2": 5, "s3": 10}


def test_sending_nothing_differs_from_a_zero(marked):
    printed = marked.send("blank.csv", ("s3", "", "")).out
    assert marked.scores()["s3"] == 0 and "Nothing from" not in printed
    run("withdraw", marked.root, "blank.csv", "--no-documents")
    assert "Nothing from: s3." in marked.grade().out
    assert [row["status"] for row in read_rows(marked.results / "scores.csv")] == ["marked", "marked", "nothing sent"]
    assert {row["student"] for row in json.loads(marked.grade("--json").out)} == {"s1", "s2"}


def test_same_file_twice_changes_nothing(marked):
    before = snapshot(marked.root)
    outcome = marked.grade(marked.home / "class.csv", marked.home / "class.csv")
    assert "received before" in outcome.err and "No score has changed" in outcome.out
    assert snapshot(marked.root) == before


@pytest.mark.parametrize("name", ["class.csv", "renamed.csv", "download.zip", "longer.csv"])
def test_repeat_does_not_undo_a_correction(marked, name):
    table = (marked.home / "class.csv").read_bytes()
    marked.send("correction.csv", ("s2", "p1", "omega2", marked.right("s2")[1]), header=LONG)
    content = {"download.zip": zipped({"inner/class.csv": table}), "longer.csv": table + b"s3,,\n"}.get(name, table)
    marked.grade(marked.write(f"again/{name}", content))
    assert marked.scores()["s2"] == 10
    doubts = [item["student"] for item in marked.review() if "does not replace the later" in item["reason"]]
    assert doubts == ["s2"] * (name != "class.csv")


def test_fresh_download_of_a_form_does_not_undo_a_correction(issued):
    first = ("2027-03-01 10:00", "s1", WRONG, WRONG)
    issued.send("form.csv", first, header=TIMED)
    issued.send("correction.csv", ("s1", *issued.right("s1")))
    issued.send("form (1).csv", first, ("2027-03-02 10:00", "s2", *issued.right("s2")), header=TIMED)
    assert issued.scores() == {"s1": 10, "s2": 10, "s3": None}
    assert issued.review() == []


def test_return_to_an_earlier_answer_within_one_table_counts(marked):
    marked.send("more.csv", ("s1", WRONG, WRONG), ("s1", *marked.right("s1")))
    assert marked.scores()["s1"] == 10


def test_every_file_and_row_is_accounted_for_and_stays_dismissed(issued):
    files = {
        "good.csv": csv_text([WIDE, ("s1", *issued.right("s1")), ("s22", "1", "2")]),
        "part.csv": csv_text([LONG, ("s2", "p1", "omgea1", "1")]),
        "other.csv": csv_text([(*LONG, "assignment"), ("s3", "p1", "omega1", "1", "v0000000")]),
        "corrupt.xlsx": b"PK\x03\x04 cut short",
    }
    issued.grade(issued.write("all.zip", zipped(files)))
    assert issued.scores() == {"s1": 10, "s2": None, "s3": None}
    items = {(item["file"], item["row"]): item for item in issued.review() if item["kind"] == "set-aside"}
    assert len(items) == 4
    assert "Did they mean s2?" in items["all.zip/good.csv", 3]["reason"]
    assert "Did they mean p1.omega1?" in items["all.zip/part.csv", 2]["reason"]
    assert "another assignment" in items["all.zip/other.csv", None]["reason"]
    assert "damaged" in items["all.zip/corrupt.xlsx", None]["reason"]
    assert issued.review(*(f"--dismiss={item['item']}" for item in issued.review())) == []
    issued.grade(issued.write("fresh.zip", zipped(files | {"new.csv": csv_text([WIDE, ("s2", *issued.right("s2"))])})))
    assert issued.review() == [] and issued.scores()["s2"] == 10


def test_rows_set_aside_are_marked_once_their_student_is_enrolled(issued):
    issued.send("a.csv", ("s1", *issued.right("s1")), ("s4", WRONG, WRONG))
    issued.enrol("s1", "s2", "s3", "s4")
    issued.generate()
    issued.grade()
    assert issued.scores()["s4"] == 0 and issued.review() == []


def test_named_id_column_serves_for_roster_answers_and_gradebook(room):
    room.issue('columns.id = "Badge"', roster="Badge,Seat\nb7,1\n")
    room.send("a.csv", ("b7", *room.right("b7")), header=("Badge", *WIDE[1:]))
    for heading in ("Badge", "ID number"):
        run("export", room.root, "--to", "moodle", "--into", room.write("book.csv", f"{heading},HW1\nb7,\n"))
        assert read_rows(room.private / "exports/moodle.csv") == [{heading: "b7", "HW1": "10"}]


@pytest.mark.parametrize(("setting", "score"), [("", 0), ("latest", 0), ("first", 5), ("best", 10)])
def test_attempts(issued, setting, score):
    if setting:
        edit(issued.kept, 'title = "HW1"', f'attempts = "{setting}"')
    right = issued.right("s1")
    for name, answers in (("c", (right[0], WRONG)), ("b", right), ("a", ("888.8", "999.9"))):
        issued.send(f"{name}.csv", ("s1", *answers))
    assert issued.scores()["s1"] == score
    assert len(read_rows(issued.results / "replaced.csv")) == 4


LONDON = 'due = 2027-06-04 17:00:00\ntimezone = "Europe/London"\n'


@pytest.mark.parametrize(
    ("settings", "sent", "score"),
    [
        (LONDON, "2027-06-04 17:00:59", 10),
        (LONDON, "2027-06-04 17:01:00", 9),
        (LONDON, "2027-06-04 16:30:00 UTC", 9),
        (LONDON, "2027-06-04 18:00:00+02:00", 10),
        (LONDON, "2027-06-06 09:00", 8),
        (LONDON, "2027-08-01 09:00", 0),
        (LONDON, "", 10),
        (LONDON, "5/6/2027 09:00", 9),
        (LONDON, "6/5/2027 09:00", 9),
        (LONDON + "day_first = true", "6/5/2027 09:00", 10),
        (LONDON + "extensions.S1 = 2027-06-06", "2027-06-06 23:59", 10),
        (LONDON + "extensions.s1 = 2027-06-06", "2027-06-07 00:00", 9),
        (LONDON + "extensions.s2 = 2027-06-06", "2027-06-06 09:00", 8),
        ("due = 2027-06-04T17:00:00-05:00", "2027-06-04 22:00 UTC", 10),
        ('due = "2027-06-04 17:00"', "2027-06-04 17:05", 9),
    ],
)
def test_late_work(issued, settings, sent, score):
    edit(issued.kept, 'title = "HW1"', f"late_penalty = 0.1\n{settings}")
    issued.send("form.csv", (sent, "s1", *issued.right("s1")), header=TIMED)
    assert issued.scores()["s1"] == score


def test_best_attempt_allows_for_the_penalty(issued):
    edit(issued.kept, 'title = "HW1"', f'late_penalty = 0.3\nattempts = "best"\n{LONDON}')
    right = issued.right("s1")
    issued.send("a.csv", ("2027-06-04 09:00", "s1", right[0], WRONG), ("2027-06-06 09:00", "s1", *right), header=TIMED)
    assert issued.scores()["s1"] == 5


def test_withdraw_takes_one_submission_only(marked):
    marked.send("again/class.csv", ("s3", *marked.right("s3")))
    withdraw = ("withdraw", marked.root, "--no-documents")
    assert "1 (class.csv), 2 (class.csv)" in refusal(*withdraw, "class.csv")
    assert "no submission is called" in refusal(*withdraw, "7")
    run(*withdraw, "1")
    assert marked.scores() == {"s1": None, "s2": None, "s3": 10}
    assert (marked.private / "withdrawn/0001/class.csv").is_file()
    marked.grade(marked.home / "class.csv")
    assert marked.scores() == {"s1": 10, "s2": 5, "s3": 10}


def test_folder_can_be_moved(marked):
    moved = shutil.move(marked.root, marked.home / "elsewhere" / "hw 1")
    assert run("export", moved, "--to", "csv").err == ""
    assert "No score has changed" in run("grade", moved, "--no-documents").out
