"""What the pages' forms do. Each starts a job, and leads to its progress and then to its outcome."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated
from urllib.parse import quote

from fastapi import APIRouter, Depends, Response
from fastapi.responses import RedirectResponse

from grader.web.errors import NotFound
from grader.web.jobs import operations
from grader.web.jobs.operations import JobResult
from grader.web.jobs.queue import TrackedJob
from grader.web.rendering import page
from grader.web.routes.forms import Form
from grader.web.service import AppService, PrepareJob, Service, attachment, calling
from grader.web.uploads import Uploads
from grader.workflow.pool import JobFunction
from grader.workflow.store.overrides import parse_points

router = APIRouter(include_in_schema=False)

_ASSIGNMENT = "/assignments/{id}"
_SECONDS_BEFORE_PROGRESS_PAGE = 1.0


@dataclass(frozen=True)
class _Action:
    service: AppService
    id: str
    form: Form

    async def start(self, title: str, tab: str, prepare: PrepareJob[JobResult]) -> Response:
        """`tab` is the assignment's page that shows the outcome."""
        address = address_of(self.id, tab)
        job = await self.service.start(self.id, prepare)
        return await follow(self.service, TrackedJob(job, self.id, title, address, address, self.form.typed))


Action = Annotated[_Action, Depends()]


@router.post(f"{_ASSIGNMENT}/restore")
async def restore(action: Action) -> Response:
    return await action.start("Undoing the reissue", "", calling(operations.restore))


@router.post(f"{_ASSIGNMENT}/students")
async def add_students(action: Action) -> Response:
    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        roster = uploads.file(action.form.required("roster")[0])
        return partial(operations.add_students, root, roster, action.form["id_column"])

    return await action.start("Adding students", "", prepare)


@router.post(f"{_ASSIGNMENT}/sheets")
async def sheets(action: Action) -> Response:
    return await action.start("Packing the sheets", "", calling(operations.sheets))


@router.post(f"{_ASSIGNMENT}/solutions")
async def solutions(action: Action) -> Response:
    return await action.start("Writing the keys", "", calling(operations.solutions))


@router.post(f"{_ASSIGNMENT}/export")
async def export(action: Action) -> Response:
    form = action.form

    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        if form["to"] == "feedback":
            return partial(operations.feedback, root)
        into = next(map(uploads.file, form.files("into")), None)
        return partial(
            operations.export, root, form["to"], into, form["column"], parse_points(form["maximum"], "maximum")
        )

    return await action.start("Exporting", "export", prepare)


@router.get("/jobs/{id}")
async def progress(service: AppService, id: str) -> Response:
    tracked = service.jobs.tracked(id)
    return _outcome(tracked) if tracked.job.future.done() else page("job", tracked=tracked)


@router.get("/jobs/{id}/file")
async def download(service: AppService, id: str) -> Response:
    done = service.jobs.tracked(id).job.result
    if done is None or done.download is None:
        raise NotFound(f"job {id}", "it has made no file")
    return attachment(done)


async def follow(service: Service, tracked: TrackedJob) -> Response:
    await service.jobs.remember(tracked).job.wait(_SECONDS_BEFORE_PROGRESS_PAGE)
    return _outcome(tracked) if tracked.job.future.done() else RedirectResponse(f"/jobs/{tracked.id}", 303)


def _outcome(tracked: TrackedJob) -> Response:
    address = tracked.back if tracked.job.error else tracked.then
    if tracked.job.result and tracked.job.result.proposal:
        address = address_of(tracked.assignment, "reissue")
    return RedirectResponse(f"{address}{'&' if '?' in address else '?'}job={tracked.id}", 303)


def address_of(id: str, tab: str) -> str:
    return f"/assignments/{quote(id, safe=':', errors='replace')}/{tab}"
