"""Issuing an assignment: a variant, a sheet and an answer file for each student."""

import shutil
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from grader.assignment.consistency import check_against
from grader.assignment.identity import Columns
from grader.assignment.issued import Issue, digest, issue_json, read_issue
from grader.assignment.reading import read_assignment
from grader.assignment.roster import read_roster
from grader.assignment.settings import Assignment
from grader.assignment.student import Student
from grader.course import kept_assignment
from grader.course.folder import PATIENCE, Folder
from grader.course.handouts import FORMATS, carry_over, files_of, write_handouts
from grader.course.issuing import Plan, plan_issue
from grader.course.received import kept_paths
from grader.course.workers import Progress, Team, quiet, start_team
from grader.errors import InputError
from grader.files import encoding_warnings, lock_folder, replace_file, replace_folder, was_interrupted, write_atomic
from grader.gradebooks import mail_merge

_STUDENTS_A_WORKER = 25


@dataclass(frozen=True)
class Generated:
    folder: Folder
    students: tuple[Student, ...]
    added: int
    reissued: tuple[str, ...]
    """The changes that `reissue` allowed."""
    warnings: tuple[str, ...]


def generate(
    file: Path,
    roster: Path,
    out: Path,
    *,
    formats: Collection[str] = FORMATS,
    columns: Columns | None = None,
    reissue: bool = False,
    workers: int | None = None,
    progress: Progress = quiet,
) -> Generated:
    """Variants already issued in `out` stay, and one that would change is an InputError, unless `reissue`."""
    if unknown := [format for format in formats if format not in FORMATS]:
        raise InputError("--format", f'there is no format "{unknown[0]}"', "Choose from: pdf, html.")
    given, folder = read_assignment(file), Folder(out)
    warnings = encoding_warnings(file)
    students = read_roster(roster, columns or given.columns, warnings.append)
    worth = len(students) / _STUDENTS_A_WORKER
    with _locked(folder), start_team(workers, worth, progress, __name__) as team:
        before = read_issue(folder.variants) if folder.variants.exists() else None
        assignment, notes = kept_assignment.in_force(given, folder)
        plan = plan_issue(assignment, students, before, team)
        if plan.changes and not reissue:
            raise InputError(
                str(file),
                f"it would alter variants already issued in {out}: {'; '.join(plan.changes)}",
                "Nothing was changed. Undo the edit, use another --out, or add --reissue to replace those variants.",
            )
        assignment = plan.issue.localised(assignment)
        check_against(assignment, plan.issue)
        warnings += (*notes, *plan.warnings, *_font_warnings(assignment, students, formats))
        warnings += _write(assignment, plan, before, formats, folder, team)
    warnings += _consequences(plan, folder)
    everyone = tuple(student for student, _ in plan.issue.recipients)
    return Generated(folder, everyone, plan.added, plan.changes, tuple(warnings))


def _consequences(plan: Plan, folder: Folder) -> Iterator[str]:
    if plan.reprinted:
        yield f"{len(plan.reprinted)} of the sheets issued before have changed: hand them out again."
    if (plan.reprinted or plan.added) and folder.keys.exists():
        yield f"The keys in {folder.keys} are out of date: run `vibgrade key` again."
    if plan.changes and kept_paths(folder):
        yield "The answers already received would be marked against the new variants. `vibgrade withdraw` removes them."


@contextmanager
def _locked(folder: Folder) -> Iterator[None]:
    """If a first issue fails, the folders that it made are removed."""
    made = [path for path in (folder.private, *folder.private.parents) if not path.exists()]
    if folder.root.is_file():
        raise InputError(str(folder.root), "it is a file, where a folder is needed", "Give --out another name.")
    held = False
    try:
        with lock_folder(folder.private, PATIENCE):
            held = True
            yield
    except BaseException:
        if held and made and not folder.variants.exists():
            shutil.rmtree(made[-1], ignore_errors=True)
        raise


def _write(
    assignment: Assignment, plan: Plan, before: Issue | None, formats: Collection[str], folder: Folder, team: Team
) -> list[str]:
    """All is written before anything is replaced. The variants come before the sheets: none is out unrecorded."""
    issue = plan.issue
    students = [student for student, _ in issue.recipients]
    # A killed run may have stored new variants, and left the old sheets.
    outdated = students if was_interrupted(folder.for_students) else [s for s in students if s.id in plan.reprinted]
    with ExitStack() as replacing:
        staging = replacing.enter_context(replace_folder(folder.for_students))
        write_handouts(assignment, issue, formats, staging, team)
        carry_over(folder.for_students, staging, outdated, bool(outdated or plan.added))
        home = folder.for_students.resolve()
        attachments = (
            (s, [home / p.relative_to(staging) for p in files_of(s, staging) if p.exists()]) for s in students
        )
        replacing.enter_context(replace_file(folder.mail_merge, mail_merge(attachments)))
        replacing.enter_context(replace_file(folder.variants, issue_json(issue)))
        if before and plan.changes:
            stored = issue_json(before)
            write_atomic(folder.private / f"variants-replaced-{digest(stored)[:6]}.json", stored)
        return kept_assignment.keep(assignment, folder)


def _font_warnings(assignment: Assignment, students: Sequence[Student], formats: Collection[str]) -> list[str]:
    if "pdf" not in formats:
        return []
    from grader.documents.fonts import missing_characters

    texts = [assignment.title, assignment.course, assignment.instructions]
    texts += (text for problem in assignment.problems for text in (problem.title, problem.text))
    return missing_characters([*texts, *(text for student in students for text in (student.name, student.id))])
