"""Pages from templates/web/, and refusals as JSON for scripts or as a page for people."""

from collections.abc import Mapping

from fastapi import FastAPI
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response

from grader.documents.environment import render
from grader.errors import on_page
from grader.web.errors import REFUSALS, message_of, status_of
from grader.web.store import AssignmentStore, valid_unicode


def page(name: str, status: int = 200, /, **context: object) -> HTMLResponse:
    html = render(None, f"web/{name}.html", page_name=name, http_status=status, on_page=on_page, **context)
    return HTMLResponse(html.encode(errors="replace"), status)  # a file's name need not be valid Unicode


def failure(request: Request, status: int, message: str, headers: Mapping[str, str] | None = None) -> Response:
    if request.scope["path"].startswith(("/api/", "/openapi.json")):
        return JSONResponse({"error": valid_unicode(message)}, status, headers)
    response = page("failure", status, message=message)
    response.headers.update(headers or {})
    return response


def handle_failures(app: FastAPI, store: AssignmentStore) -> None:
    async def handle(request: Request, error: Exception) -> Response:
        if isinstance(error, HTTPException):
            message = "There is nothing at this address." if error.detail == "Not Found" else error.detail
            return failure(request, error.status_code, message, error.headers)
        if isinstance(error, RequestValidationError):
            return failure(request, 422, " ".join(map(_explained, error.errors())))
        return failure(request, status_of(error), store.shorten_paths(message_of(error)))

    for kind in (HTTPException, RequestValidationError, *REFUSALS, Exception):
        app.add_exception_handler(kind, handle)


def _explained(fault: Mapping[str, tuple[object, ...]]) -> str:
    where, *names = fault["loc"]
    place = ".".join(name for name in names if isinstance(name, str)) or where
    message = str(fault["msg"])
    return f"{place}: " + (
        "it must be a file, such as curl sends for -F NAME=@FILE." if "UploadFile" in message else f"{message}."
    )
