"""Read and merge all the files, folders and zips that were given. A fresh download must not undo a correction."""

import gc
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Protocol

from grader.errors import InputError
from grader.submissions.attempt import Answer, Attempt, Notice, ReadingBuilder, SubmissionReading
from grader.submissions.delivery import Delivery
from grader.submissions.handout import Handout
from grader.submissions.layout import PartNames
from grader.submissions.signs import StudentFinder
from grader.submissions.sources import is_hidden
from grader.submissions.worksheet import apply_worksheets


class ReadingCache(Protocol):
    """What was read before, by the place of each path. It depends on which of the others hold `worksheets`."""

    def knows(self, batch: int) -> bool:
        """Whether it was kept, with whatever worksheets."""

    def recall(self, batch: int, worksheets: Sequence[int]) -> ReadingBuilder | None: ...

    def keep(self, batch: int, worksheets: Sequence[int], read: ReadingBuilder) -> None: ...


def read_paths(
    paths: Sequence[Path], handout: Handout, on_paper: Collection[str] = (), cache: ReadingCache | None = None
) -> list[SubmissionReading]:
    """Read each file, folder or zip, given in the order of arrival. A Moodle worksheet applies to all of them.

    Files are named from a path's last component down, since that may tell whose they are. The scans of the students
    whose answers were typed in from paper, `on_paper`, need nobody's attention.
    """
    finder, names = StudentFinder(handout.students), PartNames(handout)

    def opened(batch: int) -> Delivery:
        return Delivery(paths[batch], batch, handout, finder, names)

    builders = []
    with _gc_paused():
        # One that holds a worksheet is never kept, so all the worksheets are among these.
        unknown = {batch: opened(batch) for batch in range(len(paths)) if not (cache and cache.knows(batch))}
        worksheets = [worksheet for delivery in unknown.values() for worksheet in delivery.worksheets]
        holders = [batch for batch, delivery in unknown.items() if delivery.worksheets]
        for batch in range(len(paths)):
            if (builder := cache.recall(batch, holders) if cache else None) is None:
                delivery = unknown.get(batch) or opened(batch)
                delivery.read(worksheets)
                builder = delivery.builder
                if cache and delivery.complete and not delivery.worksheets:
                    cache.keep(batch, holders, builder)
            builders.append(builder)
    apply_worksheets(worksheets, builders)
    answered = {a.student for builder in builders for a in builder.attempts if a.answers} | {*on_paper}
    readings = []
    for batch, (path, builder) in enumerate(zip(paths, builders, strict=True)):
        reading = _reading(builder, answered, batch in holders)
        if reading == SubmissionReading() and not is_hidden(path.name):
            reading = SubmissionReading(set_aside=(Notice(path.name, None, "it holds no submissions"),))
        readings.append(reading)
    return readings


def _reading(builder: ReadingBuilder, answered: Collection[str], has_worksheet: bool) -> SubmissionReading:
    for notice, otherwise_note in builder.pending:
        if notice.student not in answered:
            builder.set_aside.append(notice)
        elif otherwise_note:
            builder.notes.append(notice)
    builder.notes += (notice for notice in builder.hints if notice.student not in answered)
    set_aside, notes = (
        tuple(sorted(dict.fromkeys(notices), key=lambda notice: (notice.file, notice.row or 0)))
        for notices in (builder.set_aside, builder.notes)
    )
    worth_keeping, files = has_worksheet or bool(builder.pending), tuple(dict.fromkeys(builder.files))
    return SubmissionReading(tuple(builder.attempts), set_aside, notes, worth_keeping, files)


