"""A kill, a full disk and a second run leave what was there whole, and the next run succeeds."""

import signal
import subprocess
import sys

import pytest

from grader.files import lock_folder
from tests.workflow.classroom import WIDE, edit, refusal, run, snapshot, start

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="they use POSIX signals and limits")
SECOND_PROBLEM = '[[problem]]\nid = "p2"\nsystem = "chain"\ntask = "equations"\n[[problem]]'

KILL_AT_RENAME = """
import os, sys
def kill(event, arguments):
    if event == "os.rename" and os.path.basename(arguments[1]) == {!r}:
        os.kill(os.getpid(), 9)
sys.addaudithook(kill)
"""
KILL_WITH_WORKER_AT_WORK = """
import os, sys
from concurrent.futures import ProcessPoolExecutor
submit = ProcessPoolExecutor.submit
def then_kill(pool, *job):
    future = submit(pool, *job)
    if "student_files" in repr(job):
        future.result()
        submit(pool, *job)
        os.kill(os.getpid(), 9)
    return future
ProcessPoolExecutor.submit = then_kill
"""


def late_file(room):
    return room.write("late.csv", [WIDE, ("s3", *room.right("s3"))])


def test_real_limit_on_file_size(marked):
    before = snapshot(marked.results)
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300))"
    process = start(*marked.grading, late_file(marked), prelude=limit, stderr=subprocess.PIPE)
    assert process.communicate()[1].startswith(b"Error: ") and process.returncode == 2
    assert snapshot(marked.results) == before
    marked.grade(late_file(marked))
    assert marked.scores()["s3"] == 10


@pytest.mark.parametrize("arriving", ["0002", ".vibgrade-journal", "results"])
def test_kill_during_grade(marked, arriving):
    before, command = snapshot(marked.results), (*marked.grading, late_file(marked))
    assert start(*command, prelude=KILL_AT_RENAME.format(arriving)).wait() == -signal.SIGKILL
    assert marked.review() == []
    assert snapshot(marked.results) == before
    run(*command)
    assert marked.scores() == {"s1": 10, "s2": 5, "s3": 10}
    assert not list(marked.root.rglob("*.vibgrade-[notj]*"))


@pytest.mark.parametrize("arriving", ["variants.json", "for-students"])
def test_kill_during_reissue(marked, arriving):
    sheet = marked.write("issued/for-students/s1/s1.pdf", "the first variant")
    edit(marked.file, "unguessable-seed", "another")
    process = start(*marked.generating, "--reissue", prelude=KILL_AT_RENAME.format(arriving))
    assert process.wait() == -signal.SIGKILL
    marked.grade()
    marked.generate("--reissue")
    assert len(snapshot(marked.root / "for-students")) == 6 and not sheet.exists()
    assert not list(marked.root.rglob("*.vibgrade-[notj]*"))


def test_no_worker_outlives_a_kill(issued):
    before = snapshot(issued.root / "for-students")
    process = start(
        *issued.generating,
        "--workers",
        2,
        prelude=KILL_WITH_WORKER_AT_WORK,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    process.communicate(timeout=120)  # the pipe stays open for as long as any worker lives
    assert process.returncode == -signal.SIGKILL
    assert snapshot(issued.root / "for-students") == before
    issued.generate()
    assert snapshot(issued.root / "for-students") == before


def test_two_runs_at_once_lose_nothing(issued):
    files = [issued.write(f"{id}.csv", [WIDE, (id, *issued.right(id))]) for id in ("s1", "s2")]
    patient = "import grader.workflow.store.folder as folder; folder.LOCK_TIMEOUT = 120"
    runs = [start(*issued.grading, file, prelude=patient, stdout=subprocess.DEVNULL) for file in files]
    assert [process.wait() for process in runs] == [0, 0]
    assert issued.scores() == {"s1": 10, "s2": 10, "s3": None}


def test_run_that_cannot_have_the_folder_says_so(marked, monkeypatch):
    before = snapshot(marked.root)
    for module in ("store.folder", "issue.generate"):
        monkeypatch.setattr(f"grader.workflow.{module}.LOCK_TIMEOUT", 0)
    with lock_folder(marked.private):
        for command in (marked.grading, marked.generating, ("export", marked.root, "--to", "csv")):
            assert "another vibgrade run" in refusal(*command)
    assert snapshot(marked.root) == before
