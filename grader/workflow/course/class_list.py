"""The course's class list, and its stored form (see docs/stored-formats.md)."""

from collections.abc import Iterable
from pathlib import Path

from grader.assignment.student import Student
from grader.files import read_stored, stored_json, write_atomic
from grader.workflow.store.course_folder import CourseFolder

_FORMAT, _VERSION = "vibgrade-class-list", 1


def class_list(root: Path) -> list[Student] | None:
    """The active students of the course in `root`. None if it has no class list yet."""
    everyone = read_class_list(CourseFolder(root))
    return None if everyone is None else [student for student in everyone if not student.dropped]


def read_class_list(course: CourseFolder) -> list[Student] | None:
    """With those who were dropped."""
    if not course.has_class_list:
        return None
    remedy = "Restore it from a backup, or delete it and apply an export from the LMS."
    with read_stored(course.class_list, _FORMAT, _VERSION, remedy) as stored:
        return list(map(Student.from_stored, stored["students"]))


def write_class_list(course: CourseFolder, students: Iterable[Student]) -> None:
    """Hold the course's lock."""
    write_atomic(course.class_list, stored_json(_FORMAT, _VERSION, {}, "students", map(Student.stored, students)))
