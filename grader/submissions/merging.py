"""Several deliveries as one. A fresh download repeats the old files, and must not undo what came in between."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain

from grader.errors import InputError
from grader.submissions.attempt import Answer, Attempt, Notice, SubmissionReading

_COPY_NUMBER = re.compile(r" ?\(\d+\)(?=\.\w+$)")  # as a browser adds it


def merge_readings(readings: Sequence[SubmissionReading]) -> SubmissionReading:
    """In the order of arrival. An attempt that an earlier reading holds keeps its first place, whatever its name."""
    if len(readings) == 1:
        return readings[0]
    first: dict[tuple[object, ...], Attempt] = {}
    last: dict[tuple[str, str, str], Answer] = {}
    attempts, passed_over = [], []
    for reading in readings:
        contents = list(map(_content, reading.attempts))
        repeats, moved_on = [], set()
        for attempt, content in zip(reading.attempts, contents, strict=True):
            if content in first and (attempt.time or attempt.student not in moved_on):
                repeats.append((attempt, first[content]))
            else:
                attempts.append(attempt)
                moved_on.add(attempt.student)
                last.update(((attempt.student, answer.problem, answer.part), answer) for answer in attempt.answers)
        for attempt, content in zip(reading.attempts, contents, strict=True):
            first.setdefault(content, attempt)
        passed_over += _reversions(repeats, reading, last)
    return SubmissionReading(
        tuple(attempts),
        _once(reading.set_aside for reading in readings),
        _once(reading.notes for reading in readings) + tuple(passed_over),
    )


def _content(attempt: Attempt) -> tuple[object, ...]:
    return attempt.student, tuple(answer[:3] for answer in attempt.answers), attempt.time, attempt.lms_name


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
    if notices and not any(reading.attempts for reading in readings) and all(n.row is None for n in notices):
        more = f"The other {len(notices) - 1} files cannot be used either. " if len(notices) > 1 else ""
        raise InputError(notices[0].file, notices[0].reason.strip(), f"{more}Nothing was changed.")
