"""Each folder in releases/ was written by that release, and is never edited. It must open, and be marked alike."""

import json
import shutil
from pathlib import Path

import pytest

from tests.workflow.classroom import read_rows, run

RELEASES = sorted(Path(__file__).with_name("releases").iterdir())
CORRECTED = {"0.1": {("s001", "network", f"phase{n}"): ("mistake", "radians-for-degrees", 0) for n in (1, 2, 3)}}
"""Release 0.1 took these phases, which are in radians, for those of an undamped system."""


def stored(folder, name):
    return json.loads((folder / "instructor-only" / name).read_bytes())


def marks(folder):
    whole = stored(folder, "results/marks.json")
    rows = ((s["id"], dict(zip(whole["columns"], row, strict=True))) for s in whole["students"] for row in s["marks"])
    found = {(id, m["problem"], m["part"]): (m["verdict"], m["mistake"], round(m["points"], 6)) for id, m in rows}
    return found, {s["id"]: s["score"] and round(s["score"], 6) for s in whole["students"]}


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture
def folder(release, tmp_path):
    return shutil.copytree(release, tmp_path / "folder")


def test_it_is_marked_alike(release, folder):
    assert "No score has changed" in run("grade", folder).out
    parts, scores = marks(release)
    assert marks(folder) == (parts | CORRECTED.get(release.name, {}), scores)


def test_its_stored_marks_export(release, folder):
    run("export", folder, "--to", "csv", "--out", folder / "out.csv")
    exported = {row["student_id"]: row["score"] and float(row["score"]) for row in read_rows(folder / "out.csv")}
    assert exported == {id: "" if s is None else pytest.approx(s, abs=0.005) for id, s in marks(release)[1].items()}


def test_a_late_student_changes_nobody_elses_variant(release, folder):
    roster = folder / "roster.csv"
    roster.write_text("student_id\nlate\n", encoding="utf-8")
    kept = folder / "instructor-only" / "assignment" / "assignment.toml"
    run("generate", kept, "--roster", roster, "--out", folder, "--format", "html")
    *earlier, late = stored(folder, "variants.json")["students"]
    assert earlier == stored(release, "variants.json")["students"]
    assert late["id"] == "late"
    written = stored(folder, "variants.json")
    assert (written["version"], written["timezone"]) == (2, stored(release, "variants.json").get("timezone", "UTC"))
