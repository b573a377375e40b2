import json
import re

import pytest

from tests.workflow.classroom import WRONG, edit, read_rows, refusal, run, snapshot

HEADER = "student_id,problem,part,points,reading,comment\n"


@pytest.fixture
def varied(issued):
    """s1 is 4% out in omega2, and s2 gave it in hertz."""
    one, two = issued.frequencies("s1"), issued.frequencies("s2")
    issued.send("a.csv", ("s1", f"{one[0]:.5g}", f"{one[1] * 1.04:.5g}"), ("s2", f"{two[0]:.5g}", two[1] / 6.2832))
    assert issued.scores() == {"s1": 5, "s2": 5, "s3": None}
    return issued


@pytest.mark.parametrize("way", ["kept copy", "--assignment", "generate"])
@pytest.mark.parametrize(
    ("setting", "after"),
    [
        ("points = 10\ntolerance = 0.05", (10, 5)),
        ("points = 20", (10, 10)),
        ("points = 10\ncredit.hz-for-rad = 0.5", (5, 7.5)),
        ("points = 10\nweights.omega1 = 3", (7.5, 7.5)),
        ('points = 10\ndrop = ["omega2"]', (10, 10)),
    ],
)
def test_changed_setting_shows_whose_scores_change(varied, way, setting, after):
    edit(varied.kept if way == "kept copy" else varied.file, "points = 10", setting)
    if way == "generate":
        assert "hand them out" not in varied.generate().err
    options = ("--assignment", varied.file) * (way == "--assignment")
    changes = [(id, f"{score:g}") for id, score in zip(("s1", "s2"), after, strict=True) if score != 5]
    before = snapshot(varied.root)
    shown = varied.grade("--dry-run", *options).out
    assert re.findall(r"(?m)^(s\d) .* 5 +([\d.]+)$", shown) == changes and "would change" in shown
    assert snapshot(varied.root) == before
    assert re.findall(r"(?m)^(s\d) .* 5 +([\d.]+)$", varied.grade(*options).out) == changes
    assert "No score has changed" in varied.grade().out
    assert tuple(varied.scores().values()) == (*after, None)


def test_dry_run_keeps_no_file(issued):
    before = snapshot(issued.root)
    assert "Marked 1 of 3" in issued.grade(issued.write("a.csv", "student_id,p1.omega1\ns1,1\n"), "--dry-run").out
    assert snapshot(issued.root) == before


def test_changed_original_is_pointed_out_and_not_adopted(marked):
    edit(marked.file, "points = 10", "points = 20")
    assert "--assignment" in marked.grade().err
    assert marked.scores()["s1"] == 10


def test_adding_a_student_keeps_edited_settings(marked):
    edit(marked.kept, "points = 10", "points = 20")
    marked.enrol("s1", "s2", "s3", "s4")
    assert "stay in force" in marked.generate().err
    marked.grade()
    assert marked.scores()["s1"] == 20


def test_generating_from_another_file_says_that_the_settings_change(marked):
    lenient = marked.write("lenient.toml", marked.file.read_bytes() + b"tolerance = 0.1\n")
    marked.grade("--assignment", lenient)
    assert "lenient.toml, and from now on follows" in marked.generate().err


def test_part_taken_out_of_the_list_no_longer_counts(marked):
    edit(marked.kept, ', "omega2"', "")
    marked.grade()
    assert marked.scores()["s2"] == 10 and marked.review() == []


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"omega2"]', '"omega2", "mode1"]', "mode1 is not on the students' sheets"),
        ('"modes"', '"holzer"', "it was issued as chain, modes"),
        ('"p1"', '"p2"', "not on the students' sheets"),
        ("points = 10", 'drop = "omega"', 'Did you mean "omega'),
        ('title = "HW1"', "due = 2027-01-01\nextensions.s9 = 2027-01-02", 'no student has the id "s9"'),
        ('title = "HW1"', 'questions.Q1 = "p1.mode1"', 'asks for no "mode1"'),
    ],
)
def test_setting_that_does_not_fit_the_sheets(marked, old, new, said):
    before = snapshot(marked.root)
    edit(marked.file, old, new)
    assert said in refusal(*marked.grading, "--assignment", marked.file)
    assert snapshot(marked.root) == before


def test_changed_seed_changes_no_mark(marked):
    edit(marked.kept, "unguessable-seed", "another")
    outcome = marked.grade()
    assert "The issued ones are used" in outcome.err and "No score has changed" in outcome.out


def test_override_survives_and_stands_beside_the_automatic_score(marked):
    marked.override("S2", "P1.Omega2", "--points", "3", "--comment", "Right method")
    marked.send("late.csv", ("s3", WRONG, WRONG))
    row = read_rows(marked.results / "scores.csv")[1]
    assert (row["score"], row["automatic_score"], row["comment"]) == ("8", "5", "p1.omega2: Right method")
    assert marked.review() == []
    marked.override("s2", "p1.omega2", "--remove")
    assert marked.scores()["s2"] == 5


