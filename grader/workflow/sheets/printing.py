"""Keeping the students' sheets in step with the settings."""

from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from grader.assignment.assignment_file import parse_assignment
from grader.assignment.issued import Issue, Recipient, read_issue
from grader.assignment.settings import Assignment
from grader.assignment.sheet import Sheet
from grader.assignment.student import Student
from grader.errors import InputError, Message, joined
from grader.files import read_text
from grader.files.system_files import is_system_file
from grader.files.transaction import Transaction
from grader.gradebooks import mail_merge
from grader.workflow.pool import WorkerPool
from grader.workflow.sheets.handouts import FORMATS, carry_over, files_of, write_handouts
from grader.workflow.store.folder import Folder, IssuedAssignment

_SHEET_TEMPLATES = ("sheet.*", "page.html", "document.css", "layout/*")
"""Those that shape a sheet without being part of its Typst source."""


def write_sheets(
    issued: IssuedAssignment,
    formats: Collection[str],
    outdated: Sequence[Student],
    added: bool,
    change: Transaction,
    pool: WorkerPool,
) -> None:
    """Files that are not written again are kept, but for the sheets of the `outdated`.

    If some sheets are outdated or added, the others stay as they were handed out. Otherwise all are written afresh.
    """
    folder = issued.folder
    recipients = _lacking_sheets(issued, formats, outdated) if outdated or added else issued.issue.recipients
    staging = change.replace_folder(folder.for_students)
    write_handouts(issued.assignment, issued.issue, recipients, formats, staging, pool, folder.for_students)
    carry_over(folder.for_students, staging, outdated, bool(outdated or added))
    write_mail_merge(issued, change)
    change.write(folder.printed, issued.assignment.source)


def _lacking_sheets(issued: IssuedAssignment, formats: Collection[str], outdated: Sequence[Student]) -> list[Recipient]:
    """Those whose files are missing or `outdated`, or were printed under another name."""
    folder, ids = issued.folder, {student.id for student in outdated}
    before = read_issue(folder.variants).students if folder.variants.exists() else []
    printed = {(student.ids, student.name) for student in before if student.id not in ids}
    unwanted = {f".{format}" for format in FORMATS if format not in formats}

    def has_sheet(student: Student) -> bool:
        files = (path for path in files_of(student, folder.for_students) if path.suffix not in unwanted)
        return (student.ids, student.name) in printed and all(path.is_file() for path in files)

    return [recipient for recipient in issued.issue.recipients if not has_sheet(recipient.student)]


def write_mail_merge(issued: IssuedAssignment, change: Transaction) -> None:
    home, sheets = issued.folder.for_students.resolve(), change.pending(issued.folder.for_students)
    students = (student for student in issued.issue.students if not student.dropped)
    attachments = ((s, [home / p.relative_to(sheets) for p in files_of(s, sheets) if p.exists()]) for s in students)
    change.write(issued.folder.mail_merge, mail_merge(attachments))


def reprint(issued: IssuedAssignment, change: Transaction, pool: WorkerPool, dry_run: bool = False) -> list[str]:
    """Write the sheets again if the assignment's settings alter what they print. Returns what to tell the user."""
    folder, source = issued.folder, issued.assignment.source
    altered = altered_sheets(issued, issued.issue)
    if dry_run:
        return [f"These settings would alter what {len(altered)} of the sheets print."] if altered else []
    if not altered:
        if source != printed_source(folder):
            change.write(folder.printed, source)
        return []
    formats = formats_present(folder, issued.issue)
    write_sheets(issued, formats, altered, False, change, pool)
    fonts = font_warnings(issued.assignment, issued.issue.students, formats)
    return [rewritten(altered), *outdated_keys(folder), *fonts]


def rewritten(altered: Sequence[Student]) -> str:
    sheets = "1 sheet is" if len(altered) == 1 else f"{len(altered)} sheets are"
    return f"{sheets} rewritten, with the same numbers. Students who have the earlier sheet need the new one."


def outdated_keys(folder: Folder) -> list[str]:
    remedy = Message("run `vibgrade key` again.", page="download them again.")
    return [joined(f"The keys in {folder.keys} are out of date: ", remedy)] if folder.keys.exists() else []


def formats_present(folder: Folder, issue: Issue) -> tuple[str, ...]:
    def present(format: str) -> bool:
        files = (path for student, _ in issue.recipients for path in files_of(student, folder.for_students))
        return any(path.suffix == f".{format}" and path.is_file() for path in files)

    return tuple(filter(present, FORMATS))


def altered_sheets(issued: IssuedAssignment, issue: Issue) -> list[Student]:
    """The students of `issue`, as it was printed, whose sheets would read otherwise under the assignment's settings."""
    folder, now, everyone = issued.folder, issued.assignment, issue.students
    unchanged = now.file == folder.assignment and now.source == printed_source(folder)
    if unchanged or not formats_present(folder, issue):
        return []
    try:
        then = issue.localised(parse_assignment(printed_source(folder), folder.printed, folder.assignment.parent))
    except InputError:  # the settings were broken by an edit, or a picture has gone
        return everyone
    if own_files(then) == own_files(now) and then.source == now.source:
        return []
    known = all(problem.id in issue.problems for problem in (*then.problems, *now.problems))
    if not known or own_files(then, _SHEET_TEMPLATES) != own_files(now, _SHEET_TEMPLATES):
        return everyone
    from grader.documents.sheets import sheet_source

    # Rendering is slow, and a setting acts alike on all sheets that have the same parts and due date.
    differs: dict[object, bool] = {}
    altered = []
    for recipient in issue.recipients:
        dues = (Sheet(assignment, recipient.student, ()).due for assignment in (then, now))
        key = (*dues, *(variant.parts for variant in recipient.variants.values()))
        if key not in differs:
            differs[key] = sheet_source(issue.sheet(then, recipient)) != sheet_source(issue.sheet(now, recipient))
        altered += [recipient.student] * differs[key]
    return altered


def font_warnings(assignment: Assignment, students: Sequence[Student], formats: Collection[str]) -> list[str]:
    if "pdf" not in formats:
        return []
    from grader.documents.fonts import missing_characters

    texts = [assignment.title, assignment.course, assignment.instructions]
    texts += (text for problem in assignment.problems for text in (problem.title, problem.text))
    return missing_characters([*texts, *(text for student in students for text in (student.name, student.id))])


def printed_source(folder: Folder) -> str:
    """A folder of release 0.1 has no record of it."""
    return read_text(folder.printed if folder.printed.is_file() else folder.assignment)


def own_files(assignment: Assignment, templates: Iterable[str] = ("**/*",)) -> list[object]:
    """The content of the instructor's pictures and templates, for telling whether any has changed."""
    home = assignment.templates or Path()
    paths = sorted(path for pattern in templates for path in home.glob(pattern)) if assignment.templates else []
    files = [(p.relative_to(home), p.read_bytes()) for p in paths if p.is_file() and not is_system_file(p.name)]
    return [files, [problem.picture.data for problem in assignment.problems if problem.picture]]
