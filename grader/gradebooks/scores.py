"""What goes into an export, and what comes out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache

from grader.assignment.student import Student

_LISTED = 10


@dataclass(frozen=True, slots=True)
class Score:
    student: Student
    points: float | None
    """None for a student who sent nothing."""
    comment: str = ""
    parts: Mapping[str, float] = field(default_factory=dict)
    """Points by column heading, such as p1.omega1."""
    automatic: float | None = None
    """The points without any override."""
    participant: str = ""
    """The student's number in this Moodle assignment, if their upload showed it."""
    days_late: int = 0
    extension: str = ""
    """The student's own due date."""
    adjustment: float = 0.0


@dataclass(frozen=True, slots=True)
class Scores:
    title: str
    maximum: float
    students: tuple[Score, ...]


@dataclass(frozen=True, slots=True)
class Export:
    data: bytes
    suffix: str
    left_out: tuple[str, ...] = ()
    """Ids of students who have a score, or feedback, that the file could not take."""
    unmatched_rows: tuple[str, ...] = ()
    """Rows of the instructor's gradebook that are nobody on the roster, each with the reason."""
    notes: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    """Ways in which the import may not do what is wanted."""

    @property
    def warnings(self) -> tuple[str, ...]:
        if not self.left_out:
            return *self.cautions, *self.unmatched_rows
        why = "Their work did not come in the LMS's zip" if self.suffix == ".zip" else "It has no row or id for them"
        return *self.cautions, f"The file has no place for: {', '.join(self.left_out)}. {why}.", *self.unmatched_rows


def listed(ids: Sequence[str]) -> str:
    more = len(ids) - _LISTED
    return ", ".join(ids[:_LISTED]) + f" and {more:,} more" * (more > 0)


@lru_cache(maxsize=4096)  # a class earns the same few points again and again
def hundredths(points: float) -> float:
    """Halves go up, as a student would expect."""
    return float(Decimal(f"{points:.9f}").quantize(Decimal("0.01"), ROUND_HALF_UP)) or 0.0
