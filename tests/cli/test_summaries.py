"""What the commands say of a class."""

import pytest

from grader.cli.terminal import next_step
from tests.workflow.classroom import WIDE, run


def row(printed, first):
    [line] = (line for line in printed.splitlines() if line.startswith(first))
    return " ".join(line.split())


def test_a_mistake_is_named_in_words_and_by_its_id(issued):
    low, high = issued.frequencies("s1")
    printed = issued.send("one.csv", ("s1", f"{low**2:.5g}", f"{high**2:.5g}")).out
    assert row(printed, "p1.omega1") == "p1.omega1 0% 0 0 1 gave ω² instead of ω (omega-squared)"
    assert row(run("families", "chain/modes").out, "hz-for-rad") == "hz-for-rad gave Hz instead of rad/s"


def test_a_late_penalty_that_cannot_apply_is_said(room):
    room.issue("due = 2027-03-05\nlate_penalty = 0.1")
    timed = room.send("timed.csv", ("s1", *room.right("s1"), "2027-03-01 10:00"), header=(*WIDE, "timestamp"))
    assert "without a time" not in timed.out
    assert "The work of 1 student came without a time" in room.send("bare.csv", ("s2", *room.right("s2"))).out
    exporting = "export", room.root, "--to", "csv"
    assert "came without a time" in "".join(run(*exporting)[1:])
    room.override("s2", "--days-late", 0)
    assert "came without a time" not in "".join(run(*exporting)[1:])


def test_times_are_not_missed_where_there_is_no_penalty(marked):
    assert "without a time" not in marked.grade().out


def test_a_scan_is_not_nothing(issued):
    issued.write("in/Sample Student s2_7_assignsubmission_file/scan.pdf", b"%PDF-1.7\n")
    issued.write("in/s1.csv", [WIDE, ("s1", *issued.right("s1"))])
    printed = issued.grade(issued.home / "in").out
    assert "Nothing from: s3." in printed and "Nothing that could be marked from: s2." in printed


def test_a_score_for_work_on_paper_is_not_counted_as_blanks(marked):
    marked.override("s3", "--points", "9")
    assert row(marked.grade().out, "p1.omega1") == "p1.omega1 100% 2 0"


def test_late_students_are_named(issued):
    issued.enrol("s0", "s1", "s2", "s3")
    printed = issued.generate().out
    assert row(printed, "s0") == "s0 Sample Student s0" and "Sample Student s3" not in printed


@pytest.mark.parametrize(("found", "program"), [(None, ".venv/bin/vibgrade"), ("/bin/vibgrade", "vibgrade")])
def test_the_next_command_can_be_found(monkeypatch, capsys, found, program):
    monkeypatch.setattr("sys.argv", [".venv/bin/vibgrade", "demo"])
    monkeypatch.setattr("shutil.which", lambda name: found)
    next_step("Next", "init")
    assert capsys.readouterr().out == f"Next: {program} init\n"
