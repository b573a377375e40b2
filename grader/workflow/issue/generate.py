"""Issuing an assignment: a variant, a sheet and an answer file for each student."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from grader.assignment.assignment_file import read_assignment
from grader.assignment.consistency import check_against
from grader.assignment.enrolment import match_roster
from grader.assignment.identity import Columns
from grader.assignment.issued import Issue, issue_json, read_issue
from grader.assignment.roster import read_roster
from grader.assignment.student import Student
from grader.errors import InputError, Message, joined
from grader.files import encoding_warnings, lock_folder
from grader.files.atomic import STAGING, discard
from grader.files.transaction import Transaction, transaction
from grader.workflow.grade.marking import Change, Options, mark_class
from grader.workflow.issue import earlier_issues
from grader.workflow.issue.practised import apart_from_practice, practice_warnings
from grader.workflow.issue.repeats import repeat_warnings
from grader.workflow.issue.variants import Plan, plan_issue
from grader.workflow.pool import Progress, WorkerPool, quiet, start_pool
from grader.workflow.sheets import printing
from grader.workflow.sheets.handouts import FORMATS
from grader.workflow.store import settings
from grader.workflow.store.folder import LOCK_TIMEOUT, Folder, IssuedAssignment, open_assignment
from grader.workflow.store.marks import folder_digest
from grader.workflow.store.received import kept_paths

RESTORED = "The reissue is undone: the variants, settings and sheets are those from before it."
_STUDENTS_A_WORKER = 25
_COURSE_LOCK_TIMEOUT = 60.0
"""Seconds that a change to the whole course waits for one folder, in which somebody may be marking."""

Revision = Callable[[Issue], tuple[Issue, Sequence[Student]]]
"""Gives the issue with its students' details as they now are, and the students who are to be added."""


@dataclass(frozen=True)
class Generated:
    folder: Folder
    students: tuple[Student, ...]
    added: int
    reissued: tuple[str, ...]
    """The changes that `reissue` allowed."""
    warnings: tuple[str, ...]
    changes: tuple[Change, ...] = ()
    """The scores that change when the class is marked again."""
    undoable: bool = False
    reprinted: int = 0
    """How many sheets ask something else than before."""
    based_on: str = ""
    """After a dry run, a digest of the folder."""
    displaces_edits: bool = False
    """Whether the file takes the place of settings that were edited in the folder."""


@dataclass(frozen=True)
class Audience:
    """Who is to get an assignment."""

    roster: Path | Sequence[Student]
    class_list: Sequence[Student] = ()
    """The course's active students, to compare the roster with."""
    whole_class: bool = True


def generate(
    file: Path,
    roster: Path | Audience,
    out: Path,
    *,
    formats: Collection[str] = FORMATS,
    columns: Columns | None = None,
    reissue: bool = False,
    mark: Options | None = None,
    dry_run: bool = False,
    based_on: str = "",
    workers: int | None = None,
    progress: Progress = quiet,
) -> Generated:
    """Variants already issued in `out` stay, and one that would change is an InputError, unless `reissue`.

    With `mark`, any stored marks are brought up to date too.
    With a dry run's `based_on`, a folder that has changed since is refused.
    """
    if unknown := [format for format in formats if format not in FORMATS]:
        raise InputError("--format", f'there is no format "{unknown[0]}"', "Choose from: pdf, html.")
    folder = Folder(out)
    folder.recover()
    given, warnings = read_assignment(file), encoding_warnings(file)
    audience = roster if isinstance(roster, Audience) else Audience(roster)
    students = audience.roster
    if isinstance(students, Path):
        students = read_roster(students, columns or given.columns, warnings.append)
    useful_workers = len(students) / _STUDENTS_A_WORKER
    with _changing(folder) as change, start_pool(workers, useful_workers, progress, __name__) as pool:
        before = read_issue(folder.variants) if folder.variants.exists() else None
        if based_on and based_on != folder_digest(folder):
            raise InputError(str(out), "it has changed since you saw what a reissue would do", "Nothing was changed.")
        assignment, notes = settings.effective_settings(given, folder)
        plan = apart_from_practice(plan_issue(assignment, students, before, pool, reissue), before, assignment, folder)
        if before is None:
            plan = _for_audience(plan, audience, warnings)
        if plan.changes and not (reissue or dry_run):
            cause = f"it would alter variants already issued in {out}: {'; '.join(plan.changes)}"
            how = Message("use another --out, or add --reissue", page="choose another folder name, or tick Reissue")
            remedy = joined("Nothing was changed. Undo the edit, ", how, " to replace those variants.")
            raise InputError(str(file), cause, remedy)
        issued = IssuedAssignment(folder, plan.issue.localised(assignment), plan.issue)
        check_against(issued.assignment, plan.issue)
        warnings += (*plan.warnings, *printing.font_warnings(assignment, students, formats))
        warnings += (*repeat_warnings(folder, plan.issue, before), *practice_warnings(assignment, plan.issue))
        altered = bool(before and (plan.changes or plan.reprinted or settings.differs(assignment, folder)))
        displaces = bool(settings.displaced_edit(assignment, folder))
        if dry_run and displaces:
            warnings.append("The settings that you edited after the issue would be replaced.")
        if not dry_run:
            if before and reissue and altered:
                earlier_issues.keep_issue(folder, before, assignment, change)
            warnings += (*notes, *_write(issued, plan, before, formats, change, pool))
        changes: tuple[Change, ...] = ()
        if mark or dry_run or (reissue and altered):
            options = mark if mark and not dry_run else Options(dry_run=True)
            changes = _mark_again(issued, options, change, pool, warnings)
        seen = folder_digest(folder) if dry_run and before else ""
    issued_to, undoable = tuple(plan.issue.students), reissue and altered and not dry_run
    done = Generated(folder, issued_to, plan.added, plan.changes, tuple(warnings), changes, undoable)
    return replace(done, reprinted=len(plan.reprinted), based_on=seen, displaces_edits=displaces)


