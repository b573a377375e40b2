"""Marking only what has changed: a student's outcome is used again if all that it depends on is as it was.

marks.json has each student's record, and the cache the rest of their outcome. Its checksum covers marks.json, so an
edit to that means marking afresh. Its lines are in the order of marks.json.
What depends on classmates, such as copying and whose a file is, is worked out again at every marking.
"""

import json
import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from grader.assignment.issued import digest
from grader.assignment.sheet import Sheet
from grader.assignment.zones import time_from_stored
from grader.marking.copying import AnswerFingerprint
from grader.marking.results import Mark, ReviewItem
from grader.submissions import Notice
from grader.workflow.grade.marker import Marker, StudentInputs, StudentOutcome
from grader.workflow.pool import WorkerPool
from grader.workflow.sheets.printing import own_files
from grader.workflow.store.cache_files import encode, key_of, read_cache, write_cache
from grader.workflow.store.folder import Folder
from grader.workflow.store.marks import ClassMarks, StudentRecord

_WORDING = slice(Mark._fields.index("expected"), Mark._fields.index("message") + 1)


class _Line(NamedTuple):
    key: str
    findings: str
    wording: str
    """Empty if the marks were not worded."""


@dataclass(frozen=True)
class Outcomes:
    """Of the whole class, in its order."""

    students: Sequence[StudentOutcome]
    lines: Sequence[_Line]

    def write(self, folder: Folder, staging: Path) -> None:
        """Into the new results folder, once that has its marks.json."""
        file = staging / folder.cached_outcomes.relative_to(folder.results)
        write_cache(file, self.lines, staging / folder.marks.name)


def outcomes_of(marker: Marker, everyone: Sequence[StudentInputs], before: ClassMarks, pool: WorkerPool) -> Outcomes:
    """Mark those for whom the cache has nothing. `before` is what the folder's marks.json holds."""
    shared = _shared_key(marker)
    lines = map(_Line._make, read_cache(marker.folder.cached_outcomes, marker.folder.marks))
    earlier = {line.key: (record, line) for record, line in zip(before.records, lines, strict=False)}

    def own_key(inputs: StudentInputs) -> str:
        due = Sheet(marker.assignment, inputs.recipient.student, ()).due
        answers = [inputs.overridden_answers.get(override) for override in inputs.overrides]
        return key_of(shared, due, inputs._replace(overridden_answers={}), answers)

    found: dict[int, tuple[StudentOutcome, _Line]] = {}
    for place, inputs in enumerate(everyone if earlier else ()):
        if (entry := earlier.pop(own_key(inputs), None)) and (reused := _reused(marker, inputs, *entry)):
            found[place] = reused
    changed = {place: inputs for place, inputs in enumerate(everyone) if place not in found}
    if changed and marker.writes_words and marker.assignment.templates:
        from grader.documents.environment import environment

        environment.cache_clear()  # Jinja notices an edit, but not a new file that takes the place of a shipped one
    marked = pool.map("Marking", partial(_marked, marker), list(changed.values()), skipped=len(found))
    for (place, inputs), (outcome, wording) in zip(changed.items(), marked, strict=True):
        # The next marking is told which answer each new override was made on, and that changes nothing.
        as_next_time = inputs._replace(overridden_answers=outcome.overridden_answers)
        found[place] = outcome, _Line(own_key(as_next_time), _findings(outcome), wording)
    ordered = [found[place] for place in range(len(everyone))]
    return Outcomes([outcome for outcome, _ in ordered], [line for _, line in ordered])


def _marked(marker: Marker, inputs: StudentInputs) -> tuple[StudentOutcome, str]:
    """With its wording for the cache. Unless that was asked for, the marks are left bare: it is most of their size."""
    outcome = marker(inputs)
    result = outcome.record.result
    wording = encode([mark[_WORDING] for mark in result.marks]) if marker.writes_words else ""
    if wording and not marker.worded:
        result = replace(result, marks=tuple(_worded(mark, ("", "", "")) for mark in result.marks))
        outcome = outcome._replace(record=outcome.record._replace(result=result))
    return outcome, wording


def _shared_key(marker: Marker) -> str:
    """An extension concerns one student, whose own key has their due date."""
    assignment = marker.assignment
    settings = {key: value for key, value in tomllib.loads(assignment.source).items() if key != "extensions"}
    return key_of(repr((settings, own_files(assignment))), assignment.zone, assignment.due, marker.issue)


def _findings(outcome: StudentOutcome) -> str:
    """What marks.json lacks of an outcome, but for its wording."""
    result = outcome.record.result
    items = outcome.review, outcome.notes, outcome.replaced, outcome.unused
    return encode([*items, outcome.in_doubt, outcome.fingerprints, result.sent, result.extension])


def _reused(
    marker: Marker, inputs: StudentInputs, record: StudentRecord, line: _Line
) -> tuple[StudentOutcome, _Line] | None:
    """What the `marker` would give. None if it is to give words or a page that the earlier marking did not leave."""
    if marker.writes_words and not line.wording:
        return None
    needs_page = marker.staging is not None and record.result.score is not None
    if needs_page and not _copy_page(marker, record):
        return None
    review, notes, replaced, unused, in_doubt, fingerprints, *times = json.loads(line.findings)
    sent, extension = (time and time_from_stored(*time) for time in times)  # marks.json has no zone's name
    result = replace(record.result, sent=sent, extension=extension) if any(times) else record.result
    if marker.worded:
        result = replace(result, marks=tuple(map(_worded, result.marks, json.loads(line.wording))))
    outcome = StudentOutcome(
        StudentRecord(result, record.lms_name, record.feedback if needs_page else ""),
        [ReviewItem(*item) for item in review],
        [Notice(*notice) for notice in replaced],
        inputs.overridden_answers,
        [AnswerFingerprint(*fingerprint) for fingerprint in fingerprints],
        [Notice(*notice) for notice in unused],
        in_doubt,
        [ReviewItem(*item) for item in notes],
    )
    return outcome, line if marker.writes_words else line._replace(wording="")


def _worded(mark: Mark, wording: Iterable[str]) -> Mark:
    return Mark._make((*mark[: _WORDING.start], *wording, *mark[_WORDING.stop :]))


def _copy_page(marker: Marker, record: StudentRecord) -> bool:
    """False if the student's feedback page is not as it was written."""
    try:
        page = marker.folder.feedback(record.result.student).read_bytes()
    except OSError:
        return False
    if intact := digest(page) == record.feedback:
        marker.write_page(record.result.student, page)
    return intact
