"""grade, review, override, withdraw and export."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.deciding import By, author
from grader.cli.options import Directory, DryRun, Json, NoDocuments, Workers
from grader.cli.terminal import next_step, print_json, progress_bar, say, warn
from grader.cli.terminal import points as score
from grader.errors import InputError

if TYPE_CHECKING:
    from grader.workflow.grade.adjusting import Wanted


def grade(
    folder: Directory,
    submissions: Annotated[
        list[Path] | None, typer.Argument(metavar="[SUBMISSION]...", help="Files, folders and zips.")
    ] = None,
    as_json: Json = False,
    no_documents: NoDocuments = False,
    dry_run: DryRun = False,
    assignment: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Mark by this file's settings, from now on.")
    ] = None,
    workers: Workers = None,
) -> None:
    """Keep the submissions, and mark all received so far."""
    from grader.cli.class_summary import show_changes, show_class, show_files
    from grader.workflow.grade import marking

    with progress_bar() as progress:
        options = marking.Options(not no_documents, as_json, dry_run, workers, progress)
        graded = marking.grade(folder, submissions or (), options, assignment)
    warn(graded.warnings)
    if as_json:
        from grader.workflow.json_output import result_rows

        warn(f"{item.place}: {item.reason}" for item in graded.review if item.kind == "set-aside")
        print_json(result_rows(graded.marks.results))
        return
    show_class(graded)
    show_changes(graded.changes, dry_run)
    if dry_run:
        say("This was a dry run: nothing was kept or changed.")
    else:
        show_files(graded)


def review(
    folder: Directory,
    dismiss: Annotated[
        list[str] | None, typer.Option(metavar="ITEM", help="Take an item off the list. May be repeated.")
    ] = None,
    reply: Annotated[str, typer.Option(metavar="TEXT", help="With --dismiss: your answer to a student's query.")] = "",
    as_json: Json = False,
    no_documents: NoDocuments = False,
    by: By = "",
) -> None:
    """List all that needs a person."""
    from grader.cli.class_summary import show_changes, show_review
    from grader.workflow.grade import review
    from grader.workflow.grade.marking import Options
    from grader.workflow.json_output import review_row
    from grader.workflow.store.folder import Folder
    from grader.workflow.store.marks import require_marks

    if reply and not dismiss:
        raise InputError("--reply", "it goes with --dismiss", "Name the query's item too.")
    if dismiss:
        with progress_bar() as progress:
            graded = review.dismiss(
                folder, dismiss, Options(not no_documents, progress=progress), author(by), reply.strip()
            )
        warn(graded.warnings)
        if as_json:
            warn(
                f"{c.student.id}'s score changed from {score(c.before)} to {score(c.after)}."
                for c in graded.changes or ()
            )
        else:
            show_changes(graded.changes or None)
    items = review.open_items(folder)
    if as_json:
        print_json(map(review_row, items))
    elif not items:
        say("Nothing needs review.")
    else:
        show_review(items, require_marks(Folder(folder)).results)
        if any(item.part for item in items):
            next_step("To correct a reading", "override", folder, "STUDENT", "PROBLEM.PART", "--reading", "TEXT")
        next_step("To set a part's points", "override", folder, "STUDENT", "PROBLEM.PART", "--points", "N")
        next_step("To set a whole score", "override", folder, "STUDENT", "--points", "N")
        if any(item.kind == "late" for item in items):
            next_step("To set days late", "override", folder, "STUDENT", "--days-late", "N")
        if any(item.kind == "query" for item in items):
            next_step("To answer a query", "review", folder, "--dismiss", "ITEM", "--reply", "TEXT")
        next_step("To take an item off the list", "review", folder, "--dismiss", "ITEM")


def override(
    folder: Directory,
    student: Annotated[str, typer.Argument(metavar="STUDENT", help="Their id.")],
    label: Annotated[
        str, typer.Argument(metavar="[PROBLEM.PART]", help="Such as p1.omega1. Without it, the whole score.")
    ] = "",
    points: Annotated[float | None, typer.Option(metavar="N", help="In place of the automatic points.")] = None,
    reading: Annotated[str, typer.Option(metavar="TEXT", help="What the student meant; it is then marked.")] = "",
    comment: Annotated[str, typer.Option(metavar="TEXT", help="Shown to the student.")] = "",
    remove: Annotated[bool, typer.Option("--remove", help="Go back to the automatic score.")] = False,
    extension: Annotated[str, typer.Option(metavar="TIME", help="Their own due date, or none.")] = "",
    days_late: Annotated[str, typer.Option(metavar="N", help="In place of those that the time gives, or none.")] = "",
    adjust: Annotated[str, typer.Option(metavar="N", help="Points to add to the score, such as -1.5, or none.")] = "",
    by: By = "",
    no_documents: NoDocuments = False,
) -> None:
    """Set a score, a reading, an extension, days late or an adjustment, and mark again."""
    from grader.cli.class_summary import show_changes
    from grader.workflow.grade import adjusting, review
    from grader.workflow.grade.marking import Options
    from grader.workflow.store.overrides import Override

    if remove and (points is not None or reading or comment):
        raise InputError("--remove", "it cannot go with --points, --reading or --comment", "Give one or the other.")
    wanted = _wanted(extension, days_late, adjust, comment)
    if wanted and (label or remove or points is not None or reading):
        cause = "they are about the whole of a student's work, and cannot go with a part, --points or --remove"
        raise InputError("--extension, --days-late and --adjust", cause, "To clear one, give it the value none.")
    problem, _, part = label.rpartition(".")
    with progress_bar() as progress:
        options = Options(not no_documents, progress=progress)
        if wanted:
            graded = adjusting.adjust(folder, student, wanted, options, author(by))
        elif remove:
            graded = review.remove_override(folder, student, problem, part, options, author=author(by))
        else:
            override = Override(student, problem, part, points, reading.strip(), comment.strip())
            graded = review.set_override(folder, override, options, amend=True, author=author(by))
    warn(graded.warnings)
    show_changes(graded.changes)
    if note := review.whole_score_note(graded, student, part):
        say(note)
        next_step("To remove it", "override", folder, student, "--remove")
    if not wanted:
        say(f"The overrides are in {graded.issued.folder.overrides}.")


def _wanted(extension: str, days_late: str, adjust: str, comment: str) -> "Wanted":
    from grader.workflow.grade.adjusting import Wanted, parse_days, parse_moment
    from grader.workflow.store.overrides import parse_points

    def value(text: str) -> str:
        return "" if text.lower() == "none" else text

    wanted = Wanted()
    if extension:
        wanted["extension"] = parse_moment(value(extension), "--extension")
    if days_late:
        wanted["days_late"] = parse_days(value(days_late))
    if adjust:
        wanted["adjustment"], wanted["comment"] = parse_points(value(adjust), "--adjust"), comment
    elif wanted and comment:
        raise InputError("--comment", "it goes with --adjust or an override", "Give it in a command of its own.")
    return wanted


def withdraw(
    folder: Directory,
    name: Annotated[str, typer.Argument(metavar="SUBMISSION", help="A file's name or number, or a hand-in's receipt.")],
    no_documents: NoDocuments = False,
    by: By = "",
) -> None:
    """Take a submitted file or an online hand-in out of the marking."""
    from grader.cli.class_summary import show_changes
    from grader.workflow.grade import review
    from grader.workflow.grade.marking import Options

    with progress_bar() as progress:
        graded = review.withdraw(folder, name, Options(not no_documents, progress=progress), author(by))
    warn(graded.warnings)
    show_changes(graded.changes)
    say("It no longer counts, but is kept in the folder.")
    next_step("To put it back, find its number and undo it", "history", folder)


def export(
    folder: Directory,
    to: Annotated[
        str,
        typer.Option(
            metavar="LMS",
            help="canvas, moodle, moodle-worksheet, brightspace, blackboard, "
            "canvas-feedback, moodle-feedback, moodle-sheets, csv or xlsx.",
        ),
    ],
    into: Annotated[
        Path | None, typer.Option(metavar="GRADEBOOK", help="The LMS's own gradebook file, to take the rows from.")
    ] = None,
    column: Annotated[str, typer.Option(metavar="HEADING", help="The column to fill; by default, the title.")] = "",
    maximum: Annotated[
        float | None, typer.Option(metavar="N", help="Its maximum, if the file gives none; by default, lms_maximum.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Where to write; by default, within DIR.")] = None,
) -> None:
    """Write the scores, the feedback or the sheets for an LMS."""
    from grader.files import read_bytes
    from grader.workflow.grade import export
    from grader.workflow.store.folder import Folder
    from grader.workflow.store.outputs import write_output

    made = export.export(folder, to, (str(into), read_bytes(into)) if into else None, column, maximum)
    own, name = Folder(folder), f"{to.lower()}{made.suffix}"
    written = write_output(own, out or own.exports / name, made.data, name)
    for note in made.notes:
        say(note)
    say(f"Wrote {written.path}")
    warn((*written.warnings, *made.warnings))  # last, where they are seen
