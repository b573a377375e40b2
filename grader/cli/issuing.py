"""generate, restore, key and simulate."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.options import Directory, DryRun, File, Formats, Json, Workers, formats_in
from grader.cli.terminal import next_step, print_json, progress_bar, say, table, warn
from grader.errors import counted

_NEW = 30


def generate(
    file: File,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The assignment's folder.")],
    roster: Annotated[
        Path | None,
        typer.Option(
            "--roster",
            metavar="ROSTER",
            help="An LMS's export. By default, the course's class list.",
        ),
    ] = None,
    formats: Formats = "pdf,html",
    reissue: Annotated[bool, typer.Option("--reissue", help="Allow variants already issued to change.")] = False,
    dry_run: DryRun = False,
    id_column: Annotated[str, typer.Option(metavar="HEADING", help="The roster's column of ids.")] = "",
    name_column: Annotated[str, typer.Option(metavar="HEADING", help="Its column of names.")] = "",
    email_column: Annotated[str, typer.Option(metavar="HEADING", help="Its column of emails.")] = "",
    workers: Workers = None,
) -> None:
    """Issue a sheet to each student; run it again to add late ones."""
    from grader.assignment.identity import Columns
    from grader.cli.class_summary import show_changes
    from grader.workflow.course.issuing import audience
    from grader.workflow.issue import generate

    columns = Columns(id_column, name_column, email_column) if id_column or name_column or email_column else None
    with progress_bar() as progress:
        done = generate.generate(
            file,
            audience(out, roster),
            out,
            formats=formats_in(formats),
            columns=columns,
            reissue=reissue,
            dry_run=dry_run,
            workers=workers,
            progress=progress,
        )
    warn(done.warnings)
    for change in done.reissued:
        say(f"{'A reissue is needed' if dry_run else 'Reissued'}: {change}.")
    if done.changes and not dry_run:
        say("The stored marks are as they were. At the next marking:")
    show_changes(done.changes or None, dry_run=True)
    if dry_run:
        say(f"This was a dry run for {counted(len(done.students), 'student')}, {done.added:,} of them new.")
        say("Nothing was kept or changed.")
        return
    say(f"Sheets for {counted(len(done.students), 'student')}, {done.added:,} of them new.\n")
    if 0 < done.added < len(done.students):
        table(("new student", "name"), ((student.id, student.name) for student in done.students[-done.added :]), _NEW)
    folders = ("hand out", done.folder.for_students), ("keep to yourself", done.folder.private)
    table(("What to", "Where"), (*folders, ("mail-merge from", done.folder.mail_merge)))
    if formats_in(formats):
        next_step("To email the sheets", "send", out)
    next_step("For the keys", "key", out)
    next_step("When answers come back", "grade", out, "SUBMISSIONS")
    if done.undoable:
        next_step("To undo the reissue", "restore", out)


def restore(folder: Directory, dry_run: DryRun = False, workers: Workers = None) -> None:
    """Undo the last reissue."""
    from grader.cli.class_summary import show_changes
    from grader.workflow.grade.marking import Options
    from grader.workflow.issue import generate

    with progress_bar() as progress:
        done = generate.restore(folder, Options(dry_run=dry_run, workers=workers, progress=progress))
    warn(done.warnings)
    show_changes(done.changes or None, dry_run)
    say("This was a dry run: nothing was kept or changed." if dry_run else generate.RESTORED)


def key(
    folder: Directory,
    student: Annotated[str, typer.Option(metavar="ID", help="One student only; their key is printed too.")] = "",
    formats: Formats = "pdf",
    as_json: Json = False,
    workers: Workers = None,
) -> None:
    """Write the answer keys and worked solutions."""
    from grader.workflow.json_output import KeyEntry
    from grader.workflow.sheets import keys
    from grader.workflow.store.folder import open_assignment

    issued, wanted = open_assignment(folder), formats_in(formats)
    warn(issued.warnings)
    if student:
        recipient = issued.recipient(student)
        entries = keys.key_of(issued.sheet(recipient))
        if as_json:
            print_json(map(KeyEntry.dump, entries))
            return
        table(("problem", "part", "unit", "answer"), ((e.problem, e.part, e.unit, e.expected) for e in entries))
        for path in keys.write_solution(issued, recipient, wanted):
            say(f"Worked solution: {path}")
    elif as_json:
        with progress_bar() as progress:
            entries = keys.class_key(issued, workers, progress)
        print_json(map(KeyEntry.dump, entries))
    else:
        with progress_bar() as progress:
            keys.write_keys(issued, wanted, workers, progress)
        say(f"Keys for {counted(len(issued.issue.recipients), 'student')}:")
        for path in sorted(issued.folder.keys.iterdir()):
            say(f"  {path}")
        next_step("To print one here", "key", folder, "--student", issued.issue.recipients[0].student.id)


def simulate(
    folder: Directory,
    out: Annotated[Path, typer.Option(metavar="CSV", help="The file to write.")],
    seed: Annotated[str, typer.Option(help="Another seed gives other answers.")] = "",
    workers: Workers = None,
) -> None:
    """Make up a class's answers, for a trial."""
    from grader.workflow.issue import simulation
    from grader.workflow.store.folder import open_assignment

    with progress_bar() as progress:
        out, warnings = simulation.simulate(open_assignment(folder), out, seed, workers, progress)
    warn(warnings)
    say(f"Wrote simulated answers to {out}.")
    next_step("To mark them", "grade", folder, out)
    next_step("Then, before real work arrives", "withdraw", folder, out.name)
