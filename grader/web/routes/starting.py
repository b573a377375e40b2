"""Starting an assignment."""

import secrets
from functools import partial
from pathlib import Path

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import RedirectResponse

from grader.errors import InputError
from grader.files import read_text
from grader.web.jobs import operations
from grader.web.jobs.operations import JobResult
from grader.web.jobs.queue import TrackedJob
from grader.web.routes.actions import address_of, follow
from grader.web.routes.forms import Form, assignment_source, folder_name
from grader.web.routes.pages import after_job
from grader.web.service import AppService
from grader.web.uploads import Uploads, name_of
from grader.workflow.building.drafts import empty_source, list_drafts, new_draft
from grader.workflow.building.problems import added
from grader.workflow.pool import JobFunction
from grader.workflow.ready import ready_assignments, ready_source
from grader.workflow.store.folder import Folder
from grader.workflow.store.settings import kept_seed

router = APIRouter(include_in_schema=False)


@router.get("/new")
@router.get("/new/ready")
@router.get("/new/file")
def new(service: AppService, job: str = "", system: str = "", task: str = "", values: str = "") -> Response:
    chosen = {"system": system, "task": task, "values": values} if system and task else {}
    drafts = list_drafts(service.store.root)
    return after_job(service.jobs.find(job), "new", drafts=drafts, ready=ready_assignments(), chosen=chosen)


@router.post("/drafts")
def start_draft(service: AppService, form: Form) -> Response:
    root = service.store.root
    if form["from"] == "file":
        uploads = Uploads()
        try:
            source = read_text(uploads.assignment(form.source()))
        except InputError as error:
            raise HTTPException(422, uploads.shorten_paths(error.message)) from None
        finally:
            uploads.discard()
        draft = new_draft(root, source, {name_of(each): each.file.read() for each in form.files("pictures")})
    elif form["ready"]:
        draft = new_draft(root, ready_source(form["ready"]))
    elif chosen := {name: form[name] for name in ("system", "task", "values") if form[name]}:
        draft = new_draft(root, added(empty_source(), chosen))
    else:
        draft = new_draft(root, empty_source())
    return RedirectResponse(f"/drafts/{draft.id}", 303)


@router.post("/new")
async def create(service: AppService, form: Form) -> Response:
    """Issue in one request, with no draft, from the fields of release 0.1's forms."""
    title = form["title"] or form["ready"]
    name = form["name"] or folder_name(title)

    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        if form["from"] == "file":
            source = form.source()
        else:
            seed = _seed(Folder(root))
            source = ready_source(form["ready"], seed) if form["from"] == "ready" else assignment_source(form, seed)
        file = uploads.assignment(source, form.files("pictures"))
        roster = next(map(uploads.file, form.files("roster")), None)
        return partial(operations.propose_issue, root, file, roster, form["id_column"], bool(form["reissue"]))

    job = await service.start(name, prepare, new=True)
    back = {"file": "/new/file", "ready": "/new/ready"}.get(form["from"], "/new")
    return await follow(service, TrackedJob(job, name, "Making the sheets", address_of(name, ""), back, form.typed))


def _seed(folder: Folder) -> str:
    """A reissue keeps the seed, so that a problem which was not edited keeps its numbers."""
    return kept_seed(folder) if folder.variants.exists() else secrets.token_hex(6)
