"""What the forms for marking and review do."""

from functools import partial
from pathlib import Path
from urllib.parse import urlencode

from fastapi import APIRouter, Response

from grader.web.jobs import operations
from grader.web.jobs.operations import JobResult
from grader.web.routes.actions import Action
from grader.web.service import calling
from grader.web.uploads import Uploads
from grader.workflow.pool import JobFunction
from grader.workflow.store.overrides import Override, parse_points

router = APIRouter(include_in_schema=False)

_ASSIGNMENT = "/assignments/{id}"


@router.post(f"{_ASSIGNMENT}/submissions")
async def add_submissions(action: Action) -> Response:
    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        return partial(operations.mark, root, list(map(uploads.file, action.form.required("files"))))

    return await action.start("Marking", "marking", prepare)


@router.post(f"{_ASSIGNMENT}/marks")
async def mark_again(action: Action) -> Response:
    return await action.start("Marking", "marking", calling(operations.mark, ()))


@router.post(f"{_ASSIGNMENT}/withdraw")
async def withdraw(action: Action) -> Response:
    return await action.start("Withdrawing", "marking", calling(operations.withdraw, action.form["number"]))


@router.post(f"{_ASSIGNMENT}/override")
async def override(action: Action) -> Response:
    form = action.form
    subject = form["student"], form["problem"], form["part"]

    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        if form["remove"]:
            return partial(operations.remove_override, root, *subject, form["based_on"])
        wanted = Override(*subject, parse_points(form["points"], "override"), form["reading"], form["comment"])
        return partial(operations.set_override, root, wanted, False, form["based_on"])

    tab = f"student?{urlencode({'student': form['student']})}" if form["from"] == "student" else "review"
    return await action.start("Marking with your decision", tab, prepare)


@router.post(f"{_ASSIGNMENT}/dismiss")
async def dismiss(action: Action) -> Response:
    return await action.start("Dismissing", "review", calling(operations.dismiss, action.form["item"]))
