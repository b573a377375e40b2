"""Listening on a port."""

import secrets
from collections.abc import Sequence
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path

import uvicorn

from grader.errors import InputError
from grader.files.limits import MEGABYTE
from grader.listening import listen, site_address
from grader.web.app import create_app
from grader.web.security import Access


class Server:
    """The port is held from the start, so that the link works as soon as it is known."""

    def __init__(self, root: Path, host: str, port: int, names: Sequence[str], megabytes: int) -> None:
        if not root.is_dir():
            cause = "it is not a folder" if root.exists() else "there is no such folder"
            raise InputError(str(root), cause, "Give the folder that holds your assignments, or an empty one.")
        self._socket = listen(host, port)
        self.address, port = self._socket.getsockname()[:2]
        token = secrets.token_urlsafe(24)
        hosts = frozenset(name.lower() for name in (host, *names))
        self._app = create_app(root, Access(token, f"vibgrade-{port}", hosts, megabytes * MEGABYTE))
        self.link = f"{site_address(self._socket)}/?token={token}"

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
