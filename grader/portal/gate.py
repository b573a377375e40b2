"""Requests that carry no student's link. Each waits a moment, so a connection can send only a few a second.

None is refused for its rate: behind a proxy every client has the same address, so that would lock students out.
"""

import asyncio
import time
from functools import cache

from fastapi import Response
from starlette.concurrency import run_in_threadpool
from starlette.types import ASGIApp, Receive, Scope, Send

from grader.documents.environment import SHIPPED, render
from grader.errors import InputError
from grader.portal.visit import BAD_LINK, refusal
from grader.workflow.online.catalogue import Catalogue

_SECONDS_BETWEEN_LOOKS = 0.1


class Gate:
    """Passes a known link on to the routes, and answers the rest, and the scripts, from memory."""

    def __init__(self, app: ASGIApp) -> None:
        self._app, self._turn = app, asyncio.Lock()
        self._looked, self._is_readable = -_SECONDS_BETWEEN_LOOKS, True
        names = (name for name in SHIPPED.list_templates() if name.startswith("portal/") and name.endswith(".js"))
        self._scripts = {name.removeprefix("portal/"): render(None, name) for name in names}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = await self._answer(scope) if scope["type"] == "http" else None
        await (answer or self._app)(scope, receive, send)

    async def _answer(self, scope: Scope) -> Response | None:
        catalogue, is_page = scope["app"].state.site.catalogue, scope["method"] in ("GET", "HEAD")
        token, _, rest = scope["path"].removeprefix("/s/").partition("/")
        if not catalogue.knew(token):
            await self._look_again(catalogue)
        if catalogue.knew(token):
            return Response(self._scripts[rest], media_type="text/javascript") if rest in self._scripts else None
        if not token:
            return _fixed(is_page, 200 if scope["path"] == "/" else 404, "Open the private link that you were sent.")
        if not self._is_readable:
            return _fixed(is_page, 503, "The server cannot check your link just now. Tell your lecturer.")
        return _fixed(is_page, 404, BAD_LINK)

    async def _look_again(self, catalogue: Catalogue) -> None:
        """The link may be new. All who wait share one look at the folder, which starts after they came."""
        came = time.monotonic()
        async with self._turn:
            if self._looked <= came:
                await asyncio.sleep(self._looked + _SECONDS_BETWEEN_LOOKS - time.monotonic())
                self._looked = time.monotonic()
                try:
                    await run_in_threadpool(catalogue.member, "")
                    self._is_readable = True
                except (InputError, OSError) as error:
                    if self._is_readable:
                        catalogue.warn(str(error))
                    self._is_readable = False


def _fixed(is_page: bool, status: int, message: str) -> Response:
    return Response(*_rendered(is_page, status, message))


@cache
def _rendered(is_page: bool, status: int, message: str) -> tuple[bytes, int, None, str | None]:
    made = refusal(is_page, status, message)
    return bytes(made.body), status, None, made.media_type
