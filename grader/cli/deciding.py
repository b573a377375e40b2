"""script and history, and who decides on the command line."""

import getpass
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.options import Directory, Json, NoDocuments
from grader.cli.terminal import next_step, points, print_json, progress_bar, say, table, warn
from grader.errors import InputError

if TYPE_CHECKING:
    from grader.workflow.grade.decisions import Author

By = Annotated[str, typer.Option(metavar="NAME", help="Your name, for the history. By default, your login name.")]


def author(by: str) -> "Author":
    from grader.workflow.grade.decisions import Author

    with suppress(KeyError, OSError, ImportError):  # the account has no name
        by = by.strip() or getpass.getuser()
    return Author(by.encode(errors="replace").decode())


def script(
    folder: Directory,
    student: Annotated[str, typer.Argument(metavar="STUDENT", help="Their id.")],
    answers: Annotated[
        list[str] | None,
        typer.Argument(metavar="[PROBLEM.PART=ANSWER]...", help="Other parts stay as they were typed before."),
    ] = None,
    handed_in: Annotated[str, typer.Option(metavar="TIME", help="Without it, the script is never late.")] = "",
    by: By = "",
    no_documents: NoDocuments = False,
) -> None:
    """Type in or correct a paper script, and mark it."""
    from grader.cli.class_summary import show_changes
    from grader.documents.messages import mistake_title
    from grader.workflow.grade.adjusting import parse_moment
    from grader.workflow.grade.marking import Options
    from grader.workflow.grade.paper import type_script

    typed: dict[str, str] = {}
    for answer in answers or ():
        label, equals, text = answer.partition("=")
        if not equals or label.strip() in typed:
            cause = "that part is given twice" if equals else "it is not a part and its answer"
            raise InputError(answer[:60], cause, "Give each part once, as in p1.omega1=12.3.")
        typed[label.strip()] = text
    with progress_bar() as progress:
        options, time = Options(not no_documents, progress=progress), parse_moment(handed_in, "--handed-in")
        graded = type_script(folder, student, typed, time, options, author(by), amend=True)
    warn(graded.warnings)
    id, templates = graded.issued.recipient(student).student.id, graded.issued.assignment.templates
    result = next(result for result in graded.marks.results if result.student.id == id)
    rows = (
        (
            f"{m.problem}.{m.part}",
            m.answer,
            m.verdict,
            points(m.points),
            (m.mistake and mistake_title(m.mistake, templates)) or "",
        )
        for m in result.marks
    )
    table(("part", "answer", "verdict", "points", "mistake"), rows)
    say(f"{id} has {points(result.score)} of {points(result.out_of)}.\n")
    show_changes([change for change in graded.changes or () if change.student.id != id] or None)


def history(
    folder: Directory,
    student: Annotated[str, typer.Argument(metavar="[STUDENT]", help="Only the decisions on their work.")] = "",
    undo: Annotated[int | None, typer.Option(metavar="N", help="Restore what stood before this decision.")] = None,
    by: By = "",
    as_json: Json = False,
    no_documents: NoDocuments = False,
) -> None:
    """List who decided what and when, or undo a decision."""
    from grader.cli.class_summary import show_changes
    from grader.workflow.grade import decisions
    from grader.workflow.grade.marking import Options
    from grader.workflow.grade.standing import standing_of
    from grader.workflow.json_output import history_rows

    if undo is not None:
        if student and undo not in (row["number"] for row in history_rows(standing_of(folder), student)):
            raise InputError("--undo", f"decision {undo} is not in {student}'s history", "Check the number.")
        with progress_bar() as progress:
            graded = decisions.undo(folder, undo, Options(not no_documents, progress=progress), author(by))
        warn(graded.warnings)
        show_changes(None if as_json else graded.changes)
    rows = history_rows(standing_of(folder), student)
    if as_json:
        print_json(rows)
    elif not rows:
        say("No decision has been made by hand.")
    else:
        shown = ((r["number"], r["time"][:16].replace("T", " "), r["by"], r["student"], r["description"]) for r in rows)
        table(("number", "time", "by", "student", "decision"), shown)
        next_step("To undo one", "history", folder, "--undo", "NUMBER")
