"""What students have practised, in SQLite (see docs/stored-formats.md)."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime

from grader.assignment.issued import IssuedProblem, IssuedVariant
from grader.errors import InputError
from grader.marking.results import Mark
from grader.workflow.store.database import StorageError
from grader.workflow.store.folder import Folder
from problem_bank.tasks.own_parts import OwnPart

_VERSION = 1
_WAIT = 10.0
"""Seconds to wait for another writer."""
_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS practice (
    id TEXT PRIMARY KEY, student TEXT NOT NULL, problem TEXT NOT NULL, drawn TEXT NOT NULL,
    settings TEXT NOT NULL, variant TEXT NOT NULL, marked TEXT, marks TEXT
);
CREATE INDEX IF NOT EXISTS practice_by_student ON practice (student, problem);
PRAGMA user_version = {_VERSION};
COMMIT;
"""
_COLUMNS = "id, student, settings, variant, marked, marks"
_MARK_FIELDS = ("part", "answer", "verdict", "mistake", "points", "out_of")


@dataclass(frozen=True)
class PracticeRecord:
    """One variant that a student was given to practise on."""

    id: str
    student: str
    problem: IssuedProblem
    variant: IssuedVariant
    marked: datetime | None = None
    marks: tuple[Mark, ...] = ()


def add(folder: Folder, record: PracticeRecord) -> None:
    """It replaces the student's unanswered variant of that problem, whose solution they never saw."""
    whose = record.student, record.problem.id
    settings, variant = asdict(replace(record.problem, drawn_from="")), record.variant._asdict()
    with _database(folder) as database:
        database.execute("DELETE FROM practice WHERE student = ? AND problem = ? AND marked IS NULL", whose)
        database.execute(
            "INSERT INTO practice VALUES (?, ?, ?, ?, ?, ?, NULL, NULL)",
            (record.id, *whose, _now(), json.dumps(settings), json.dumps(variant)),
        )


def keep_marks(folder: Folder, id: str, marks: Sequence[Mark]) -> bool:
    """False if it was marked or replaced meanwhile: the first answers stand, since the solution has been seen."""
    stored = json.dumps([{name: getattr(mark, name) for name in _MARK_FIELDS} for mark in marks])
    with _database(folder) as database:
        change = "UPDATE practice SET marked = ?, marks = ? WHERE id = ? AND marked IS NULL"
        return bool(database.execute(change, (_now(), stored, id)).rowcount)


def find(folder: Folder, student: str, id: str) -> PracticeRecord | None:
    return next(iter(_select(folder, "student = ? AND id = ?", student, id)), None)


def of_student(folder: Folder, student: str) -> list[PracticeRecord]:
    return _select(folder, "student = ?", student)


def marked(folder: Folder) -> list[PracticeRecord]:
    return _select(folder, "marked IS NOT NULL")


def _select(folder: Folder, condition: str, *values: str) -> list[PracticeRecord]:
    """Oldest first."""
    if not folder.practice.is_file() or not folder.practice.stat().st_size:  # a full disk leaves it empty
        return []
    with _database(folder) as database:
        rows = database.execute(f"SELECT {_COLUMNS} FROM practice WHERE {condition} ORDER BY rowid", values).fetchall()
    try:
        return [_record(*row) for row in rows]
    except (ValueError, LookupError, TypeError) as error:
        raise InputError(str(folder.practice), f"it is damaged ({error})", "Restore it from a backup.") from error


def _record(id: str, student: str, settings: str, variant: str, time: str | None, marks: str | None) -> PracticeRecord:
    kept, drawn = json.loads(settings), json.loads(variant)
    own_parts = tuple(OwnPart(**part) for part in kept["own_parts"])
    problem = IssuedProblem(**{**kept, "asked": tuple(kept["asked"]), "own_parts": own_parts})
    return PracticeRecord(
        id,
        student,
        problem,
        IssuedVariant(drawn["givens"], drawn["size"], tuple(drawn["parts"])),
        datetime.fromisoformat(time) if time else None,
        tuple(Mark(problem.id, automatic=mark["points"], **mark) for mark in json.loads(marks or "[]")),
    )


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


@contextmanager
def _database(folder: Folder) -> Iterator[sqlite3.Connection]:
    """One transaction."""
    place = str(folder.practice)
    try:
        with closing(sqlite3.connect(folder.practice, _WAIT)) as database:
            (version,) = database.execute("PRAGMA user_version").fetchone()
            if version > _VERSION:
                raise InputError(place, "it was written by a later release of vibgrade", "Upgrade vibgrade.")
            if not version:
                database.executescript(_SCHEMA)
            with database:
                yield database
    except sqlite3.Error as error:
        remedy = "Check its permissions and the free space, or restore it from a backup."
        raise StorageError(place, f"the record of practice cannot be used ({error})", remedy) from error
