"""No command writes over a folder's records, and none loses another file."""

import shutil

import pytest

from grader.errors import InputError
from grader.workflow.issue.simulation import simulate
from grader.workflow.store.folder import open_assignment
from tests.workflow.classroom import refusal, run, snapshot

ABSENT = ("overrides.csv", "dismissed.txt", "submissions/0001/new.csv", "exports/.written", "overrides.csv/x.csv")


def records(root):
    files = snapshot(root).items()
    return {name: data for name, data in files if "/exports/" not in name and not name.endswith("simulated.txt")}


def export(room, out, *options):
    return run("export", room.root, "--to", "csv", "--out", out, *options)


def test_no_record_is_written_over_however_it_is_spelt(marked, monkeypatch):
    other = shutil.copytree(marked.root, marked.home / "other")
    (marked.home / "link").symlink_to(marked.private)
    (marked.home / "marks.csv").symlink_to(marked.results / "marks.json")
    monkeypatch.chdir(marked.results)
    before = records(marked.root), records(other)
    run("export", marked.root, "--to", "csv")  # the same bytes as results/scores.csv
    paths = [root / name for root in (marked.root, other) for name in before[0]]
    paths += (marked.private / name for name in (*ABSENT, "exports/../variants.json", "VARIANTS.JSON"))
    for path in (*paths, marked.home / "link/variants.json", marked.home / "marks.csv", "marks.json"):
        outcome = run("export", marked.root, "--to", "xlsx", "--out", path)
        assert "own records" in outcome.err and outcome.out.endswith("xlsx.xlsx\n"), path
    written = simulate(open_assignment(marked.root), marked.private / "variants.json")
    assert written.path == marked.private / "exports/simulated-answers.csv" and written.path.is_file()
    assert (records(marked.root), records(other)) == before


def test_a_record_that_is_a_link_protects_its_target(marked):
    target = (marked.private / "variants.json").rename(marked.home / "elsewhere.json")
    (marked.private / "variants.json").symlink_to(target)
    before = target.read_bytes()
    assert "own records" in export(marked, target).err
    assert target.read_bytes() == before


def test_any_other_file_is_copied_first(marked):
    before = marked.roster.read_bytes()
    warning = export(marked, marked.roster).err
    [copy] = marked.home.glob("roster-replaced-*.csv")
    assert copy.read_bytes() == before != marked.roster.read_bytes() and str(copy) in warning

    book = marked.write("book.csv", "ID number,HW1,Other\ns1,,5\n")
    run("export", marked.root, "--to", "moodle", "--into", book, "--out", book)
    settings = marked.file.read_bytes()
    simulate(open_assignment(marked.root), marked.file)
    copies = {path.read_bytes() for path in marked.home.glob("*-replaced-*")}
    assert copies == {before, b"ID number,HW1,Other\ns1,,5\n", settings}


@pytest.mark.parametrize("name", ["out.csv", "issued/out.csv", "issued/instructor-only/out.csv"])
def test_an_earlier_export_is_simply_replaced(marked, name):
    out = marked.home / name
    export(marked, out)
    marked.override("s1", "--points", "1.25")
    assert export(marked, out).err == "" and b"1.25" in out.read_bytes()
    assert not list(marked.home.rglob("*-replaced-*"))


def test_an_edited_export_is_copied(marked):
    out = marked.home / "out.csv"
    export(marked, out)
    out.write_text("my notes", encoding="utf-8")
    export(marked, out)
    assert [path.read_bytes() for path in marked.home.glob("out-replaced-*")] == [b"my notes"]


def test_a_failed_write_leaves_no_copy(marked, monkeypatch):
    def write(path, data):
        if path == marked.roster:
            raise InputError(str(path), "it cannot be written", "Close it.")
        path.write_bytes(data)

    monkeypatch.setattr("grader.workflow.store.outputs.write_atomic", write)
    before = snapshot(marked.home)
    assert "cannot be written" in refusal("export", marked.root, "--to", "csv", "--out", marked.roster)
    assert snapshot(marked.home) == before


def test_starting_commands_keep_out_of_the_records(marked):
    before, kept = snapshot(marked.home), marked.private / "submissions/0001"
    assert "another assignment has been issued" in refusal("demo", marked.root)
    assert "exists already" in refusal("init", marked.kept.parent)
    for command in (("init",), ("demo",), ("templates", "sheet.typ", "--to")):
        assert "own records" in refusal(*command, kept)
    assert snapshot(marked.home) == before
