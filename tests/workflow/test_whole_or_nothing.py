"""Each write, rename and delete of each operation fails in turn. The folder is then as before, or as after."""

import builtins
import errno
import io
import os
import shutil
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import count
from unittest.mock import Mock

import pytest

from grader.errors import InputError
from grader.workflow.grade import decisions, marking, paper, review
from grader.workflow.grade.review import edit_settings
from grader.workflow.issue import generate
from grader.workflow.issue.variants import draw_for
from grader.workflow.sheets import keys
from grader.workflow.store.folder import Folder, open_assignment
from grader.workflow.store.marks import review_id
from grader.workflow.store.overrides import Override
from tests.bank.variants import EVERY_CASE
from tests.workflow.classroom import PROBLEM, WIDE, Classroom, edit, refusal, snapshot

PINNED = PROBLEM + "[problem.given]\nmasses = [1, 1]\nsprings = [[0, 1, 100], [1, 2, 100]]\n"
PLAIN = marking.Options(documents=False, workers=1)


def issuing(room, file="hw.toml", roster="roster.csv", out="issued", **options):
    generate.generate(room.home / file, room.home / roster, room.home / out, formats=(), workers=1, **options)


OPERATIONS = {
    "generate": lambda room: issuing(room, out="new"),
    "add students": lambda room: issuing(room, roster="more.csv", mark=PLAIN),
    "reissue": lambda room: issuing(room, "other.toml", reissue=True, mark=PLAIN),
    "restore": lambda room: generate.restore(room.root, PLAIN),
    "grade": lambda room: marking.grade(room.root, [room.home / "late.csv"], PLAIN, room.home / "other.toml"),
    "override": lambda room: review.set_override(room.root, Override("s1", points=7), PLAIN),
    "remove override": lambda room: review.remove_override(room.root, "s1", "p1", "omega1", PLAIN),
    "dismiss": lambda room: review.dismiss(room.root, [review_id(review.open_items(room.root)[0])], PLAIN),
    "withdraw": lambda room: review.withdraw(room.root, "1", PLAIN),
    "script": lambda room: paper.type_script(room.root, "s1", {"p1.omega2": "16.18"}, None, PLAIN),
    "settings": lambda room: edit_settings(room.root, (room.home / "other.toml").read_text(), "settings", PLAIN),
    "keys": lambda room: keys.write_keys(open_assignment(room.root), (), 1),
}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("original")).issue("", PINNED.replace("[1, 1]", "[2, 1]"), ["s1"])
    room.prepare("", PINNED, ["s1"]).generate("--reissue")
    room.send("a.csv", ("s1", "6.18", "see over"))
    room.override("s1", "p1.omega1", "--points", "4")
    room.write("other.toml", room.file.read_text().replace("[1, 1]", "[4, 4]").replace("= 10\n", "= 20\n"))
    room.write("more.csv", "student_id\ns2\n")
    room.write("late.csv", [WIDE, ("s1", "6.18", "16.18")])
    return room


@pytest.fixture(autouse=True)
def _draw_once(monkeypatch):
    """Drawing writes nothing, and would take most of the time."""
    drawn = {}

    def remembered(problem, *key):
        key = (repr(problem.request), *key)
        return drawn.get(key) or drawn.setdefault(key, draw_for(problem, *key[1:]))

    monkeypatch.setattr("grader.workflow.issue.variants.draw_for", remembered)


class Killed(BaseException):
    pass


@contextmanager
def failing(fails, error):
    """Each call that alters the disk asks `fails` first, with its name and arguments. Yields those that failed."""
    failed = []

    def guarded(name, call):
        def altering(*arguments, **options):
            mode = arguments[1] if name == "open" and len(arguments) > 1 else options.get("mode", "r")
            harmless = (name == "open" and "r" in mode) or (name == "mkdir" and os.path.isdir(arguments[0]))  # noqa: PTH112
            if not harmless and fails(name, *arguments[:2]):
                failed.append(name)
                raise error
            return call(*arguments, **options)

        return altering

    with pytest.MonkeyPatch.context() as patch:
        for name in ("replace", "rename", "unlink", "rmdir", "mkdir"):
            patch.setattr(os, name, guarded(name, getattr(os, name)))
        for module in (io, builtins):
            patch.setattr(module, "open", guarded("open", module.open))
        patch.setattr(os, "fsync", guarded("fsync", lambda _: None))
        patch.setattr("time.sleep", lambda _: None)
        yield failed


@pytest.fixture(autouse=True)
def _still_clock(monkeypatch):
    """The history has the time of each decision, and folders are compared byte for byte."""
    monkeypatch.setattr(decisions, "datetime", Mock(wraps=datetime, now=lambda zone: datetime(2027, 1, 1, tzinfo=zone)))


def reopened(room):
    """All the files, hidden ones too, once the next command has taken the folder."""
    for name in ("issued", "new"):
        with suppress(InputError), Folder(room.home / name).locked():
            pass
    state = snapshot(room.home)
    if "new/instructor-only/variants.json" not in state:  # its leftovers go when it is next issued
        state = {name: data for name, data in state.items() if not (name.startswith("new/") and "/." in name)}
    return state


