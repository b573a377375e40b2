"""Issuing an assignment within a course: to the class list, unless a roster is given."""

from collections.abc import Sequence
from pathlib import Path

from grader.assignment.issued import read_issue
from grader.assignment.student import Student
from grader.errors import InputError, Message
from grader.workflow.course.class_list import read_class_list, write_class_list
from grader.workflow.issue.generate import Audience
from grader.workflow.store.course_folder import CourseFolder, course_of, is_assignment
from grader.workflow.store.folder import Folder


def audience(out: Path, roster: Path | None, course: CourseFolder | None = None) -> Audience:
    """Who gets the assignment in `out`. Without a roster, one that was issued before keeps the students it has."""
    course = course or course_of(out)
    everyone = (course and read_class_list(course)) or []
    active = [student for student in everyone if not student.dropped]
    if roster:
        return Audience(roster, active)
    if is_assignment(out):
        Folder(out).recover()
        return Audience(read_issue(Folder(out).variants).students)
    if not active:
        cause = "every student on the class list has been dropped" if everyone else "the course has no class list yet"
        remedy = Message("Give --roster, or make one with `vibgrade course update`.", page="Choose a roster.")
        raise InputError("roster", f"none was given, and {cause}", remedy)
    return Audience(active)


def adopt_first_roster(course: CourseFolder, students: Sequence[Student]) -> bool:
    """The students of a course's only assignment become its class list, if it has none."""
    if course.has_class_list or len(course.assignments()) != 1:
        return False
    with course.locked():
        if not course.has_class_list:
            write_class_list(course, students)
    return True
