"""vibgrade from Python. These names and `problem_bank.solver` are kept in every release; all else is private."""

from collections.abc import Collection, Iterable
from os import PathLike
from pathlib import Path
from warnings import warn

from grader.assignment.assignment_file import read_assignment
from grader.assignment.student import Student
from grader.errors import InputError
from grader.files import read_bytes
from grader.marking.results import Mark, Result
from grader.workflow import checking
from grader.workflow.course.issuing import audience
from grader.workflow.grade import export as exporting
from grader.workflow.grade import marking as grading
from grader.workflow.issue import generate as generating
from grader.workflow.mail import planning, sending
from grader.workflow.mail.planning import Letter
from grader.workflow.mail.smtp import Server

__all__ = ["InputError", "Letter", "Mark", "Result", "Student", "check", "export", "generate", "grade", "send"]


def generate(
    file: str | PathLike[str],
    roster: str | PathLike[str] | None,
    out: str | PathLike[str],
    *,
    formats: Collection[str] = ("pdf", "html"),
    reissue: bool = False,
    workers: int = 1,
) -> list[Student]:
    """Issue the assignment `file` to the students in the table `roster`, in the folder `out`.

    Args:
        roster: None stands for the class list of the course that `out` lies in.
        formats: Of the sheets: "pdf", "html", both or neither. The answer files are always written.
        reissue: Whether variants that were already issued in `out` may change.
        workers: The number of processes to use.

    Returns:
        Everybody who has a sheet in `out`.

    >>> generate("assignment.toml", "roster.csv", "hw1", formats=())[0].name
    'Sample Student 1'
    """
    formats = [formats] if isinstance(formats, str) else formats
    students = audience(Path(out), None if roster is None else Path(roster))
    done = generating.generate(Path(file), students, Path(out), formats=formats, reissue=reissue, workers=workers)
    notes = [f"Reissued: {change}." for change in done.reissued]
    if done.changes:
        notes.append(f"{len(done.changes)} of the scores will change at the next marking.")
    if done.undoable:
        notes.append(f"To undo the reissue, run `vibgrade restore` on {out}.")
    _warn([*done.warnings, *notes])
    return list(done.students)


def grade(
    folder: str | PathLike[str],
    *submissions: str | PathLike[str],
    documents: bool = True,
    dry_run: bool = False,
    workers: int = 1,
) -> list[Result]:
    """Keep the `submissions` (files, folders and zips) in the issued `folder`, and mark all that it has received.

    Args:
        documents: Whether to write the feedback pages and the class report.
        dry_run: Mark, but keep and change nothing.
        workers: The number of processes to use.

    Returns:
        A result for every student who has not been dropped. Its `score` is None if they sent nothing.

    >>> _ = generate("assignment.toml", "roster.csv", "hw1", formats=())
    >>> _ = Path("answers.csv").write_text("student_id,p2.omega1\\ns002,0")
    >>> [result.score for result in grade("hw1", "answers.csv", documents=False)[:2]]
    [None, 0.0]
    """
    options = grading.Options(documents=documents, worded=True, dry_run=dry_run, workers=workers)
    done = grading.grade(Path(folder), list(map(Path, submissions)), options)
    _warn([*done.warnings, *(f"{item.place}: {item.reason}" for item in done.review if item.kind == "set-aside")])
    return done.marks.results


def export(
    folder: str | PathLike[str],
    to: str,
    into: str | PathLike[str] | None = None,
    *,
    column: str = "",
    maximum: float | None = None,
) -> bytes:
    """Return the file that `vibgrade export` writes: a gradebook, a table, or a zip of feedback or sheets.

    Args:
        into: The LMS's own gradebook. For "moodle-sheets", the assignment's grading worksheet.
    """
    gradebook = None if into is None else (str(into), read_bytes(Path(into)))
    made = exporting.export(Path(folder), to, gradebook, column, maximum)
    _warn(made.warnings)
    return made.data


def send(
    folder: str | PathLike[str],
    what: str = "sheets",
    *,
    sender: str = "",
    server: str = "",
    user: str = "",
    password: str = "",
    ca_file: str | PathLike[str] | None = None,
    eml: str | PathLike[str] | None = None,
    subject: str = "",
    note: str = "",
    students: Collection[str] = (),
    again: bool = False,
    per_minute: float | None = None,
) -> list[Letter]:
    """Email each student their "sheets", "links" or "feedback", unless they have had the same already.

    Args:
        server: HOST, HOST:PORT or smtps://HOST:PORT. Without one, this is a preview, and nothing is sent.
        eml: A folder to write the messages to, in place of a server.
        students: Ids. If any are given, the others get nothing.
        again: Whether those `students` get a message that they have had, or may have had.

    Returns:
        Each student's message, with its `status` as it now stands.
    """
    if server and eml is not None:
        raise InputError("eml", "it cannot go with a server", "Give one or the other.")
    students = [students] if isinstance(students, str) else students
    mailing = planning.plan(Path(folder), planning.Request(what, sender, subject, note, students, again))
    done = sending.Sent(mailing.letters, 0)
    if eml is not None:
        sending.write_eml(mailing, Path(eml))
    elif server:
        authority = b"" if ca_file is None else read_bytes(Path(ca_file))
        done = sending.send(mailing, Server(server, user, password, authority), per_minute)
    _warn([*mailing.warnings, *done.warnings, *sending.needing_attention(done.letters)])
    return list(done.letters)


def check(file: str | PathLike[str]) -> list[Mark]:
    """Judge the answers under [problem.claimed] in the assignment `file`, and return a mark for each.

    >>> _ = Path("key.toml").write_text('''[[problem]]
    ... system = "chain"
    ... task = "modes"
    ... given = { masses = [2, 1], springs = [[0, 1, 600], [1, 2, 300]] }
    ... claimed = { omega1 = "150" }''')
    >>> [(mark.mistake, mark.expected) for mark in check("key.toml")]
    [('omega-squared', '12.2474')]
    """
    done = checking.check(read_assignment(Path(file)))
    _warn(done.remarks)
    return list(done.marks)


def _warn(messages: Iterable[str]) -> None:
    for message in messages:
        warn(message, stacklevel=3)
