"""The API of the assignments. A call returns when its work is done, unless it is given ?wait=false."""

import json
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from fastapi import APIRouter, Depends, File, Form, Query, Response, UploadFile
from fastapi.responses import JSONResponse

from grader.files import read_text
from grader.web import models
from grader.web.jobs import decisions, operations
from grader.web.jobs.operations import JobResult
from grader.web.jobs.queue import Job, TrackedJob
from grader.web.routes.bank_api import Pictures, Toml
from grader.web.service import AppService, PrepareJob, Service, attachment, calling, result_of
from grader.web.store import listings, status_of
from grader.web.uploads import Uploads
from grader.workflow import json_output
from grader.workflow.grade.decisions import Author
from grader.workflow.grade.export import TARGETS
from grader.workflow.grade.review import open_items
from grader.workflow.grade.standing import Standing
from grader.workflow.pool import JobFunction
from grader.workflow.store.overrides import Override, decision_digest, read_overrides

router = APIRouter()

_ASSIGNMENT = "/assignments/{id}"
_HEADER_WARNINGS, _HEADER_CHARACTERS = 12, 400
CHANGE: dict[str, Any] = {
    "response_model": models.Outcome,
    "responses": {202: {"model": models.JobState, "description": "Started, under wait=false"}},
}
FILE: dict[str, Any] = {"response_class": Response, "responses": {200: {"content": {"application/octet-stream": {}}}}}

Wait = Annotated[bool, Query(description="If false, the answer is 202 and a job to look up.")]
Roster = Annotated[UploadFile, File(description="An LMS's export, or any table of ids.")]
IdColumn = Annotated[str, Form(description="The heading of the roster's ids, if it is not found unaided.")]


def _author(
    by: Annotated[str, Query(description="Your name, for the history.")] = "",
    seen: Annotated[str, Query(description="As you were last given it. If it is now another, this is refused.")] = "",
) -> Author:
    return Author(by, seen)


Authored = Annotated[Author, Depends(_author)]


@router.get("/assignments")
def list_assignments(service: AppService) -> list[models.Listing]:
    return listings(service.store)


@router.post("/assignments", **CHANGE)
async def create_assignment(
    service: AppService,
    name: Annotated[str, Form(description="Of the new folder in DIR. It becomes the id.")],
    assignment: Toml,
    roster: Annotated[UploadFile | None, File(description="An LMS's export. By default, the class list.")] = None,
    pictures: Pictures = None,
    id_column: IdColumn = "",
    reissue: Annotated[bool, Form(description="Replace the assignment of this name, and its variants.")] = False,
    wait: Wait = True,
) -> object:
    """As `vibgrade generate`."""

    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        file = uploads.assignment(assignment, pictures or ())
        return partial(operations.issue, root, file, uploads.file(roster) if roster else None, id_column, reissue)

    return await change(service, name, wait, prepare, new=True)


@router.get(_ASSIGNMENT)
def get_assignment(service: AppService, id: str) -> models.Details:
    status = status_of(id, service.store.folder(id))
    return models.Details(
        **dict(status.listing),
        outdated=status.outdated,
        scores=[
            models.Score(**json_output.score_fields(r), name=r.student.name, out_of=r.out_of) for r in status.results
        ],
        seen=Standing(status.issued, status.marks).seen(),
        submissions=status.submissions,
        overrides=[models.Override.model_construct(**o._asdict()) for o in read_overrides(status.issued).values()],
    )


@router.post(f"{_ASSIGNMENT}/students", **CHANGE)
async def add_students(
    service: AppService, id: str, roster: Roster, id_column: IdColumn = "", wait: Wait = True
) -> object:
    """Issue sheets to those on the roster who have none. Nobody is removed."""
    return await change(service, id, wait, calling(operations.add_students, roster, id_column))


@router.post(f"{_ASSIGNMENT}/restore", **CHANGE)
async def restore(service: AppService, id: str, wait: Wait = True) -> object:
    """As `vibgrade restore`: undo the last reissue."""
    return await change(service, id, wait, calling(operations.restore))


@router.get(f"{_ASSIGNMENT}/settings", response_class=Response, responses={200: {"content": {"application/toml": {}}}})
def get_settings(service: AppService, id: str) -> Response:
    """The assignment file that marking follows."""
    return Response(read_text(service.store.folder(id).assignment), media_type="application/toml")


@router.put(f"{_ASSIGNMENT}/settings", **CHANGE)
async def set_settings(service: AppService, id: str, assignment: Toml, wait: Wait = True) -> object:
    """Mark by this file from now on. The variants stay as they were issued."""
    return await change(service, id, wait, calling(operations.change_settings, assignment, ""))


@router.get(f"{_ASSIGNMENT}/key", response_model=list[json_output.KeyEntry])
async def get_key(service: AppService, id: str) -> object:
    """As `vibgrade key --json`."""
    return await result_of(await service.start(id, calling(operations.key)))


@router.post(f"{_ASSIGNMENT}/submissions", **CHANGE)
async def add_submissions(
    service: AppService,
    id: str,
    files: Annotated[list[UploadFile], File(description="Answer files, tables and zips.")],
    wait: Wait = True,
) -> object:
    """As `vibgrade grade`: keep the files, and mark all received so far."""
    return await change(service, id, wait, lambda root, u: partial(operations.mark, root, list(map(u.file, files))))


@router.delete(f"{_ASSIGNMENT}/submissions/{{number}}", **CHANGE)
async def withdraw_submission(service: AppService, id: str, number: int, author: Authored, wait: Wait = True) -> object:
    """As `vibgrade withdraw`."""
    return await change(service, id, wait, calling(decisions.withdraw, str(number), author))


