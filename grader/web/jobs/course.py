"""What the pages and the API can do to the course. Each runs in a worker, and is handed `progress` last."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from grader.assignment.identity import Columns
from grader.errors import counted
from grader.web.errors import NameTaken
from grader.web.jobs.operations import Download, JobResult
from grader.workflow.course import duplicate as duplicating
from grader.workflow.course import enrolling, rules
from grader.workflow.course.export import export_totals
from grader.workflow.course.opening import Course
from grader.workflow.course.updates import Updated
from grader.workflow.grade.marking import Options
from grader.workflow.pool import Progress
from grader.workflow.store.course_folder import is_assignment


@dataclass(frozen=True, kw_only=True)
class ExportPreview(JobResult):
    """An export that waits to be confirmed. The request's file is gone by then, so it holds its content."""

    preview: enrolling.Preview
    roster: Download
    id_column: str


class Choices(NamedTuple):
    """The answers to a preview. None leaves one to its default."""

    drop_leavers: bool | None = None
    same: Collection[str] = ()
    chosen: Collection[str] | None = None


def preview_export(root: Path, roster: Path, id_column: str, choices: Choices, progress: Progress) -> ExportPreview:
    preview = enrolling.preview_export(root, roster, Columns(id_column), choices.same, choices.chosen)
    kept = Download(roster.name, roster.read_bytes())
    message = "Nothing has been changed yet."
    return ExportPreview(message, preview.warnings, preview=preview, roster=kept, id_column=id_column)


def apply_export(
    root: Path, roster: Path, id_column: str, based_on: str, choices: Choices, progress: Progress
) -> JobResult:
    options, columns = Options(progress=progress), Columns(id_column)
    done = enrolling.apply_export(root, roster, options, based_on=based_on, columns=columns, **choices._asdict())
    return JobResult(done.message, done.warnings)


def update(
    root: Path, operation: Callable[..., Updated], arguments: tuple[object, ...], progress: Progress
) -> JobResult:
    done = operation(root, *arguments, Options(progress=progress))
    return JobResult(done.message, done.warnings)


def set_rules(
    root: Path, edit: Callable[[rules.Rules, Course], rules.Rules], based_on: str, progress: Progress
) -> JobResult:
    rules.change_rules(root, edit, based_on)
    return JobResult("The rules for the totals are saved.")


def excuse(root: Path, student: str, assignment: str, excused: bool, progress: Progress) -> JobResult:
    rules.excuse(root, student, assignment, excused)
    return JobResult(f"{assignment} {'is left out of' if excused else 'counts in'} this student's total.")


def export(root: Path, to: str, into: Path | None, column: str, maximum: float | None, progress: Progress) -> JobResult:
    made = export_totals(root, to, (into.name, into.read_bytes()) if into else None, column, maximum)
    name = "totals" if made.suffix == f".{to.lower()}" else f"totals-{to.lower()}"
    return JobResult(
        "The export is ready.", (*made.warnings, *made.notes), download=Download(name + made.suffix, made.data)
    )


def duplicate(root: Path, id: str, out: Path, wanted: duplicating.Duplicate, progress: Progress) -> JobResult:
    if is_assignment(out):
        raise NameTaken(out.name, "there is an assignment of this name already", "Choose another name.")
    made = duplicating.duplicate(root, id, out, wanted, Options(progress=progress))
    return JobResult(f"Sheets with new numbers for {counted(len(made.students), 'student')}.", made.warnings)