def _for_audience(plan: Plan, audience: Audience, warnings: list[str]) -> Plan:
    """A first issue to a part of the class list stays so when others join the course."""
    students, everyone = plan.issue.students, audience.class_list
    listed = sum(map(bool, match_roster(everyone, students).known))
    if listed < len(everyone) and audience.whole_class:
        warnings.append(
            f"The roster has {listed} of the {len(everyone)} students on the class list, so this assignment is for "
            "chosen students only: those who join the course later get no sheet."
        )
    if everyone and listed < len(students) and audience.whole_class:
        warnings.append(
            f"{len(students) - listed} on this roster are not on the class list, so they are left out of the totals. "
            "To add them, update the class list."
        )
    return replace(plan, issue=replace(plan.issue, whole_class=audience.whole_class and listed == len(everyone)))


def change_students(root: Path, revise: Revision, options: Options) -> Generated:
    """No variant changes. New sheets are in the formats of the others, and any stored marks are brought up to date."""
    folder = Folder(root)
    with folder.changing(_COURSE_LOCK_TIMEOUT) as change:
        before = open_assignment(root)
        issue, joiners = revise(before.issue)
        if issue == before.issue and not joiners:
            return Generated(folder, tuple(issue.students), 0, (), ())
        useful_workers = len(issue.recipients) / _STUDENTS_A_WORKER
        with start_pool(options.workers, useful_workers, options.progress, __name__) as pool:
            plan = Plan(issue, 0, (), frozenset(), ())
            if joiners:
                plan = plan_issue(before.assignment, [*issue.students, *joiners], issue, pool)
                plan = apart_from_practice(plan, issue, before.assignment, folder)
            if plan.changes:
                cause = f"a new sheet cannot be drawn, since its settings were edited: {'; '.join(plan.changes)}"
                raise InputError(str(folder.assignment), cause, "Undo the edit, or reissue the assignment.")
            issued = IssuedAssignment(folder, plan.issue.localised(before.assignment), plan.issue)
            if joiners:
                formats = printing.formats_present(folder, issue)
                warnings = printing.font_warnings(issued.assignment, joiners, formats)
                warnings += _write(issued, plan, issue, formats, change, pool)
            else:
                printing.write_mail_merge(issued, change)
                warnings = printing.reprint(issued, change, pool)
                change.write(folder.variants, issue_json(issue))
            changes = _mark_again(issued, replace(options, documents=folder.report.exists()), change, pool, warnings)
    return Generated(folder, tuple(plan.issue.students), plan.added, (), tuple(warnings), changes)


