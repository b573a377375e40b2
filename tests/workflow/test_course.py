"""One class list over several assignments, through the command line."""

import json
import shutil
from pathlib import Path

import pytest

from grader.assignment.student import Student
from grader.workflow.course.class_list import class_list
from grader.workflow.course.comparison import compare
from tests.workflow.classroom import PROBLEM, Classroom, attempt, edit, read_rows, refusal, run, snapshot

HEADER = ("student_id", "name", "email")
ONE, TWO, THREE, FOUR = ((f"s{n}", f"Sample Student {n}", f"mail{n}@example.edu") for n in range(1, 5))
DATES = "due = 2020-03-05T17:00:00\nlate_penalty = 0.1\nextensions.s2 = 2020-03-09T17:00:00\n"


class Term:
    def __init__(self, home):
        self.home, self.hw1, self.hw2 = home, Classroom(home / "hw1"), Classroom(home / "hw2")

    def course(self, command, *arguments):
        return run("course", command, self.home, *arguments)

    def preview(self, *rows):
        roster = Classroom(self.home).write("export.csv", [HEADER, *rows])
        return roster, json.loads(self.course("update", roster, "--json").out)[0]

    def confirming(self, *rows):
        roster, preview = self.preview(*rows)
        return "course", "update", self.home, roster, "--confirm", preview["based_on"]

    def totals(self):
        return {row["student"]: row["total"] for row in json.loads(self.course("totals", "--json").out)}

    def resit(self, *options):
        room = Classroom(self.home / "resit")
        self.course("duplicate", "hw1/issued", "--out", room.root, "--resit", *options)
        return room


@pytest.fixture(scope="module")
def _term(tmp_path_factory):
    term = Term(tmp_path_factory.mktemp("term"))
    one, two = term.hw1, term.hw2
    one.issue("# a remark\n" + DATES, roster=[HEADER, ONE, TWO, THREE])
    squared = f"{one.frequencies('s2')[1] ** 2:.5g}"
    rows = (
        ("s1", *one.right("s1"), ""),
        ("s2", one.right("s2")[0], squared, "2020-03-08 12:00"),
        ("s3", "((", "", ""),
    )
    one.send("one.csv", *rows, header=("student_id", "p1.omega1", "p1.omega2", "timestamp"))
    two.issue(problems=PROBLEM.replace("size = 2", "size = 3"), roster=[HEADER, ONE, TWO, THREE])
    squared = f"{two.frequencies('s2')[0] ** 2:.5g}"
    two.send("two.csv", ("s1", two.right("s1")[0], ""), ("s2", squared, ""))
    return term


@pytest.fixture
def term(_term, tmp_path):
    """Two folders with no class list. In per cent: s1 has 100 and 50; s2 has 50 and 0; s3 has 0, and sent nothing."""
    return Term(Path(shutil.copytree(_term.home, tmp_path / "course")))


def test_folders_without_a_class_list_are_read_and_not_written(term):
    before = snapshot(term.home)
    assert term.totals() == {"s1": 75, "s2": 25, "s3": 0}
    assert "Sample Student 3" in term.course("students").out
    [student] = json.loads(term.course("student", "s2", "--json").out)
    assert [(m["mistake"], len(m["problems"])) for m in student["mistakes"]] == [("omega-squared", 2)]
    assert (snapshot(term.home), class_list(term.home)) == (before, None)


