"""One email: its addresses, headers and attachments. Users' text can never add a header or a recipient."""

import re
from collections.abc import Mapping
from email import policy
from email.header import Header
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from pathlib import PurePath
from typing import NamedTuple

from grader.errors import InputError

_ATOM = r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+"
_ADDRESS = re.compile(rf"{_ATOM}(?:\.{_ATOM})*@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+")
_NAMED = re.compile(r"(.*)<([^<>]*)>", re.DOTALL)
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_PLAIN_NAME, _PLAIN_SUBJECT = re.compile(r"[A-Za-z0-9 '-]{0,60}"), re.compile(r"(?!.*=\?)[ -~]{0,200}")
_LONGEST_ADDRESS, _LONGEST_TEXT = 254, 200
_POLICY = policy.SMTP.clone(cte_type="7bit", refold_source="none")
_TYPES = {
    ".pdf": "application/pdf",
    ".html": "text/html",
    ".csv": "text/csv",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


class Mailbox(NamedTuple):
    name: str
    address: str

    def __str__(self) -> str:
        return f"{self.name} <{self.address}>" if self.name else self.address

    @property
    def domain(self) -> str:
        return self.address.rpartition("@")[2]


def one_line(text: str) -> str:
    return " ".join(_CONTROLS.sub(" ", text).split())[:_LONGEST_TEXT]


def usable_address(text: str) -> str:
    """The one address in `text` as SMTP takes it, or else an empty string."""
    local, _, domain = text.strip().removeprefix("mailto:").rpartition("@")
    try:
        address = f"{local}@{domain.encode('idna').decode()}"
    except UnicodeError:
        return ""
    # Some programs decode RFC 2047's encoded words even in an address.
    return address if len(address) <= _LONGEST_ADDRESS and _ADDRESS.fullmatch(address) and "=?" not in address else ""


def read_mailbox(text: str, place: str) -> Mailbox:
    """An address, perhaps in angle brackets after a name."""
    named = _NAMED.fullmatch(text.strip())
    if not (address := usable_address(named[2] if named else text)):
        cause = f"{text!r} is not one email address" if text.strip() else "no address was given"
        raise InputError(place, cause, "Write it as name@example.edu, or as Name <name@example.edu>.")
    return Mailbox(one_line(named[1]).strip('"') if named else "", address)


def compose(sender: Mailbox | None, to: Mailbox, subject: str, text: str, files: Mapping[str, bytes]) -> EmailMessage:
    message = EmailMessage(_POLICY)
    # These are set raw, since the parser that takes a header would decode an encoded word in a name.
    for header, mailbox in (("From", sender), ("To", to)):
        if mailbox:
            name = _encoded(mailbox.name, _PLAIN_NAME, header)
            message.set_raw(header, f"{name} <{mailbox.address}>" if name else mailbox.address)
    message.set_raw("Subject", _encoded(subject, _PLAIN_SUBJECT, "Subject"))
    message["Date"] = formatdate(localtime=True)
    message.set_raw("Message-ID", make_msgid(domain=(sender or to).domain))
    message.set_content(text.encode(errors="replace").decode(), cte="quoted-printable")
    for name, data in files.items():
        kind, _, subtype = _TYPES[PurePath(name).suffix].partition("/")
        message.add_attachment(
            data, kind, subtype, filename=name, params={"charset": "utf-8"} if kind == "text" else {}
        )
    return message


def _encoded(text: str, plain: re.Pattern[str], header: str) -> str:
    text = one_line(text)
    return text if plain.fullmatch(text) else Header(text, "utf-8", header_name=header).encode(maxlinelen=76)