@router.get(f"{_ASSIGNMENT}/marks", response_model=list[json_output.Mark])
async def get_marks(service: AppService, id: str) -> object:
    """As `vibgrade grade --json`. Nothing is written."""
    return await result_of(await service.start(id, calling(operations.marks)))


@router.post(f"{_ASSIGNMENT}/marks", **CHANGE)
async def mark_again(service: AppService, id: str, wait: Wait = True) -> object:
    """Bring the stored marks up to date, after the folder was changed by other means."""
    return await change(service, id, wait, calling(operations.mark, ()))


@router.get(f"{_ASSIGNMENT}/review", response_model=list[json_output.ReviewItem])
def get_review(service: AppService, id: str) -> object:
    """As `vibgrade review --json`."""
    return list(map(json_output.review_row, open_items(service.store.folder(id).root)))


@router.delete(f"{_ASSIGNMENT}/review/{{item}}", **CHANGE)
async def dismiss_item(
    service: AppService,
    id: str,
    item: str,
    author: Authored,
    reply: Annotated[str, Query(description="Your answer to a student's query.")] = "",
    wait: Wait = True,
) -> object:
    """As `vibgrade review --dismiss`."""
    return await change(service, id, wait, calling(decisions.dismiss, item, reply, author))


@router.post(f"{_ASSIGNMENT}/overrides", **CHANGE)
async def set_override(
    service: AppService, id: str, override: models.NewOverride, author: Authored, wait: Wait = True
) -> object:
    """As `vibgrade override`. It replaces an earlier one, but a comment by itself is added to that."""
    wanted = Override(**override.model_dump(exclude={"replaces"}))
    seen = decision_digest(Override("", **dict(override.replaces))) if override.replaces else ""
    return await change(service, id, wait, calling(decisions.set_override, wanted, True, seen, author))


@router.delete(f"{_ASSIGNMENT}/overrides", **CHANGE)
async def remove_override(
    service: AppService, id: str, student: str, author: Authored, problem: str = "", part: str = "", wait: Wait = True
) -> object:
    """As `vibgrade override --remove`."""
    return await change(service, id, wait, calling(decisions.remove_override, student, problem, part, "", author))


@router.get(f"{_ASSIGNMENT}/sheets.zip", **FILE)
async def get_sheets(service: AppService, id: str) -> Response:
    """All that goes to students: their sheets and answer files."""
    return attachment(await result_of(await service.start(id, calling(operations.sheets))))


@router.get(f"{_ASSIGNMENT}/solutions.zip", **FILE)
async def get_solutions(service: AppService, id: str) -> Response:
    """As `vibgrade key`: the class's key, and each student's worked solution."""
    return attachment(await result_of(await service.start(id, calling(operations.solutions))))


@router.get(f"{_ASSIGNMENT}/feedback.zip", **FILE)
async def get_feedback(service: AppService, id: str) -> Response:
    """A page for each student who was marked."""
    return attachment(await result_of(await service.start(id, calling(operations.feedback))))


@router.post(f"{_ASSIGNMENT}/export", **FILE)
async def export(
    service: AppService,
    id: str,
    to: Annotated[str, Form(description=f"One of {', '.join(TARGETS)}.")],
    into: Annotated[UploadFile | None, File(description="The LMS's own gradebook file, to take the rows from.")] = None,
    column: Annotated[str, Form(description="The column to fill; by default, the title.")] = "",
    maximum: Annotated[float | None, Form(description="Its maximum, if the file gives none.")] = None,
) -> Response:
    """As `vibgrade export`. The header Vibgrade-Warnings holds the first warnings, as a JSON array."""
    job = await service.start(id, calling(operations.export, to, into, column, maximum))
    return exported(await result_of(job))


def exported(done: JobResult) -> Response:
    response = attachment(done)
    warnings = [warning[:_HEADER_CHARACTERS] for warning in done.warnings[:_HEADER_WARNINGS]]
    more = len(done.warnings) - len(warnings)
    response.headers["Vibgrade-Warnings"] = json.dumps(warnings + [f"And {more:,} more."] * bool(more))
    return response


@router.get("/jobs/{id}")
async def get_job(service: AppService, id: str) -> models.JobState:
    return _state(service.jobs.tracked(id))


async def change(service: Service, id: str, wait: bool, prepare: PrepareJob[JobResult], *, new: bool = False) -> object:
    return await answer(service, id, wait, await service.start(id, prepare, new=new))


async def answer(service: Service, id: str, wait: bool, job: Job[JobResult]) -> object:
    if wait or job.error:
        return _outcome(id, await result_of(job))
    tracked = service.jobs.remember(TrackedJob(job, id))
    return JSONResponse(_state(tracked).model_dump(), 202, {"Location": f"/api/jobs/{tracked.id}"})


def _outcome(id: str, done: JobResult) -> models.Outcome:
    changes = [models.Change(student=c.student.id, before=c.before, after=c.after) for c in done.changes]
    return models.Outcome(assignment=id, message=done.message, changes=changes, warnings=list(done.warnings))


def _state(tracked: TrackedJob) -> models.JobState:
    job = tracked.job
    (stage, done, total), result, error = job.progress, job.result, job.error
    return models.JobState(
        id=tracked.id,
        state="failed" if error else "done" if result else "running",
        stage=stage,
        done=done,
        total=total,
        outcome=_outcome(tracked.assignment, result) if result else None,
        error=error or None,
    )
