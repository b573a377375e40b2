"""One student's work on one open assignment: drafts, scans, hand-ins and queries."""

import json
import re
import secrets
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from grader.workflow.online.catalogue import Enrolment
from grader.workflow.online.schedule import Stage, stage_of
from grader.workflow.store.database import Database, StorageError
from grader.workflow.store.drafts import read_drafts, unsent
from grader.workflow.store.hand_ins import HandIn, stored_row, variant_digests
from grader.workflow.store.history import read_history
from grader.workflow.store.marks import read_dismissed, review_id
from grader.workflow.store.queries import Query, override_comments, read_queries
from grader.workflow.store.received import last_number

SCAN_BYTES = 10_000_000
_ALL_SCANS_BYTES = 40_000_000
_MOST_SCANS, _MOST_HAND_INS, _MOST_QUERIES = 20, 100, 20
QUERY_CHARACTERS = 1_000
_SCAN = re.compile(rb"(?s)\s*%PDF|\x89PNG\r\n|\xff\xd8\xff|RIFF....WEBP|....ftyp(?:hei[cx]|mif1)")
_RECEIPT_CHARACTERS = "23456789ABCDEFGHJKMNPQRSTVWXYZ"


class Refused(Exception):
    """With words for the student. Nothing was kept."""

    def __init__(self, kind: Literal["invalid", "closed", "too much"], message: str) -> None:
        super().__init__(message)
        self.kind = kind


