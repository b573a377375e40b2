"""Marking everything that has been received."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from grader.assignment.reading import read_assignment
from grader.assignment.student import Student
from grader.course import kept_assignment, received
from grader.course.folder import Course, Folder, open_course
from grader.course.handouts import handout_of
from grader.course.marker import Dossier, Marker
from grader.course.marker_version import marker_version
from grader.course.overrides import Override, Subject, by_student, overrides_csv, read_overrides
from grader.course.printing import reprint
from grader.course.result_files import edition_of, write_replaced, write_results
from grader.course.results import ClassMarks, inputs_digest, read_marks, undismissed
from grader.course.review_list import review_list
from grader.course.workers import Progress, Team, quiet, start_team
from grader.files import encoding_warnings
from grader.files.transaction import Transaction
from grader.marking.marks import ReviewItem
from grader.submissions import Attempt, Notice, SubmissionReading

_BYTES_A_WORKER = 150_000
"""What variants.json has to weigh before another process pays for its start."""
_BYTES_A_WORKER_WITH_DOCUMENTS = 15_000


class Change(NamedTuple):
    student: Student
    before: float | None
    after: float | None

    @property
    def is_fall(self) -> bool:
        return (self.after or 0) < (self.before or 0)


@dataclass(frozen=True)
class Graded:
    course: Course
    marks: ClassMarks
    review: tuple[ReviewItem, ...]
    """Without the dismissed items."""
    changes: tuple[Change, ...] | None
    """From the last marking; None if this is the first."""
    replaced: tuple[Notice, ...]
    warnings: tuple[str, ...]

    def warned(self, *warnings: str) -> "Graded":
        return replace(self, warnings=(*warnings, *self.warnings))


@dataclass(frozen=True)
class Options:
    documents: bool = True
    """Whether to write the feedback pages, the class report and the workbook of scores."""
    worded: bool = False
    """Whether the marks returned need their key, reading and message even without documents."""
    dry_run: bool = False
    workers: int | None = None
    progress: Progress = quiet


def grade(
    root: Path, submissions: Sequence[Path] = (), options: Options | None = None, assignment: Path | None = None
) -> Graded:
    """Keep the `submissions`, and mark them with all kept before. An `assignment` file replaces the kept copy."""
    folder, options = Folder(root), options or Options()
    with folder.changing() as change, marking_team(folder, options) as team:
        course = open_course(root, read_assignment(assignment) if assignment else None)
        warnings = [] if assignment else kept_assignment.origin_warnings(course)
        warnings += (*encoding_warnings(course.assignment.file), *reprint(course, change, team, options.dry_run))
        if not options.dry_run:
            warnings += kept_assignment.keep(course.assignment, folder, change)
        return mark_class(course, options, change, team, submissions).warned(*warnings)


def marking_team(folder: Folder, options: Options) -> AbstractContextManager[Team]:
    documents = options.documents and not options.dry_run
    worth = folder.variants.stat().st_size / (_BYTES_A_WORKER_WITH_DOCUMENTS if documents else _BYTES_A_WORKER)
    return start_team(options.workers, worth, options.progress, "grader.course.marker")


def mark_class(
    course: Course,
    options: Options,
    change: Transaction,
    team: Team,
    submissions: Sequence[Path] = (),
    renewed: Collection[Subject] = (),
) -> Graded:
    """Mark the folder as the `change` will leave it, and add the results to that.

    `renewed` overrides have just been made, on the answers as they now are.
    """
    folder, documents = course.folder, options.documents and not options.dry_run
    before, overrides = read_marks(folder), change.pending(folder.overrides)
    sent = received.receive(folder, submissions, handout_of(course.assignment, course.issue), change)
    dossiers = dossiers_of(course, sent.reading, read_overrides(course, overrides), before or ClassMarks(), renewed)
    warnings = [*course.warnings, *encoding_warnings(overrides)]
    warnings += (f"{name} was received before, and counts once." for name in sent.repeats)
    warnings += received.simulation_warnings(folder, sent.deliveries)
    staging = None if options.dry_run else change.replace_folder(folder.results)
    marker = Marker(course.assignment, course.issue.without_recipients(), folder, options.worded or documents)
    if documents:
        marker = replace(marker, staging=staging, edition=edition_of(course.assignment))
    marks, replaced = _mark_each(course, marker, dossiers, sent.reading, team)
    review = undismissed(folder, marks, change.pending)
    if staging:
        received.keep(folder, sent.new, change)
        if not overrides.exists():
            change.write(folder.overrides, overrides_csv(()))
        marks = replace(marks, inputs=inputs_digest(folder, sent.deliveries, change.pending))
        write_results(staging, course, marks, review, documents)
        write_replaced(staging, replaced)
    changes = changes_between(before, marks) if before else None
    if before and changes and before.from_other_version:
        warnings.append("Another version of vibgrade gave the earlier marks. Any that this one corrects are shown too.")
    return Graded(course, marks, review, changes, replaced, tuple(warnings))


def dossiers_of(
    course: Course,
    reading: SubmissionReading,
    decisions: Mapping[Subject, Override],
    before: ClassMarks,
    renewed: Collection[Subject],
) -> list[Dossier]:
    attempts: dict[str, list[Attempt]] = defaultdict(list)
    for attempt in reading.attempts:
        attempts[attempt.student].append(attempt)
    overrides = by_student(decisions)
    feedback = {record.result.student.id: record.feedback for record in before.records}
    dossiers = []
    for recipient in course.issue.recipients:
        id = recipient.student.id
        own = overrides.get(id, [])
        ruled_on = {o: before.ruled_on[o] for o in own if o in before.ruled_on and o.subject not in renewed}
        dossiers.append(Dossier(recipient, attempts[id], own, ruled_on, feedback.get(id, "")))
    return dossiers


def _mark_each(
    course: Course, marker: Marker, dossiers: Sequence[Dossier], reading: SubmissionReading, team: Team
) -> tuple[ClassMarks, tuple[Notice, ...]]:
    marked = team.map("Marking", marker, dossiers)
    review = review_list(course, reading, marked)
    ruled_on = {override: answer for each in marked for override, answer in each.ruled_on.items()}
    marks = ClassMarks(tuple(each.record for each in marked), review, ruled_on, marker=marker_version())
    return marks, tuple(notice for each in marked for notice in each.replaced)


def changes_between(before: ClassMarks, after: ClassMarks) -> tuple[Change, ...]:
    scores = {result.student.id: result.score for result in before.results}
    changes = (Change(result.student, scores.get(result.student.id), result.score) for result in after.results)
    return tuple(change for change in changes if change.before != change.after)
