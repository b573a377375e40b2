"""What the pages' forms do. Each starts a job, and leads to its progress and then to its outcome."""

import re
import secrets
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
from grader.web.routes.forms import Form, assignment_source
from grader.web.service import AppService, PrepareJob, Service, attachment, calling
from grader.web.uploads import Uploads
from grader.workflow.pool import JobFunction
from grader.workflow.ready import ready_source
from grader.workflow.store.folder import Folder
from grader.workflow.store.overrides import parse_points
from grader.workflow.store.settings import kept_seed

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
        address = _address(self.id, tab)
        job = await self.service.start(self.id, prepare)
        return await _follow(self.service, TrackedJob(job, self.id, title, address, address, self.form.typed))


Action = Annotated[_Action, Depends()]


@router.post("/new")
async def create(service: AppService, form: Form) -> Response:
    title = form["title"] or form["ready"]
    name = form["name"] or "-".join(re.findall(r"\w+", title.lower()))[:60].rstrip("-") or "homework"

    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        if form["from"] == "file":
            source = form.source()
        else:
            seed = _seed(Folder(root))
            source = ready_source(form["ready"], seed) if form["from"] == "ready" else assignment_source(form, seed)
        file = uploads.assignment(source, form.files("pictures"))
        roster = uploads.file(form.required("roster")[0])
        return partial(operations.propose_issue, root, file, roster, form["id_column"], bool(form["reissue"]))

    job = await service.start(name, prepare, new=True)
    back = {"file": "/new/file", "ready": "/new/ready"}.get(form["from"], "/new")
    return await _follow(service, TrackedJob(job, name, "Making the sheets", _address(name, ""), back, form.typed))


@router.post(f"{_ASSIGNMENT}/reissue")
async def confirm_reissue(action: Action) -> Response:
    proposal = action.service.jobs.proposal(action.form["job"], action.id)

    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        file, roster = uploads.again(proposal.files), uploads.again(dict([proposal.roster]))
        based_on = proposal.preview.based_on
        return partial(operations.issue, root, file, roster, proposal.id_column, True, based_on=based_on)

    return await action.start("Reissuing", "", prepare)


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


@router.post(f"{_ASSIGNMENT}/settings")
async def change_settings(action: Action) -> Response:
    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        file = uploads.assignment(action.form.source())
        return partial(operations.change_settings, root, file, action.form["based_on"])

    return await action.start("Marking by the new settings", "settings", prepare)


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


async def _follow(service: Service, tracked: TrackedJob) -> Response:
    await service.jobs.remember(tracked).job.wait(_SECONDS_BEFORE_PROGRESS_PAGE)
    return _outcome(tracked) if tracked.job.future.done() else RedirectResponse(f"/jobs/{tracked.id}", 303)


def _outcome(tracked: TrackedJob) -> Response:
    address = tracked.back if tracked.job.error else tracked.then
    if tracked.job.result and tracked.job.result.proposal:
        address = _address(tracked.assignment, "reissue")
    return RedirectResponse(f"{address}{'&' if '?' in address else '?'}job={tracked.id}", 303)


def _address(id: str, tab: str) -> str:
    return f"/assignments/{quote(id, safe=':', errors='replace')}/{tab}"


def _seed(folder: Folder) -> str:
    """A reissue keeps the seed, so that a problem which was not edited keeps its numbers."""
    return kept_seed(folder) if folder.variants.exists() else secrets.token_hex(6)
