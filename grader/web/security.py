"""What every request must pass before it reaches a route."""

import re
import secrets
from dataclasses import dataclass

from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from grader.files.limits import MEGABYTE
from grader.web.rendering import failure

_LOOPBACK = {"localhost", "127.0.0.1", "::1"}
_HOST = re.compile(r"(?:\[(?P<ipv6>[0-9a-f:.]+)\]|(?P<name>[a-z0-9_.-]+))(?::\d+)?")
_WITHOUT_FILES = MEGABYTE
"""The limit on a body that is held in memory."""
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src data:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",  # under no-referrer, a browser posts our own forms with Origin: null
    "X-Content-Type-Options": "nosniff",
}


@dataclass(frozen=True)
class Access:
    token: str
    cookie: str
    """Its name. A browser shares cookies among the ports of a host."""
    hosts: frozenset[str]
    """Names to answer to, besides loopback's and the address that a request arrives at."""
    upload_bytes: int

    def admits(self, token: str | None) -> bool:
        return secrets.compare_digest((token or "").encode(errors="replace"), self.token.encode())


class Guard:
    def __init__(self, app: ASGIApp, access: Access) -> None:
        self._app, self._access = app, access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._app(scope, receive, send)
            return
        request = Request(scope)
        limit = self._access.upload_bytes if _sends_files(request) else _WITHOUT_FILES
        if refusal := self._refusal(request, limit):
            response = failure(request, refusal.status_code, refusal.detail, refusal.headers)
            await response(scope, receive, _with_headers(send, ""))
        else:
            await self._app(scope, _within(receive, limit), _with_headers(send, self._cookie(request)))

    def _refusal(self, request: Request, limit: int) -> HTTPException | None:
        if not self._is_our_host(request):
            return HTTPException(403, "This service does not answer to that host name. See --allow-host.")
        if not self._has_token(request):
            message = "The token is missing or out of date. Open the link that `vibgrade serve` printed."
            return HTTPException(401, message, {"WWW-Authenticate": "Bearer"})
        if request.method not in ("GET", "HEAD") and _is_cross_origin(request):
            return HTTPException(403, "This request came from another site's page, so nothing was changed.")
        declared = request.headers.get("content-length", "")
        return _too_large(limit) if declared.isdecimal() and int(declared) > limit else None

    def _is_our_host(self, request: Request) -> bool:
        """Another name that resolves to us would let that site's scripts read our pages."""
        host = _HOST.fullmatch(request.headers.get("host", "").lower())
        ours = {*_LOOPBACK, *self._access.hosts, request.scope["server"][0]}
        return host is not None and (host["ipv6"] or host["name"]) in ours

    def _has_token(self, request: Request) -> bool:
        scheme, _, bearer = request.headers.get("authorization", "").partition(" ")
        offered = request.cookies.get(self._access.cookie), request.query_params.get("token")
        return any(map(self._access.admits, (*offered, bearer.strip() if scheme.lower() == "bearer" else None)))

    def _cookie(self, request: Request) -> str:
        if not self._access.admits(request.query_params.get("token")):
            return ""
        secure = "; Secure" * (request.scope["scheme"] == "https")
        # Lax, because a link in the sandboxed report counts as coming from another site.
        return f"{self._access.cookie}={self._access.token}; Path=/; HttpOnly; SameSite=Lax{secure}"


def _sends_files(request: Request) -> bool:
    return request.headers.get("content-type", "").lower().startswith("multipart/form-data")


def _is_cross_origin(request: Request) -> bool:
    """A page on another port of this host is the same site, and gets the cookie sent. So the port must match too."""
    headers = request.headers
    if headers.get("sec-fetch-site", "none") not in ("same-origin", "none"):
        return True
    origin = headers.get("origin") or "/".join(headers.get("referer", "").split("/")[:3])
    return bool(origin) and origin.lower().partition("://")[2] != headers["host"].lower()


def _too_large(limit: int) -> HTTPException:
    return HTTPException(
        413,
        f"That is more than the limit of {limit // MEGABYTE:,} MB, so nothing was changed. "
        "Send fewer files at a time, or start `vibgrade serve` with a larger --max-upload.",
    )


def _within(receive: Receive, limit: int) -> Receive:
    """Enforce the size limit while reading, since a chunked body declares no length."""
    size = 0

    async def counted() -> Message:
        nonlocal size
        message = await receive()
        size += len(message.get("body", b""))
        if size > limit:
            raise _too_large(limit)
        return message

    return counted


def _with_headers(send: Send, cookie: str) -> Send:
    async def sending(message: Message) -> None:
        if message["type"] == "http.response.start":
            headers = MutableHeaders(scope=message)
            for name, value in _HEADERS.items():
                headers.setdefault(name, value)
            if cookie:
                headers.append("Set-Cookie", cookie)
        await send(message)

    return sending
