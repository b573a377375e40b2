"""Who made each decision and when, in history.json (see docs/stored-formats.md). Entries are only ever added."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias

from grader.files import read_stored, stored_json

_FORMAT, _VERSION = "vibgrade-history", 1

Kind: TypeAlias = Literal["override", "dismissal", "extension", "days-late", "adjustment", "script", "withdrawal"]
State: TypeAlias = dict[str, Any] | None
"""What has been decided on one topic, as JSON. None if nothing has."""


class Topic(NamedTuple):
    """What a decision is about. A later decision on the same topic takes the place of an earlier one."""

    kind: Kind
    student: str = ""
    problem: str = ""
    part: str = ""
    target: str = ""
    """A review item's id, a submission's number, or the receipt of the student's hand-in."""


class Decision(NamedTuple):
    number: int
    time: datetime
    by: str
    topic: Topic
    before: State
    after: State
    undoes: int | None = None
    senders: Sequence[str] = ()
    """For a withdrawal, the students whose work is in the submission."""

    def concerns(self, student: str) -> bool:
        return student == self.topic.student or student in self.senders


def read_history(path: Path) -> list[Decision]:
    """The earliest first."""
    if not path.exists():
        return []
    with read_stored(path, _FORMAT, _VERSION, "Restore it from a backup, or move it away.") as stored:
        return [
            Decision(
                int(entry["number"]),
                datetime.fromisoformat(entry["time"]),
                entry["by"],
                Topic(*(entry[name] for name in Topic._fields)),
                *(entry[name] for name in ("before", "after", "undoes", "senders")),
            )
            for entry in stored["decisions"]
        ]


def history_json(decisions: Iterable[Decision]) -> str:
    return stored_json(_FORMAT, _VERSION, {}, "decisions", map(stored_decision, decisions))


def stored_decision(decision: Decision) -> dict[str, Any]:
    head = {"number": decision.number, "time": decision.time.isoformat(), "by": decision.by}
    rest = {name: getattr(decision, name) for name in ("before", "after", "undoes")}
    return head | decision.topic._asdict() | rest | {"senders": list(decision.senders)}


def granted_extensions(decisions: Iterable[Decision]) -> dict[str, Decision]:
    """By student, the last decision on their extension, if it gave one."""
    last = {decision.topic.student: decision for decision in decisions if decision.topic.kind == "extension"}
    return {student: decision for student, decision in last.items() if decision.after}
