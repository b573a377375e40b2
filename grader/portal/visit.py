"""What every route works with: the student whose link it is, within their limits."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Depends, HTTPException, Request, Response
from fastapi.responses import HTMLResponse, JSONResponse

from grader.documents.environment import render
from grader.portal.limits import ANSWER_CHARACTERS, REQUESTS, Limiter, body_of
from grader.portal.workers import Workers
from grader.workflow.online.catalogue import Catalogue, Enrolment, Member
from grader.workflow.pool import Value
from grader.workflow.store.database import Database

LINK = "/s/{token}"
"""The prefix of every router."""
BAD_LINK = "This link does not work. Check that you have all of it, or ask your lecturer whether it was replaced."


@dataclass(frozen=True)
class Site:
    catalogue: Catalogue
    limiter: Limiter
    workers: Workers
    clock: Callable[[], datetime]


@dataclass(frozen=True)
class _Visit:
    site: Site
    member: Member
    home: str
    """The path of the student's link, with its last slash."""

    def enrolment(self, id: str) -> Enrolment:
        """Whether the lecturer has put it online is for the caller to check."""
        if id not in self.member.enrolments:
            raise no_such_assignment()
        return self.member.enrolments[id]

    def database(self, enrolment: Enrolment) -> Database:
        return self.site.catalogue.database(enrolment.issued.folder)

    def address(self, enrolment: Enrolment, section: str = "a") -> str:
        return f"{self.home}{section}/{quote(enrolment.id, safe='')}/"

    async def work(self, job: Callable[[], Value], answers: Iterable[str] = ()) -> Value:
        """Run anything that reads `answers`, marks or typesets. The job and its result must pickle."""
        return await self.site.workers.run(self.member.student.id, job, sum(map(len, answers)))

    def page(self, name: str, /, **context: object) -> HTMLResponse:
        return page(name, 200, visit=self, **context)


def no_such_assignment() -> HTTPException:
    return HTTPException(404, "You have no such assignment open.")


def page(name: str, status: int, /, **context: object) -> HTMLResponse:
    return HTMLResponse(render(None, f"portal/{name}.html", **context).encode(errors="replace"), status)


def refusal(is_page: bool, status: int, message: str, visit: _Visit | None = None) -> Response:
    if not is_page:
        return JSONResponse({"error": message}, status)
    title = "vibgrade" if status == 200 else "This page cannot be shown"
    return page("refusal", status, visit=visit, title=title, message=message)


def _visit(request: Request, token: str) -> _Visit:
    site: Site = request.app.state.site
    if not (member := site.catalogue.member(token)):
        raise HTTPException(404, BAD_LINK)
    request.state.visit = visit = _Visit(site, member, f"/s/{token}/")
    site.limiter.take(member.student.id, REQUESTS)
    return visit


Visit = Annotated[_Visit, Depends(_visit)]


async def _posted(request: Request, visit: Visit) -> dict[str, Any]:
    """It depends on the visit so that nothing is read from a stranger."""
    try:
        posted = json.loads(await body_of(request))
        json.dumps(posted, ensure_ascii=False).encode()  # half a surrogate pair cannot be stored
    except (ValueError, RecursionError):
        posted = None
    if not isinstance(posted, dict):
        raise HTTPException(400, "The request is not a JSON object of valid text. Nothing was kept.")
    return posted


Posted = Annotated[dict[str, Any], Depends(_posted)]


def answers_in(posted: dict[str, Any]) -> dict[str, str]:
    """The field `answers`, by labels such as p1.omega1."""
    answers = posted.get("answers")
    if not isinstance(answers, dict) or not all(isinstance(text, str) for text in answers.values()):
        raise HTTPException(400, "`answers` must give the text of each answer by its label, such as p1.omega1.")
    for label, text in answers.items():
        if len(text) > ANSWER_CHARACTERS:
            cause = f"The answer to {label[:80]} is longer than {ANSWER_CHARACTERS:,} characters."
            raise HTTPException(413, f"{cause} Type the result alone.")
    return answers
