"""An SMTP server on loopback, with a certificate from an authority of its own."""

import asyncio
import ssl
import threading
from contextlib import contextmanager
from email import message_from_bytes, policy

import trustme
from aiosmtpd.smtp import SMTP, AuthResult

USER, PASSWORD = "lecturer", "correct horse 9"
SENDER = "Sample Lecturer <lecturer@example.edu>"
_AUTHORITY = trustme.CA()


class Inbox:
    """`at_recipient` and `at_data` give, by address, a reply in place of the usual one, or a function of the server."""

    def __init__(self):
        self.received, self.logins, self.at_recipient, self.at_data = [], [], {}, {}
        self.password = PASSWORD

    @property
    def addresses(self):
        return [address for recipients, _ in self.received for address in recipients]

    def message(self, number=-1):
        return message_from_bytes(self.received[number][1], policy=policy.default)

    def check_login(self, server, session, envelope, mechanism, login):
        self.logins.append(login)
        return AuthResult(success=login == (USER.encode(), self.password.encode()), handled=False)

    async def handle_RCPT(self, server, session, envelope, address, options):
        if reply := self.at_recipient.pop(address, None):
            return reply if isinstance(reply, str) else reply(server)
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        reply = self.at_data.pop(envelope.rcpt_tos[0], "250 Queued")
        if not isinstance(reply, str) or reply.startswith("2"):
            self.received.append((envelope.rcpt_tos, envelope.content))
        return reply if isinstance(reply, str) else reply(server)


def hang_up(server):
    server.transport.abort()
    return "250 Never heard"


def attachments(message):
    return {part.get_filename(): part.get_payload(decode=True) for part in message.iter_attachments()}


@contextmanager
def mail_server(folder, tls="starttls", name="127.0.0.1"):
    """Yields its inbox, with the `server` and `ca_file` to reach it by. The certificate is for the host `name`."""
    inbox, loop, context = Inbox(), asyncio.new_event_loop(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    _AUTHORITY.issue_cert(name).configure_cert(context)

    def session():
        return SMTP(
            inbox,
            hostname="mail.example.edu",
            tls_context=context if tls == "starttls" else None,
            authenticator=inbox.check_login,
            auth_require_tls=False,  # so that a password sent in clear would be seen
            loop=loop,
        )

    async def stop():
        listener.close()
        for task in (others := asyncio.all_tasks() - {asyncio.current_task()}):
            task.cancel()
        await asyncio.gather(*others, return_exceptions=True)

    listening = loop.create_server(session, "127.0.0.1", 0, ssl=context if tls == "implicit" else None)
    listener = loop.run_until_complete(listening)
    inbox.server = f"{'smtps://' * (tls == 'implicit')}127.0.0.1:{listener.sockets[0].getsockname()[1]}"
    inbox.ca_file = folder / "authority.pem"
    _AUTHORITY.cert_pem.write_to_path(inbox.ca_file)
    (thread := threading.Thread(target=loop.run_forever)).start()
    try:
        yield inbox
    finally:
        asyncio.run_coroutine_threadsafe(stop(), loop).result()
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()
