"""Only those whom a change concerns are marked again, and the results are those of marking afresh."""

import json
import random
import shutil
from datetime import UTC, datetime

import pytest

from grader.submissions.delivery import Delivery
from grader.workflow.grade.marker import Marker
from grader.workflow.online.catalogue import Enrolment
from grader.workflow.online.student_work import StudentWork
from grader.workflow.store import cache_files
from grader.workflow.store.database import Database
from grader.workflow.store.folder import open_assignment
from grader.workflow.store.marker_version import source_digest
from tests.submissions.sample_class import ALPHA, BETA, EARLY, LATE, NAMES, SETTINGS, answer_file, folder, worksheet
from tests.submissions.uploads import moodle_zip
from tests.workflow.classroom import WIDE, WRONG, Classroom, edit, run, snapshot

IDS = ("s1", "s2", "s3", "s4")
DATED = 'online = true\ntimezone = "Europe/London"\ndue = 2020-06-05 17:00:00\nlate_penalty = 0.1\n'
TIMED = (*WIDE, "timestamp")


@pytest.fixture
def worked(monkeypatch):
    """The id of each student whom the marker is given."""
    ids, mark = [], Marker.__call__

    def counting(self, inputs):
        ids.append(inputs.recipient.student.id)
        return mark(self, inputs)

    monkeypatch.setattr(Marker, "__call__", counting)
    return ids


def afresh(room, home, *flags):
    """The results of a copy of the folder, marked with nothing to use again."""
    shutil.rmtree(home, ignore_errors=True)
    copy = room.copy_to(home)
    shutil.rmtree(copy.results / "cache")
    shutil.rmtree(copy.results / "feedback", ignore_errors=True)
    run("grade", copy.root, *flags)
    return snapshot(copy.results)


class Changes:
    """Each makes one change at random, and returns the students who must be marked again for it."""

    def __init__(self, room, seed, flags):
        self.room, self.flags, self.random = room, flags, random.Random(seed)
        self.active, self.count = list(IDS), 0

    def run(self, command, *arguments):
        return run(command, self.room.root, *arguments, *self.flags)

    def anybody(self):
        self.count += 1
        return self.random.choice(self.active)

    def answers(self, id):
        """The last figures differ each time, so that no attempt repeats an earlier one."""
        own, others = self.room.frequencies(id), self.room.frequencies(self.random.choice(self.active))
        first, second = self.random.choice([own, others, own**2, (own[0], 777.7)])
        return f"{first:.4f}{self.count:02}", self.random.choice([f"{second:.5g}"] * 3 + ["see over"])

    def row(self, id):
        return id, *self.answers(id), f"2020-06-{self.random.randint(4, 8):02} 12:00"

    def late_file(self):
        id = self.anybody()
        self.run("grade", self.room.write(f"late {self.count}.csv", [TIMED, self.row(id)]))
        return {id}

    def withdrawal(self):
        """Of a file that is not the last, so that the later one changes its place."""
        senders, name = self.late_file(), f"late {self.count}.csv"
        senders |= self.late_file()
        self.run("withdraw", name)
        return senders

    def misnamed_file(self):
        id = self.anybody()
        other = self.random.choice([each for each in self.active if each != id])
        self.run("grade", self.room.write(f"{self.count}/{other}.csv", [WIDE, (id, WRONG, f"1.{self.count}")]))
        return {id}

    def fresh_download(self):
        """The first file again under another name, with one more row."""
        id = self.anybody()
        earlier = (self.room.home / "class.csv").read_text(encoding="utf-8")
        self.run("grade", self.room.write(f"class ({self.count}).csv", earlier + ",".join(self.row(id))))
        return {id}

    def hand_in(self):
        id, issued = self.anybody(), open_assignment(self.room.root)
        database, now = Database(issued.folder.portal), datetime(2020, 6, 5, 12, self.count, tzinfo=UTC)
        work = StudentWork(Enrolment("issued", issued, issued.recipient(id)), database, now)
        work.hand_in(dict(zip(WIDE[1:], self.answers(id), strict=True)))
        database.close()
        self.run("grade")
        return {id}

    def script(self):
        id = self.anybody()
        self.run("script", id, f"p1.omega1={self.answers(id)[0]}")
        return {id}

    def override(self):
        id = self.anybody()
        decision = self.random.choice([("--points", 2), ("p1.omega1", "--points", 1), ("p1.omega2", "--reading", 9)])
        self.run("override", id, *decision, "--comment", f"Remark {self.count}")
        return {id}

    def undone_override(self):
        concerned = self.override()
        self.run("history", "--undo", max(row["number"] for row in json.loads(self.run("history", "--json").out)))
        return concerned

    def extension(self):
        id = self.anybody()
        self.run("override", id, "--extension", f"2020-06-07 13:{self.count:02}")
        return {id}

    def adjustment(self):
        id = self.anybody()
        self.run("override", id, self.random.choice(["--adjust", "--days-late"]), self.count)
        return {id}

    def dismissal(self):
        for item in json.loads(self.run("review", "--json").out)[:1]:
            self.run("review", "--dismiss", item["item"])
        return set()

    def join(self):
        self.active.append(id := f"new{len(self.active)}{self.count}")
        self.room.enrol(id)
        self.room.generate()
        self.run("grade")
        return {id}

    def drop(self):
        id = self.anybody()
        run("course", "drop", self.room.home, id)
        self.active.remove(id)
        return {id}

    def setting(self):
        edit(self.room.kept, "points = 10", "points = 12")
        self.run("grade")
        return set(self.room.givens())


