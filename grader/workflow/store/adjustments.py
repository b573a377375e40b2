"""Days late and points added or taken off by hand, in adjustments.json (see docs/stored-formats.md)."""

from collections.abc import Mapping
from math import isfinite
from pathlib import Path
from typing import Any, NamedTuple

from grader.files import read_stored, stored_json

_FORMAT, _VERSION = "vibgrade-adjustments", 1


class Adjustment(NamedTuple):
    """What applies to one student's score, whatever their answers earn."""

    days_late: int | None = None
    """In place of the days that the time of their work gives."""
    last_submission: int = 0
    """The number of the last submission that had come when `days_late` was set."""
    points: float = 0.0
    comment: str = ""


def read_adjustments(path: Path) -> dict[str, Adjustment]:
    """By student."""
    if not path.exists():
        return {}
    with read_stored(path, _FORMAT, _VERSION, "Restore it from a backup.") as stored:
        return {entry["id"]: _adjustment(entry) for entry in stored["students"]}


def _adjustment(entry: Mapping[str, Any]) -> Adjustment:
    days, points = entry["days_late"], float(entry["points"])
    if not isfinite(points) or not (days is None or (isinstance(days, int) and days >= 0)):
        raise ValueError(f"the figures of {entry['id']} cannot be meant")
    return Adjustment(days, int(entry["last_submission"]), points, str(entry["comment"]))


def adjustments_json(adjustments: Mapping[str, Adjustment]) -> str:
    entries = ({"id": id, **each._asdict()} for id, each in adjustments.items() if each != Adjustment())
    return stored_json(_FORMAT, _VERSION, {}, "students", entries)
