"""A change after issue loses nothing, and what is said of it is true."""

import json
import os
import shutil
from pathlib import Path

import pytest

from grader.workflow.store.folder import Folder
from grader.workflow.store.marks import inputs_digest
from grader.workflow.store.received import deliveries_with_system_files
from tests.workflow.classroom import PROBLEM, WIDE, edit, read_rows, refusal, run, snapshot

SYSTEM_FILES = [".DS_Store", "Thumbs.db", "desktop.ini", "._a.csv", "~$a.xlsx"]


def sheet(room, id="s1"):
    return (room.root / "for-students" / id / f"{id}.html").read_text(encoding="utf-8")


def edit_marks(room, change):
    stored = json.loads((room.results / "marks.json").read_bytes())
    change(stored)
    (room.results / "marks.json").write_text(json.dumps(stored), encoding="utf-8")


def test_a_reissue_can_be_previewed_and_undone(marked):
    before = snapshot(marked.root)
    edit(marked.file, "unguessable-seed", "another")
    preview = marked.generate("--dry-run").out
    assert "other givens for 3 of 3" in preview and "2 scores would change" in preview
    assert snapshot(marked.root) == before
    done = marked.generate("--reissue").out
    assert "2 scores would change" in done and "To undo the reissue" in done
    marked.grade()
    assert marked.scores()["s1"] == 0
    assert "2 scores would change" in run("restore", marked.root, "--dry-run").out and marked.scores()["s1"] == 0
    assert "2 scores changed" in run("restore", marked.root).out
    before.pop("instructor-only/mail-merge.csv")  # it holds the path that the folder was copied from
    assert before.items() <= snapshot(marked.root).items()
    assert "no reissue to undo" in refusal("restore", marked.root)


def test_reissues_are_undone_in_turn_and_later_students_stay(issued):
    first = issued.givens()
    edit(issued.file, "unguessable-seed", "second")
    issued.generate("--reissue")
    second = issued.givens()
    edit(issued.file, "second", "third")
    issued.enrol("s4")
    issued.generate("--reissue")
    assert "1 of the students had no sheet" in run("restore", issued.root).err
    assert second.items() < issued.givens().items()
    run("restore", issued.root)
    assert first.items() < issued.givens().items()
    issued.send("a.csv", ("s4", *issued.right("s4")))
    assert issued.scores()["s4"] == 10


def test_a_reissue_from_the_edited_copy_is_undone(issued):
    before = issued.givens(), issued.kept.read_bytes()
    edit(issued.kept, '"modes"', '"holzer"')
    run("generate", issued.kept, *issued.generating[2:], "--reissue")
    run("restore", issued.root)
    assert (issued.givens(), issued.kept.read_bytes()) == before


@pytest.mark.parametrize(("seed", "warned"), [("unguessable-seed", True), ("another", False)])
def test_a_resit_with_the_homeworks_numbers_is_pointed_out(issued, seed, warned):
    resit = issued.write("resit.toml", f'title = "Resit"\nseed = "{seed}"\n{PROBLEM}')
    issued.write("damaged/instructor-only/variants.json", "{")
    command = ("generate", resit, "--roster", issued.roster, "--out", issued.home / "resit", "--format", "none")
    said = f"3 of 3 students already had the same problem with the same numbers in {issued.root}"
    assert (said in run(*command).err) == warned
    assert run(*command).err == ""


@pytest.mark.parametrize("way", ["kept copy", "--assignment", "generate"])
def test_a_corrected_instruction_reaches_the_sheets(room, way):
    room.prepare('instructions = "Use hertz."', ids=["s1"]).generate("--format", "html")
    givens, file = room.givens(), room.kept if way == "kept copy" else room.file
    command = room.generating if way == "generate" else (*room.grading, "--assignment", file)
    edit(file, "points = 10", "points = 10\ncredit.rounded = 0.5")
    assert "sheets" not in run(*command).err
    edit(file, "Use hertz.", "Use radians.")
    if way != "generate":
        assert "would alter what 1 of the sheets" in run(*command, "--dry-run").err and "Use hertz." in sheet(room)
    assert "1 sheet is rewritten" in run(*command).err
    assert "Use radians." in sheet(room) and room.givens() == givens
    assert "sheets" not in run(*command).err


