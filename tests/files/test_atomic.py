import errno
import os
import subprocess
import sys

import pytest

from grader.errors import InputError
from grader.files import lock_folder, write_atomic
from grader.files.transaction import transaction

KILLED = """
import os, sys
from pathlib import Path
from grader.files import lock_folder
from grader.files.transaction import transaction

rename, left = Path.replace, int(sys.argv[2])
def dying(source, target):
    global left
    if not left:
        os._exit(9)
    left -= 1
    rename(source, target)
Path.replace = dying
with lock_folder(Path(sys.argv[1])), transaction(Path(sys.argv[1])) as change:
    (change.replace_folder(Path(sys.argv[1], "results")) / "new").touch()
"""


def full_disk(*_):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    write_atomic(tmp_path / "a", "old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomic(tmp_path / "a", "new")
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("a", b"old")]


def test_folder_is_replaced_whole_or_not_at_all(tmp_path):
    write_atomic(tmp_path / "results" / "old", "")
    with pytest.raises(InputError), transaction(tmp_path) as change:
        (change.replace_folder(tmp_path / "results") / "half").touch()
        full_disk()
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["old", "results"]
    with transaction(tmp_path) as change:
        (change.replace_folder(tmp_path / "results") / "new").touch()
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["new", "results"]


@pytest.mark.parametrize("renames", [0, 1, 2, 3])
def test_kill_leaves_the_old_folder_and_no_lock(tmp_path, renames):
    write_atomic(tmp_path / "results" / "old", "")
    assert subprocess.run([sys.executable, "-c", KILLED, tmp_path, str(renames)]).returncode == 9
    with lock_folder(tmp_path):
        assert [path.name for path in (tmp_path / "results").iterdir()] == ["old"]


def test_second_run_is_refused(tmp_path):
    with lock_folder(tmp_path):
        second = subprocess.run([sys.executable, "-c", KILLED, tmp_path, "9"], capture_output=True)
    assert b"another vibgrade run is using this folder" in second.stderr
    assert not (tmp_path / "results").exists()