@pytest.mark.parametrize(
    ("name", "lasting"),
    [(name, False) for name in OPERATIONS] + [(name, True) for name in OPERATIONS if EVERY_CASE or name == "grade"],
)
def test_each_failure_leaves_the_folder_as_before_or_as_after(original, tmp_path, name, lasting):
    room, operate = original.copy_to(tmp_path / "room"), OPERATIONS[name]
    before = reopened(room)
    operate(room)
    state = after = reopened(room)
    assert after != before
    refusals = 0
    for point in count():
        if state != before:
            shutil.rmtree(room.home)
            original.copy_to(room.home)
        calls, message = count(), ""

        def fails(*_, calls=calls, point=point):
            return next(calls) >= point if lasting else next(calls) == point

        with failing(fails, OSError(errno.ENOSPC, "No space left on device")) as failed:
            try:
                operate(room)
            except InputError as error:
                message = str(error)
        state = reopened(room)
        assert state == (before if message else after), (point, message)
        if message:
            assert "No space left" in message and "nothing was changed" in message and ".vibgrade" not in message
            refusals += 1
        if not failed:
            break
    assert refusals >= 5


def test_a_recovery_that_is_itself_killed_is_taken_up_again(original, tmp_path):
    room = original.copy_to(tmp_path)
    before, dead = reopened(room), []

    def dies_at_the_end(name, *paths):
        dead.extend([name] * (name == "replace" and paths[1].name == "results"))
        return bool(dead)

    with failing(dies_at_the_end, Killed()), pytest.raises(Killed):
        OPERATIONS["reissue"](room)
    assert room.givens() != original.givens()
    for attempt in count():
        calls = count()
        with failing(lambda *_, calls=calls: next(calls) > 0, Killed()), suppress(Killed):
            Folder(room.root).recover()
        if not (room.private / ".vibgrade-journal").exists():
            break
        assert attempt < 50
    assert attempt > 3 and reopened(room) == before


def held_open(file):
    """As on Windows, where neither the file nor a folder above it can be renamed, replaced or deleted."""
    return lambda name, *paths: name in ("replace", "rename", "unlink") and any(map(file.is_relative_to, paths))


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("reissue", "for-students/s1/s1-answers.xlsx"),
        ("reissue", "instructor-only/mail-merge.csv"),
        ("override", "instructor-only/results/scores.csv"),
        ("override", "instructor-only/overrides.csv"),
        ("withdraw", "instructor-only/submissions/0001/a.csv"),
    ],
)
def test_the_file_to_close_is_named(original, tmp_path, name, file):
    room = original.copy_to(tmp_path)
    before = snapshot(room.root)
    with failing(held_open(room.root / file), PermissionError(errno.EACCES, "In use")), pytest.raises(InputError) as e:
        OPERATIONS[name](room)
    assert str(room.root / file) in str(e.value) and "close" in str(e.value).lower()
    assert snapshot(room.root) == before


def test_a_file_that_is_held_for_a_moment_is_waited_for(marked):
    held, times = held_open(marked.results / "scores.csv"), count()
    with failing(lambda *call: held(*call) and next(times) < 3, PermissionError(errno.EACCES, "In use")) as failed:
        marked.override("s2", "--points", "7")
    assert len(failed) == 3 and marked.scores()["s2"] == 7


def test_leftovers_that_cannot_be_deleted_block_nothing(marked):
    for leftover in (".results.vibgrade-old", ".results.vibgrade-new", "submissions/.0002.vibgrade-new"):
        shutil.copytree(marked.results, marked.private / leftover)
    with failing(lambda name, *_: name in ("unlink", "rmdir"), PermissionError(errno.EACCES, "Read-only")):
        for points in (6, 7):
            marked.override("s2", "--points", points)
            marked.send(f"{points}.csv", ("s3", "1", points))
    assert marked.scores() == {"s1": 10, "s2": 7, "s3": 0}
    marked.grade()
    assert not list(marked.root.rglob("*.vibgrade-[not]*"))


@pytest.mark.parametrize("name", ["instructor-only/results", "instructor-only/assignment", "for-students"])
def test_a_folder_that_release_0_1_had_moved_aside_is_put_back(marked, name):
    before, path = snapshot(marked.root), marked.root / name
    path.rename(path.with_name(f".{path.name}.vibgrade-old"))
    assert marked.review() == [] and snapshot(marked.root) == before


def test_sheets_that_release_0_1_was_killed_replacing_are_not_kept(issued):
    sheet = issued.write("issued/for-students/s1/s1.pdf", "perhaps of another variant")
    (issued.root / ".for-students.vibgrade-new").mkdir()
    issued.generate()
    assert not sheet.exists() and not list(issued.root.glob(".*"))


def test_a_journal_moves_nothing_outside_its_folder(marked):
    marked.write("issued/instructor-only/.vibgrade-journal", '[["taken", "../../hw.toml", null]]')
    assert "damaged" in refusal(*marked.grading) and marked.file.exists()


def test_a_refused_override_is_not_stored(marked):
    edit(marked.results / "marks.json", '"students"', '"pupils"')
    before = snapshot(marked.root)
    assert "damaged" in refusal("override", marked.root, "s2", "--points", "7")
    assert snapshot(marked.root) == before
