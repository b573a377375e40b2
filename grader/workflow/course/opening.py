"""A course, opened: its students, and who among them has a sheet in each assignment. Nothing is written."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from grader.assignment.enrolment import has_id, match_roster, same_person
from grader.assignment.issued import Issue, read_issue
from grader.assignment.matching import name_words
from grader.assignment.student import Student
from grader.errors import InputError
from grader.workflow.course.class_list import read_class_list
from grader.workflow.store.course_folder import CourseFolder
from grader.workflow.store.folder import Folder
from problem_bank.errors import did_you_mean


@dataclass(frozen=True)
class Course:
    folder: CourseFolder
    students: Sequence[Student]
    """With those who were dropped. Without a class list, all who have a sheet."""
    folders: Mapping[str, Folder]
    issues: Mapping[str, Issue]
    faults: Mapping[str, str]
    """Why each of the other assignments cannot be read."""

    @property
    def active(self) -> list[Student]:
        return [student for student in self.students if not student.dropped]

    def student(self, id: str) -> Student:
        for student in self.students:
            if has_id(student, id):
                return student
        near = did_you_mean(id, (student.id for student in self.students))
        raise InputError("class list", f'no student has the id "{id}"', near or "Use the id as the LMS has it.")

    def assignment_id(self, name: str) -> str:
        """From an id, or from the folder's path within the course."""
        for id, folder in self.folders.items():
            if name == id or (name and self.folder.root / name == folder.root):
                return id
        remedy = did_you_mean(name, self.folders) or "Give its folder's name."
        raise InputError(str(self.folder.root), f'it has no assignment "{name}"', remedy)


def open_course(root: Path) -> Course:
    course = CourseFolder(root)
    course.require()
    folders, issues, faults = course.assignments(), {}, {}
    for id, folder in folders.items():
        try:
            folder.recover()
            issues[id] = read_issue(folder.variants)
        except InputError as error:
            faults[id] = error.message
    students = read_class_list(course)
    return Course(course, _everyone(issues) if students is None else students, folders, issues, faults)


def holders(issue: Issue, students: Sequence[Student]) -> dict[str, Student]:
    """By their id in the class, the students as the assignment has them. Empty if it is another class's."""
    found = zip(students, match_roster(issue.students, students).known, strict=True)
    pairs = [(student, holder) for student, holder in found if holder]
    return {student.id: holder for student, holder in pairs} if _one_class(pairs) else {}


def _one_class(pairs: Sequence[tuple[Student, Student]]) -> bool:
    """Two classes may both be numbered from 1, so at least half of the pairs must agree in more than the id."""
    return 2 * sum(_alike(*pair) for pair in pairs) >= len(pairs)


def _alike(one: Student, other: Student) -> bool:
    if one.email and one.email.casefold() == other.email.casefold():
        return True
    return same_person(one, other) or not set(name_words(one.name)).isdisjoint(name_words(other.name))


def _everyone(issues: Mapping[str, Issue]) -> list[Student]:
    everyone: dict[str, Student] = {}
    for issue in sorted(issues.values(), key=lambda issue: -len(issue.recipients)):
        students = [student.current for student in issue.students]
        found = list(zip(students, match_roster(list(everyone.values()), students).known, strict=True))
        if not _one_class([(student, known) for student, known in found if known]):
            continue
        for student, known in found:
            if known is None:
                everyone[student.id] = student
            elif others := [id for id in student.ids if not has_id(known, id)]:
                everyone[known.id] = replace(known, former_ids=(*known.former_ids, *others))
    return list(everyone.values())