KINDS = [name for name in vars(Changes) if name not in ("run", "anybody", "answers", "row") and name[0] != "_"]


@pytest.mark.parametrize(("seed", "policy", "flags"), [(1, "best", ("--no-documents",)), (2, "latest", ())])
def test_any_sequence_of_changes_leaves_what_marking_afresh_would(tmp_path, worked, seed, policy, flags):
    room = Classroom(tmp_path / "room").issue(DATED + f'attempts = "{policy}"', ids=IDS)
    changes = Changes(room, seed, flags)
    changes.run("grade", room.write("class.csv", [TIMED, *map(changes.row, IDS[:3])]))
    for kind in changes.random.sample(KINDS, len(KINDS)):
        worked.clear()
        concerned = getattr(changes, kind)()
        assert set(worked) == concerned, kind
        assert snapshot(room.results) == afresh(room, tmp_path / "copy", *flags), kind


def test_a_copier_is_found_when_the_owner_of_the_variant_joins_without_being_marked_again(room, worked):
    problem = '[[problem]]\nsystem = "chain"\ntask = "modes"\nsize = 3\nparts = ["omega1", "omega2", "omega3"]\n'
    whole = Classroom(room.home / "whole").issue(problems=problem, ids=("s1", "s2"))
    room.issue(problems=problem, ids=("s1",)).send("a.csv", ("s1", *whole.right("s2")), header=(*WIDE, "p1.omega3"))
    assert room.review() == []
    room.enrol("s1", "s2")
    room.generate()
    room.grade()
    assert [(item["kind"], item["student"]) for item in room.review()] == [("other-variant", "s1")]
    assert worked == ["s1", "s2"]


def test_a_submission_is_read_again_only_when_the_class_or_the_worksheets_change(tmp_path, monkeypatch):
    room = Classroom(tmp_path / "room").issue(SETTINGS, roster=[("student_id", "name"), *NAMES.items()])
    read, reading = [], Delivery.read
    monkeypatch.setattr(Delivery, "read", lambda self, sheets: (read.append(self._name), reading(self, sheets)))

    def read_by(*command):
        read.clear()
        run(*command, "--no-documents")
        names = set(read)
        assert snapshot(room.results) == afresh(room, tmp_path / "copy", "--no-documents")
        return names

    files = {f"{folder(id)}a.csv": (answer_file(id, room.right(id)), EARLY) for id in (ALPHA, BETA)}
    files[f"{folder(BETA)}scan.pdf"] = b"%PDF", EARLY
    assert read_by("grade", room.root, room.write("all.zip", moodle_zip(files))) == {"all.zip"}
    assert read_by("grade", room.root, room.write("late.csv", [WIDE, ("joiner", "1", "2")])) == {"late.csv"}
    grades = room.write("grades.csv", worksheet({ALPHA: LATE}, drafts=[BETA]))
    assert read_by("grade", room.root, grades) == {"all.zip", "late.csv", "grades.csv"}
    assert read_by("grade", room.root) == {"grades.csv"} and room.scores()[ALPHA] == 9
    assert read_by("withdraw", room.root, "grades.csv") == {"all.zip", "late.csv"} and room.scores()[ALPHA] == 10
    room.enrol("joiner")
    room.generate()
    assert read_by("grade", room.root) == {"all.zip", "late.csv"} and room.scores()["joiner"] == 0


