"""The students' routes, their headers, and refusals."""

import logging
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager
from datetime import UTC, datetime
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from grader.errors import InputError
from grader.portal import assignments, practice
from grader.portal.gate import Gate
from grader.portal.limits import Limiter
from grader.portal.visit import Site, refusal
from grader.portal.workers import Workers
from grader.workflow.online.catalogue import Catalogue
from grader.workflow.online.student_work import Refused
from grader.workflow.store.database import StorageError

_log = logging.getLogger("vibgrade.portal")
_HEADERS = {
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex, nofollow",
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'unsafe-inline'; "
    "img-src data:; font-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
}
_NOT_STORED = (
    "The server cannot store work just now, and nothing was kept. Keep this page open, and tell your lecturer."
)
_FAULT = "The server could not do that, and nothing was kept. Try again, and tell your lecturer if it goes on."


def create_app(root: Path, workers: int = 0, clock: Callable[[], datetime] = lambda: datetime.now(UTC)) -> FastAPI:
    """With no `workers`, heavy work runs in threads of this process."""

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        limiter = Limiter()
        app.state.site = site = Site(Catalogue(root, _log.warning), limiter, Workers(workers, limiter), clock)
        try:
            await run_in_threadpool(site.catalogue.member, "")  # so that no student waits for the first reading
            yield
        finally:
            await run_in_threadpool(site.workers.close)
            site.catalogue.close()

    # Starlette's own redirect would name http behind a proxy, and so send the link unencrypted.
    app = FastAPI(openapi_url=None, lifespan=lifespan, redirect_slashes=False)
    app.include_router(assignments.router)
    app.include_router(practice.router)
    for kind in (HTTPException, Refused, RequestValidationError, ClientDisconnect, InputError, OSError, Exception):
        app.add_exception_handler(kind, _refusal)
    app.add_middleware(Gate)
    app.add_middleware(_Headers)
    return app


async def _refusal(request: Request, error: Exception) -> Response:
    """The cause of a fault goes to the log alone, since it may quote the assignment file."""
    headers: Mapping[str, str] = {}
    if isinstance(error, HTTPException):
        status, headers = error.status_code, error.headers or {}
        message = "There is nothing at this address." if error.detail == "Not Found" else error.detail
    elif isinstance(error, Refused):
        status, message = {"invalid": 400, "closed": 409, "too much": 413}[error.kind], str(error)
    elif isinstance(error, RequestValidationError | ClientDisconnect):
        status, message = 400, "The request is incomplete."
    elif isinstance(error, InputError | OSError):
        _log.error("%s", error)
        status, message = 503, _NOT_STORED if isinstance(error, StorageError) else _FAULT
    else:
        status, message = 500, _FAULT
    response = refusal(request.method == "GET", status, message, getattr(request.state, "visit", None))
    response.headers.update({**_HEADERS, **headers})
    return response


class _Headers:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        await self._app(scope, receive, with_headers)
