"""Changing the class list: by an export from the LMS, which is previewed first, or one student by hand."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from pathlib import Path

from grader.assignment.identity import DETECT, Columns
from grader.assignment.issued import digest
from grader.assignment.roster import read_roster
from grader.assignment.student import Student
from grader.errors import InputError, counted
from grader.workflow.course.class_list import write_class_list
from grader.workflow.course.comparison import Comparison, check_ids, compare, is_large_part, with_details
from grader.workflow.course.opening import Course, holders, open_course
from grader.workflow.course.updates import Updated, pending_updates, update_assignments
from grader.workflow.grade.marking import Options
from grader.workflow.store.course_folder import CourseFolder

_LONGEST_ID = 100


@dataclass(frozen=True)
class Preview:
    comparison: Comparison
    new_sheets: dict[str, int]
    """By assignment."""
    chosen: tuple[str, ...]
    """Those of them that get none after all."""
    warnings: tuple[str, ...]
    based_on: str
    """A digest of the export and of the course, to confirm with."""


def preview_export(
    root: Path,
    roster: Path,
    columns: Columns = DETECT,
    same: Collection[str] = (),
    chosen: Collection[str] | None = None,
) -> Preview:
    """Nothing is written."""
    return _preview(open_course(root), roster, columns, same, chosen)


def _preview(
    course: Course, roster: Path, columns: Columns, same: Collection[str], chosen: Collection[str] | None
) -> Preview:
    warnings: list[str] = []
    export = read_roster(roster, columns, warnings.append)
    comparison = compare(course.students, export, same)
    updates = pending_updates(replace(course, students=comparison.class_list(not comparison.looks_partial)))
    new_sheets = {id: len(update.joiners) for id, update in updates.items() if update.joiners}
    if chosen is None:
        chosen = [id for id in _for_some(course) if id in new_sheets]
    issues = [(id, issue.whole_class, issue.students) for id, issue in course.issues.items()]
    seen = digest(repr((export, course.students, issues)))
    warnings += course.faults.values()
    return Preview(comparison, new_sheets, tuple(map(course.assignment_id, chosen)), tuple(warnings), seen)


def _for_some(course: Course) -> list[str]:
    """Before there is a class list, the assignments that look like a resit, or one section's."""
    if course.folder.has_class_list:
        return []
    held = {id: len(holders(issue, course.students)) for id, issue in course.issues.items() if issue.whole_class}
    size = len(course.students)
    return [id for id, count in held.items() if count and is_large_part(size - count, size)]


def apply_export(
    root: Path,
    roster: Path,
    options: Options,
    *,
    based_on: str,
    columns: Columns = DETECT,
    drop_leavers: bool | None = None,
    same: Collection[str] = (),
    chosen: Collection[str] | None = None,
) -> Updated:
    """Refused unless `based_on` is still the preview's.

    By default the leavers are dropped, unless the export looks partial; and the preview's `chosen` get no new sheets.
    """
    with CourseFolder(root).locked():
        course = open_course(root)
        preview = _preview(course, roster, columns, same, chosen)
        if based_on != preview.based_on:
            cause = "the class, an assignment's students or the export has changed since you saw the preview"
            raise InputError("class list", cause, "Nothing was changed. Look at the changes again.")
        found = preview.comparison
        drop = not found.looks_partial if drop_leavers is None else drop_leavers
        students = found.class_list(drop)
        figures = (
            (found.joiners, "joined"),
            (found.returning, "came back"),
            (found.leavers, "dropped" if drop else "not in the export, and kept"),
            (found.new_ids, "changed id"),
        )
        active = counted(sum(not student.dropped for student in students), "student")
        changes = "; ".join(f"{len(those):,} {what}" for those, what in figures if those)
        message = f"The class list has {active}{': ' * bool(changes)}{changes}."
        write_class_list(course.folder, students)
        return update_assignments(replace(course, students=students), options, message, chosen=preview.chosen)


def drop(root: Path, id: str, options: Options) -> Updated:
    message = "{} is dropped. Their work is kept, and they can be brought back."
    return _edit(root, id, lambda student: replace(student, dropped=True), message, options)


def bring_back(root: Path, id: str, options: Options) -> Updated:
    """They get a sheet in each assignment that the whole class was given meanwhile."""
    return _edit(root, id, lambda student: replace(student, dropped=False), "{} is back in the class.", options)


def change_id(root: Path, id: str, new_id: str, options: Options) -> Updated:
    new_id = new_id.strip()
    if not new_id or not new_id.isprintable() or len(new_id) > _LONGEST_ID:
        raise InputError("new id", f'"{new_id[:40]}" cannot be an id', "Type it as the LMS has it.")

    def edit(student: Student) -> Student:
        renamed = with_details(student, Student(new_id))
        return replace(renamed, dropped=student.dropped)

    return _edit(root, id, edit, "{} has a new id, and keeps their sheets and work.", options)


def _edit(root: Path, id: str, edit: Callable[[Student], Student], message: str, options: Options) -> Updated:
    open_course(root).student(id)  # so that a refusal leaves no folder for the lock
    with CourseFolder(root).locked():
        course = open_course(root)
        old = course.student(id)
        new = edit(old)
        students = [new if student is old else student for student in course.students]
        check_ids(students)
        message, chosen = message.format(new.name or new.id), _for_some(course)
        if chosen:
            message += f" Much of the class has no sheet for {', '.join(chosen)}, so joiners will get none there."
        write_class_list(course.folder, students)
        return update_assignments(replace(course, students=students), options, message, [new.id], chosen)
