"""Bringing the assignments up to date with the class list.

The class list is saved first, and then each assignment changes whole or not at all. What remains to be done is
always found by comparing the two, so a run that failed or was killed is finished by the next.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from grader.assignment.identity import Key, id_key
from grader.assignment.issued import Issue
from grader.assignment.student import Student
from grader.errors import InputError, Message, counted, joined
from grader.workflow.course.opening import Course, holders, open_course
from grader.workflow.grade.marking import Options
from grader.workflow.issue.generate import Revision, change_students
from grader.workflow.store.course_folder import CourseFolder


@dataclass(frozen=True)
class Update:
    """What one assignment lacks."""

    joiners: tuple[Student, ...]
    """Those who are to get a sheet."""
    revised: tuple[Student, ...]
    """Those whose id, details or enrolment it has wrong, as it should have them."""


@dataclass(frozen=True)
class Updated:
    message: str
    warnings: tuple[str, ...] = ()


def update_of(issue: Issue, students: Sequence[Student]) -> Update:
    held = holders(issue, students)
    pairs = ((held[student.id], _as_issued(held[student.id], student)) for student in students if student.id in held)
    active = [student for student in students if not student.dropped]
    in_use = issue.whole_class and any(student.id in held for student in active)
    return Update(
        joiners=tuple(student for student in active if in_use and student.id not in held),
        revised=tuple(new for old, new in pairs if old.stored() != new.stored()),
    )


def pending_updates(course: Course) -> dict[str, Update]:
    updates = ((id, update_of(issue, course.students)) for id, issue in course.issues.items())
    return {id: update for id, update in updates if update.joiners or update.revised}


def _as_issued(holder: Student, student: Student) -> Student:
    """The class list's student under the id on their sheet, which their work, overrides and extensions go by."""
    same_id = id_key(holder.id) == id_key(student.id)
    own = {kind: value for kind, value in holder.aliases if same_id or kind != Key.NUMBER}
    participant = {kind: value for kind, value in own.items() if kind == Key.MOODLE}  # differs by assignment
    present = id_key(holder.id), id_key(student.id)
    return Student(
        id=holder.id,
        name=student.name or holder.name,
        email=student.email or holder.email,
        aliases=tuple((own | dict(student.aliases) | participant).items()),
        new_id="" if same_id else student.id,
        former_ids=tuple(sorted({id for id in (*holder.ids, *student.ids) if id_key(id) not in present})),
        dropped=student.dropped,
    )


def finish(root: Path, options: Options) -> Updated:
    """Do whatever an earlier change to the class list left undone."""
    if not CourseFolder(root).has_class_list:
        raise InputError(str(root), "it has no class list", "Apply an export from the LMS first.")
    with CourseFolder(root).locked():
        return update_assignments(open_course(root), options, "Every assignment agrees with the class list.")


def set_whole_class(root: Path, assignment: str, whole_class: bool, options: Options) -> Updated:
    """Whether those who join the course get a sheet. If so, any who lack one get it now."""
    with CourseFolder(root).locked():
        course = open_course(root)
        id = course.assignment_id(assignment)
        done = _update(course, id, options, partial(_revised, course.students, None, whole_class))
    return Updated(f"{id} is for {'the whole class' if whole_class else 'chosen students only'}.", tuple(done))


def give_sheet(root: Path, assignment: str, student: str, options: Options) -> Updated:
    """Add one of the class to an assignment that is for chosen students."""
    with CourseFolder(root).locked():
        course = open_course(root)
        id, who = course.assignment_id(assignment), course.student(student)
        if who.dropped:
            raise InputError(id, f"{who.id} has been dropped from the course", "Bring them back first.")
        done = _update(
            course, id, options, lambda issue: (issue, [who] * (who.id not in holders(issue, course.students)))
        )
    return Updated(f"{who.name or who.id} has a sheet.", tuple(done))


def update_assignments(
    course: Course, options: Options, message: str, joining: Collection[str] | None = None, chosen: Collection[str] = ()
) -> Updated:
    """Hold the course's lock, with its class list saved.

    Only the students in `joining` get sheets, if it is given. The `chosen` assignments keep the students they have.
    """
    pending, warnings = pending_updates(course), []
    failed = dict(course.faults)
    for id in dict.fromkeys([*chosen, *pending]):
        try:
            revise = partial(_revised, course.students, joining, False if id in chosen else None)
            warnings += _update(course, id, options, revise)
        except InputError as error:
            failed[id] = error.message
    if failed:
        remedy = Message(
            "Fix that, and run `vibgrade course finish` or the same command again.",
            page="Fix that, and press Finish updating.",
        )
        cause = joined(
            f"the class list is saved, and the other assignments agree with it, but {', '.join(failed)} ",
            "could not be updated, and nothing there was changed. ",
            *(joined(text, " ") for text in (*failed.values(), *warnings)),
        )
        raise InputError(str(course.folder.root), joined(cause, remedy))
    return Updated(message, tuple(warnings))


def _update(course: Course, id: str, options: Options, revise: Revision) -> list[str]:
    def progress(stage: str, done: int, total: int) -> None:
        options.progress(f"{id}: {stage}", done, total)

    done = change_students(course.folders[id].root, revise, replace(options, progress=progress))
    notes = list(done.warnings)
    if done.added:
        notes.insert(0, f"{counted(done.added, 'new sheet')} to hand out.")
    if done.changes:
        changed = ", ".join(change.student.id for change in done.changes[:10])
        notes.append(
            f"Its marks were out of date. Marking again changed {counted(len(done.changes), 'score')} ({changed})."
        )
    return [joined(f"{id}: ", note) for note in notes]


def _revised(
    students: Sequence[Student], joining: Collection[str] | None, whole_class: bool | None, issue: Issue
) -> tuple[Issue, list[Student]]:
    issue = issue if whole_class is None else replace(issue, whole_class=whole_class)
    update = update_of(issue, students)
    revised = {student.id: student for student in update.revised}
    recipients = tuple(each._replace(student=revised.get(each.student.id, each.student)) for each in issue.recipients)
    joiners = [student for student in update.joiners if joining is None or student.id in joining]
    return replace(issue, recipients=recipients), joiners
