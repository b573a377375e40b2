"""What was read from each submission, kept so that a zip of a thousand workbooks is opened only once."""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from sys import intern
from typing import Any

from grader.assignment.zones import time_from_stored
from grader.submissions import Attempt, Handout, LmsName, Notice
from grader.submissions.attempt import Answer, Doubt, ReadingBuilder
from grader.workflow.store.cache_files import encode, key_of, read_cache, write_cache
from grader.workflow.store.folder import Folder


class CachedReadings:
    """A `ReadingCache` of the submissions with these names and digests, in their order of arrival.

    Each line has a key to the submission and the handout, a key to the worksheets, and what was read.
    """

    def __init__(self, folder: Folder, handout: Handout, submissions: Sequence[tuple[str, str]]) -> None:
        self._folder, asked = folder, key_of(handout)
        self._keys = [key_of(asked, *submission) for submission in submissions]
        self._earlier = {line[0]: line for line in read_cache(folder.cached_readings)}
        self._lines: dict[int, list[str]] = {}

    def knows(self, batch: int) -> bool:
        return self._keys[batch] in self._earlier

    def recall(self, batch: int, worksheets: Sequence[int]) -> ReadingBuilder | None:
        line = self._earlier.get(self._keys[batch])
        if line is None or line[1] != self._key_of_all(worksheets):
            return None
        self._lines[batch] = line
        attempts, set_aside, notes, pending, hints, foreign, files = json.loads(line[2])
        return ReadingBuilder(
            [_attempt(batch, *attempt) for attempt in attempts],
            [Notice(*notice) for notice in set_aside],
            [Notice(*notice) for notice in notes],
            [(Notice(*notice), otherwise_note) for notice, otherwise_note in pending],
            [Notice(*notice) for notice in hints],
            foreign,
            list(map(tuple, files)),
        )

    def keep(self, batch: int, worksheets: Sequence[int], read: ReadingBuilder) -> None:
        if batch:  # which changes when an earlier submission is withdrawn
            read = replace(read, attempts=[replace(attempt, batch=0) for attempt in read.attempts])
        self._lines[batch] = [self._keys[batch], self._key_of_all(worksheets), encode(read)]

    def write(self, staging: Path) -> None:
        """Into the new results folder."""
        lines = [line for _, line in sorted(self._lines.items())]
        write_cache(staging / self._folder.cached_readings.relative_to(self._folder.results), lines)

    def _key_of_all(self, batches: Sequence[int]) -> str:
        return key_of(*(self._keys[batch] for batch in batches))


def _attempt(batch: int, *stored: Any) -> Attempt:
    student, answers, file, row, time, _, lms_name, doubt, lost, zip_time = stored
    return Attempt(
        student,
        _answers(answers),
        file,
        row,
        time and time_from_stored(*time),
        batch,
        lms_name and LmsName(*lms_name),
        doubt and Doubt(*doubt),
        _answers(lost),
        zip_time and time_from_stored(*zip_time),
    )


def _answers(stored: Sequence[Sequence[Any]]) -> tuple[Answer, ...]:
    return tuple(Answer(intern(id), intern(part), text, intern(file), row) for id, part, text, file, row in stored)
