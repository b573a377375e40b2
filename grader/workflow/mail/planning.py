"""Who is to get which message, and why the others are not. Nothing is sent from here."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeAlias

from grader.assignment.enrolment import has_id
from grader.assignment.issued import digest
from grader.assignment.student import Student
from grader.documents.environment import render
from grader.errors import InputError, Message
from grader.workflow.mail.contents import KINDS, Content, Contents
from grader.workflow.mail.messages import Mailbox, one_line, read_mailbox, usable_address
from grader.workflow.store.mail_log import Entry, MailLog
from problem_bank.errors import did_you_mean, suggest

Status: TypeAlias = Literal[
    "new", "changed", "again", "refused", "sent", "unconfirmed", "no-address", "nothing-to-send", "dropped"
]
_DUE = ("new", "changed", "again", "refused")
SENDER = Message("--from", page="From")


@dataclass(frozen=True)
class Request:
    what: str = "sheets"
    sender: str = ""
    subject: str = ""
    note: str = ""
    """The lecturer's own words, which go before the usual text."""
    students: Collection[str] = ()
    """If any are given, the others get nothing."""
    again: bool = False
    """Whether those `students` get a message that they have had, or may have had."""


@dataclass(frozen=True)
class Letter:
    """One student's message, and where it stands."""

    student: Student
    address: str
    status: Status
    detail: str = ""
    subject: str = ""
    text: str = ""
    content: Content = Content()  # noqa: RUF009 (it is frozen)
    digest: str = ""

    @property
    def is_due(self) -> bool:
        return self.status in _DUE

    @property
    def attachments(self) -> list[str]:
        return list(self.content.files)

    @property
    def to(self) -> Mailbox:
        return Mailbox(one_line(self.student.name), self.address)

    def row(self) -> dict[str, object]:
        """For JSON."""
        fields = ("address", "status", "detail", "subject", "attachments")
        return {"student": self.student.id, **{name: getattr(self, name) for name in fields}}


@dataclass(frozen=True)
class Mailing:
    what: str
    sender: Mailbox | None
    letters: tuple[Letter, ...]
    warnings: tuple[str, ...]
    log: MailLog
    logged: int
    """The number of entries that the log had."""

    @property
    def due(self) -> list[Letter]:
        return [letter for letter in self.letters if letter.is_due]

    @property
    def fingerprint(self) -> str:
        """Differs if anything else would be sent than what was shown."""
        messages = [(letter.to, letter.subject, letter.text, letter.digest) for letter in self.due]
        return digest(repr((self.sender, self.logged, messages)))


def plan(root: Path, request: Request) -> Mailing:
    if request.what not in KINDS:
        raise InputError(
            Message("--what", page="Send"), f'"{request.what}" cannot be sent', suggest(request.what, KINDS)
        )
    if request.again and not request.students:
        remedy = Message("Name each with --student.", page="Give their ids.")
        raise InputError(Message("--again", page="Send again"), "it is for chosen students only", remedy)
    sender = read_mailbox(request.sender, SENDER) if request.sender else None
    contents = KINDS[request.what](root)
    entries = contents.log.read()
    earlier: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        earlier[entry.student] += [entry] * (entry.what == request.what)
    users = Counter(usable_address(student.address).lower() for student in contents.students if not student.dropped)
    letters = []
    for student in _chosen(contents.students, request.students):
        address, content = usable_address(student.address), contents.by_student.get(student.id)
        if student.dropped:
            letters.append(Letter(student, address, "dropped"))
        elif content is None:
            letters.append(Letter(student, address, "nothing-to-send", "no work of theirs was marked"))
        elif not address:
            why = f"{student.address!r} is not one address" if student.address else "the roster gives none"
            letters.append(Letter(student, "", "no-address", why))
        elif users[address.lower()] > 1:
            letters.append(Letter(student, "", "no-address", f"another student has {address} too"))
        else:
            _, made_from = content.read()
            own = sorted((entry for id in student.ids for entry in earlier[id]), key=lambda entry: entry.time)
            status, detail, replaces = _standing(own, address, made_from)
            if request.again and status not in _DUE:
                status = "again"
            subject, text = _wording(request, contents, student, content, replaces)
            letters.append(Letter(student, address, status, detail, subject, text, content, made_from))
    return Mailing(request.what, sender, tuple(letters), tuple(contents.warnings), contents.log, len(entries))


def _chosen(students: Sequence[Student], ids: Collection[str]) -> list[Student]:
    for id in ids:
        if not any(has_id(student, id) for student in students):
            near = did_you_mean(id, (student.id for student in students))
            place = Message("--student", page="Only these students")
            raise InputError(place, f'no student has the id "{id}"', near or "Use the roster's id.")
    return [student for student in students if not ids or any(has_id(student, id) for id in ids)]


def _standing(entries: Sequence[Entry], address: str, content: str) -> tuple[Status, str, bool]:
    """The status, its detail, and whether the message replaces one that they hold.

    Only the last message counts: after a reissue is undone, the first sheet has to go again.
    """
    attempts = list({entry.message_id: entry for entry in entries}.values())  # the last word on each
    held = next((entry for entry in reversed(attempts) if entry.state != "refused"), None)
    same_address = held is not None and held.address.lower() == address.lower()
    if held and same_address and held.content == content:
        when = f"{held.time[:16].replace('T', ' ')} UTC"
        if held.state == "sent":
            return "sent", when, False
        return "unconfirmed", f"the server gave no answer at {when}, to {held.message_id}", False
    if attempts and attempts[-1].state == "refused" and attempts[-1].address == address:
        return "refused", attempts[-1].reply, same_address
    if held:
        return "changed", "it has changed" if same_address else f"the last went to {held.address}", same_address
    return "new", "", False


def _wording(
    request: Request, contents: Contents, student: Student, content: Content, replaces: bool
) -> tuple[str, str]:
    """A template's first line is the subject."""
    subject, _, text = render(
        contents.templates,
        f"mail/{request.what}.txt",
        name=one_line(student.name),
        id=one_line(student.current.id),
        title=one_line(contents.title),
        course=one_line(contents.course),
        note=request.note.strip(),
        due=content.due,
        files=list(content.files),
        link=content.link,
        replaces=replaces,
    ).partition("\n")
    return one_line(request.subject or subject), f"{text.strip()}\n"
