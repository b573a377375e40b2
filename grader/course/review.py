"""Working through the review list. Each change is stored, and then the results are brought up to date."""

from collections.abc import Sequence
from pathlib import Path

from grader.assignment.sheet import Sheet
from grader.course import received
from grader.course.folder import Folder, open_course
from grader.course.grade import Graded, Options, grade_locked
from grader.course.overrides import (
    Override,
    checked_override,
    checked_subject,
    read_overrides,
    write_overrides,
)
from grader.course.results import read_dismissed, require_marks, review_id, undismissed
from grader.course.revision import current_marks, revise
from grader.errors import InputError
from grader.files import write_atomic
from grader.marking.marks import ReviewItem
from grader.marking.scoring import judge_sheet

_TURN = 600.0
"""Seconds to wait for the folder. Two people who save at once must both succeed."""


def open_items(root: Path) -> list[ReviewItem]:
    folder = Folder(root)
    return list(undismissed(folder, require_marks(folder)))


def set_override(root: Path, override: Override, options: Options, *, amend: bool = False) -> Graded:
    """It takes the place of an earlier one. With `amend`, a comment by itself is added to that."""
    with Folder(root).locked(_TURN) as folder:
        course = open_course(root)
        recipient = course.recipient(override.student)
        override = checked_override(override, recipient, "override")
        _check_against_sheet(override, course.issue.sheet(course.assignment, recipient))
        overrides = read_overrides(course)
        if amend and override.points is None and not override.reading and override.subject in overrides:
            override = overrides[override.subject]._replace(comment=override.comment)
        before = current_marks(folder, options)
        write_overrides(folder, (overrides | {override.subject: override}).values())
        return revise(folder, before, override.student, options, renewed=[override.subject])


def remove_override(root: Path, student: str, problem: str, part: str, options: Options) -> Graded:
    with Folder(root).locked(_TURN) as folder:
        course = open_course(root)
        overrides = read_overrides(course)
        removed = overrides.pop(checked_subject(course.recipient(student), problem, part, "override"), None)
        if removed is None:
            raise InputError(str(folder.overrides), "there is no such override", "Look the student and part up there.")
        before = current_marks(folder, options)
        write_overrides(folder, overrides.values())
        return revise(folder, before, removed.student, options)


def dismiss(root: Path, ids: Sequence[str], options: Options) -> Graded:
    with Folder(root).locked(_TURN) as folder:
        known = set(map(review_id, require_marks(folder).review))
        if unknown := [id for id in ids if id not in known]:
            raise InputError("review list", f'it has no item "{unknown[0]}"', "List the items with `vibgrade review`.")
        write_atomic(folder.dismissed, "".join(f"{id}\n" for id in dict.fromkeys([*read_dismissed(folder), *ids])))
        return revise(folder, current_marks(folder, options), "", options)


def withdraw(root: Path, name: str, options: Options) -> Graded:
    """Take a file that was given by mistake, or for a trial, out of the marking."""
    with Folder(root).locked(_TURN) as folder:
        received.withdraw(folder, name)
        return grade_locked(folder, options)


def _check_against_sheet(override: Override, sheet: Sheet) -> None:
    key = override.problem, override.part
    shares = {(e.problem.id, name): points for e in sheet.exercises for name, points in e.out_of.items()}
    out_of = shares.get(key, 0.0) if override.part else sheet.points
    if override.exceeds(out_of):
        raise InputError(
            "override", f"{override.points:g} is more than the {out_of:.4g} points to be had", "Give fewer."
        )
    for exercise, judgements in judge_sheet(sheet, {key: override.reading}):
        for judgement in judgements:
            if judgement.verdict == "unreadable":
                raise InputError("override", f"that reading cannot be read either: {judgement.cause}", "Type it again.")
            if judgement.verdict == "blank" and override.reading and (exercise.problem.id, judgement.part.name) == key:
                raise InputError("override", "that reading counts as no answer", "Type it again, or give 0 points.")