def test_an_export_brings_a_joiner_a_leaver_and_a_new_id(term):
    term.hw2.override("s2", "p1.omega2", "--points", "3")
    rows, givens = (ONE, ("n2", *TWO[1:]), FOUR), term.hw1.givens()
    _, preview = term.preview(*rows)
    assert [[each["student"] for each in preview[kind]] for kind in ("joiners", "leavers")] == [["s4"], ["s3"]]
    assert [(pair["before"]["student"], pair["after"]["student"]) for pair in preview["new_ids"]] == [("s2", "n2")]
    run(*term.confirming(*rows))
    assert [student.id for student in class_list(term.home)] == ["s1", "n2", "s4"]
    assert term.hw1.givens().items() > givens.items() and len(term.hw1.givens()) == 4
    # Without the extension, three days would cost 3 points; without the override, the second score would be 0.
    assert term.hw1.scores() == {"s1": 10, "n2": 5, "s4": None}
    assert term.hw2.scores() == {"s1": 5, "n2": 3, "s4": None}
    term.hw2.send("later.csv", ("n2", term.hw2.right("s2")[0], ""))
    assert term.hw2.scores()["n2"] == 8
    third = Classroom(term.home / "hw3").prepare()
    warned = run("generate", third.file, "--out", third.root, "--format", "none").err
    assert list(third.givens()) == ["s1", "n2", "s4"]
    assert f"2 of 3 students already had the same problem with the same numbers in {term.hw1.root}" in warned
    assert "given twice to 2 students" in term.course("students").err


def test_a_stale_confirmation_is_refused(term):
    command = term.confirming(ONE, TWO, THREE, FOUR)
    term.course("drop", "s1")
    before = snapshot(term.home)
    assert "has changed since you saw the preview" in refusal(*command)
    assert snapshot(term.home) == before


def test_one_sections_export_drops_nobody_unless_asked(term):
    run(*term.confirming(ONE))
    assert len(class_list(term.home)) == 3
    run(*term.confirming(ONE), "--drop")
    assert term.totals() == {"s1": 75}


def test_a_failure_in_one_folder_is_reported_and_finished_later(term):
    edit(term.hw1.kept, "points = 10", "points = ten")
    before = snapshot(term.hw1.root)
    assert "hw1:issued could not be updated" in refusal(*term.confirming(ONE, TWO, FOUR))
    assert (snapshot(term.hw1.root), list(term.hw2.scores())) == (before, ["s1", "s2", "s4"])
    assert "would be wrong" in refusal("course", "export", term.home, "--to", "csv")
    edit(term.hw1.kept, "points = ten", "points = 10")
    run(*term.confirming(ONE, TWO, FOUR))
    assert list(term.hw1.scores()) == ["s1", "s2", "s4"]
    finished = snapshot(term.home)
    term.course("finish")
    assert snapshot(term.home) == finished


def test_a_dropped_student_leaves_a_folder_that_is_opened_alone_and_comes_back(term, tmp_path):
    scores, review = term.hw1.scores(), term.hw1.review()
    assert "s3" in {item["student"] for item in review}
    term.course("drop", "s3")
    alone = term.hw1.copy_to(tmp_path / "alone")
    assert [row["student_id"] for row in read_rows(alone.private / "mail-merge.csv")] == ["s1", "s2"]
    assert "Marked 2 of 2" in alone.grade().out
    assert "s3" not in {item["student"] for item in alone.review()}
    rows = [("Email address", "Assignment: HW1 (Real)"), *((row[2], "7") for row in (ONE, TWO, THREE))]
    into, out = alone.write("gradebook.csv", rows), tmp_path / "out.csv"
    said = run("export", alone.root, "--to", "moodle", "--into", into, "--maximum", 10, "--out", out)
    assert ([row["Email address"] for row in read_rows(out)], said.err) == ([ONE[2], TWO[2]], "")
    assert "has been dropped" in refusal("override", alone.root, "s3", "--points", "1")
    term.course("bring-back", "s3")
    assert (term.hw1.scores(), term.hw1.review()) == (scores, review)


def test_undoing_a_reissue_does_not_bring_a_dropped_student_back(term):
    edit(term.hw2.file, "unguessable-seed", "another")
    term.hw2.generate("--reissue")
    term.course("drop", "s3")
    run("restore", term.hw2.root)
    assert term.hw2.scores() == {"s1": 5, "s2": 0}


def test_the_rules_decide_the_totals(term):
    term.course("rules", "--weight", "hw1/issued=3")
    assert term.totals() == {"s1": (3 * 100 + 50) / 4, "s2": 3 * 50 / 4, "s3": 0}
    term.course("rules", "--drop-lowest", "5")
    assert term.totals() == {"s1": 100, "s2": 50, "s3": 0}
    term.course("rules", "--always-count", "hw2/issued")
    assert term.totals()["s1"] == (3 * 100 + 50) / 4
    term.course("excuse", "s1", "hw1/issued")
    assert term.totals()["s1"] == 50
    assert "excused" in term.course("student", "s1").out
    assert "cannot be a weight" in refusal("course", "rules", term.home, "--weight", "hw1/issued=nan")


