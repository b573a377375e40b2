"""The instructor's decisions: overrides, dismissals, withdrawals and settings. Each is stored with its results."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from grader.assignment.assignment_file import parse_assignment
from grader.assignment.issued import digest
from grader.assignment.sheet import Sheet
from grader.errors import InputError, Message
from grader.files import read_text
from grader.marking.results import ReviewItem
from grader.marking.scoring import judge_sheet
from grader.workflow.grade.decisions import NOBODY, Author, deciding
from grader.workflow.grade.marking import Change, Graded, Options, mark_class, marking_pool
from grader.workflow.grade.standing import override_state
from grader.workflow.sheets.printing import reprint
from grader.workflow.store import hand_ins, received, scripts, settings
from grader.workflow.store.folder import Folder, open_assignment
from grader.workflow.store.history import Topic
from grader.workflow.store.marks import query_items, require_marks, review_id, undismissed
from grader.workflow.store.overrides import (
    Override,
    checked_override,
    checked_subject,
    decision_digest,
)


def open_items(root: Path) -> list[ReviewItem]:
    folder = Folder(root)
    return list(undismissed(folder, require_marks(folder)))


def set_override(
    root: Path,
    override: Override,
    options: Options,
    *,
    amend: bool = False,
    based_on: str = "",
    author: Author = NOBODY,
) -> Graded:
    """It takes the place of an earlier one. With `amend`, a comment by itself is added to that.

    `based_on` is the `decision_digest` of the earlier one as it was seen: if it is now another, nothing is changed.
    """
    with deciding(root, author, options) as decisions:
        issued = decisions.issued
        recipient = issued.recipient(override.student)
        subject = checked_subject(recipient, override.problem, override.part, "override")
        earlier = decisions.standing.overrides.get(subject)
        if earlier is None or earlier.decision != override.decision:
            _check_unchanged(earlier, based_on)
        decisions.refuse_if_stale(*subject)
        override = checked_override(override, recipient, "override")
        _check_against_sheet(override, issued.sheet(recipient))
        if amend and override.points is None and not override.reading and earlier:
            override = earlier._replace(comment=override.comment)
        decisions.decide(Topic("override", *subject), override_state(override))
        return decisions.finish()


def remove_override(
    root: Path, student: str, problem: str, part: str, options: Options, based_on: str = "", author: Author = NOBODY
) -> Graded:
    with deciding(root, author, options) as decisions:
        issued = decisions.issued
        removed = decisions.standing.overrides.get(
            checked_subject(issued.recipient(student), problem, part, "override")
        )
        if removed is None:
            remedy = "Look the student and part up there."
            raise InputError(str(issued.folder.overrides), "there is no such override", remedy)
        _check_unchanged(removed, based_on)
        decisions.refuse_if_stale(*removed.subject)
        decisions.decide(Topic("override", *removed.subject), None)
        return decisions.finish()


def whole_score_note(graded: Graded, student: str, part: str) -> str:
    """Why a decision on a part leaves the student's score as it was, if an override of the whole score is the cause."""
    id = graded.issued.recipient(student).student.id
    if not part or not any(o.subject == (id, "", "") and o.points is not None for o in graded.marks.overridden_answers):
        return ""
    result = next(result for result in graded.marks.results if result.student.id == id)
    return (
        f"{id}'s score stays at {result.score:.4g}, because their whole score is overridden. Your decision on the part "
        "is recorded, and counts once that override is removed. The parts add up to "
        f"{sum(mark.points for mark in result.marks):.4g}{', before any late penalty' * bool(result.days_late)}."
    )


def dismiss(root: Path, ids: Sequence[str], options: Options, author: Author = NOBODY, reply: str = "") -> Graded:
    """A `reply` is shown to the student beside their query."""
    with deciding(root, author, options) as decisions:
        marks = decisions.standing.marks or require_marks(Folder(root))
        known = {review_id(item): item for item in (*marks.review, *query_items(Folder(root)))}
        for id in dict.fromkeys(ids):
            dismissed = id in decisions.standing.dismissed
            if id not in known or (dismissed and author.seen):
                remedy = Message("List the items with `vibgrade review`.", page="A colleague may have dealt with it.")
                raise InputError("review list", f'it has no item "{id}"', remedy)
            item = known[id]
            if reply and item.kind != "query":
                cause = f"item {id} is not a student's query, so nobody would see it"
                raise InputError("reply", cause, "To tell the student something, give an override a comment.")
            if item.student:  # the id of any other item says all that a page shows of it
                decisions.refuse_if_stale(item.student, item.problem, item.part)
            if not dismissed or reply:
                about = f"{item.place}: {item.reason}" if item.file and not item.part else item.reason
                topic = Topic("dismissal", item.student, item.problem, item.part, id)
                decisions.decide(topic, {"dismissed": True, "about": about} | ({"reply": reply} if reply else {}))
        return decisions.finish()


