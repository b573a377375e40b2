"""Extensions, days late, adjustments and paper scripts, and the history of every decision."""

import io
import json
import tomllib
import zipfile

import pytest
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import FreeText, Link
from pypdf.generic import DictionaryObject, NameObject

from grader.assignment.student import Student
from grader.errors import InputError
from grader.marking.results import ReviewItem
from grader.submissions.grids import grid_cells, grid_text
from grader.workflow.course import enrolling
from grader.workflow.grade import adjusting, decisions, paper, review
from grader.workflow.grade.decisions import Author
from grader.workflow.grade.marking import Options
from grader.workflow.grade.sent_files import open_sent
from grader.workflow.grade.standing import standing_of
from grader.workflow.grade.wording import with_names
from grader.workflow.store.overrides import Override
from tests.workflow.classroom import PROBLEM, WIDE, WRONG, Classroom, csv_text, edit, read_rows, refusal, run, snapshot

# Two unit masses on springs of 100 N/m, fixed-free: w^2 = 100 (3 -+ sqrt 5) / 2.
PINNED = PROBLEM + "[problem.given]\nmasses = [1, 1]\nsprings = [[0, 1, 100], [1, 2, 100]]\n"
ONE, TWO = "6.180", "16.18"
SETTINGS = 'due = 2027-03-05 17:00:00  # a Friday\ntimezone = "Europe/London"\nlate_penalty = 0.1\nattempts = "latest"'
TIMED = (*WIDE, "timestamp")
PLAIN = Options(documents=False, workers=1)


@pytest.fixture(scope="module")
def _late(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("late")).issue(SETTINGS, PINNED)
    room.send("a.csv", ("s1", ONE, TWO, "2027-03-07 12:00"), ("s2", ONE, "see over", "2027-03-05 09:00"), header=TIMED)
    return room


@pytest.fixture
def late(_late, tmp_path):
    """s1 has 8, two days late. s2 has 5, with omega2 unreadable. s3 sent nothing."""
    return _late.copy_to(tmp_path)


def history(room, *options):
    return json.loads(run("history", room.root, *options, "--json", "--no-documents").out)


def script(room, *options):
    return run("script", room.root, *options, "--no-documents")


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


def test_an_extension_is_written_to_the_assignment_file_alone(late):
    late.override("s1", "--extension", "2027-03-06 17:00")
    text = late.kept.read_text(encoding="utf-8")
    assert "# a Friday" in text and str(tomllib.loads(text)["extensions"]["s1"]) == "2027-03-06 17:00:00"
    row = read_rows(late.results / "scores.csv")[0]
    assert (row["score"], row["days_late"], row["extension"]) == ("9", "1", "2027-03-06 17:00")
    edit(late.kept, "s1 = 2027-03-06", "s1 = 2027-03-07")
    late.grade()
    assert late.scores()["s1"] == 10 and "an edit has taken its place" in refusal("history", late.root, "--undo", 1)
    late.grade("--assignment", late.file)
    assert any("no longer applies" in item["reason"] for item in late.review())


def test_days_late_and_an_adjustment_do_not_freeze_the_score(late):
    late.override("s2", "--days-late", "3", "--adjust", "-1", "--comment", "No name")
    assert late.scores()["s2"] == 5 * 0.7 - 1
    late.send("b.csv", ("s2", "", TWO))
    assert late.scores()["s2"] == 10 * 0.7 - 1 and [item["kind"] for item in late.review()] == ["late"]
    late.override("s2", "--days-late", "3")
    edit(late.kept, "late_penalty = 0.1", "late_penalty = 0.2")
    row = json.loads(late.grade("--json").out)[-1]
    assert (row["score"], row["days_late"], row["adjustment"], row["adjustment_comment"]) == (3, 3, -1, "No name")
    assert not late.review()


def test_an_adjustment_keeps_the_score_in_range_and_yields_to_an_override(late):
    assert "comes to +2" in late.override("s1", "--adjust", "5").err
    assert "no score yet" in late.override("s3", "--adjust", "5").err
    late.override("s2", "--adjust", "-9")
    assert late.scores() == {"s1": 10, "s2": 0, "s3": None}
    late.override("s2", "--points", "7")
    assert late.scores()["s2"] == 7


def test_the_best_attempt_is_chosen_with_the_days_late_that_were_set(late):
    edit(late.kept, '"latest"', '"best"')
    late.send("b.csv", ("s2", "", TWO, "2027-03-12 09:00"), header=TIMED)
    assert late.scores()["s2"] == 5
    late.override("s2", "--days-late", "0")
    assert late.scores()["s2"] == 10


