"""Marking everything that has been received."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from grader.assignment.reading import read_assignment
from grader.assignment.student import Student
from grader.course import kept_assignment, received
from grader.course.folder import PATIENCE, Course, Folder, open_course
from grader.course.handouts import handout_of
from grader.course.marker import Dossier, Marked, Marker
from grader.course.overrides import Subject, by_student, read_overrides, write_overrides
from grader.course.result_files import edition_of, write_replaced, write_results
from grader.course.results import ClassMarks, inputs_digest, read_marks, undismissed
from grader.course.workers import Progress, Team, quiet, team
from grader.files import encoding_warnings, lock_folder, replace_folder
from grader.marking.copying import find_likenesses
from grader.marking.marks import ReviewItem, ReviewKind
from grader.submissions import Attempt, Notice, Reading

# What variants.json has to weigh, in bytes, before another process pays for its start.
_BYTES_A_WORKER = {True: 15_000, False: 150_000}


class Change(NamedTuple):
    student: Student
    before: float | None
    after: float | None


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
    folder = Folder(root)
    folder.require()
    with lock_folder(folder.private, PATIENCE):
        return grade_locked(folder, options or Options(), submissions, assignment)


def grade_locked(
    folder: Folder,
    options: Options,
    submissions: Sequence[Path] = (),
    assignment: Path | None = None,
    renewed: Collection[Subject] = (),
) -> Graded:
    """For a caller who holds the lock. `renewed` overrides have just been made, on the answers as they now are."""
    documents = options.documents and not options.dry_run
    worth = folder.variants.stat().st_size / _BYTES_A_WORKER[documents]
    with team(options.workers, worth, options.progress, "grader.course.marker") as helpers:
        course = open_course(folder.root, read_assignment(assignment) if assignment else None)
        before = read_marks(folder)
        sent = received.receive(folder, submissions, handout_of(course.assignment, course.issue))
        dossiers = dossiers_of(course, sent.reading, before or ClassMarks(), renewed)
        warnings = [*course.warnings, *(() if assignment else kept_assignment.origin_warnings(course))]
        warnings += (*encoding_warnings(course.assignment.file), *encoding_warnings(folder.overrides))
        warnings += (f"{name} was received before, and counts once." for name in sent.repeats)
        warnings += received.simulation_warnings(folder, sent.deliveries)
        with nullcontext() if options.dry_run else replace_folder(folder.results) as staging:
            marker = Marker(
                course.assignment, replace(course.issue, recipients=()), folder, options.worded or documents
            )
            if documents:
                marker = replace(marker, staging=staging, edition=edition_of(course.assignment))
            marks, replaced = _mark_class(course, marker, dossiers, sent.reading, helpers)
            review = undismissed(folder, marks)
            if staging:
                received.keep(folder, sent.new)
                warnings += kept_assignment.keep(course.assignment, folder)
                if not folder.overrides.exists():
                    write_overrides(folder, ())
                marks = replace(marks, inputs=inputs_digest(folder, sent.deliveries))
                write_results(staging, course, marks, review, documents)
                write_replaced(staging, replaced)
    return Graded(course, marks, review, changes_between(before, marks) if before else None, replaced, tuple(warnings))


def dossiers_of(course: Course, reading: Reading, before: ClassMarks, renewed: Collection[Subject]) -> list[Dossier]:
    attempts: dict[str, list[Attempt]] = defaultdict(list)
    for attempt in reading.attempts:
        attempts[attempt.student].append(attempt)
    overrides = by_student(read_overrides(course))
    feedback = {record.result.student.id: record.feedback for record in before.records}
    dossiers = []
    for recipient in course.issue.recipients:
        id = recipient.student.id
        own = overrides.get(id, [])
        ruled_on = {o: before.ruled_on[o] for o in own if o in before.ruled_on and o.subject not in renewed}
        dossiers.append(Dossier(recipient, attempts[id], own, ruled_on, feedback.get(id, "")))
    return dossiers


def _mark_class(
    course: Course, marker: Marker, dossiers: Sequence[Dossier], reading: Reading, helpers: Team
) -> tuple[ClassMarks, tuple[Notice, ...]]:
    marked = helpers.map("Marking", marker, dossiers)
    review = [_item(notice, "set-aside") for notice in reading.set_aside]
    review += (item for each in marked for item in each.review)
    review += _other_variants(course, marked)
    review += (_item(notice, "note") for notice in reading.notes)
    ruled_on = {override: answer for each in marked for override, answer in each.ruled_on.items()}
    marks = ClassMarks(tuple(each.record for each in marked), tuple(review), ruled_on)
    return marks, tuple(notice for each in marked for notice in each.replaced)


def _item(notice: Notice, kind: ReviewKind) -> ReviewItem:
    reason = notice.reason.strip().rstrip(".") + f". Did they mean {notice.near_miss}?" * bool(notice.near_miss)
    return ReviewItem(kind, reason, notice.student, file=notice.file, row=notice.row)


def _other_variants(course: Course, marked: Sequence[Marked]) -> Iterator[ReviewItem]:
    for place, problem in enumerate(course.assignment.problems):
        for likeness in find_likenesses([each.traces[place] for each in marked]):
            result = marked[likeness.student].record.result
            owners = [marked[owner].record.result.student.id for owner in likeness.owners]
            named = ", ".join(owners[:3]) + f" and {len(owners) - 3} others" * (len(owners) > 3)
            typed = [
                f"{m.part} = {m.answer}" for m in result.marks if m.problem == problem.id and m.part in likeness.parts
            ]
            reason = f"these answers fit the variant of {named}, and not this student's own: {'; '.join(typed)}"
            reason += ". Variants of this problem repeat, so misread givens could do that too" * likeness.crowded
            yield ReviewItem("other-variant", reason, result.student.id, problem.id)


def changes_between(before: ClassMarks, after: ClassMarks) -> tuple[Change, ...]:
    scores = {result.student.id: result.score for result in before.results}
    changes = (Change(result.student, scores.get(result.student.id), result.score) for result in after.results)
    return tuple(change for change in changes if change.before != change.after)
