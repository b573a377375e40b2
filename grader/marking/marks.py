"""Marks as they are stored and shown: plain values, with nothing of the working behind them."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal, NamedTuple, TypeAlias

from grader.assignment.student import Student

Verdict: TypeAlias = Literal["correct", "rounded", "follow_through", "mistake", "wrong", "blank", "unreadable"]
SOUND: tuple[Verdict, ...] = ("correct", "rounded")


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


@dataclass(frozen=True, slots=True)
class ReviewItem:
    """Something that needs a person."""

    kind: Literal["unreadable", "set-aside", "stale-override", "other-variant", "late", "note"]
    """other-variant: the answers fit another student's variant. note: a file was used, but took a judgement."""
    reason: str
    student: str = ""
    problem: str = ""
    part: str = ""
    answer: str = ""
    file: str = ""
    row: int | None = None
