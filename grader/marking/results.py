"""Marks as they are stored and shown: plain values, with nothing of the working behind them."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal, NamedTuple, TypeAlias

from grader.assignment.student import Student

Verdict: TypeAlias = Literal["correct", "rounded", "follow_through", "mistake", "wrong", "blank", "unreadable"]
ACCEPTED: tuple[Verdict, ...] = ("correct", "rounded")
ReviewKind: TypeAlias = Literal[
    "unreadable", "set-aside", "stale-override", "other-variant", "late", "near-call", "low-score", "note", "query"
]
"""other-variant: the answers fit another student's variant. note: a file was used, but took a judgement to read."""


class Mark(NamedTuple):
    """One part of one student's work."""

    problem: str
    part: str
    answer: str
    """As typed."""
    verdict: Verdict
    mistake: str | None
    points: float
    """With any override, and before any late penalty."""
    out_of: float
    automatic: float
    """The points without any override."""
    expected: str = ""
    read_as: str = ""
    message: str = ""
    corrected: str = ""
    """The instructor's reading, where that was marked in place of the answer."""
    comment: str = ""
    """The instructor's."""
    overridden: bool = False
    reason: str = ""
    """The rule that decided the verdict and the points, with its numbers."""


@dataclass(frozen=True, slots=True)
class Result:
    """One student's marks."""

    student: Student
    marks: tuple[Mark, ...]
    score: float | None
    """After any late penalty. None for a student who sent nothing."""
    out_of: float
    days_late: int = 0
    penalty: float = 0.0
    """The points lost for lateness."""
    sent: datetime | None = None
    automatic: float | None = None
    """The score without any override."""
    comment: str = ""
    """The instructor's, on the whole."""
    extension: datetime | None = None
    """The student's own due date."""
    adjustment: float = 0.0
    """The points that the instructor's adjustment added to the score, after any late penalty."""
    adjustment_comment: str = ""

    @property
    def by_parts(self) -> bool:
        """Whether the marks mean anything: not for one who sent nothing, even with a score for work on paper."""
        return self.automatic is not None or any(mark.overridden for mark in self.marks)


class ReviewItem(NamedTuple):
    """Something that needs a person."""

    kind: ReviewKind
    reason: str
    student: str = ""
    problem: str = ""
    part: str = ""
    answer: str = ""
    file: str = ""
    row: int | None = None

    @property
    def place(self) -> str:
        return self.file if self.row is None else f"{self.file}, row {self.row}"
