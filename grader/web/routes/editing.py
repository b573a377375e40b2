"""Changing an assignment that has been issued."""

from functools import partial
from pathlib import Path

from fastapi import APIRouter, Response

from grader.assignment.issued import digest
from grader.files import read_text
from grader.web.builder import Builder
from grader.web.errors import REFUSALS, message_of
from grader.web.jobs import building, operations
from grader.web.jobs.building import RevisionProposal
from grader.web.jobs.operations import JobResult
from grader.web.routes.actions import Action
from grader.web.routes.pages import PageRequest, after_job
from grader.web.uploads import Uploads
from grader.workflow.building.drafts import draft_of
from grader.workflow.pool import JobFunction

router = APIRouter(include_in_schema=False)

_ASSIGNMENT = "/assignments/{id}"


@router.get(f"{_ASSIGNMENT}/settings")
def settings(request: PageRequest) -> Response:
    source = read_text(request.folder.assignment)
    context = {"source": source, "based_on": digest(source)}
    try:
        if request.tracked and request.tracked.job.error and "source" in request.tracked.typed:
            return request.page("settings", builder=None, **context)
        listing = request.status.listing
        draft = draft_of(request.service.store.root, listing.id, request.folder)
        return request.page("settings", builder=Builder(request.service, draft, draft.source), **context)
    except REFUSALS as error:  # settings that were broken by an edit can be fixed here
        fault = request.service.store.shorten_paths(message_of(error))
        return after_job(request.tracked, "broken_settings", id=request.id, fault=fault, **context)


@router.get(f"{_ASSIGNMENT}/reissue")
def reissue(request: PageRequest, job: str = "") -> Response:
    proposal = request.service.jobs.proposal(job, request.id)
    revision = proposal.revision if isinstance(proposal, RevisionProposal) else None
    title = request.status.listing.title if revision else request.id.replace(":", "/")
    return after_job(
        request.tracked, "reissue", id=request.id, title=title, preview=proposal.preview, revision=revision
    )


@router.post(f"{_ASSIGNMENT}/settings")
async def change_settings(action: Action) -> Response:
    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        file = uploads.assignment(action.form.source())
        return partial(operations.change_settings, root, file, action.form["based_on"])

    return await action.start("Marking by the new settings", "settings", prepare)


@router.post(f"{_ASSIGNMENT}/reissue")
async def confirm_reissue(action: Action) -> Response:
    proposal = action.service.jobs.proposal(action.form["job"], action.id)
    if isinstance(proposal, RevisionProposal):
        work = partial(building.apply, proposal.revision)
        return await action.start("Applying the changes", "settings", lambda root, uploads: work)

    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        file, roster = uploads.again(proposal.files), proposal.roster and uploads.again(dict([proposal.roster]))
        based_on = proposal.preview.based_on
        return partial(operations.issue, root, file, roster, proposal.id_column, True, based_on=based_on)

    return await action.start("Reissuing", "", prepare)