def test_words_are_used_again_but_never_missing(marked, worked):
    fresh = marked.grade("--json").out
    assert worked == ["s1", "s2", "s3"] and all(row["message"] for row in json.loads(fresh))
    assert marked.grade("--json").out == fresh and "No score would change" in marked.grade("--dry-run").out
    marked.grade()
    assert len(worked) == 3
    assert marked.grade("--json").out == fresh


def test_an_edited_template_words_everybody_afresh(room):
    template = room.write("own/messages/correct.txt", "Good.")
    room.issue('templates = "own"').send("a.csv", ("s1", *room.right("s1")))
    assert json.loads(room.grade("--json").out)[0]["message"] == "Good."
    (room.kept.parent / template.relative_to(room.home)).write_text("Very good.", encoding="utf-8")
    assert json.loads(room.grade("--json").out)[0]["message"] == "Very good."


def test_an_added_template_is_used_by_a_process_that_has_loaded_the_shipped_one(room):
    room.write("own/messages/correct.txt", "Good.")
    room.issue('templates = "own"').send("a.csv", ("s1", WRONG, ""))
    assert json.loads(room.grade("--json").out)[0]["message"] != "No."
    (room.kept.parent / "own" / "messages" / "verdict.txt").write_text("No.", encoding="utf-8")
    assert json.loads(room.grade("--json").out)[0]["message"] == "No."


def test_a_report_template_sees_the_same_times_either_way(room):
    room.write("own/report/page.html", '{{ rows[0].result.sent.strftime("%H:%M %Z") }}')
    room.issue(DATED + 'templates = "own"', ids=("s1",))
    for files in ([room.write("a.csv", [TIMED, ("s1", "1", "", "2020-06-04 12:00")])], []):
        run("grade", room.root, *files)
        assert (room.results / "report.html").read_text(encoding="utf-8") == "12:00 BST"


def test_a_reissue_marks_the_same_answers_against_the_new_numbers(marked):
    edit(marked.file, "unguessable-seed", "another")
    marked.generate("--reissue")
    marked.grade()
    assert marked.scores()["s1"] == 0


@pytest.mark.parametrize(("name", "other"), [("MARKER_VERSION", "later"), ("_platform", lambda: "later")])
def test_another_version_marks_afresh(marked, worked, monkeypatch, name, other):
    marked.grade()
    assert worked == []
    monkeypatch.setattr(cache_files, name, other)
    marked.grade()
    assert worked == ["s1", "s2", "s3"]


def test_the_version_follows_every_file_of_the_source_and_nothing_else(room):
    def version():
        return source_digest(str(room.home))

    seen = [version()]
    for name, text in (("a/b.py", "1\n"), ("a/b.py", "2\n"), ("a/grammar.lark", "x"), ("a/__init__.py", "")):
        room.write(name, text)
        seen.append(version())
    assert len(set(seen)) == len(seen)
    for name, text in (("a/b.py", "2\r\n"), ("a/__pycache__/b.pyc", "x"), ("a/.DS_Store", "x")):
        room.write(name, text)
    assert version() == seen[-1]


DAMAGE = {
    "no cache": ("cache/outcomes.txt", None, IDS[:3]),
    "empty cache": ("cache/outcomes.txt", lambda data: b"", IDS[:3]),
    "cache cut short": ("cache/outcomes.txt", lambda data: data[:-20], IDS[:3]),
    "cache altered": ("cache/outcomes.txt", lambda data: data.replace(b"false", b"true"), IDS[:3]),
    "answer altered": ("cache/readings.txt", lambda data: data.replace(WRONG.encode(), b"1"), ()),
    "marks edited": ("marks.json", lambda data: data.replace(b'"score": 5.0', b'"score": 9.0'), IDS[:3]),
    "no page": ("feedback/s2.html", None, ("s2",)),
    "page cut short": ("feedback/s2.html", lambda data: data[:100], ("s2",)),
}


@pytest.mark.parametrize(("name", "damage", "again"), DAMAGE.values(), ids=DAMAGE)
def test_damage_only_means_marking_afresh(marked, worked, name, damage, again):
    run("grade", marked.root)
    whole, file = snapshot(marked.results), marked.results / name
    file.write_bytes(damage(file.read_bytes())) if damage else file.unlink()
    worked.clear()
    run("grade", marked.root)
    assert tuple(worked) == again and snapshot(marked.results) == whole
