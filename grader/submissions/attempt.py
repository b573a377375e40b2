"""The results of reading submissions: attempts, their answers, and notices for the lecturer."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, NamedTuple


class Answer(NamedTuple):
    problem: str
    part: str
    text: str
    """Empty only for the answers in `Attempt.lost`."""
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


class Doubt(NamedTuple):
    """Why an attempt may not be its student's finished work. Such an attempt never lowers a mark."""

    source: str
    """A key shared by the attempts that are admitted or rejected together."""
    reason: str
    disputed: bool = False
    """Whether it is as likely to be another student's. It then counts only if it earns more than they had."""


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
    doubt: Doubt | None = None
    lost: tuple[Answer, ...] = ()
    """Parts that were answered, but whose text the LMS's report dropped."""
    zip_time: datetime | None = None
    """The time in Moodle's zip, where `time` is the worksheet's."""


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
    worth_keeping: bool = False
    """Whether to store the file even if it has no attempt: it holds a worksheet, or work to mark by hand."""
    files: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    """Each student, with each file that is or may be theirs. Merging drops this."""


@dataclass(slots=True)
class ReadingBuilder:
    """Collects the attempts and notices that become a `SubmissionReading`."""

    attempts: list[Attempt] = field(default_factory=list)
    set_aside: list[Notice] = field(default_factory=list)
    notes: list[Notice] = field(default_factory=list)
    pending: list[tuple[Notice, bool]] = field(default_factory=list)
    """The arguments of each call to `unless_answered`."""
    hints: list[Notice] = field(default_factory=list)
    """Notes that matter only if their student has no answers."""
    foreign: dict[str, str] = field(default_factory=dict)
    """The tables of another assignment, each with its tag if it has one."""
    files: list[tuple[str, str]] = field(default_factory=list)

    def unless_answered(self, notice: Notice, otherwise_note: bool = False) -> None:
        """Set this aside if, once everything is read, its student has no answers."""
        self.pending.append((notice, otherwise_note))
