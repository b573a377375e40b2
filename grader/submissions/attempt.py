"""What reading yields."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, NamedTuple


class Answer(NamedTuple):
    problem: str
    part: str
    text: str
    """Never blank."""
    file: str
    row: int


@dataclass(frozen=True, slots=True)
class LmsName:
    """How an LMS's zip named a student's file."""

    lms: Literal["canvas", "moodle", "brightspace", "blackboard"]
    prefix: str
    """The folder (ending in /) or the start of the name, before the student's own name for the file."""
    late: bool = False
    """Canvas flags a late file, but gives no time."""


@dataclass(frozen=True, slots=True)
class Attempt:
    """Answers that one student sent together, at most one a part. It has none if all were left blank."""

    student: str
    answers: tuple[Answer, ...]
    file: str
    row: int
    time: datetime | None = None
    batch: int = 0
    lms_name: LmsName | None = None


@dataclass(frozen=True, slots=True)
class Notice:
    file: str
    row: int | None
    """None where the whole file is meant."""
    reason: str
    student: str = ""
    near_miss: str = ""


@dataclass(frozen=True, slots=True)
class SubmissionReading:
    attempts: tuple[Attempt, ...] = ()
    """In the order of sending, as far as rows and file names show it."""
    set_aside: tuple[Notice, ...] = ()
    """Files, rows and columns that were not used, and need a person."""
    notes: tuple[Notice, ...] = ()
    """What was used, but took a judgement to read."""


@dataclass(slots=True)
class Findings:
    """A `SubmissionReading` in the making."""

    attempts: list[Attempt] = field(default_factory=list)
    set_aside: list[Notice] = field(default_factory=list)
    notes: list[Notice] = field(default_factory=list)
