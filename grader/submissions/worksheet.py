"""Moodle's grading worksheet: whose each participant number is, and when and whether they submitted."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from grader.assignment.identity import Identity, Key, heading_key, identity_columns
from grader.assignment.matching import ClassList, Match
from grader.files import Row, Table
from grader.submissions.attempt import Doubt, Notice, ReadingBuilder
from grader.submissions.handout import Handout
from grader.submissions.senders import participant_number
from grader.submissions.times import read_time

# Every translation that was looked at has the form "Draft (not submitted)".
_DRAFT = re.compile(r"draft|[^(（]*[(（]", re.IGNORECASE)
_MINUTE = timedelta(minutes=1)


@dataclass(frozen=True, slots=True)
class Participant:
    number: str
    name: str
    """Empty under anonymous marking."""
    match: Match
    group: str
    draft: bool
    time: datetime | None


Worksheet = dict[str, Participant]
"""By participant number."""
_Upload = list[tuple[ReadingBuilder, int]]
"""The attempts of one upload, each as its builder and its index there."""


def read_worksheet(table: Table, handout: Handout, class_list: ClassList) -> Worksheet | None:
    """Read a grading worksheet, or return None for another table. Columns are found by order, in any language."""
    header, rows = table.rows[0], table.rows[1:]
    who = identity_columns(header, handout.columns, rows)
    if Key.MOODLE not in dict(who.keys):
        return None
    status, time = _status_column(header, rows), _time_column(header)
    worksheet = {}
    for row in rows:
        identity = who.read(row)
        if number := dict(identity.keys).get(Key.MOODLE):
            worksheet[number] = Participant(
                number=number,
                name=identity.name,
                match=_find(identity, class_list),
                group=heading_key(row.cell(status + 1)) if status else "",
                draft=bool(_DRAFT.match(row.cell(status).partition(" - ")[0])),
                time=read_time(row.cell(time), handout.zone, bool(handout.day_first)),
            )
    return worksheet


def _find(identity: Identity, class_list: ClassList) -> Match:
    """Match a participant to the class. Their number is tried last, as the roster's may be from another assignment."""
    match = class_list.find(Identity(tuple(key for key in identity.keys if key[0] is not Key.MOODLE), identity.name))
    return match if match.student else class_list.find(identity)


def _status_column(header: Row, rows: Sequence[Row]) -> int | None:
    for column in range(1, len(header.cells)):
        if heading_key(header.cell(column)) == "status" or all(" - " in row.cell(column) for row in rows):
            return column
    return None


def _time_column(header: Row) -> int | None:
    """The first of the pair "Last modified (submission)" and "Last modified (grade)"."""
    alike = defaultdict(list)
    for column, cell in enumerate(header.cells):
        if "(submission)" in cell:
            return column
        if start := re.match(r"(.+)[(（]", cell):
            alike[start[1]].append(column)
    return next((columns[0] for columns in alike.values() if len(columns) == 2), None)


def apply_worksheets(worksheets: Sequence[Worksheet], deliveries: Sequence[ReadingBuilder]) -> None:
    """Give the attempts from Moodle's zips the worksheets' times, and mark out the drafts."""
    places: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for batch, builder in enumerate(deliveries if worksheets else ()):
        for at, attempt in enumerate(builder.attempts):
            if number := participant_number(attempt.lms_name):
                places[number][batch].append(at)
    for number, batches in places.items():
        if not (listed := [worksheet[number] for worksheet in worksheets if number in worksheet]):
            continue
        # Each download holds one upload from this student, and a fresh download may repeat it.
        uploads: dict[tuple[object, ...], _Upload] = defaultdict(list)
        for batch, own in batches.items():
            builder = deliveries[batch]
            content = tuple(answer[:3] for at in own for answer in builder.attempts[at].answers)
            uploads[content] += ((builder, at) for at in own)
        dated = _assign_times(
            list(uploads.values()), sorted({participant.time for participant in listed if participant.time})
        )
        if listed[-1].draft:
            for builder, at in dated.get(listed[-1].time, uploads[content]):
                _mark_draft(builder, at)


def _assign_times(uploads: list[_Upload], times: list[datetime]) -> dict[datetime | None, _Upload]:
    """Give each worksheet's time to the upload that was current when it was downloaded, not always the last."""
    dated: dict[datetime | None, _Upload] = {}
    for time in list(times):
        for place, upload in enumerate(uploads):
            zipped = filter(None, (builder.attempts[at].time for builder, at in upload))
            if any(time <= moment < time + _MINUTE for moment in zipped):
                dated[time] = upload
                uploads, times = uploads[place + 1 :], [later for later in times if later > time]
                break
    for upload, time in zip(uploads[-len(times) :], times, strict=False):
        dated[time] = upload
        for builder, at in upload:
            attempt = builder.attempts[at]
            builder.attempts[at] = replace(attempt, time=time, zip_time=attempt.time)
    return dated


def _mark_draft(builder: ReadingBuilder, at: int) -> None:
    attempt = builder.attempts[at]
    reason = "Moodle's worksheet has it as a draft that was never submitted"
    builder.attempts[at] = replace(attempt, doubt=attempt.doubt or Doubt("draft", reason))
    remedy = "It was marked. If drafts do not count, override the score with 0"
    builder.notes.append(Notice(attempt.file, None, f"{reason}. {remedy}", attempt.student))
