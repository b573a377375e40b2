"""What goes into an export, and what comes out."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal

from grader.assignment.student import Student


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

    @property
    def warnings(self) -> tuple[str, ...]:
        if not self.left_out:
            return self.unmatched_rows
        why = "Their work did not come in the LMS's zip" if self.suffix == ".zip" else "It has no row or id for them"
        return f"The file has no place for: {', '.join(self.left_out)}. {why}.", *self.unmatched_rows


def hundredths(points: float) -> float:
    """Halves go up, as a student would expect."""
    return float(Decimal(f"{points:.9f}").quantize(Decimal("0.01"), ROUND_HALF_UP))
