"""What the forms for marking and review do."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated
from urllib.parse import quote, unquote, urlencode

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import RedirectResponse

from grader.errors import InputError
from grader.submissions.grids import grid_text
from grader.web.jobs import decisions, operations
from grader.web.jobs.operations import JobResult
from grader.web.rendering import page
from grader.web.routes.actions import Action, address_of
from grader.web.routes.forms import Posted
from grader.web.service import calling
from grader.web.uploads import Uploads
from grader.workflow.grade.adjusting import Wanted, parse_days, parse_moment
from grader.workflow.grade.decisions import Author
from grader.workflow.pool import JobFunction
from grader.workflow.store.overrides import Override, parse_points

router = APIRouter(include_in_schema=False)

_ASSIGNMENT = "/assignments/{id}"
_COOKIE = "vibgrade-marker"
_COOKIE_SECONDS = 400 * 24 * 3600
_CELL = re.compile(r"cell:(.+):(\d):(\d)")


def _marker_name(request: Request) -> str:
    return unquote(request.cookies.get(_COOKIE, ""))


MarkerName = Annotated[str, Depends(_marker_name)]


def _remembering(name: str, response: Response) -> Response:
    if name:
        response.set_cookie(_COOKIE, quote(name[:80], errors="replace"), _COOKIE_SECONDS, httponly=True)
    return response


@dataclass(frozen=True)
class _Decision:
    action: Action
    remembered: MarkerName
    request: Request

    async def start(
        self, title: str, work: Callable[[Path, Posted, Author], JobFunction[JobResult]], tab: str = "review"
    ) -> Response:
        """A page's form waits for the marker's name. One without `seen` is a script's, and cannot be asked."""
        form = self.action.form
        author = Author(form["by"] or self.remembered, form["seen"])
        if author.seen and not author.by:
            step = self.request.url.path.rpartition("/")[2]
            return page("who", address=address_of(self.action.id, step), typed=form.typed)
        if form["from"] in ("student", "script"):
            tab = f"{form['from']}?{urlencode({'student': form['student']})}"
        elif form["at"]:
            tab = f"review?{urlencode({name: form[name] for name in ('at', 'following')})}"
        return _remembering(form["by"], await self.action.start(title, tab, lambda root, _: work(root, form, author)))


Decision = Annotated[_Decision, Depends()]


@router.post(f"{_ASSIGNMENT}/marker")
async def set_name(action: Action) -> Response:
    return _remembering(action.form["by"], RedirectResponse(address_of(action.id, "history"), 303))


@router.post(f"{_ASSIGNMENT}/submissions")
async def add_submissions(action: Action) -> Response:
    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        return partial(operations.mark, root, list(map(uploads.file, action.form.required("files"))))

    return await action.start("Marking", "marking", prepare)


@router.post(f"{_ASSIGNMENT}/marks")
async def mark_again(action: Action) -> Response:
    return await action.start("Marking", "marking", calling(operations.mark, ()))


@router.post(f"{_ASSIGNMENT}/withdraw")
async def withdraw(decision: Decision) -> Response:
    return await decision.start(
        "Withdrawing", lambda root, form, author: partial(decisions.withdraw, root, form["number"], author), "marking"
    )


@router.post(f"{_ASSIGNMENT}/override")
async def override(decision: Decision) -> Response:
    def work(root: Path, form: Posted, author: Author) -> JobFunction[JobResult]:
        subject = form["student"], form["problem"], form["part"]
        if form["remove"]:
            return partial(decisions.remove_override, root, *subject, form["based_on"], author)
        points = parse_points(form["accept"] or form["points"], "override")
        wanted = Override(*subject, points, "" if form["accept"] else form["reading"], form["comment"])
        return partial(decisions.set_override, root, wanted, False, form["based_on"], author)

    return await decision.start("Marking with your decision", work)


@router.post(f"{_ASSIGNMENT}/dismiss")
async def dismiss(decision: Decision) -> Response:
    def work(root: Path, form: Posted, author: Author) -> JobFunction[JobResult]:
        return partial(decisions.dismiss, root, form["item"], form["reply"], author)

    return await decision.start("Dismissing", work)


@router.post(f"{_ASSIGNMENT}/adjust")
async def adjust(decision: Decision) -> Response:
    def work(root: Path, form: Posted, author: Author) -> JobFunction[JobResult]:
        wanted = Wanted()
        if "extension" in form.typed:
            wanted["extension"] = parse_moment(form["extension"], "extension")
        if "days_late" in form.typed:
            wanted["days_late"] = parse_days(form["days_late"])
        if "adjustment" in form.typed:
            wanted["adjustment"], wanted["comment"] = parse_points(form["adjustment"], "adjustment"), form["reason"]
        return partial(decisions.adjust, root, form["student"], wanted, author)

    return await decision.start("Marking with your decision", work)


@router.post(f"{_ASSIGNMENT}/script")
async def type_script(decision: Decision) -> Response:
    def work(root: Path, form: Posted, author: Author) -> JobFunction[JobResult]:
        handed_in = parse_moment(form["handed_in"], "handed in")
        return partial(decisions.type_script, root, form["student"], _answers(form), handed_in, author)

    return await decision.start("Marking the script", work, "marking")


def _answers(form: Posted) -> dict[str, str]:
    """By label. An answer is typed whole, or into the cells of its grid."""
    answers: dict[str, str] = {}
    grids: dict[str, dict[tuple[int, int], str]] = defaultdict(dict)
    for name, text in form.typed.items():
        if cell := _CELL.fullmatch(name):
            grids[cell[1]][int(cell[2]), int(cell[3])] = text.strip()
        elif name.startswith("answer:"):
            answers[name.removeprefix("answer:")] = text.strip()
    for label, cells in grids.items():
        if any(cells.values()):
            if answers.get(label):
                raise InputError(label, "it is typed both whole and into its grid", "Clear one of the two.")
            rows, columns = (range(max(places) + 1) for places in zip(*cells, strict=True))
            answers[label] = grid_text([[cells.get((i, j), "") for j in columns] for i in rows])
    return answers


@router.post(f"{_ASSIGNMENT}/undo")
async def undo(decision: Decision) -> Response:
    def work(root: Path, form: Posted, author: Author) -> JobFunction[JobResult]:
        if not re.fullmatch(r"[0-9]{1,9}", form["number"]):
            raise InputError("undo", "no decision was chosen", "Choose one in the history.")
        return partial(decisions.undo, root, int(form["number"]), author)

    return await decision.start("Undoing", work, "history")
