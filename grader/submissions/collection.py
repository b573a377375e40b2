"""All the files, folders and zips that were given, read as one. A fresh download must not undo a correction."""

import gc
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from pathlib import Path

from grader.errors import InputError
from grader.submissions.attempt import Answer, Attempt, Findings, Notice, SubmissionReading
from grader.submissions.delivery import Delivery
from grader.submissions.handout import Handout
from grader.submissions.layout import PartNames
from grader.submissions.signs import Signs
from grader.submissions.sources import is_hidden
from grader.submissions.worksheet import apply_worksheets


def read_paths(paths: Sequence[Path], handout: Handout) -> list[SubmissionReading]:
    """Each a file, a folder or a zip, in the order of arrival. A Moodle worksheet among them bears on all the rest.

    Files are named from a path's last name down, which may tell whose they are.
    """
    signs, names = Signs(handout.students), PartNames(handout)
    with _collector_paused():
        deliveries = [Delivery(path, batch, handout, signs, names) for batch, path in enumerate(paths)]
        worksheets = [worksheet for delivery in deliveries for worksheet in delivery.worksheets]
        for delivery in deliveries:
            delivery.read(worksheets)
    apply_worksheets(worksheets, [delivery.findings for delivery in deliveries])
    answered = {a.student for delivery in deliveries for a in delivery.findings.attempts if a.answers}
    readings = []
    for path, delivery in zip(paths, deliveries, strict=True):
        reading = _reading(delivery.findings, answered, bool(delivery.worksheets))
        if reading == SubmissionReading() and not is_hidden(path.name):
            reading = SubmissionReading(set_aside=(Notice(path.name, None, "it holds no submissions"),))
        readings.append(reading)
    return readings


def _reading(findings: Findings, answered: Collection[str], has_worksheet: bool) -> SubmissionReading:
    for notice, otherwise_note in findings.pending:
        if notice.student not in answered:
            findings.set_aside.append(notice)
        elif otherwise_note:
            findings.notes.append(notice)
    findings.notes += (notice for notice in findings.hints if notice.student not in answered)
    set_aside, notes = (
        tuple(sorted(dict.fromkeys(notices), key=lambda notice: (notice.file, notice.row or 0)))
        for notices in (findings.set_aside, findings.notes)
    )
    return SubmissionReading(tuple(findings.attempts), set_aside, notes, has_worksheet or bool(findings.pending))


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


_COPY_NUMBER = re.compile(r" ?\(\d+\)(?=\.\w+$)")  # as a browser adds it


def merge_readings(readings: Sequence[SubmissionReading]) -> SubmissionReading:
    """In the order of arrival. An attempt that an earlier reading holds keeps its first place, whatever its name."""
    if len(readings) == 1:
        return readings[0]
    places: dict[tuple[object, ...], list[int]] = defaultdict(list)
    last: dict[tuple[str, str, str], Answer] = {}
    attempts: list[Attempt] = []
    passed_over = []
    for reading in readings:
        start, repeats, moved_on = len(attempts), [], set()
        for attempt in reading.attempts:
            alike = (at for at in places.get(_content(attempt), ()) if _same_time(attempts[at], attempt))
            at = next(alike, None)
            if at is not None and (attempt.time or attempt.student not in moved_on):
                if attempt.time and not attempts[at].time:
                    attempts[at] = replace(attempts[at], time=attempt.time)
                repeats.append((attempt, attempts[at]))
            else:
                attempts.append(attempt)
                moved_on.add(attempt.student)
                last.update(((attempt.student, answer.problem, answer.part), answer) for answer in attempt.answers)
        for at in range(start, len(attempts)):
            places[_content(attempts[at])].append(at)
        passed_over += _reversions(repeats, reading, last)
    return SubmissionReading(
        tuple(attempts),
        _once(reading.set_aside for reading in readings),
        _once(reading.notes for reading in readings) + tuple(passed_over),
    )


def _content(attempt: Attempt) -> tuple[object, ...]:
    answers = tuple(answer[:3] for answer in (*attempt.answers, *attempt.lost))
    return attempt.student, answers, attempt.lms_name, attempt.doubt and attempt.doubt.source


def _same_time(one: Attempt, other: Attempt) -> bool:
    """Moodle's zip loses its times when it is packed again."""
    return one.time == other.time or (one.lms_name is not None and None in (one.time, other.time))


def _reversions(
    repeats: Sequence[tuple[Attempt, Attempt]], reading: SubmissionReading, last: dict[tuple[str, str, str], Answer]
) -> list[Notice]:
    """Without a time, there is no telling a repeat from a student's return to their earlier answers."""
    final = {attempt.student: attempt for attempt in reading.attempts}
    notices = []
    for attempt, original in repeats:
        standing = ((answer, last[attempt.student, answer.problem, answer.part]) for answer in attempt.answers)
        later = next((now for answer, now in standing if now.text != answer.text), None)
        if later and attempt.time is None and final[attempt.student] is attempt:
            reason = f"it repeats {original.file}, and so does not replace the later answers in {later.file}"
            notices.append(Notice(attempt.file, attempt.row, reason, attempt.student))
    return notices


def _once(deliveries: Iterable[Sequence[Notice]]) -> tuple[Notice, ...]:
    """The first of those that differ only in the download's name, so that one dismissed stays dismissed."""
    kept: dict[Notice, Notice] = {}
    for notice in chain.from_iterable(deliveries):
        download, _, within = notice.file.partition("/")
        kept.setdefault(replace(notice, file=within or _COPY_NUMBER.sub("", download)), notice)
    return tuple(kept.values())


def refuse_if_useless(readings: Sequence[SubmissionReading]) -> None:
    """One bad file never stops the rest, but where there is no rest the wrong file was given."""
    notices = [notice for reading in readings for notice in reading.set_aside]
    useful = any(reading.attempts or reading.worth_keeping for reading in readings)
    if notices and not useful and all(notice.row is None for notice in notices):
        more = f"The other {len(notices) - 1} files cannot be used either. " if len(notices) > 1 else ""
        raise InputError(notices[0].file, notices[0].reason.strip(), f"{more}Nothing was changed.")