@pytest.mark.parametrize("options", [("--days-late", "0"), ("--extension", "2027-03-09")])
def test_canvas_late_flag_is_settled_by_either(late, options):
    late.grade(late.write("c.zip", zipped({"samplestudents3_LATE_13_99_a.csv": csv_text([WIDE, ("s3", ONE, TWO)])})))
    assert "late" in [item["kind"] for item in late.review()]
    late.override("s3", *options)
    assert "late" not in [item["kind"] for item in late.review()]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("override", "s1", "--extension", "2027-03-01"), "not after the due date"),
        (("override", "s1", "--extension", "soon"), "not a date"),
        (("override", "s1", "--days-late", "-1"), "cannot be meant"),
        (("override", "s1", "--adjust", "nan"), "more than"),
        (("override", "s1", "p1.omega1", "--adjust", "1"), "cannot go with a part"),
        (("script", "s3", "p1.omega7=1"), "not one part"),
        (("script", "s3", "p1.omega1="), "no answer"),
        (("history", "--undo", "4"), "none of that number"),
    ],
)
def test_bad_input_changes_nothing(late, options, words):
    before = snapshot(late.root)
    assert words in refusal(options[0], late.root, *options[1:]) and snapshot(late.root) == before


def test_a_script_is_diagnosed_late_correctable_and_withdrawn_like_any_attempt(late):
    late.grade(late.write("s3.pdf", b"%PDF-1.7\n"))
    out = script(late, "s3", f"p1.omega1={ONE}", "p1.omega2=261.8", "--handed-in", "2027-03-06").out
    assert "ω² instead of ω" in out and late.scores()["s3"] == 5 * 0.8
    assert "s3" not in [item["student"] for item in late.review()]
    script(late, "s3", f"omega2={TWO}")
    assert late.scores()["s3"] == 8
    assert "kept for paper scripts" in refusal(*late.grading, next(late.private.glob("submissions/0003/*")))
    run("withdraw", late.root, 3, "--no-documents")
    assert late.scores()["s3"] is None and "s3" in [item["student"] for item in late.review()]


@pytest.mark.parametrize("policy", ["latest", "first"])
def test_a_file_without_a_time_does_not_displace_a_script(late, policy):
    edit(late.kept, '"latest"', f'"{policy}"')
    late.send("before.csv", ("s3", WRONG, TWO))
    assert "the paper script counts in place of before.csv for p1.omega1" in script(late, "s3", f"omega1={ONE}").err
    late.send("after.csv", ("s3", "888", ""))
    assert late.scores()["s3"] == 10 and "in place of after.csv" in late.review()[-1]["reason"]


def test_times_order_a_script_and_a_file_and_the_loser_is_listed(late):
    err = script(late, "s1", f"omega1={WRONG}", "--handed-in", "2027-03-04").err
    assert "a.csv counts in place of the paper script" in err and late.scores()["s1"] == 8


def test_decisions_follow_a_student_whose_id_changes(late):
    script(late, "s3", f"omega1={ONE}", "--handed-in", "2027-03-07")
    late.override("s3", "--extension", "2027-03-06", "--adjust", "1")
    enrolling.change_id(late.home, "s3", "n3", PLAIN)
    assert late.scores()["n3"] == 5 * 0.9 + 1
    assert len(history(late, "n3", "--undo", 2)) == 4 and late.scores()["n3"] == 5 * 0.7 + 1


DECISIONS = {
    "override": lambda room, who: review.set_override(room.root, Override("s2", "p1", "omega2", 3), PLAIN, author=who),
    "dismissal": lambda room, who: review.dismiss(room.root, [room.review()[0]["item"]], PLAIN, who),
    "extension": lambda room, who: adjusting.adjust(
        room.root, "s2", {"extension": adjusting.parse_moment("2027-04-01", "")}, PLAIN, who
    ),
    "days-late": lambda room, who: adjusting.adjust(room.root, "s2", {"days_late": 1}, PLAIN, who),
    "adjustment": lambda room, who: adjusting.adjust(room.root, "s2", {"adjustment": 1}, PLAIN, who),
    "script": lambda room, who: paper.type_script(room.root, "s2", {"p1.omega2": TWO}, None, PLAIN, who),
    "withdrawal": lambda room, who: review.withdraw(room.root, "1", PLAIN, who),
}


def seen(room, kind):
    subject = {"override": ("s2", "p1", "omega2"), "dismissal": ("s2", "p1", "omega2"), "withdrawal": ()}
    return standing_of(room.root).seen(*subject.get(kind, ("s2",)))