def restore(root: Path, options: Options) -> Generated:
    """Undo the last reissue. Submissions and overrides stay, and students who were added since get new sheets."""
    folder = Folder(root)
    with folder.changing() as change:
        earlier, now = earlier_issues.last_issue(folder), read_issue(folder.variants)
        useful_workers = len(now.recipients) / _STUDENTS_A_WORKER
        with start_pool(options.workers, useful_workers, options.progress, __name__) as pool:
            issue = _with_late_students(earlier, now, folder, pool)
            issued, students = IssuedAssignment(folder, issue.localised(earlier.assignment), issue), issue.students
            warnings = check_against(issued.assignment, issue)
            if added := len(students) - len(earlier.issue.recipients):
                warnings.append(f"{added} of the students had no sheet before the reissue: hand out their new ones.")
            if not options.dry_run:
                earlier_issues.keep_variants(folder, now, change)
                warnings += settings.restore(earlier.assignment, folder, change)
                printing.write_sheets(issued, earlier.formats, [*students, *now.students], True, change, pool)
                change.write(folder.variants, issue_json(issue))
                change.remove(earlier.path)
                warnings += printing.outdated_keys(folder)
                warnings.append("Any student who was handed a reissued sheet needs the earlier one again.")
            changes = _mark_again(issued, replace(options, documents=folder.report.exists()), change, pool, warnings)
    return Generated(folder, tuple(students), added, (), tuple(warnings), changes)


def _with_late_students(earlier: earlier_issues.EarlierIssue, now: Issue, folder: Folder, pool: WorkerPool) -> Issue:
    present = {student.id: student for student in now.students}  # whoever was dropped since stays so
    kept = tuple(r._replace(student=present.get(r.student.id, r.student)) for r in earlier.issue.recipients)
    issue = replace(earlier.issue, recipients=kept, whole_class=now.whole_class)
    known = {student.id for student in issue.students}
    if not (late := [student for student in now.students if student.id not in known]):
        return issue
    plan = plan_issue(earlier.assignment, late, issue.without_recipients(), pool)
    drawn = apart_from_practice(plan, issue, earlier.assignment, folder).issue
    problems = {id: problem for id, problem in issue.problems.items() if id in drawn.problems}
    return replace(issue, problems=problems, recipients=issue.recipients + drawn.recipients)


def _mark_again(
    issued: IssuedAssignment, options: Options, change: Transaction, pool: WorkerPool, warnings: list[str]
) -> tuple[Change, ...]:
    """An override that no longer fits the sheets stops the marking, and not the issue."""
    if not issued.folder.marks.exists():
        return ()
    try:
        graded = mark_class(issued, options, change, pool)
    except InputError as error:
        change.unstage(issued.folder.results)
        warnings.append(
            joined(f"The class {'cannot' if options.dry_run else 'could not'} be marked again. ", error.message)
        )
        return ()
    warnings += graded.warnings
    return graded.changes or ()


@contextmanager
def _changing(folder: Folder) -> Iterator[Transaction]:
    """If nothing comes to be issued, the folders that were made for it are removed."""
    made = [path for path in (folder.private, *folder.private.parents) if not path.exists()]
    if folder.root.is_file():
        remedy = Message("Give --out another name.", page="Choose another folder name.")
        raise InputError(str(folder.root), "it is a file, where a folder is needed", remedy)
    held = False
    try:
        with lock_folder(folder.private, LOCK_TIMEOUT), transaction(folder.private) as change:
            held = True
            yield change
    finally:
        if held and made and not folder.variants.exists():
            discard(made[-1])


def _write(
    issued: IssuedAssignment,
    plan: Plan,
    before: Issue | None,
    formats: Collection[str],
    change: Transaction,
    pool: WorkerPool,
) -> list[str]:
    """Returns what follows from it for the user."""
    folder, students, warnings = issued.folder, plan.issue.students, []
    outdated = [student for student in students if student.id in plan.reprinted]
    if outdated:
        warnings.append(f"{len(outdated)} of the sheets issued before have changed: hand them out again.")
    altered = printing.altered_sheets(issued, before) if before and not plan.changes else []
    if before and (altered := [student for student in altered if student.id not in plan.reprinted]):
        formats, outdated = {*formats, *printing.formats_present(folder, before)}, outdated + altered
        warnings.append(printing.rewritten(altered))
    if outdated or plan.added:
        warnings += printing.outdated_keys(folder)
    # Release 0.1 left this if it was killed, perhaps with new variants and old sheets.
    if (unfinished := folder.root / f".{folder.for_students.name}{STAGING}").exists():
        outdated = students
        change.remove(unfinished)
    printing.write_sheets(issued, formats, outdated, bool(plan.added), change, pool)
    warnings += settings.keep(issued.assignment, folder, change)
    if before and plan.changes:
        earlier_issues.keep_variants(folder, before, change)
        if kept_paths(folder):
            remedy = Message("`vibgrade withdraw` removes them.", page="Withdraw them under Marking.")
            warnings.append(joined("The answers already received count against the new variants. ", remedy))
    change.write(folder.variants, issue_json(plan.issue))
    return warnings
