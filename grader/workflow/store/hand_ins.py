"""What students have handed in through the portal, and how that becomes attempts."""

import json
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from grader.assignment.issued import Recipient, digest
from grader.files import read_stored, stored_json
from grader.submissions import Attempt, Notice
from grader.submissions.attempt import Answer
from grader.workflow.store.database import Database, opened
from grader.workflow.store.folder import Folder

SUBMISSION = 0
"""Stands for the portal where a file is named by the number of its submission."""
NAME = "online hand-in"
_WITHDRAWN_FORMAT, _WITHDRAWN_VERSION = "vibgrade-withdrawn-hand-ins", 1


class HandIn(NamedTuple):
    number: int
    student: str
    time: datetime
    receipt: str
    answers: Mapping[tuple[str, str], str]
    """By (problem, part). None is blank."""
    scans: Sequence[tuple[int, str]]
    """Each one's number and name."""
    variants: Mapping[str, str]
    """The `variant_digests` of the sheet that it answers."""
    after_submission: int
    """The number of the last file that the folder had then received."""

    @property
    def name(self) -> str:
        return f"{NAME} {self.receipt}"


def variant_digests(recipient: Recipient) -> dict[str, str]:
    return {id: digest(json.dumps(variant.givens, sort_keys=True)) for id, variant in recipient.variants.items()}


def read_hand_ins(database: Database, student: str | None = None) -> list[HandIn]:
    """In the order of arrival: one student's, or everybody's."""
    where, values = ("", ()) if student is None else ("WHERE student = ?", (student,))
    rows = database.rows(f"SELECT {', '.join(HandIn._fields)} FROM hand_ins {where} ORDER BY number", *values)
    return [
        HandIn(
            number,
            sender,
            datetime.fromisoformat(time),
            receipt,
            {(problem, part): text for problem, part, text in json.loads(answers)},
            [(scan, name) for scan, name in json.loads(scans)],
            json.loads(variants),
            after,
        )
        for number, sender, time, receipt, answers, scans, variants, after in rows
    ]


def stored_row(hand_in: HandIn) -> tuple[object, ...]:
    """The columns after `number`."""
    answers = [[*key, text] for key, text in hand_in.answers.items()]
    encoded = (json.dumps(value, ensure_ascii=False) for value in (answers, hand_in.scans, hand_in.variants))
    return hand_in.student, hand_in.time.isoformat(), hand_in.receipt, *encoded, hand_in.after_submission


def last_receipt(folder: Folder) -> str:
    """Hand-ins are only ever added, so this tells whether any has come since a marking."""
    with opened(folder.portal) as database:
        return "".join(
            receipt for (receipt,) in database.rows("SELECT receipt FROM hand_ins ORDER BY number DESC LIMIT 1")
        )


def find(folder: Folder, receipt: str) -> HandIn | None:
    with opened(folder.portal) as database:
        return next((each for each in read_hand_ins(database) if each.receipt == receipt.strip().upper()), None)


def read_withdrawn(path: Path) -> set[str]:
    """Receipts. They are kept outside the database, so that they change in one transaction with the marks."""
    if not path.exists():
        return set()
    with read_stored(path, _WITHDRAWN_FORMAT, _WITHDRAWN_VERSION, "Restore it from a backup.") as stored:
        return set(map(str, stored["receipts"]))


def withdrawn_json(receipts: Iterable[str]) -> str:
    return stored_json(_WITHDRAWN_FORMAT, _WITHDRAWN_VERSION, {}, "receipts", sorted(receipts))


def as_attempt(hand_in: HandIn, recipient: Recipient, batch: int) -> tuple[Attempt | None, list[Notice]]:
    """Answers to numbers that a reissue has since replaced are set aside."""
    present = variant_digests(recipient)
    stale = {problem for problem, _ in hand_in.answers if hand_in.variants.get(problem) != present.get(problem)}
    answers = tuple(
        Answer(problem, part, text, hand_in.name, row)
        for row, ((problem, part), text) in enumerate(hand_in.answers.items(), 1)
        if problem not in stale and part in recipient.variants[problem].parts
    )
    notices = []
    for problem in sorted(stale):
        typed = "; ".join(f"{part} = {text}" for (id, part), text in hand_in.answers.items() if id == problem)
        reason = f"it answers {problem} as that was before a reissue: {typed[:500]}"
        notices.append(Notice(hand_in.name, None, reason, hand_in.student))
    return Attempt(hand_in.student, answers, hand_in.name, 1, hand_in.time, batch) if answers else None, notices


def scan_path(number: int, name: str) -> str:
    """A scan's name among its student's files."""
    return f"scans/{number}/{name}"


def read_scan(folder: Folder, path: str) -> tuple[str, bytes] | None:
    with opened(folder.portal) as database:
        rows = database.rows("SELECT number, name, data FROM scans WHERE number = ?", [*path.split("/"), ""][1])
    return next(((name, data) for number, name, data in rows if scan_path(number, name) == path), None)