@contextmanager
def _gc_paused() -> Iterator[None]:
    """Pause garbage collection, which doubles the time to read a large table though rows hold no cycles."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


_COPY_NUMBER = re.compile(r" ?\(\d+\)(?=\.\w+$)")  # as a browser adds it


def merge_readings(readings: Sequence[SubmissionReading]) -> SubmissionReading:
    """Merge readings, in their order of arrival. A repeated attempt keeps its first place, whatever its file name."""
    if len(readings) == 1:
        return readings[0]
    places: dict[tuple[object, ...], list[int]] = defaultdict(list)
    last: dict[tuple[str, str, str], Answer] = {}
    attempts: list[Attempt] = []
    passed_over = []
    deliveries = Counter(student for reading in readings for student in {a.student for a in reading.attempts})
    for reading in readings:
        start, repeats, has_new_attempt = len(attempts), [], set()
        for attempt in reading.attempts:
            if deliveries[attempt.student] == 1:  # it can repeat nothing
                attempts.append(attempt)
                continue
            alike = (at for at in places.get(_content(attempt), ()) if _same_time(attempts[at], attempt))
            at = next(alike, None)
            if at is not None and (attempt.time or attempt.student not in has_new_attempt):
                if attempt.time and not attempts[at].time:
                    attempts[at] = replace(attempts[at], time=attempt.time)
                repeats.append((attempt, attempts[at]))
            else:
                attempts.append(attempt)
                has_new_attempt.add(attempt.student)
                last.update(((attempt.student, answer.problem, answer.part), answer) for answer in attempt.answers)
        for at in range(start, len(attempts)):
            if deliveries[attempts[at].student] > 1:
                places[_content(attempts[at])].append(at)
        passed_over += _ignored_repeats(repeats, reading, last)
    return SubmissionReading(
        tuple(attempts),
        _distinct(reading.set_aside for reading in readings),
        _distinct(reading.notes for reading in readings) + tuple(passed_over),
    )


def _content(attempt: Attempt) -> tuple[object, ...]:
    answers = tuple(answer[:3] for answer in (*attempt.answers, *attempt.lost))
    return attempt.student, answers, attempt.lms_name, attempt.doubt and attempt.doubt.source


def _same_time(one: Attempt, other: Attempt) -> bool:
    """Whether two attempts may have the same time. Moodle's zip loses its times when it is packed again."""
    return one.time == other.time or (one.lms_name is not None and None in (one.time, other.time))


def _ignored_repeats(
    repeats: Sequence[tuple[Attempt, Attempt]], reading: SubmissionReading, last: dict[tuple[str, str, str], Answer]
) -> list[Notice]:
    """Note each undated repeat that was ignored, since it may be a student's return to their earlier answers."""
    final = {attempt.student: attempt for attempt in reading.attempts}
    notices = []
    for attempt, original in repeats:
        standing = ((answer, last[attempt.student, answer.problem, answer.part]) for answer in attempt.answers)
        later = next((now for answer, now in standing if now.text != answer.text), None)
        if later and attempt.time is None and final[attempt.student] is attempt:
            reason = f"it repeats {original.file}, and so does not replace the later answers in {later.file}"
            notices.append(Notice(attempt.file, attempt.row, reason, attempt.student))
    return notices


def _distinct(deliveries: Iterable[Sequence[Notice]]) -> tuple[Notice, ...]:
    """Drop notices that differ from an earlier one only in the download's name, so that a dismissal holds."""
    kept: dict[Notice, Notice] = {}
    for notice in chain.from_iterable(deliveries):
        download, _, within = notice.file.partition("/")
        kept.setdefault(replace(notice, file=within or _COPY_NUMBER.sub("", download)), notice)
    return tuple(kept.values())


def refuse_if_useless(readings: Sequence[SubmissionReading]) -> None:
    """Raise InputError if no file could be used at all, since the wrong one was probably given."""
    notices = [notice for reading in readings for notice in reading.set_aside]
    useful = any(reading.attempts or reading.worth_keeping for reading in readings)
    if notices and not useful and all(notice.row is None for notice in notices):
        more = f"The other {len(notices) - 1} files cannot be used either. " if len(notices) > 1 else ""
        raise InputError(notices[0].file, notices[0].reason.strip(), f"{more}Nothing was changed.")