def test_an_extension_alters_one_sheet(room):
    room.prepare("due = 2027-03-05", ids=["s1", "s2"]).generate("--format", "html")
    before = sheet(room, "s1"), sheet(room, "s2")
    edit(room.kept, "due = 2027-03-05", "due = 2027-03-05\nextensions.s2 = 2027-03-09")
    assert "1 sheet is rewritten" in room.grade().err
    assert sheet(room, "s1") == before[0] and sheet(room, "s2") != before[1]


def test_a_part_under_a_whole_score_override_is_said_not_to_count(marked):
    assert "stays" not in marked.override("s2", "--points", "7").out
    said = marked.override("S2", "p1.omega2", "--points", "3").out
    assert "score stays at 7" in said and "add up to 8" in said
    marked.override("s2", "--remove")
    assert marked.scores()["s2"] == 8


def test_overrides_keep_the_lecturers_own_columns(marked):
    header = "Who;student_id;problem;part;points;reading;comment;Why\n"
    path = marked.write("issued/instructor-only/overrides.csv", f"{header}A;s1;;;9,5;;;appeal\nB;s2;;;6;;;ill\n")
    marked.override("s2", "--points", "7")
    marked.override("s3", "--points", "1")
    rows = [(row["Who"], row["student_id"], row["points"], row["Why"]) for row in read_rows(path)]
    assert rows == [("A", "s1", "9,5", "appeal"), ("B", "s2", "7", "ill"), ("", "s3", "1", "")]
    assert "also held Who: A; Why: appeal" in marked.override("s1", "--remove").err
    assert [row["Why"] for row in read_rows(path)] == ["ill", ""]


@pytest.fixture
def with_folder(issued):
    issued.write("sent/inner/a.csv", [WIDE, ("s1", *issued.right("s1"))])
    issued.grade(issued.home / "sent")
    return issued


def test_system_files_leave_the_marks_current(with_folder):
    for place in ("", "0001", "0001/sent", "0001/sent/inner"):
        for name in SYSTEM_FILES:
            (with_folder.private / "submissions" / place / name).write_bytes(b"\0")
    run("export", with_folder.root, "--to", "csv")
    assert "received before" in with_folder.grade(with_folder.home / "sent").err


def test_marks_that_release_0_1_gave_beside_a_system_file_stay_current(with_folder):
    folder = Folder(with_folder.root)
    (folder.submissions / "0001/sent/.DS_Store").write_bytes(b"\0")

    def as_release(stored):
        inputs = inputs_digest(folder, deliveries_with_system_files(folder))
        assert stored["inputs"] != inputs
        stored["inputs"] = inputs

    edit_marks(with_folder, as_release)
    run("export", with_folder.root, "--to", "csv")
    later = with_folder.write("issued/instructor-only/submissions/0001/sent/inner/Thumbs.db", b"\0")
    os.utime(later, (0, folder.marks.stat().st_mtime + 60))
    run("export", with_folder.root, "--to", "csv")


@pytest.mark.parametrize("whole_folder", [True, False])
def test_an_unreadable_lock_file_stops_nothing(issued, monkeypatch, whole_folder):
    files = issued.write("sent/a.csv", [WIDE, ("s1", *issued.right("s1"))]), issued.write("sent/~$a.xlsx", "held")
    path_open = Path.open

    def opened(path, *arguments, **options):
        if path.name.startswith("~$"):
            raise PermissionError(13, "In use", str(path))
        return path_open(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", opened)
    issued.grade(*([issued.home / "sent"] if whole_folder else files))
    assert issued.scores()["s1"] == 10 and not list(issued.private.rglob("~$*"))


@pytest.mark.parametrize("command", ["grade", "override", "dismiss"])
def test_a_mark_that_an_earlier_version_got_wrong_shows_among_the_changes(marked, command):
    marked.send("b.csv", ("s3", "see over", ""))

    def as_earlier_version(stored):
        del stored["marker"]
        stored["students"][0]["score"] = 2.5

    edit_marks(marked, as_earlier_version)
    arguments = {
        "grade": ("grade", marked.root),
        "override": ("override", marked.root, "s2", "--points", "7"),
        "dismiss": ("review", marked.root, "--dismiss", marked.review()[0]["item"]),
    }
    _, out, err = run(*arguments[command], "--no-documents")
    assert ["s1", "Sample", "Student", "s1", "2.5", "10"] in [line.split() for line in out.splitlines()]
    assert "Another version" in err


def test_a_folder_without_sheets_gets_none_from_a_change_of_settings(marked):
    shutil.rmtree(marked.root / "for-students")
    edit(marked.kept, "HW1", "HW2")
    assert "sheets" not in marked.grade().err and not (marked.root / "for-students").exists()
