"""Listening on a port."""

import os
import secrets
import socket
from collections.abc import Sequence
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path

import uvicorn

from grader.errors import InputError
from grader.files.limits import MEGABYTE
from grader.web.app import create_app
from grader.web.security import Access


class Server:
    """The port is held from the start, so that the link works as soon as it is known."""

    def __init__(self, root: Path, host: str, port: int, names: Sequence[str], megabytes: int) -> None:
        if not root.is_dir():
            cause = "it is not a folder" if root.exists() else "there is no such folder"
            raise InputError(str(root), cause, "Give the folder that holds your assignments, or an empty one.")
        self._socket = _listen(host, port)
        self.address, port = self._socket.getsockname()[:2]
        token = secrets.token_urlsafe(24)
        hosts = frozenset(name.lower() for name in (host, *names))
        self._app = create_app(root, Access(token, f"vibgrade-{port}", hosts, megabytes * MEGABYTE))
        address = ip_address(self.address)
        shown = "localhost" if address.is_unspecified else f"[{address}]" if address.version == 6 else address
        self.link = f"http://{shown}:{port}/?token={token}"

    def run(self) -> None:
        # An access log would hold the token and students' ids.
        config = uvicorn.Config(self._app, log_level="warning", access_log=False, server_header=False, ws="none")
        with self._socket, suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([self._socket])


def exposure_warnings(address: str) -> list[str]:
    if ip_address(address).is_loopback:
        return []
    return [
        f"Other computers can reach {address}, and there is no TLS: the token, marks and keys travel unencrypted. "
        "Use a network that you trust, or a proxy that adds TLS."
    ]


def _listen(host: str, port: int) -> socket.socket:
    if not host.strip():  # which a socket would take for every address
        raise InputError("--host", "it is empty", "Give an address of this computer, or leave it out.")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else "there is no such address"
        remedy = "Choose another --port; 0 picks a free one."
        raise InputError(f"{host}, port {port}", f"it cannot be listened on ({cause})", remedy) from None
