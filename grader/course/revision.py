"""Bringing the results up to date after one decision, without marking the whole class again."""

import shutil
from collections.abc import Collection
from dataclasses import replace

from grader.course import received
from grader.course.folder import Course, Folder, open_course
from grader.course.grade import Graded, Options, changes_between, dossiers_of, grade_locked
from grader.course.handouts import handout_of
from grader.course.marker import Marked, Marker
from grader.course.overrides import Subject
from grader.course.result_files import edition_of, write_results
from grader.course.results import ClassMarks, inputs_digest, read_marks, undismissed
from grader.course.review_list import revised_list
from grader.files import replace_folder


def current_marks(folder: Folder, options: Options) -> ClassMarks | None:
    """The stored marks, if they reflect all that the folder holds, and have the documents that are wanted."""
    marks = read_marks(folder)
    current = marks and marks.inputs == inputs_digest(folder, received.kept_deliveries(folder))
    return marks if current and folder.report.exists() == options.documents else None


def revise(
    folder: Folder, before: ClassMarks | None, student: str, options: Options, renewed: Collection[Subject] = ()
) -> Graded:
    """For a caller who holds the lock, and since `current_marks` has changed nothing but the `student`'s overrides."""
    if before is None:
        return grade_locked(folder, options, renewed=renewed)
    course = open_course(folder.root)
    sent = received.receive(folder, (), handout_of(course.assignment, course.issue))
    with replace_folder(folder.results) as staging:
        shutil.copytree(folder.results, staging, dirs_exist_ok=True, copy_function=shutil.copyfile)
        marks, marker = before, Marker(course.assignment, course.issue, folder, worded=options.documents)
        if options.documents:
            marker = replace(marker, staging=staging, edition=edition_of(course.assignment))
        for dossier in dossiers_of(course, sent.reading, before, renewed):
            if dossier.recipient.student.id == student:
                page = folder.feedback(dossier.recipient.student).relative_to(folder.results)
                (staging / page).unlink(missing_ok=True)
                marks = _with(course, before, marker(dossier))
        marks = replace(marks, inputs=inputs_digest(folder, sent.deliveries))
        review = undismissed(folder, marks)
        write_results(staging, course, marks, review, options.documents)
    return Graded(course, marks, review, changes_between(before, marks), (), course.warnings)


def _with(course: Course, before: ClassMarks, marked: Marked) -> ClassMarks:
    id = marked.record.result.student.id
    return ClassMarks(
        tuple(marked.record if record.result.student.id == id else record for record in before.records),
        revised_list(course, before.review, marked),
        {**{o: answer for o, answer in before.ruled_on.items() if o.student != id}, **marked.ruled_on},
    )
