"""Holding a port, for the staff service and for the portal."""

import os
import socket
from ipaddress import ip_address

from grader.errors import InputError


def listen(host: str, port: int) -> socket.socket:
    if not host.strip():  # which a socket would take for every address
        raise InputError("--host", "it is empty", "Give an address of this computer, or leave it out.")
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else "there is no such address"
        remedy = "Choose another --port; 0 picks a free one."
        raise InputError(f"{host}, port {port}", f"it cannot be listened on ({cause})", remedy) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or Nagle's algorithm delays a reply by 40 ms
    return listener


def site_address(listener: socket.socket) -> str:
    """As a browser on this computer would reach it."""
    host, port = listener.getsockname()[:2]
    address = ip_address(host)
    shown = "localhost" if address.is_unspecified else f"[{address}]" if address.version == 6 else address
    return f"http://{shown}:{port}"
