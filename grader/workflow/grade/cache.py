"""Marking only what has changed: a student's outcome is used again if all that it depends on is as it was.

marks.json has each student's record, and cache.txt the rest of their outcome. The cache's first line is a checksum
of both files, so that damage or an edit to either means marking afresh. Each later line is one student's, in the
order of marks.json: a digest of what they were marked from, their findings, and the wording of their marks.
What depends on classmates, such as copying and whose a file is, is worked out again at every marking.
"""

import hashlib
import json
import sys
import tomllib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from datetime import datetime
from functools import cache
from importlib.metadata import version
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from grader.assignment.issued import digest
from grader.assignment.sheet import Sheet
from grader.files.atomic import write_file
from grader.marking.copying import AnswerFingerprint
from grader.marking.results import Mark, ReviewItem
from grader.submissions import Notice
from grader.workflow.grade.marker import Marker, StudentInputs, StudentOutcome
from grader.workflow.pool import WorkerPool
from grader.workflow.sheets.printing import own_files
from grader.workflow.store.folder import Folder
from grader.workflow.store.marker_version import MARKER_VERSION
from grader.workflow.store.marks import ClassMarks, StudentRecord

_LIBRARIES = ("jinja2", "lark", "numpy", "pint", "sympy", "typst")
"""Those that an outcome or a feedback page passes through."""
_WORDING = slice(Mark._fields.index("expected"), Mark._fields.index("message") + 1)


class _Line(NamedTuple):
    digest: str
    findings: str
    wording: str
    """Empty if the marks were not worded."""

    def text(self) -> str:
        return "\t".join(self) + "\n"


@dataclass(frozen=True)
class Outcomes:
    """Of the whole class, in its order."""

    students: Sequence[StudentOutcome]
    lines: Sequence[_Line]

    def write_cache(self, folder: Folder, staging: Path) -> None:
        """Once marks.json is in the `staging` folder."""
        checksum = _checksum(staging / folder.marks.name, self.lines)
        write_file(staging / folder.cache.name, chain([checksum], map(_Line.text, self.lines)))


def outcomes_of(marker: Marker, everyone: Sequence[StudentInputs], before: ClassMarks, pool: WorkerPool) -> Outcomes:
    """Mark those for whom the cache has nothing. `before` is what the folder's marks.json holds."""
    shared, earlier = _shared_digest(marker), _read_cache(marker.folder, before)

    def digest_of(inputs: StudentInputs) -> str:
        due = Sheet(marker.assignment, inputs.recipient.student, ()).due
        return digest(_encode([shared, due, inputs._replace(overridden_answers={}), _answers(inputs)]))

    found: dict[int, tuple[StudentOutcome, _Line]] = {}
    for place, inputs in enumerate(everyone if earlier else ()):
        if (entry := earlier.pop(digest_of(inputs), None)) and (reused := _reused(marker, inputs, *entry)):
            found[place] = reused
    changed = {place: inputs for place, inputs in enumerate(everyone) if place not in found}
    marked = pool.map("Marking", marker, list(changed.values()), skipped=len(found))
    for (place, inputs), outcome in zip(changed.items(), marked, strict=True):
        # The next marking is told which answer each new override was made on, and that changes nothing.
        as_next_time = inputs._replace(overridden_answers=outcome.overridden_answers)
        wording = _encode([mark[_WORDING] for mark in outcome.record.result.marks]) if marker.worded else ""
        found[place] = outcome, _Line(digest_of(as_next_time), _findings(outcome), wording)
    ordered = [found[place] for place in range(len(everyone))]
    return Outcomes([outcome for outcome, _ in ordered], [line for _, line in ordered])


def _shared_digest(marker: Marker) -> str:
    """An extension concerns one student, whose own digest has their due date."""
    assignment = marker.assignment
    settings = {key: value for key, value in tomllib.loads(assignment.source).items() if key != "extensions"}
    dates = assignment.zone, assignment.due and assignment.due.isoformat()
    return digest(repr((MARKER_VERSION, _platform(), settings, dates, own_files(assignment), marker.issue)))


@cache
def _platform() -> tuple[str, ...]:
    return sys.version, *map(version, _LIBRARIES)


def _answers(inputs: StudentInputs) -> list[str | None]:
    return [inputs.overridden_answers.get(override) for override in inputs.overrides]


def _plain(value: Any) -> object:
    """A time or a dataclass, as JSON."""
    if isinstance(value, datetime):
        return value.isoformat(), str(value.tzinfo)
    return [getattr(value, field.name) for field in fields(value)]


_encode = json.JSONEncoder(check_circular=False, separators=(",", ":"), default=_plain).encode


def _checksum(marks: Path, lines: Iterable[_Line]) -> str:
    """The cache's first line."""
    with marks.open("rb") as stream:
        whole = hashlib.file_digest(stream, "sha256")
    for line in lines:
        whole.update(line.text().encode())
    return f"{whole.hexdigest()}\n"


def _read_cache(folder: Folder, before: ClassMarks) -> dict[str, tuple[StudentRecord, _Line]]:
    """By the student's digest."""
    with suppress(OSError, ValueError, TypeError), folder.cache.open(encoding="ascii") as stream:
        checksum, lines = stream.readline(), [_Line(*text.removesuffix("\n").split("\t")) for text in stream]
        if checksum == _checksum(folder.marks, lines):
            return {line.digest: (record, line) for record, line in zip(before.records, lines, strict=True)}
    return {}


def _findings(outcome: StudentOutcome) -> str:
    """What marks.json lacks of an outcome, but for its wording."""
    result = outcome.record.result
    zones = {name: getattr(time.tzinfo, "key", "") for name in ("sent", "extension") if (time := getattr(result, name))}
    items = outcome.review, outcome.notes, outcome.replaced, outcome.unused
    return _encode([*items, outcome.in_doubt, outcome.fingerprints, zones])


def _reused(
    marker: Marker, inputs: StudentInputs, record: StudentRecord, line: _Line
) -> tuple[StudentOutcome, _Line] | None:
    """What the `marker` would give. None if it is to give words or a page that the earlier marking did not leave."""
    if marker.worded and not line.wording:
        return None
    needs_page = marker.staging is not None and record.result.score is not None
    if needs_page and not _copy_page(marker, record):
        return None
    review, notes, replaced, unused, in_doubt, fingerprints, zones = json.loads(line.findings)
    result = record.result
    if times := {name: getattr(result, name).astimezone(ZoneInfo(zone)) for name, zone in zones.items() if zone}:
        result = replace(result, **times)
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
    return outcome, line if marker.worded else line._replace(wording="")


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
