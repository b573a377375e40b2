"""An extension, days late or an adjustment for one student. Their answers are still marked as usual."""

from collections.abc import Iterator
from datetime import date, datetime, time, tzinfo
from math import isfinite
from pathlib import Path
from typing import TypedDict

from grader.errors import InputError, Message
from grader.workflow.grade.decisions import NOBODY, Author, Decisions, deciding
from grader.workflow.grade.marking import Graded, Options
from grader.workflow.grade.standing import same
from grader.workflow.store.history import Kind, State, Topic
from grader.workflow.store.received import last_number

_MOST_DAYS = 999


class Wanted(TypedDict, total=False):
    """What is left out stays as it is. None clears."""

    extension: datetime | None
    days_late: int | None
    adjustment: float | None
    comment: str
    """On the adjustment."""


def adjust(root: Path, student: str, wanted: Wanted, options: Options, author: Author = NOBODY) -> Graded:
    with deciding(root, author, options) as decisions:
        id = decisions.issued.recipient(student).student.id
        decisions.refuse_if_stale(id)
        states = {Topic(kind, id): state for kind, state in _states(decisions, id, wanted)}
        changed = {topic: state for topic, state in states.items() if not same(decisions.standing.state(topic), state)}
        for topic, state in changed.items():
            decisions.decide(topic, state)
        graded = decisions.finish()
        days = states.get(Topic("days-late", id), decisions.standing.state(Topic("days-late", id)))
        return graded.warned(*_remarks(graded, id, {t.kind: state for t, state in changed.items() if state}, days))


def _states(decisions: Decisions, id: str, wanted: Wanted) -> Iterator[tuple[Kind, State]]:
    issued, standing = decisions.issued, decisions.standing
    assignment = issued.assignment
    if "extension" in wanted:
        due = wanted["extension"] and in_zone(wanted["extension"], assignment.zone, "extension")
        state = {"due": due.isoformat()} if due else None
        if due and not same(standing.state(Topic("extension", id)), state):
            if assignment.due is None:
                remedy = Message("Add `due` to the assignment file first.", page="Set one under Settings first.")
                raise InputError("extension", "the assignment has no due date", remedy)
            if due <= assignment.due:
                cause = f"it is not after the due date, {assignment.due:%d %b %Y, %H:%M}"
                raise InputError("extension", cause, "Give a later date.")
        yield "extension", state
    if "days_late" in wanted:
        days = wanted["days_late"]
        if days is not None and not 0 <= days <= _MOST_DAYS:
            raise InputError("days late", f"{days} cannot be meant", f"Give a whole number from 0 to {_MOST_DAYS}.")
        yield "days-late", None if days is None else {"days_late": days, "last_submission": _last(decisions, id, days)}
    if "adjustment" in wanted or "comment" in wanted:
        present = standing.state(Topic("adjustment", id)) or {"points": None, "comment": ""}
        points, comment = wanted.get("adjustment", present["points"]), wanted.get("comment", present["comment"]).strip()
        out_of = issued.sheet(issued.recipient(id)).points
        if points and points != present["points"] and not (isfinite(points) and abs(points) <= out_of):
            raise InputError("adjustment", f"{points:g} is more than the {out_of:.4g} points to be had", "Give fewer.")
        if comment and not points and not present["points"]:
            raise InputError("adjustment", "it has a comment and no points", "Give the points, such as 1.5 or -2.")
        yield "adjustment", {"points": float(points), "comment": comment} if points else None


def _last(decisions: Decisions, id: str, days: int) -> int:
    """Giving the same days again is a decision only if it confirms them for work that has come since."""
    present, marks = decisions.standing.adjustments.get(id), decisions.standing.marks
    queried = marks and any(item.kind == "late" and item.student == id for item in marks.review)
    if present and present.days_late == days and not queried:
        return present.last_submission
    return last_number(decisions.issued.folder)


def _remarks(graded: Graded, id: str, made: dict[Kind, dict[str, float]], days: State) -> Iterator[str]:
    """Why a decision has less effect than one would expect."""
    result = next(result for result in graded.marks.results if result.student.id == id)
    if made and any(o.subject == (id, "", "") and o.points is not None for o in graded.marks.overridden_answers):
        yield f"{id}'s whole score is overridden, so this counts only once that override is removed."
    elif made.keys() - {"extension"} and result.score is None:
        yield f"{id} has no score yet. This will count when their work is marked."
    elif "adjustment" in made and abs(result.adjustment - made["adjustment"]["points"]) > 1e-6:
        yield f"A score stays from 0 to {result.out_of:.4g}, so the adjustment now comes to {result.adjustment:+.4g}."
    if "days-late" in made and made["days-late"]["days_late"] and not graded.issued.assignment.late_penalty:
        yield "The assignment has no late penalty, so days late cost nothing."
    if "extension" in made and days and days["days_late"]:
        yield f"{id}'s days late are set by hand, and the extension does not change them."


def in_zone(moment: datetime, zone: tzinfo, place: str) -> datetime:
    """A time that names no zone is in the assignment's."""
    if not 1971 <= moment.year <= 2999:
        raise InputError(place, f"the year {moment.year} cannot be meant", "Write the year with four figures.")
    return moment.astimezone(zone) if moment.tzinfo else moment.replace(tzinfo=zone)


def parse_moment(text: str, place: str) -> datetime | None:
    """A date alone means the end of that day, as in the assignment file."""
    if not (text := text.strip()):
        return None
    try:
        if len(text) <= 10:
            return datetime.combine(date.fromisoformat(text), time(23, 59))
        return datetime.fromisoformat(text)
    except ValueError:
        raise InputError(place, f'"{text[:40]}" is not a date', "Write one such as 2027-03-05 17:00.") from None


def parse_days(text: str) -> int | None:
    try:
        return int(text) if text.strip() else None
    except ValueError:
        raise InputError("days late", f'"{text[:40]}" is not a whole number', "Write one such as 2.") from None
