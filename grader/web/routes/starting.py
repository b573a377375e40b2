"""Starting an assignment."""

import re
import secrets
from functools import partial
from pathlib import Path

from fastapi import APIRouter, Response

from grader.web.jobs import operations
from grader.web.jobs.operations import JobResult
from grader.web.jobs.queue import TrackedJob
from grader.web.routes.actions import address_of, follow
from grader.web.routes.forms import PROBLEM_ROWS, Form, assignment_source
from grader.web.routes.pages import after_job
from grader.web.service import AppService
from grader.web.uploads import Uploads
from grader.workflow.pool import JobFunction
from grader.workflow.ready import ready_assignments, ready_source
from grader.workflow.store.folder import Folder
from grader.workflow.store.settings import kept_seed
from problem_bank.registry import families, systems, tasks

router = APIRouter(include_in_schema=False)


@router.get("/new")
def new(service: AppService, job: str = "", system: str = "", task: str = "", values: str = "") -> Response:
    return after_job(
        service.jobs.find(job),
        "new",
        systems=systems(),
        tasks=tasks(),
        offered={family.name: family.styles for family in families()},
        rows=PROBLEM_ROWS,
        chosen={"system1": system, "task1": task, "values1": values},
    )


@router.get("/new/ready")
def new_from_ready(service: AppService, job: str = "") -> Response:
    return after_job(service.jobs.find(job), "new_ready", ready=ready_assignments())


@router.get("/new/file")
def new_from_file(service: AppService, job: str = "") -> Response:
    return after_job(service.jobs.find(job), "new_file")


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
    return await follow(service, TrackedJob(job, name, "Making the sheets", address_of(name, ""), back, form.typed))


def _seed(folder: Folder) -> str:
    """A reissue keeps the seed, so that a problem which was not edited keeps its numbers."""
    return kept_seed(folder) if folder.variants.exists() else secrets.token_hex(6)
