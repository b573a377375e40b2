"""What a student may do and see at a given time."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from grader.assignment.settings import Assignment
from grader.submissions import Deadline, Lateness, lateness
from grader.workflow.online.catalogue import Enrolment
from grader.workflow.store.database import Database
from grader.workflow.store.hand_ins import HandIn, read_hand_ins, read_withdrawn, variant_digests


@dataclass(frozen=True)
class Stage:
    due: datetime | None
    """With the student's extension."""
    late: Lateness
    """Of work handed in now."""
    hand_ins: list[HandIn]
    """Those that count."""
    withdrawn: list[HandIn]
    tries_left: int | None
    closed: str
    """Why nothing more can be handed in; empty while it can."""
    feedback: Literal["none", "verdicts", "whole"]
    """Verdicts come without the right answers and the solutions."""

    @property
    def receipts(self) -> list[HandIn]:
        """Every hand-in, in the order of arrival."""
        return sorted([*self.hand_ins, *self.withdrawn], key=lambda each: each.number)


def is_open(assignment: Assignment, now: datetime) -> bool:
    """Whether students may see the sheet."""
    return assignment.online and _has_opened(assignment, now)


def can_practise(assignment: Assignment, now: datetime) -> bool:
    """It need not be online, so that work which is handed in elsewhere can be practised too."""
    return assignment.practice and _has_opened(assignment, now)


def _has_opened(assignment: Assignment, now: datetime) -> bool:
    return assignment.opens is None or now.timestamp() >= assignment.opens.timestamp()


def is_released(database: Database) -> bool:
    return database.rows("SELECT released FROM releases ORDER BY number DESC LIMIT 1") == [(1,)]


def lateness_at(enrolment: Enrolment, time: datetime) -> Lateness:
    due = enrolment.bare_sheet.due
    return lateness(Deadline(due, enrolment.issued.assignment.late_penalty), time) if due else Lateness.of(0, 0)


def stage_of(enrolment: Enrolment, database: Database, now: datetime) -> Stage:
    """No student can both hand in and see the right answers."""
    assignment, due = enrolment.issued.assignment, enrolment.bare_sheet.due
    sent, variants = read_hand_ins(database, enrolment.student), variant_digests(enrolment.recipient)
    receipts = read_withdrawn(enrolment.issued.folder.withdrawn_hand_ins) if sent else set()
    hand_ins, withdrawn = ([each for each in sent if (each.receipt in receipts) == out] for out in (False, True))
    at_once = assignment.feedback == "at-once"
    # A reissue gives the tries back. So does a withdrawal, unless the student has seen that try's marks.
    used = sum(hand_in.variants == variants for hand_in in (sent if at_once else hand_ins))
    left = None if assignment.tries is None else max(assignment.tries - used, 0)

    def past(moment: datetime | None, days: int | None = 0) -> bool:
        return moment is not None and lateness(Deadline(moment + timedelta(days or 0)), now).days > 0

    extended = due is not None and assignment.due is not None and due > assignment.due and not past(due)
    out = is_released(database) and not extended
    if assignment.feedback == "after-due" and assignment.due:
        out = out or past(max([assignment.due, *assignment.extensions.values()]), assignment.late_days)
    takes_late_work = assignment.late_days is None and assignment.late_penalty > 0
    closed = ""
    if past(due, assignment.late_days) and not takes_late_work:
        closed = "The time for handing in has passed."
    elif left == 0:
        closed = "You have used all your tries."
    elif out:
        closed = "The marks are out, so nothing more can be handed in."
    late = lateness_at(enrolment, now)
    if out or (at_once and closed):
        return Stage(due, late, hand_ins, withdrawn, left, closed, "whole")
    return Stage(due, late, hand_ins, withdrawn, left, closed, "verdicts" if at_once and used else "none")
