"""The class's marks, and their stored form (see docs/stored-formats.md)."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from datetime import datetime
from operator import itemgetter
from pathlib import Path
from sys import intern
from typing import Any, NamedTuple

from grader.assignment.issued import digest
from grader.assignment.student import Student
from grader.errors import InputError, Message
from grader.files import read_bytes, read_stored, read_text
from grader.files.stored import stored_pieces
from grader.marking.results import Mark, Result, ReviewItem
from grader.submissions import LmsName
from grader.workflow.store.database import opened
from grader.workflow.store.folder import Folder
from grader.workflow.store.marker_version import MARKER_VERSION
from grader.workflow.store.overrides import Override
from grader.workflow.store.queries import read_queries, unanswered
from grader.workflow.store.received import Delivery, SentFile, deliveries_with_system_files, kept_deliveries

_FORMAT, _VERSION = "vibgrade-marks", 2
_WORDING = ("expected", "read_as", "message")
_COLUMNS = [name for name in Mark._fields if name not in _WORDING]
_row = itemgetter(*map(Mark._fields.index, _COLUMNS))
_FIGURES = ("score", "automatic", "out_of", "days_late", "penalty")

Locate = Callable[[Path], Path]
"""Where to read a file of the folder. Within a transaction, that is `Transaction.pending`."""


class StudentRecord(NamedTuple):
    """One student's result, and what exports and the next marking need to know of it."""

    result: Result
    lms_name: LmsName | None = None
    feedback: str = ""
    """A digest of their feedback page, if there is one."""
    files: tuple[SentFile, ...] = ()


@dataclass(frozen=True)
class ClassMarks:
    records: tuple[StudentRecord, ...] = ()
    review: tuple[ReviewItem, ...] = ()
    """Includes the dismissed items."""
    overridden_answers: Mapping[Override, str] = field(default_factory=dict)
    """The student's answer at the time when each override was made."""
    inputs: str = ""
    marker: str = ""
    """The `MARKER_VERSION` that gave them."""

    @property
    def from_other_version(self) -> bool:
        return self.marker != MARKER_VERSION

    @property
    def results(self) -> list[Result]:
        """Of the active students. A dropped student's work is marked and kept, among the `records` alone."""
        return [record.result for record in self.records if not record.result.student.dropped]


def review_id(item: ReviewItem) -> str:
    """A short id that depends only on the item's content."""
    return digest(repr(tuple(item)))[:8]


def read_dismissed(folder: Folder, locate: Locate = Path) -> list[str]:
    """The ids of review items that have been dealt with."""
    path = locate(folder.dismissed)
    return read_text(path).split() if path.is_file() else []


def query_items(folder: Folder, locate: Locate = Path) -> list[ReviewItem]:
    """They are not stored with the marks, so that a query leaves those up to date."""
    with opened(folder.portal) as database:
        return [query.item for query in unanswered(read_queries(database), locate(folder.history))]


def undismissed(folder: Folder, marks: ClassMarks, locate: Locate = Path) -> tuple[ReviewItem, ...]:
    dismissed = set(read_dismissed(folder, locate))
    dropped = {record.result.student.id for record in marks.records if record.result.student.dropped}
    items = (item for item in (*query_items(folder, locate), *marks.review) if item.student not in dropped)
    return tuple(item for item in items if not dismissed or review_id(item) not in dismissed)


def inputs_digest(folder: Folder, deliveries: Sequence[Delivery], locate: Locate = Path) -> str:
    """Changes when the folder holds anything that the stored marks do not reflect."""
    files = (read_bytes(path) if path.is_file() else b"" for path in map(locate, (folder.assignment, folder.overrides)))
    kept = [delivery.digest for delivery in deliveries]
    kept += (digest(read_bytes(p)) for p in map(locate, (folder.adjustments, folder.withdrawn_hand_ins)) if p.is_file())
    return digest(repr([*map(digest, files), digest(locate(folder.variants).read_bytes()), kept]))


def folder_digest(folder: Folder) -> str:
    return inputs_digest(folder, kept_deliveries(folder))


def is_current(folder: Folder, inputs: str) -> bool:
    """Whether marks with this digest of their `inputs` reflect all that the folder holds."""
    if inputs == folder_digest(folder):
        return True
    with suppress(OSError):
        times = folder.marks.stat().st_mtime, math.inf  # copying a folder loses the times
        return any(inputs == inputs_digest(folder, deliveries_with_system_files(folder, until)) for until in times)
    return False


