"""Bringing the results up to date after one decision, without marking the whole class again."""

from collections.abc import Collection
from dataclasses import replace

from grader.course import kept_assignment, received
from grader.course.folder import Course
from grader.course.grade import Graded, Options, changes_between, dossiers_of, mark_class, marking_team
from grader.course.handouts import handout_of
from grader.course.marker import Marked, Marker
from grader.course.overrides import Subject, read_overrides
from grader.course.printing import reprint
from grader.course.result_files import edition_of, write_results
from grader.course.results import ClassMarks, inputs_digest, is_current, read_marks, undismissed
from grader.course.review_list import revised_list
from grader.files.system_files import copy_files
from grader.files.transaction import Transaction


def revise(
    course: Course, change: Transaction, student: str, options: Options, renewed: Collection[Subject] = ()
) -> Graded:
    """For a `change` to nothing but the dismissed items and the `student`'s overrides."""
    folder, before = course.folder, read_marks(course.folder)
    current = before and not before.from_other_version and is_current(folder, before.inputs)
    if before is None or not current or folder.report.exists() != options.documents:
        return mark_everyone(course, change, options, renewed)
    sent = received.receive(folder, (), handout_of(course.assignment, course.issue), change)
    overrides = read_overrides(course, change.pending(folder.overrides))
    staging = change.replace_folder(folder.results)
    copy_files(folder.results, staging, [folder.feedback(course.recipient(student).student)] if student else [])
    marks, marker = before, Marker(course.assignment, course.issue, folder, worded=options.documents)
    if options.documents:
        marker = replace(marker, staging=staging, edition=edition_of(course.assignment))
    for dossier in dossiers_of(course, sent.reading, overrides, before, renewed):
        if dossier.recipient.student.id == student:
            marks = _with(course, before, marker(dossier))
    marks = replace(marks, inputs=inputs_digest(folder, sent.deliveries, change.pending), marker=before.marker)
    review = undismissed(folder, marks, change.pending)
    write_results(staging, course, marks, review, options.documents)
    return Graded(course, marks, review, changes_between(before, marks), (), course.warnings)


def mark_everyone(course: Course, change: Transaction, options: Options, renewed: Collection[Subject] = ()) -> Graded:
    """The settings may have been edited by hand, so the sheets are looked at too."""
    with marking_team(course.folder, options) as team:
        warnings = (*kept_assignment.origin_warnings(course), *reprint(course, change, team))
        return mark_class(course, options, change, team, renewed=renewed).warned(*warnings)


def _with(course: Course, before: ClassMarks, marked: Marked) -> ClassMarks:
    id = marked.record.result.student.id
    return ClassMarks(
        tuple(marked.record if record.result.student.id == id else record for record in before.records),
        revised_list(course, before.review, marked),
        {**{o: answer for o, answer in before.ruled_on.items() if o.student != id}, **marked.ruled_on},
    )
