"""Several deliveries as one. A fresh download repeats the old files, and must not undo what came in between."""

import re
from collections import defaultdict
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
