"""From a path to a `SubmissionReading`."""

import gc
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from grader.assignment.matching import ClassList
from grader.errors import InputError
from grader.files import Row, Table, read_tables
from grader.submissions.attempt import Attempt, Findings, Notice, SubmissionReading
from grader.submissions.handout import Handout
from grader.submissions.layout import PartNames, find_layout
from grader.submissions.owners import find_owners
from grader.submissions.rows import AnswerTable
from grader.submissions.senders import Sender, sender_of
from grader.submissions.sources import Sources, refusal


def read_paths(paths: Sequence[Path], handout: Handout) -> list[SubmissionReading]:
    """Each a file, a folder or a zip, in the order of arrival.

    Files are named from a path's last name down, which may tell whose they are.
    """
    class_list, names = ClassList(handout.students), PartNames(handout)
    readings = []
    for batch, path in enumerate(paths):
        findings = Findings()
        reading = _Reader(handout, class_list, names, batch, findings).read(Sources(findings).in_path(path))
        if reading == SubmissionReading():
            reading = SubmissionReading(set_aside=(Notice(path.name, None, "it holds no submissions"),))
        readings.append(reading)
    return readings


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Rows hold no cycles, and searching a large table's for them doubles the time it takes to read."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


class _Reader:
    def __init__(
        self, handout: Handout, class_list: ClassList, names: PartNames, batch: int, findings: Findings
    ) -> None:
        self._handout = handout
        self._batch = batch
        self._findings = findings
        self._class_list = class_list
        self._names = names
        self._accounts: dict[str, set[str]] = defaultdict(set)
        self._on_trust: set[str] = set()

    def read(self, files: Iterable[tuple[str, bytes]]) -> SubmissionReading:
        findings = self._findings
        for name, data in files:
            with _collector_paused():
                self._read_file(name, data)
        attempts = tuple(filter(self._undisputed, findings.attempts))
        set_aside, notes = (
            tuple(sorted(dict.fromkeys(notices), key=lambda notice: (notice.file, notice.row or 0)))
            for notices in (findings.set_aside, findings.notes)
        )
        return SubmissionReading(attempts, set_aside, notes)

    def _undisputed(self, attempt: Attempt) -> bool:
        if attempt.file in self._on_trust and len(self._accounts[attempt.student]) > 1:
            reason = f"files from several LMS accounts claim to be {attempt.student}'s. Find out whose this is"
            self._findings.set_aside.append(Notice(attempt.file, None, reason, attempt.student))
            return False
        return True

    def _read_file(self, name: str, data: bytes) -> None:
        sender = sender_of(name, self._handout.zone, self._class_list)
        student = sender.find(self._class_list).student if sender else None
        if sender and student:
            self._accounts[student.id].add(sender.account)
        id = student.id if student else ""
        try:
            tables = read_tables(data, name)
        except InputError as error:
            self._findings.set_aside.append(refusal(name, error, id))
            return
        unread = []
        for table in tables:
            try:
                self._read_table(table, name, sender)
            except InputError as error:
                unread.append(refusal(table.name, error, id))
        # A sheet of working beside the answers needs nobody's attention.
        (self._findings.set_aside if len(unread) == len(tables) else self._findings.notes).extend(unread)

    def _read_table(self, table: Table, file: str, sender: Sender | None) -> None:
        findings = self._findings
        layout = find_layout(table, self._handout, self._names)
        if table.guessed_encoding:
            reason = f"it is not in Unicode, and was read as {table.guessed_encoding}"
            findings.notes.append(Notice(table.name, None, reason))
        answers = AnswerTable(table, layout, self._handout, self._names, findings)
        grouped = answers.rows_by_identity()
        owners = find_owners(grouped, file, sender, self._class_list)
        if owners.on_trust:
            self._on_trust.add(table.name)
        by_student: dict[str, list[Row]] = defaultdict(list)
        for identity, rows in grouped.items():
            match = owners.matches[identity]
            if match.student is None:
                findings.set_aside += (
                    Notice(table.name, row.number, match.remark, near_miss=match.near_miss) for row in rows
                )
                continue
            if match.remark:
                findings.notes.append(Notice(table.name, rows[0].number, match.remark, match.student.id))
            by_student[match.student.id] += rows
        day_first = answers.day_first()
        for student, rows in by_student.items():
            for attempt in answers.attempts(student, sorted(rows), day_first, self._batch):
                if sender:  # a time typed into a student's own file proves nothing
                    self._accounts[student].add(sender.account)
                    attempt = replace(attempt, time=sender.time, lms_name=sender.lms_name)
                findings.attempts.append(attempt)