def test_feedback_follows_an_override(marked):
    run("grade", marked.root)
    before = snapshot(marked.results / "feedback")
    run("override", marked.root, "s2", "p1.omega2", "--points", "3", "--comment", "Nearly there")
    after = snapshot(marked.results / "feedback")
    assert after.keys() == {"s1.html", "s2.html"}
    assert after["s1.html"] == before["s1.html"] and b"Nearly there" in after["s2.html"]


def test_comment_by_itself_keeps_the_points(marked):
    marked.override("s2", "omega2", "--points", "3")
    marked.override("s2", "p1.omega2", "--comment", "Right method")
    row = read_rows(marked.results / "scores.csv")[1]
    assert (row["score"], row["comment"]) == ("8", "p1.omega2: Right method")


def test_corrected_reading_is_marked(issued):
    first, second = issued.right("s1")
    issued.send("a.csv", ("s1", first, "see my working"))
    [item] = issued.review()
    assert (item["kind"], item["part"], item["file"], item["row"]) == ("unreadable", "omega2", "a.csv", 2)
    issued.override("s1", "p1.omega2", "--reading", second)
    row = json.loads(issued.grade("--json").out)[1]
    assert (row["answer"], row["verdict"], row["points"], row["automatic"]) == ("see my working", "correct", 5, 0)
    assert issued.review() == []


def test_whole_score_for_a_student_who_sent_nothing(marked):
    marked.override("s3", "--points", "7")
    assert marked.scores()["s3"] == 7


@pytest.mark.parametrize("subject", [("s2", "p1.omega2"), ("s2",)])
def test_override_is_flagged_once_its_answer_changes(marked, subject):
    marked.override(*subject, "--points", "3")
    score = marked.scores()["s2"]
    marked.send("again.csv", ("s2", "", marked.right("s2")[1]))
    marked.grade()
    assert [item["kind"] for item in marked.review()] == ["stale-override"]
    assert marked.scores()["s2"] == score
    marked.override(*subject, "--points", "3")
    assert marked.review() == []


def test_override_is_flagged_once_it_exceeds_the_points(marked):
    marked.override("s2", "p1.omega2", "--points", "5")
    edit(marked.kept, "points = 10", "points = 4")
    marked.grade()
    assert marked.scores()["s2"] == 4 and [item["kind"] for item in marked.review()] == ["stale-override"]


@pytest.mark.parametrize(
    "content",
    [
        HEADER + "s2,p1,omega2,2.5,,Half\n",
        HEADER + "s2,,p1.omega2,2.5\n",
        "My overrides\n\n" + HEADER + " S2 , P1 ,omega2, 2.5 ,,\n",
        (HEADER.upper().replace(",", ";") + "s2;p1;omega2;2,5;;Très bien\r\n").encode("cp1252"),
        (HEADER + "s2,,,7.5,,\n").replace(",", "\t").encode("utf-16"),
    ],
)
def test_overrides_by_file(marked, content):
    marked.write("issued/instructor-only/overrides.csv", content)
    assert ("read as cp1252" in marked.grade().err) == (isinstance(content, bytes) and b"\xe8" in content)
    assert marked.scores()["s2"] == 7.5


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("s22,p1,omega2,1,,", "Did you mean s2?"),
        (",p1,omega2,1,,", "no student id"),
        ("s2,p1,omega3,1,,", 'Did you mean "p1.omega'),
        ("s2,p1,omega2,half,,", "not a number"),
        ("s2,p1,omega2,nan,,", "cannot be a score"),
        ("s2,p1,omega2,,,", "changes nothing"),
        ("s2,,,,12,", "a reading belongs to one answer"),
        ("s2,p1,omega2,1,,good, but late", "more cells"),
        ("s2,p1,omega2,1,,\ns2,p1,omega2,2,,", "an earlier row"),
    ],
)
def test_bad_row_of_overrides(marked, rows, said):
    marked.write("issued/instructor-only/overrides.csv", HEADER + rows)
    message = refusal(*marked.grading)
    assert f"overrides.csv, row {2 + rows.count(chr(10))}" in message and said in message


@pytest.mark.parametrize("change", ["settings", "overrides", "student", "submission"])
def test_export_refuses_marks_that_are_out_of_date(marked, change):
    export = ("export", marked.root, "--to", "canvas")
    run(*export)
    if change == "settings":
        edit(marked.kept, "points = 10", "points = 20")
    elif change == "overrides":
        marked.write("issued/instructor-only/overrides.csv", HEADER + "s2,,,1,,\n")
    elif change == "submission":
        edit(marked.private / "submissions/0001/class.csv", WRONG, "1")
    else:
        marked.enrol("s4")
        marked.generate()
    assert "have changed since it was marked" in refusal(*export)
    marked.grade()
    run(*export)


def test_simulated_answers_are_pointed_out_once_real_ones_arrive(issued):
    trial = issued.home / "trial.csv"
    run("simulate", issued.root, "--out", trial)
    assert "simulated" not in issued.grade(trial).err
    assert "trial.csv holds simulated answers" in issued.send("real.csv", ("s1", WRONG, WRONG)).err