@dataclass(frozen=True)
class StudentWork:
    enrolment: Enrolment
    database: Database
    now: datetime
    """In the assignment's zone."""

    def stage(self) -> Stage:
        return stage_of(self.enrolment, self.database, self.now)

    def note_visit(self) -> None:
        if not self.database.rows("SELECT 1 FROM visits WHERE student = ?", self._id):
            # A full disk must not keep anybody from their sheet.
            with suppress(StorageError), self.database.writing(durable=False) as connection:
                connection.execute("INSERT OR IGNORE INTO visits VALUES (?, ?)", (self._id, self.now.isoformat()))

    def draft(self) -> dict[str, list[str]]:
        return read_drafts(self.database, self._id)[self._id]

    def has_unsent(self, stage: Stage) -> bool:
        """Whether the draft has an answer, or there is a scan, that has not been handed in."""
        sent = {number for hand_in in stage.hand_ins for number, _ in hand_in.scans}
        return bool(unsent(self.draft(), stage.hand_ins)) or any(number not in sent for number, _ in self.scans())

    def save_draft(self, boxes: Mapping[str, Sequence[str]]) -> None:
        """Only the parts that are named change, so a page left open on another device undoes nothing."""
        self._check_labels(boxes)
        self._require_open()
        rows = [(self._id, label, json.dumps(texts), self.now.isoformat()) for label, texts in boxes.items()]
        with self.database.writing(durable=False) as connection:
            connection.executemany("INSERT OR REPLACE INTO drafts VALUES (?, ?, ?, ?)", rows)

    def hand_in(self, answers: Mapping[str, str], version: str | None = None) -> HandIn:
        """It is on disk when this returns. `version` is that of the sheet which the student was shown.

        The same work sent again gets the same receipt and uses no try, so a lost reply can be asked for again.
        """
        if version not in (None, self.enrolment.version):
            raise Refused("closed", "Your sheet has been changed since you opened it. Load the page again.")
        self._check_labels(answers)
        labels = self.enrolment.labels.items()
        typed = {key: text for label, key in labels if (text := answers.get(label, "").strip())}
        variants, after = variant_digests(self.enrolment.recipient), last_number(self.enrolment.issued.folder)
        with self.database.writing() as connection:
            stage, scans = self.stage(), self.scans()
            for last in stage.hand_ins[-1:]:
                if (last.answers, last.scans, last.variants) == (typed, scans, variants):
                    return last
            if stage.closed:
                raise Refused("closed", stage.closed)
            if not typed and not scans:
                raise Refused("invalid", "There is nothing to hand in. Type an answer first.")
            if len(stage.receipts) >= _MOST_HAND_INS:
                raise Refused("too much", f"You have handed in {_MOST_HAND_INS} times, which is the most allowed.")
            receipt = "-".join("".join(secrets.choice(_RECEIPT_CHARACTERS) for _ in range(5)) for _ in range(2))
            made = HandIn(0, self._id, self.now, receipt, typed, scans, variants, after)
            row = connection.execute("INSERT INTO hand_ins VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", stored_row(made))
        return made._replace(number=row.lastrowid or 0)

    def scans(self) -> list[tuple[int, str]]:
        return self.database.rows("SELECT number, name FROM scans WHERE student = ? ORDER BY number", self._id)

    def scan(self, number: int) -> tuple[str, bytes] | None:
        rows = self.database.rows("SELECT name, data FROM scans WHERE number = ? AND student = ?", number, self._id)
        return rows[0] if rows else None

    def attach(self, name: str, data: bytes) -> None:
        """It goes with the student's next hand-in."""
        if not _SCAN.match(data):
            raise Refused("invalid", "That is not a PDF or a photograph (JPEG, PNG, WebP or HEIC).")
        name = "".join(filter(str.isprintable, re.split(r"[/\\]", name)[-1])).strip()[-100:] or "scan"
        with self.database.writing() as connection:
            self._require_open()
            [(count, size)] = self.database.rows(
                "SELECT count(*), total(length(data)) FROM scans WHERE student = ?", self._id
            )
            if count >= _MOST_SCANS or size + len(data) > _ALL_SCANS_BYTES:
                raise Refused(
                    "too much", f"You can attach {_MOST_SCANS} files, of {_ALL_SCANS_BYTES / 1e6:g} MB in all."
                )
            connection.execute(
                "INSERT INTO scans VALUES (NULL, ?, ?, ?, ?)", (self._id, self.now.isoformat(), name, data)
            )

    def detach(self, number: int) -> None:
        with self.database.writing() as connection:
            if any(number == scan for hand_in in self.stage().receipts for scan, _ in hand_in.scans):
                raise Refused("closed", "That file has been handed in, so it cannot be removed.")
            connection.execute("DELETE FROM scans WHERE number = ? AND student = ?", (number, self._id))

    def queries(self) -> list[tuple[Query, str | None]]:
        """Each with the staff's reply, which may be empty. It is None until they have dealt with the query."""
        folder, asked = self.enrolment.issued.folder, read_queries(self.database, self._id)
        history, dismissed = (read_history(folder.history), read_dismissed(folder)) if asked else ([], [])
        replies = {d.topic.target: (d.after or {}).get("reply", "") for d in history if d.topic.kind == "dismissal"}
        comments = override_comments(asked, history)
        items = {query: review_id(query.item) for query in asked}
        return [(q, replies.get(items[q], "") if items[q] in dismissed else comments.get(q)) for q in asked]

    def query(self, label: str, text: str) -> None:
        """An empty `label` means the whole score."""
        self._check_labels({label: text} if label else {})
        text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
        if self.stage().feedback == "none":
            raise Refused("closed", "There is no mark to query yet.")
        if not 0 < len(text) <= QUERY_CHARACTERS:
            raise Refused("invalid", f"Say what you think is wrong, in up to {QUERY_CHARACTERS:,} characters.")
        subject = self.enrolment.labels.get(label, ("", ""))
        with self.database.writing() as connection:
            asked = self.queries()
            if any(query[2:] == (*subject, text) and reply is None for query, reply in asked):
                return
            if len(asked) >= _MOST_QUERIES:
                raise Refused("too much", f"You have sent {_MOST_QUERIES} queries. Write to your lecturer.")
            row = self._id, self.now.isoformat(), *subject, text
            connection.execute("INSERT INTO queries VALUES (NULL, ?, ?, ?, ?, ?)", row)

    @property
    def _id(self) -> str:
        return self.enrolment.student

    def _require_open(self) -> None:
        if closed := self.stage().closed:
            raise Refused("closed", closed)

    def _check_labels(self, named: Mapping[str, object]) -> None:
        for label in named.keys() - self.enrolment.labels.keys():
            raise Refused("invalid", f'Your sheet has no part "{label[:80]}". Load the page again.')
