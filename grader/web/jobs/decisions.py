"""A marker's decisions, as jobs. Each runs in a worker, and is handed `progress` last."""

from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

from grader.web.jobs.operations import JobResult, marked
from grader.workflow.grade import adjusting, decisions, paper, review, sent_files
from grader.workflow.grade.decisions import Author
from grader.workflow.grade.marking import Options
from grader.workflow.pool import Progress
from grader.workflow.store.overrides import Override


def withdraw(root: Path, name: str, author: Author, progress: Progress) -> JobResult:
    return marked(
        "It is withdrawn. You can undo that under History.",
        review.withdraw(root, name, Options(progress=progress), author),
    )


def set_override(
    root: Path, override: Override, amend: bool, based_on: str, author: Author, progress: Progress
) -> JobResult:
    options = Options(progress=progress)
    graded = review.set_override(root, override, options, amend=amend, based_on=based_on, author=author)
    return marked("The override is saved.", graded, review.whole_score_note(graded, override.student, override.part))


def remove_override(
    root: Path, student: str, problem: str, part: str, based_on: str, author: Author, progress: Progress
) -> JobResult:
    graded = review.remove_override(root, student, problem, part, Options(progress=progress), based_on, author)
    return marked("The override is removed.", graded, review.whole_score_note(graded, student, part))


def dismiss(root: Path, item: str, reply: str, author: Author, progress: Progress) -> JobResult:
    graded = review.dismiss(root, [item], Options(progress=progress), author, reply.strip())
    return marked("The student can read your reply." if reply.strip() else "The item is off the review list.", graded)


def adjust(root: Path, student: str, wanted: adjusting.Wanted, author: Author, progress: Progress) -> JobResult:
    graded = adjusting.adjust(root, student, wanted, Options(progress=progress), author)
    return marked("Your decision is saved.", graded)


def type_script(
    root: Path, student: str, answers: Mapping[str, str], time: datetime | None, author: Author, progress: Progress
) -> JobResult:
    graded = paper.type_script(root, student, answers, time, Options(progress=progress), author)
    return marked("The script is saved and marked.", graded)


def undo(root: Path, number: int, author: Author, progress: Progress) -> JobResult:
    return marked(f"Decision {number} is undone.", decisions.undo(root, number, Options(progress=progress), author))


def open_sent(root: Path, number: int, name: str, original: bool, progress: Progress) -> sent_files.Opened:
    return sent_files.open_sent(root, number, name, original=original)
