"""An instructor's own parts, and several tasks, from issue to marks."""

from math import tau

from tests.workflow.classroom import PROBLEM, edit, read_rows, refusal, run

SPEED = """
[[problem.part]]
id = "speed"
ask = "The first critical speed"
answer = "omega1*30/(2*pi)"
unit = "rpm"
"""
SEVERAL = PROBLEM.replace('"modes"', '["equations", "modes"]') + SPEED
HEADER = ("student_id", "p1.omega1", "p1.omega2", "p1.speed")


def sent(room):
    first, second = room.issue(problems=SEVERAL).right("s1")
    room.send("class.csv", ("s1", first, second, f"{float(first) * 60 / tau:.4g}"), header=HEADER)
    return room


def test_a_formula_that_is_corrected_after_issue_marks_the_same_answers_again(room):
    assert sent(room).scores()["s1"] < 7
    edit(room.kept, "omega1*30", "omega1*60")
    room.grade()
    assert room.scores()["s1"] == 10


def test_a_formula_that_is_spoilt_after_issue_is_refused_with_its_place(room):
    before = sent(room).scores()
    edit(room.kept, "omega1*30", "omega7*60")
    assert "problem p1, part.speed.answer" in refusal(*room.grading)
    assert room.scores() == before


def test_a_part_that_is_removed_after_issue_no_longer_counts(room):
    edit(sent(room).kept, SPEED, "")
    room.grade()
    assert room.scores()["s1"] == 10


def test_a_part_that_is_added_must_be_issued_and_keeps_the_givens(room):
    givens = room.issue().givens()
    for file in (room.kept, room.file):
        edit(file, "points = 10\n", "points = 10\n" + SPEED)
    assert "speed is not on the students' sheets" in refusal(*room.grading)
    room.generate()
    assert room.givens() == givens
    run("simulate", room.root, "--out", room.home / "answers.csv")
    assert "speed" in {row["part"] for row in read_rows(room.home / "answers.csv")}
