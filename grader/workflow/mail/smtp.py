"""The lecturer's mail server. Nothing is said to it until TLS is up and its certificate has been verified."""

import base64
import re
import smtplib
import ssl
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.errors import InputError, Message
from grader.workflow.mail.messages import Mailbox, one_line

TIMEOUT = 120.0
"""Seconds to wait for each of the server's replies."""
_STARTTLS_PORT, _IMPLICIT_PORT = 587, 465
_CLOSING = 421
_SERVER = re.compile(
    r"(?:(smtps?)://)?(?:\[([0-9a-f:]+)\]|((?:[a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}\.?))(?::(\d{1,5}))?/?"
)
_PLACE = Message("--server", page="Mail server")


@dataclass(frozen=True)
class Server:
    address: str
    """HOST or HOST:PORT, which use STARTTLS. Port 465, or smtps:// in front, means implicit TLS."""
    user: str = ""
    password: str = field(default="", repr=False)
    authority: bytes = b""
    """The certificate of a private authority, to trust in place of the system's."""

    def __post_init__(self) -> None:
        self.endpoint()
        self.tls()

    def endpoint(self) -> tuple[str, int, bool]:
        """The host, the port, and whether TLS is implicit."""
        found = _SERVER.fullmatch(self.address.strip().lower())
        if not found or (found[4] and not 0 < int(found[4]) < 2**16):
            # The text is not repeated, since a URL may hold a password.
            remedy = "Write it as smtp.example.edu, smtp.example.edu:587 or smtps://smtp.example.edu:465."
            raise InputError(_PLACE, "that is no host and port" if self.address else "none was given", remedy)
        port = int(found[4] or (_IMPLICIT_PORT if found[1] == "smtps" else _STARTTLS_PORT))
        return found[2] or found[3], port, found[1] == "smtps" or port == _IMPLICIT_PORT

    def tls(self) -> ssl.SSLContext:
        pem = self.authority.decode("ascii", errors="ignore") if b"-----BEGIN" in self.authority else None
        try:
            return ssl.create_default_context(cadata=pem or self.authority or None)
        except ssl.SSLError:
            place = Message("--ca-file", page="Certificate")
            raise InputError(place, "it holds no certificate", "Give the authority's PEM file.") from None


class Reply(NamedTuple):
    code: int
    text: str

    def __str__(self) -> str:
        return f"{self.code} {self.text}"

    @property
    def accepted(self) -> bool:
        return 200 <= self.code < 300


class Connection:
    def __init__(self, server: Server, sender: Mailbox) -> None:
        self._server, self._sender = server, sender
        self._smtp = self._open()

    def address(self, recipient: str) -> Reply:
        """Begin a message. Nothing can have been delivered yet, so a connection that has ended is opened once more."""
        with suppress(OSError, InputError):
            return self._envelope(recipient)
        self.close()
        self._smtp = self._open()
        try:
            return self._envelope(recipient)
        except OSError as error:
            raise self._failure(f"the connection was lost ({error})", "Try again.") from None

    def transmit(self, data: bytes) -> Reply | None:
        """None if no answer came, so that the server may or may not have the message."""
        try:
            reply = _reply(*self._smtp.data(data))
        except smtplib.SMTPDataError as error:  # before any of the message went
            reply = _reply(error.smtp_code, error.smtp_error)
            reply = reply if reply.code >= 400 else Reply(554, str(reply))
        except OSError:
            return None
        if not reply.accepted:
            self._reset()
        return reply if reply.accepted or reply.code >= 400 else None

    def close(self) -> None:
        with suppress(OSError):
            self._smtp.quit()
        self._smtp.close()

    def _envelope(self, recipient: str) -> Reply:
        if not (reply := _reply(*self._smtp.mail(self._sender.address))).accepted:
            remedy = "Try later, or more slowly." if reply.code < 500 else "Check the sender's address and user name."
            raise self._failure(f"it will not take a message from {self._sender.address} ({reply})", remedy)
        if (reply := _reply(*self._smtp.rcpt(recipient))).code == _CLOSING:
            raise self._failure(f"it has ended the connection ({reply})", "Try later, or more slowly.")
        if not reply.accepted:
            self._reset()
        return reply

    def _reset(self) -> None:
        with suppress(OSError):
            self._smtp.rset()

    def _open(self) -> smtplib.SMTP:
        host, port, implicit = self._server.endpoint()
        smtp: smtplib.SMTP | None = None
        try:
            if implicit:
                smtp = smtplib.SMTP_SSL(host, port, self._sender.domain, timeout=TIMEOUT, context=self._server.tls())
            else:
                smtp = smtplib.SMTP(host, port, self._sender.domain, timeout=TIMEOUT)
                smtp.starttls(context=self._server.tls())
            smtp.ehlo_or_helo_if_needed()
            if self._server.user:
                self._log_in(smtp)
        except (OSError, InputError) as error:
            if smtp:
                smtp.close()
            raise error if isinstance(error, InputError) else self._explained(error) from None
        return smtp

    def _log_in(self, smtp: smtplib.SMTP) -> None:
        user, password = self._server.user, self._server.password
        if not smtp.has_extn("auth"):
            raise self._failure("it takes no passwords", "Give no user name.")
        if (user + password).isascii():
            smtp.login(user, password)
            return
        # smtplib logs in with ASCII alone, but RFC 4616 has UTF-8.
        secret = base64.b64encode(f"\0{user}\0{password}".encode(errors="replace")).decode()
        if not _reply(*(answer := smtp.docmd("AUTH", f"PLAIN {secret}"))).accepted:
            raise smtplib.SMTPAuthenticationError(*answer)

    def _explained(self, error: OSError) -> InputError:
        if isinstance(error, ssl.SSLCertVerificationError):
            remedy: str = Message(
                "Check the host's name. If your institution has its own authority, give --ca-file.",
                page="Check the host's name. If your institution has its own authority, give its certificate.",
            )
            return self._failure(f"its certificate cannot be verified ({error.verify_message.rstrip('.')})", remedy)
        if isinstance(error, smtplib.SMTPNotSupportedError):
            remedy = "Mail is never sent in clear. Try port 587 or 465."
            return self._failure("it does not offer STARTTLS", remedy)
        if isinstance(error, smtplib.SMTPAuthenticationError):
            cause = f"it refused the user name or password ({_reply(error.smtp_code, error.smtp_error)})"
            return self._failure(cause, "Your account may need an app password.")
        remedy = "Check the host and port. For implicit TLS on a port other than 465, put smtps:// in front."
        return self._failure(f"no secure connection could be made ({one_line(str(error))})", remedy)

    def _failure(self, cause: str, remedy: str) -> InputError:
        return InputError(self._server.address, cause, remedy)


def _reply(code: int, text: bytes | str) -> Reply:
    return Reply(code, one_line(text.decode(errors="replace") if isinstance(text, bytes) else text))