def withdraw(root: Path, name: str, options: Options, author: Author = NOBODY) -> Graded:
    """Take a file, or the hand-in whose receipt is `name`, out of the marking."""
    with deciding(root, author, options) as decisions:
        if hand_in := hand_ins.find(Folder(root), name):
            topic = Topic("withdrawal", hand_in.student, target=hand_in.receipt)
            if decisions.standing.state(topic):
                raise InputError(
                    hand_in.name, "it has been withdrawn already", "To put it back, undo that in the history."
                )
            decisions.refuse_if_stale(hand_in.student)
            decisions.decide(topic, {"withdrawn": True})
            return decisions.finish()
        path, marks = received.find(Folder(root), name), decisions.standing.marks
        number = int(path.parent.name)
        decisions.refuse_if_stale()
        if path.name == scripts.FILE:
            decisions.decide(Topic("script", scripts.read_script(path).student), None)
        else:
            records = marks.records if marks else ()
            senders = [r.result.student.id for r in records if any(file.number == number for file in r.files)]
            state = {"withdrawn": True, "about": path.name.encode(errors="replace").decode()}
            decisions.decide(Topic("withdrawal", target=str(number)), state, senders=senders)
        return decisions.finish()


def _check_unchanged(present: Override | None, based_on: str) -> None:
    if not based_on or based_on == decision_digest(present):
        return
    points, reading, comment = (present or Override("")).decision
    held = [f"{points:g} point{'s' * (points != 1)}"] if points is not None else []
    held += (f'the {name} "{text}"' for name, text in (("reading", reading), ("comment", comment)) if text)
    cause = f"changed it after you last saw it, to {' and '.join(held)}" if held else "removed it after you last saw it"
    raise InputError(
        "override", f"somebody else {cause}", "Nothing was changed. To replace their decision, repeat yours."
    )


def _check_against_sheet(override: Override, sheet: Sheet) -> None:
    key = override.problem, override.part
    shares = {(e.problem.id, name): points for e in sheet.exercises for name, points in e.out_of.items()}
    out_of = shares.get(key, 0.0) if override.part else sheet.points
    if override.exceeds(out_of):
        raise InputError(
            "override", f"{override.points:g} is more than the {out_of:.4g} points to be had", "Give fewer."
        )
    for exercise, awards in judge_sheet(sheet, {key: override.reading}):
        for judgement in (award.judgement for award in awards):
            if judgement.verdict == "unreadable":
                raise InputError("override", f"that reading cannot be read either: {judgement.cause}", "Type it again.")
            if judgement.verdict == "blank" and override.reading and (exercise.problem.id, judgement.part.name) == key:
                raise InputError("override", "that reading counts as no answer", "Type it again, or give 0 points.")


def edit_settings(
    root: Path, source: str, name: str, options: Options, based_on: str = ""
) -> tuple[tuple[Change, ...], tuple[str, ...]]:
    """Replace the kept settings, if marking can follow the new ones. Returns the changed scores, and warnings.

    `name` stands for the text in messages. `based_on` is the digest of the text that was edited: if the kept one
    is now another, nothing is changed.
    """
    folder = Folder(root)
    with folder.changing() as change, marking_pool(folder, options) as pool:
        if based_on and based_on != digest(read_text(folder.assignment)):
            remedy = "Copy your edit, open the settings afresh, and make it again."
            raise InputError(name, "somebody else changed the settings while you were editing them", remedy)
        edited = parse_assignment(source, Path(name), folder.assignment.parent)
        issued = open_assignment(root, replace(edited, file=folder.assignment))
        change.write(folder.assignment, source)
        warnings = (*reprint(issued, change, pool), *settings.origin_warnings(issued))
        if not folder.marks.exists():
            return (), (*warnings, *issued.warnings)
        graded = mark_class(issued, options, change, pool)
        return graded.changes or (), (*warnings, *graded.warnings)
