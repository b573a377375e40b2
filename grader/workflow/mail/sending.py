"""Sending what was planned, or writing it as .eml files.

Each message is logged before it goes and again once the server has answered. So a run that fails or is killed can be
resumed, and the one message whose fate is unknown is never sent a second time unasked.
"""

import time
from collections import Counter
from contextlib import closing
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from email.message import EmailMessage
from pathlib import Path

from grader.errors import InputError, Message, counted, joined
from grader.files import safe_name, write_atomic
from grader.gradebooks.scores import listed
from grader.workflow.mail.messages import Mailbox, compose, read_mailbox
from grader.workflow.mail.planning import SENDER, Letter, Mailing
from grader.workflow.mail.smtp import Connection, Reply, Server
from grader.workflow.pool import Progress, quiet
from grader.workflow.store.mail_log import Entry
from grader.workflow.store.outputs import is_record


@dataclass(frozen=True)
class Sent:
    letters: tuple[Letter, ...]
    """All of the mailing's, as they now stand."""
    count: int
    """How many the server took in this run."""
    warnings: tuple[str, ...] = ()
    """The messages that the server refused, and any reason why the run ended early."""

    @property
    def is_complete(self) -> bool:
        return not any(letter.is_due or letter.status == "unconfirmed" for letter in self.letters)

    @property
    def summary(self) -> str:
        left = sum(letter.is_due for letter in self.letters)
        return f"Sent {counted(self.count, 'message')}." + f" Still to go: {left:,}. The next run sends those." * bool(
            left
        )


def send(mailing: Mailing, server: Server, per_minute: float | None = None, progress: Progress = quiet) -> Sent:
    """A server that cannot be used at all is an InputError. A later failure ends the run, and is in the result."""
    if per_minute is not None and not per_minute > 0:
        raise InputError(Message("--per-minute", page="Messages a minute"), "it must be above zero", "Or give none.")
    sender, due, stopped = sender_of(mailing), mailing.due, ""
    after: dict[str, Letter] = {}
    if not due:
        return Sent(mailing.letters, 0)
    with mailing.log.locked():
        if len(mailing.log.read()) != mailing.logged:
            raise InputError(str(mailing.log.path), "another run has sent mail since the preview", "Preview it again.")
        with closing(Connection(server, sender)) as connection:
            for number, letter in enumerate(due):
                progress("Sending", number, len(due))
                if number and per_minute:
                    time.sleep(60 / per_minute)
                try:
                    after[letter.student.id], stopped = _deliver(mailing, letter, server, connection)
                except InputError as error:
                    stopped = error.message
                if stopped:
                    break
    letters = tuple(after.get(letter.student.id, letter) for letter in mailing.letters)
    refused = [f"{x.student.id} <{x.address}> was refused: {x.detail}" for x in after.values() if x.status == "refused"]
    return Sent(letters, sum(x.status == "sent" for x in after.values()), (*refused, *filter(None, [stopped])))


def _deliver(mailing: Mailing, letter: Letter, server: Server, connection: Connection) -> tuple[Letter, str]:
    """The letter as it then stands, and any reason to stop."""
    message = _message(mailing, letter, letter.to)
    data, id = message.as_bytes(), str(message["Message-ID"])
    about = mailing.what, letter.student.id, letter.address, letter.digest
    entry = Entry(_now(), *about, "sending", "", id, str(mailing.sender), server.address, server.user)
    reply: Reply | None = connection.address(letter.address)
    began = bool(reply and reply.accepted)
    if began:
        mailing.log.add(entry)
        reply = connection.transmit(data)
    if reply is None:
        unconfirmed = replace(letter, status="unconfirmed", detail=f"the server gave no answer to {id}")
        return unconfirmed, f"The connection was lost while the message to {letter.student.id} was going."
    done = replace(letter, status="sent" if reply.accepted else "refused", detail=str(reply))
    try:
        mailing.log.add(entry._replace(time=_now(), state="sent" if reply.accepted else "refused", reply=str(reply)))
    except InputError as error:
        return done, error.message
    # A passing refusal of the message itself is about the sender's quota or the server, so the rest would meet it too.
    is_busy = began and 400 <= reply.code < 500
    return done, f"The server takes no more for now ({reply}). Try later, or more slowly." * is_busy


def send_trial(mailing: Mailing, server: Server, address: str) -> str:
    """Send the first student's message to `address` instead, and log nothing. Returns what to tell the user."""
    to = read_mailbox(address, Message("--trial", page="Trial address"))
    if not (letter := next((each for each in (*mailing.due, *mailing.letters) if each.digest), None)):
        raise InputError(mailing.what, "no student has a message to try", "See the preview for the reasons.")
    data = _message(mailing, replace(letter, subject=f"Trial: {letter.subject}"), to).as_bytes()
    with closing(Connection(server, sender_of(mailing))) as connection:
        reply = connection.transmit(data) if (first := connection.address(to.address)).accepted else first
    if not (reply and reply.accepted):
        raise InputError(server.address, f"it did not take the trial message ({reply or 'no answer'})")
    return f"The message for {letter.student.id} went to {to.address} instead. No student was sent anything."


def eml_files(mailing: Mailing) -> dict[str, bytes]:
    """The due messages as drafts, by file name. They are not logged, since nothing has been sent."""
    files = {}
    for letter in mailing.due:
        message = _message(mailing, letter, letter.to)
        message["X-Unsent"] = "1"
        files[f"{safe_name(letter.student.id)}.eml"] = message.as_bytes()
    return files


def write_eml(mailing: Mailing, folder: Path) -> list[Path]:
    if any(folder.glob("*.eml")):
        raise InputError(str(folder), "it has .eml files already, which could go out twice", "Give a new folder.")
    if is_record(folder / "message.eml"):
        raise InputError(str(folder), "it belongs to an assignment's own records", "Give a new folder.")
    files = {folder / name: data for name, data in eml_files(mailing).items()}
    for path, data in files.items():
        write_atomic(path, data)
    return list(files)


def sender_of(mailing: Mailing) -> Mailbox:
    return mailing.sender or read_mailbox("", SENDER)


def tally(letters: tuple[Letter, ...]) -> str:
    """How many have each status."""
    return ", ".join(f"{n:,} {status.replace('-', ' ')}" for status, n in Counter(x.status for x in letters).items())


def needing_attention(letters: tuple[Letter, ...]) -> list[str]:
    """Warnings about the students whom sending again will not reach by itself."""
    warnings: list[str] = []
    if ids := [letter.student.id for letter in letters if letter.status == "no-address"]:
        warnings.append(f"No usable address: {listed(ids)}. Give a roster that has them, or hand theirs out yourself.")
    if ids := [letter.student.id for letter in letters if letter.status == "unconfirmed"]:
        remedy = Message("send it with --student ID --again.", page="give their id and tick Send again.")
        cause = (
            f"The server never confirmed the message to: {listed(ids)}. It may have arrived, so it is not repeated. "
        )
        warnings.append(joined(cause, "If it did not, ", remedy))
    return warnings


def _message(mailing: Mailing, letter: Letter, to: Mailbox) -> EmailMessage:
    files, made_from = letter.content.read()
    if made_from != letter.digest:
        raise InputError(letter.student.id, "their files have changed since the preview", "Preview it again.")
    return compose(mailing.sender, to, letter.subject, letter.text, files)


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")