@pytest.mark.parametrize("kind", DECISIONS)
def test_each_decision_is_recorded_and_undone_and_refused_on_a_stale_page(late, kind):
    def outcome():
        tables = [(late.results / name).read_bytes() for name in ("scores.csv", "review.csv")]
        return tables, late.kept.read_text(encoding="utf-8").split()

    before, old = outcome(), seen(late, kind)
    DECISIONS[kind](late, Author("First TA", old))
    assert outcome() != before
    made, undoing = history(late, "s2", "--undo", 1, "--by", "Second TA")
    assert (made["kind"], made["by"], undoing["by"], undoing["undoes"]) == (kind, "First TA", "Second TA", 1)
    assert outcome() == before
    late.send("b.csv", ("s2", "", "see the back"))
    state = snapshot(late.root)
    with pytest.raises(InputError, match="changed since you looked"):
        DECISIONS[kind](late, Author("First TA", old))
    assert snapshot(late.root) == state


def test_a_mark_that_an_edit_has_outdated_is_stale_and_so_is_an_undo(late):
    old = seen(late, "override")
    edit(late.kept, "points = 10", "points = 20")
    with pytest.raises(InputError, match="out of date"):
        DECISIONS["override"](late, Author("TA", old))
    DECISIONS["override"](late, Author("TA"))
    with pytest.raises(InputError, match="changed since you looked"):
        decisions.undo(late.root, 1, PLAIN, Author("TA", old))


def test_undoing_goes_back_step_by_step_to_a_row_written_by_hand(late, monkeypatch):
    monkeypatch.setenv("LOGNAME", "marker1")
    rows = "student_id,problem,part,points,reading,comment,ticket\ns2,p1,omega2,2,,Appeal,17\n"
    (late.private / "overrides.csv").write_text(rows, encoding="utf-8")
    late.grade()
    late.send("b.csv", ("s2", "", WRONG))
    late.override("s2", "omega2", "--points", "4")
    late.override("s2", "omega2", "--remove")
    assert "later decision" in refusal("history", late.root, "--undo", 1)
    history(late, "--undo", 2)
    assert {row["by"] for row in history(late, "--undo", 1)} == {"marker1"}
    assert (late.private / "overrides.csv").read_text(encoding="utf-8") == rows
    assert "stale-override" in [item["kind"] for item in late.review()]


def test_a_pdf_in_a_zip_is_shown_without_its_scripts_and_other_files_are_downloads(late):
    writer, stream = PdfWriter(), io.BytesIO()
    writer.add_blank_page(100, 100)
    action = DictionaryObject({NameObject("/S"): NameObject("/JavaScript")})
    writer.root_object[NameObject("/OpenAction")] = action
    writer.pages[0][NameObject("/AA")] = DictionaryObject({NameObject("/O"): action})
    writer.add_annotation(0, Link(rect=(0, 0, 9, 9), url="javascript:1"))
    writer.add_annotation(0, FreeText(text="6.18", rect=(0, 0, 9, 9)))
    writer.write(stream)
    inner = zipped({"scan.pdf": stream.getvalue(), "page.png": "<svg onload='1'/>", "b": b"\x89PNG\r\n\x1a\n"})
    late.grade(late.write("c.zip", zipped({"samplestudents3_13_99_work.zip": inner})))
    files = {file.name.rpartition("/")[2]: file for file in standing_of(late.root).marks.records[2].files}
    kinds = [open_sent(late.root, *files[name]).media_type for name in ("scan.pdf", "page.png", "b")]
    assert kinds == ["application/pdf", "application/octet-stream", "image/png"]
    shown = open_sent(late.root, *files["scan.pdf"]).data
    assert b"javascript" not in shown.lower()
    assert [each.get_object()["/Contents"] for each in PdfReader(io.BytesIO(shown)).pages[0].annotations] == ["6.18"]
    with pytest.raises(InputError, match="no such file"):
        open_sent(late.root, 2, "../../variants.json")


def test_classmates_are_named_and_numbers_are_not():
    students = {id: Student(id, f"Student {id}") for id in ("1", "2", "3", "s4")}
    reason = "these answers fit the variant of 2 and 3 others, and not this student's own: x = 3"
    assert with_names(ReviewItem("other-variant", reason, "1"), students) == reason.replace("2", "Student 2 (2)")
    reason = "row 2 says 's4'. If it is s4's, ask"
    assert with_names(ReviewItem("note", reason, "1"), students) == "row 2 says 's4'. If it is Student s4 (s4)'s, ask"


def test_a_grid_comes_back_as_it_was_typed():
    cells = [["1,5", "2*(k + m)"], ["-3e2", "atan2(1, 2)"]]
    assert grid_cells(grid_text(cells), 2, 2) == cells and grid_cells("[1 2; 3 4]", 2, 2) is None
