"""How late one student's work is, and when that needs a person."""

from collections.abc import Iterable
from datetime import datetime

from grader.assignment.sheet import Sheet
from grader.errors import counted
from grader.marking.results import Result, ReviewItem
from grader.submissions import ON_TIME, CountedAnswers, Deadline, Lateness, lateness
from grader.workflow.store import hand_ins
from grader.workflow.store.adjustments import Adjustment, read_adjustments
from grader.workflow.store.folder import IssuedAssignment
from grader.workflow.store.history import Decision


def lateness_of(sheet: Sheet, work: CountedAnswers | None, days_late: int | None) -> Lateness:
    """`days_late` that were set by hand outrank the time of the work."""
    if days_late is not None:
        return Lateness.of(days_late, sheet.assignment.late_penalty)
    if work is None or sheet.due is None:
        return ON_TIME
    return lateness(Deadline(sheet.due, sheet.assignment.late_penalty), work.time)


def late_items(
    sheet: Sheet,
    work: CountedAnswers | None,
    adjustment: Adjustment,
    granted: Decision | None,
    last_work: int,
    days_set: datetime | None = None,
) -> list[ReviewItem]:
    """Days late or an extension that a marker has given settle what the LMS left in doubt."""
    id, extended, items = sheet.student.id, sheet.due != sheet.assignment.due, []
    if granted and not extended:
        reason = (
            f"the extension of decision {granted.number} no longer applies, since the settings were edited or "
            "replaced. Give it again, or dismiss this item"
        )
        items.append(ReviewItem("late", reason, id))
    if adjustment.days_late is None:
        items += (*(() if granted and extended else _untimed(sheet, work)), *_conflicting_times(sheet, work))
    elif sheet.assignment.late_penalty and (later := _later_work(work, adjustment, last_work, days_set)):
        reason = (
            f"{counted(adjustment.days_late, 'day')} late was set by hand before more work came, in {later}. "
            "That still stands: set it again, or clear it"
        )
        items.append(ReviewItem("late", reason, id))
    return items


def _later_work(work: CountedAnswers | None, adjustment: Adjustment, last_work: int, days_set: datetime | None) -> str:
    if last_work > adjustment.last_submission:
        return f"submission {last_work}"
    online = (attempt for attempt in (work.attempts if work else ()) if attempt.file.startswith(hand_ins.NAME))
    return next((a.file for a in online if a.time and days_set and a.time.replace(microsecond=0) > days_set), "")


def _untimed(sheet: Sheet, work: CountedAnswers | None) -> list[ReviewItem]:
    if work and work.lms_name and work.lms_name.late and work.time is None and sheet.assignment.late_penalty:
        reason = "Canvas flags this work as late but gives no time, so no penalty was taken"
        return [ReviewItem("late", reason, sheet.student.id, file=work.attempts[-1].file)]
    return []


def _conflicting_times(sheet: Sheet, work: CountedAnswers | None) -> list[ReviewItem]:
    """Moodle's zip and its worksheet may be of different days, or in different zones."""
    if work is None or sheet.due is None or not sheet.assignment.late_penalty:
        return []
    deadline = Deadline(sheet.due)
    for attempt in work.attempts:
        if attempt.zip_time and lateness(deadline, attempt.zip_time) != lateness(deadline, attempt.time):
            reason = (
                f"Moodle's worksheet dates this work {attempt.time:%Y-%m-%d %H:%M}, and its zip "
                f"{attempt.zip_time:%Y-%m-%d %H:%M}. The worksheet's time was used: if that is old, give a fresh one"
            )
            return [ReviewItem("late", reason, sheet.student.id, file=attempt.file)]
    return []


def untimed_note(results: Iterable[Result], issued: IssuedAssignment) -> str:
    """Empty unless late work may be escaping the penalty. Days late that were set by hand, even 0, settle it."""
    decided = {id for id, own in read_adjustments(issued.folder.adjustments).items() if own.days_late is not None}
    untimed = sum(r.automatic is not None and r.sent is None and r.student.id not in decided for r in results)
    if not (untimed and issued.assignment.late_penalty):
        return ""
    return f"The work of {counted(untimed, 'student')} came without a time, so no late penalty can apply to it."