def test_only_work_that_is_due_and_missing_counts_as_zero(term):
    term.hw1.override("s3", "--points", "8")
    Classroom(term.home / "unmarked").issue(roster=[HEADER, ONE, TWO, THREE])
    assert term.totals()["s3"] == 40
    term.course("rules", "--missing", "left-out")
    assert term.totals()["s3"] == 80
    term.course("rules", "--missing", "zero")
    dates = "due = 2020-01-01\nextensions.s3 = 2999-01-01\n"
    edit(term.hw2.kept, "seed =", dates + "seed =")
    assert term.totals()["s3"] == 80
    edit(term.hw2.kept, dates, "")
    term.hw2.grade(term.hw2.write("s3.pdf", b"%PDF-1.4 a scan"), term.hw2.home / "two.csv")
    assert term.totals()["s3"] == 80


def test_a_resit_goes_to_the_weak_and_stands_for_its_original(term, tmp_path):
    run(*term.confirming(ONE, TWO, THREE))
    resit = term.resit("--below", "60", "--cap", "40")
    assert list(resit.givens()) == ["s2", "s3"] and resit.givens()["s2"] != term.hw1.givens()["s2"]
    assert "# a remark" in (text := resit.kept.read_text(encoding="utf-8")) and "2020" not in text
    resit.send("resit.csv", ("s2", *resit.right("s2")), ("s3", *resit.right("s3")))
    assert term.totals() == {"s1": 75, "s2": 25, "s3": 20}
    term.course("rules", "--cap", "resit/issued=")
    run(*term.confirming(ONE, TWO, THREE, FOUR))
    assert list(resit.givens()) == ["s2", "s3"]
    term.course("export", "--to", "csv", "--out", tmp_path / "totals.csv")
    assert [row["total (%)"] for row in read_rows(tmp_path / "totals.csv")] == ["75", "50", "50", "0"]


def test_an_assignment_survives_the_drop_of_its_only_student(term):
    resit = term.resit("--student", "s3")
    run("grade", resit.root, resit.write("a.csv", [("student_id", "p1.omega1"), ("s3", resit.right("s3")[0])]))
    term.course("drop", "s3")
    assert resit.scores() == {}
    assert attempt("export", resit.root, "--to", "csv").status == 0
    assert list(resit.givens()) == ["s3"]


def test_a_student_who_comes_back_gets_no_sheet_of_another_sections(term):
    section = Classroom(term.home / "section").issue(roster=[HEADER, THREE])
    term.course("drop", "s1")
    term.course("bring-back", "s1")
    assert list(section.givens()) == ["s3"]


def test_another_class_with_the_same_ids_is_left_alone(term):
    other = Classroom(term.home / "other").issue(roster=[("student_id", "name"), ("s1", "Somebody Else")])
    before = snapshot(other.root)
    run(*term.confirming(ONE, TWO, THREE, FOUR))
    assert snapshot(other.root) == before


def test_a_name_alone_makes_one_student_of_two_only_if_confirmed():
    known, export = (
        [Student("0123", "Sample One"), Student("a", "Sample Two")],
        [Student("123"), Student("b", "Two, Sample")],
    )
    unsure, sure = compare(known, export), compare(known, export, same=["b"])
    assert ([student.id for student in unsure.students], len(unsure.doubtful)) == (["0123", "a", "b"], 1)
    assert [student.ids for student in sure.students] == [("0123",), ("b", "a")]


def test_a_former_id_is_not_given_to_another_student(term):
    term.course("change-id", "s1", "n1")
    assert "would both go by the id s1" in refusal("course", "change-id", term.home, "s2", "s1")
    term.course("change-id", "n1", "s1")
    assert term.hw1.scores()["s1"] == 10
