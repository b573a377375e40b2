"""send."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.options import Directory, Json
from grader.cli.terminal import print_json, progress_bar, say, table, warn
from grader.errors import InputError, counted

if TYPE_CHECKING:
    from grader.workflow.mail.planning import Mailing
    from grader.workflow.mail.smtp import Server

PASSWORD = "VIBGRADE_SMTP_PASSWORD"
_SHOWN = 10


def send(
    folder: Directory,
    what: Annotated[str, typer.Option(metavar="KIND", help="sheets, links or feedback.")] = "sheets",
    sender: Annotated[
        str, typer.Option("--from", metavar="ADDRESS", envvar="VIBGRADE_FROM", help="Yours, perhaps as Name <address>.")
    ] = "",
    server: Annotated[
        str,
        typer.Option(
            metavar="HOST[:PORT]",
            envvar="VIBGRADE_SMTP_SERVER",
            help="Your SMTP server. STARTTLS on 587 by default; implicit TLS on 465, or after smtps://.",
        ),
    ] = "",
    user: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            envvar="VIBGRADE_SMTP_USER",
            help=f"Your login. The password is asked for, or is ${PASSWORD}.",
        ),
    ] = "",
    ca_file: Annotated[Path | None, typer.Option(metavar="PEM", help="A private authority's certificate.")] = None,
    eml: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Write .eml files there, and send nothing.")
    ] = None,
    subject: Annotated[str, typer.Option(metavar="TEXT", help="In place of the usual one.")] = "",
    note: Annotated[str, typer.Option(metavar="TEXT", help="Your own words, before the usual text.")] = "",
    student: Annotated[list[str] | None, typer.Option(metavar="ID", help="Only them. May be repeated.")] = None,
    again: Annotated[bool, typer.Option("--again", help="With --student: even if they have had it.")] = False,
    trial: Annotated[str, typer.Option(metavar="ADDRESS", help="Send one student's message there instead.")] = "",
    per_minute: Annotated[float | None, typer.Option(metavar="N", help="Send no faster than this.")] = None,
    yes: Annotated[bool, typer.Option("--yes", help="Send without asking.")] = False,
    as_json: Json = False,
) -> None:
    """Email each student their sheet, link or feedback. It shows what it will send first."""
    from grader.files import read_bytes
    from grader.workflow.mail import planning, sending
    from grader.workflow.mail.smtp import Server

    if eml and trial:
        raise InputError("--eml", "it cannot go with --trial", "Give one or the other.")
    mailing = planning.plan(folder, planning.Request(what.lower(), sender, subject, note, student or (), again))
    letters, message, complete = mailing.letters, "", True
    if not as_json:
        _preview(mailing)
    warn((*mailing.warnings, *sending.needing_attention(letters)))
    if eml:
        message = f"Wrote {counted(len(sending.write_eml(mailing, eml)), '.eml file')} to {eml}. Nothing was sent."
    elif not (mailing.due or trial):
        message = "There is nothing to send."
    elif not (server or yes or trial):
        message = "Nothing was sent. To send, give --from and --server; or write files with --eml."
    else:
        sending.sender_of(mailing)
        chosen = Server(server, user, authority=read_bytes(ca_file) if ca_file else b"")
        question = f"Send {counted(len(mailing.due), 'message')} through {server}?"
        if trial:
            message = sending.send_trial(mailing, _with_password(chosen), trial)
        elif yes or (_is_attended() and not as_json and typer.confirm(question)):
            chosen = _with_password(chosen)
            with progress_bar() as progress:
                done = sending.send(mailing, chosen, per_minute, progress)
            letters, message, complete = done.letters, done.summary, done.is_complete
            warn(done.warnings)
            warn(w for w in sending.needing_attention(letters) if w not in sending.needing_attention(mailing.letters))
        else:
            message = "Nothing was sent. To send without being asked, add --yes."
    if as_json:
        print_json(letter.row() for letter in letters)
    else:
        say(message)
    raise typer.Exit(0 if complete else 1)


def _is_attended() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def _with_password(server: "Server") -> "Server":
    """There is no option for it, since a command line is kept in the shell's history and shown to other users."""
    from dataclasses import replace

    if not server.user:
        return server
    if not (password := os.environ.get(PASSWORD, "")):
        if not _is_attended():
            raise InputError("--user", "there is no terminal to ask for the password in", f"Set {PASSWORD}.")
        password = typer.prompt(f"Password for {server.user}", hide_input=True, err=True)
    return replace(server, password=password)


def _preview(mailing: "Mailing") -> None:
    from grader.workflow.mail.sending import tally

    if due := mailing.due:
        first = due[0]
        say(f"From: {mailing.sender or '(not given)'}\nTo: {first.to}\nSubject: {first.subject}")
        say(f"Attached: {', '.join(first.attachments) or 'nothing'}\n\n{first.text}")
        rows = ((x.student.id, x.student.name, x.address, x.status, x.detail) for x in due)
        table(("to send", "name", "address", "status", ""), rows, _SHOWN)
    if held := [letter for letter in mailing.letters if letter.status in ("no-address", "unconfirmed")]:
        table(("not to send", "name", "status", ""), ((x.student.id, x.student.name, x.status, x.detail) for x in held))
    say(f"{counted(len(due), 'message')} to send. In all: {tally(mailing.letters)}.")