def marks_json(marks: ClassMarks) -> Iterator[str]:
    head = {
        "inputs": marks.inputs,
        "marker": marks.marker,
        "overrides": [
            {**o._asdict(), "answer": marks.overridden_answers[o]}
            for o in sorted(marks.overridden_answers, key=lambda o: o.subject)
        ],
        "review": [item._asdict() for item in marks.review],
        "columns": _COLUMNS,
    }
    return stored_pieces(_FORMAT, _VERSION, head, "students", map(_entry, marks.records))


def _entry(record: StudentRecord) -> dict[str, Any]:
    result = record.result
    return {
        **result.student.stored(),
        **{name: getattr(result, name) for name in _FIGURES},
        "sent": result.sent and result.sent.isoformat(),
        "comment": result.comment,
        "extension": result.extension and result.extension.isoformat(),
        "adjustment": result.adjustment,
        "adjustment_comment": result.adjustment_comment,
        "files": record.files,
        "lms_name": record.lms_name and asdict(record.lms_name),
        "feedback": record.feedback,
        "marks": list(map(_row, result.marks)),
    }


def read_marks(folder: Folder) -> ClassMarks | None:
    """None if nothing has been marked yet."""
    if not folder.marks.exists():
        return None
    remedy = "Delete it, and run `vibgrade grade` again."
    with read_stored(folder.marks, _FORMAT, _VERSION, remedy, _compact) as stored:
        mark_of = _mark_reader(stored["columns"])
        return ClassMarks(
            tuple(_record(entry, mark_of) for entry in stored["students"]),
            tuple(ReviewItem(**item) for item in stored["review"]),
            {Override(*(entry[name] for name in Override._fields)): entry["answer"] for entry in stored["overrides"]},
            stored["inputs"],
            stored.get("marker", ""),
        )


def _compact(entry: dict[str, Any]) -> dict[str, Any]:
    """The same parts, verdicts and reasons come again and again. Sharing them halves the memory."""
    if "marks" in entry:
        entry["marks"] = [[intern(cell) if type(cell) is str else cell for cell in row] for row in entry["marks"]]
    return entry


def _mark_reader(columns: list[str]) -> Callable[[list[Any]], Mark]:
    """Makes a mark of a row that has these columns."""
    absent = [name for name in Mark._fields if name not in columns]
    defaults = [Mark._field_defaults[name] for name in absent]
    in_order = itemgetter(*map([*columns, *absent].index, Mark._fields))

    def mark_of(row: list[Any]) -> Mark:
        if len(row) != len(columns):
            raise ValueError("a mark does not fit the columns")
        return tuple.__new__(Mark, in_order(row + defaults))

    return mark_of


def _record(entry: Mapping[str, Any], mark_of: Callable[[list[Any]], Mark]) -> StudentRecord:
    result = Result(
        student=Student.from_stored(entry),
        marks=tuple(map(mark_of, entry["marks"])),
        **{name: entry[name] for name in _FIGURES},
        sent=entry["sent"] and datetime.fromisoformat(entry["sent"]),
        comment=entry["comment"],
        extension=datetime.fromisoformat(entry["extension"]) if entry.get("extension") else None,
        adjustment=entry.get("adjustment", 0.0),
        adjustment_comment=entry.get("adjustment_comment", ""),
    )
    files = tuple(SentFile(*file) for file in entry.get("files", ()))
    return StudentRecord(result, entry["lms_name"] and LmsName(**entry["lms_name"]), entry["feedback"], files)


def require_marks(folder: Folder, *, current: bool = False) -> ClassMarks:
    folder.require()
    marks = read_marks(folder)
    if marks is None:
        remedy = Message(
            "Run `vibgrade grade`, with any files that were handed in.", page="Drop in the submissions under Marking."
        )
        raise InputError(str(folder.root), "nothing has been marked yet", remedy)
    if current and not is_current(folder, marks.inputs):
        raise InputError(
            str(folder.root),
            "the settings, students, submissions or overrides have changed since it was marked",
            Message("Run `vibgrade grade` on it again first.", page="Press Mark again first."),
        )
    return marks
