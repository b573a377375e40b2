"""Marking everything that has been received."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple, TypeAlias

from grader.assignment.assignment_file import read_assignment
from grader.assignment.student import Student
from grader.files import encoding_warnings
from grader.files.transaction import Transaction
from grader.marking.results import ReviewItem
from grader.submissions import Attempt, Notice
from grader.workflow.grade.marker import Marker, StudentInputs
from grader.workflow.grade.outcomes import outcomes_of
from grader.workflow.grade.result_files import write_replaced, write_results
from grader.workflow.grade.review_list import review_list
from grader.workflow.pool import Progress, WorkerPool, quiet, start_pool
from grader.workflow.sheets.handouts import handout_of
from grader.workflow.sheets.printing import reprint
from grader.workflow.store import received, settings
from grader.workflow.store.adjustments import Adjustment, read_adjustments
from grader.workflow.store.folder import Folder, IssuedAssignment, open_assignment
from grader.workflow.store.history import granted_extensions, read_history
from grader.workflow.store.marker_version import MARKER_VERSION
from grader.workflow.store.marks import ClassMarks, inputs_digest, read_marks, undismissed
from grader.workflow.store.overrides import Override, Subject, overrides_csv, read_overrides

_BYTES_A_WORKER = 150_000
"""The size of variants.json for which another process saves more time than it takes to start."""
_BYTES_A_WORKER_WITH_DOCUMENTS = 15_000

Renewed: TypeAlias = Mapping[Subject, str | None]
"""Overrides that have just been made, each with the answer that it was made on. None is the answer as it now is."""
_NONE: Renewed = MappingProxyType({})


class Change(NamedTuple):
    student: Student
    before: float | None
    after: float | None

    @property
    def is_fall(self) -> bool:
        return (self.after or 0) < (self.before or 0)


@dataclass(frozen=True)
class Graded:
    issued: IssuedAssignment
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
    """Whether the marks returned need their key, reading and message."""
    dry_run: bool = False
    workers: int | None = None
    progress: Progress = quiet


def grade(
    root: Path, submissions: Sequence[Path] = (), options: Options | None = None, assignment: Path | None = None
) -> Graded:
    """Keep the `submissions`, and mark them with all kept before. An `assignment` file replaces the kept copy."""
    folder, options = Folder(root), options or Options()
    with folder.changing() as change, marking_pool(folder, options) as pool:
        issued = open_assignment(root, read_assignment(assignment) if assignment else None)
        warnings = [] if assignment else settings.origin_warnings(issued)
        warnings += (*encoding_warnings(issued.assignment.file), *reprint(issued, change, pool, options.dry_run))
        if not options.dry_run:
            warnings += settings.keep(issued.assignment, folder, change)
        return mark_class(issued, options, change, pool, submissions).warned(*warnings)


def marking_pool(folder: Folder, options: Options) -> AbstractContextManager[WorkerPool]:
    documents = options.documents and not options.dry_run
    useful_workers = folder.variants.stat().st_size / (_BYTES_A_WORKER_WITH_DOCUMENTS if documents else _BYTES_A_WORKER)
    return start_pool(options.workers, useful_workers, options.progress, "grader.workflow.grade.marker")


def mark_class(
    issued: IssuedAssignment,
    options: Options,
    change: Transaction,
    pool: WorkerPool,
    submissions: Sequence[Path] = (),
    renewed: Renewed = _NONE,
    before: ClassMarks | None = None,
) -> Graded:
    """Mark the folder as the `change` will leave it, and add the results to that.

    `before` is the stored marks, if they have been read already.
    """
    folder, documents = issued.folder, options.documents and not options.dry_run
    before, overrides = before or read_marks(folder), change.pending(folder.overrides)
    sent = _all_sent(issued, submissions, change)
    all_inputs = student_inputs(issued, sent, change, before or ClassMarks(), renewed)
    warnings = [*issued.warnings, *encoding_warnings(overrides)]
    warnings += (f"{name} was received before, and counts once." for name in sent.repeats)
    warnings += received.simulation_warnings(folder, sent.deliveries)
    staging = None if options.dry_run else change.replace_folder(folder.results)
    pages, issue = staging if documents else None, issued.issue.without_recipients()
    marker = Marker(issued.assignment, issue, folder, options.worded, pages)
    outcomes = outcomes_of(marker, all_inputs, before or ClassMarks(), pool)
    pool.close()  # the workers' memory is free for writing the results
    marked = outcomes.students
    answers = {override: answer for each in marked for override, answer in each.overridden_answers.items()}
    records = tuple(m.record._replace(files=tuple(sent.files.get(m.record.result.student.id, ()))) for m in marked)
    replaced = tuple(notice for each in marked for notice in each.replaced)
    marks = ClassMarks(records, review_list(issued, sent.reading, marked), answers, marker=MARKER_VERSION)
    review = undismissed(folder, marks, change.pending)
    if staging:
        received.keep(folder, sent.new, change)
        if not overrides.exists():
            change.write(folder.overrides, overrides_csv(()))
        marks = replace(marks, inputs=inputs_digest(folder, sent.deliveries, change.pending))
        write_results(staging, issued, marks, review, documents)
        write_replaced(staging, replaced)
        outcomes.write(folder, staging)
        sent.cache.write(staging)
    changes = changes_between(before, marks) if before else None
    if before and changes and before.from_other_version:
        warnings.append("Another version of vibgrade gave the earlier marks. Any that this one corrects are shown too.")
    return Graded(issued, marks, review, changes, replaced, tuple(warnings))


def _all_sent(issued: IssuedAssignment, submissions: Sequence[Path], change: Transaction) -> received.Received:
    handout, policy = handout_of(issued.assignment, issued.issue), issued.assignment.attempts
    return received.with_hand_ins(received.receive(issued.folder, submissions, handout, policy, change), issued, change)


def student_inputs(
    issued: IssuedAssignment,
    sent: received.Received,
    change: Transaction,
    before: ClassMarks,
    renewed: Renewed,
) -> list[StudentInputs]:
    attempts: dict[str, list[Attempt]] = defaultdict(list)
    for attempt in sent.reading.attempts:
        attempts[attempt.student].append(attempt)
    overrides: dict[str, list[Override]] = defaultdict(list)
    for override in read_overrides(issued, change.pending(issued.folder.overrides)).values():
        overrides[override.student].append(override)
    adjustments = read_adjustments(change.pending(issued.folder.adjustments))
    history = read_history(change.pending(issued.folder.history))
    granted = granted_extensions(history)
    days_set = {decision.topic.student: decision.time for decision in history if decision.topic.kind == "days-late"}
    earlier, all_inputs = before.overridden_answers, []
    for recipient in issued.issue.recipients:
        id = recipient.student.id
        answers = {o: earlier[o] for o in overrides[id] if o in earlier and o.subject not in renewed}
        answers |= {o: answer for o in overrides[id] if (answer := renewed.get(o.subject)) is not None}
        all_inputs.append(
            StudentInputs(
                recipient,
                _renumbered(attempts[id]),
                overrides[id],
                answers,
                adjustments.get(id, Adjustment()),
                granted.get(id),
                sent.last_work.get(id, 0),
                days_set.get(id),
            )
        )
    return all_inputs


def _renumbered(attempts: Sequence[Attempt]) -> list[Attempt]:
    """Only the order of a student's batches matters. Their numbers shift when classmates' files come and go."""
    order = sorted({attempt.batch for attempt in attempts})
    return [a if a.batch == order.index(a.batch) else replace(a, batch=order.index(a.batch)) for a in attempts]


def changes_between(before: ClassMarks, after: ClassMarks) -> tuple[Change, ...]:
    scores = {record.result.student.id: record.result.score for record in before.records}
    changes = (Change(result.student, scores.get(result.student.id), result.score) for result in after.results)
    return tuple(change for change in changes if change.before != change.after)
