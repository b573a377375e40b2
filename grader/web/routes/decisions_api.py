"""The API for marking by hand. Overrides, dismissals and withdrawals are in api.py."""

from datetime import datetime
from functools import partial
from typing import Annotated, Any, cast

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from grader.errors import InputError
from grader.web.jobs import decisions
from grader.web.jobs.operations import Download, JobResult
from grader.web.routes.api import CHANGE, FILE, Authored, Wait, change
from grader.web.service import AppService, attachment, calling, result_of
from grader.workflow import json_output
from grader.workflow.grade.adjusting import Wanted, parse_moment
from grader.workflow.grade.sent_files import DOWNLOAD, PDF
from grader.workflow.grade.standing import Standing, standing_of
from grader.workflow.store.adjustments import Adjustment
from grader.workflow.store.extensions import extension_of

router = APIRouter()

_ASSIGNMENT = "/assignments/{id}"
_INERT = "default-src 'none'; img-src 'self'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox"
_INERT_PDF = "script-src 'none'; form-action 'none'; frame-ancestors 'none'"
"""A browser's PDF viewer does not run in the sandbox."""


def _moment(value: object) -> object:
    try:
        return parse_moment(value, "") if isinstance(value, str) else value
    except InputError as error:
        raise ValueError(error.cause) from None


Moment = Annotated[datetime | None, BeforeValidator(_moment)]


class _OfStudent(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, str_max_length=10_000)

    student: str


class Adjustments(_OfStudent):
    """A field that is left out stays as it is, and null clears it."""

    extension: Moment = Field(default=None, description="The student's own due date.")
    days_late: int | None = Field(default=None, description="In place of those that the time of the work gives.")
    adjustment: float | None = Field(default=None, description="Points to add, or if negative to take off.")
    comment: str = Field(default="", description="On the adjustment; shown to the student.")


class PaperScript(_OfStudent):
    answers: dict[str, str] = Field(description="By labels such as p1.omega1.")
    handed_in: Moment = Field(default=None, description="Without it, the script is never late.")


class File(BaseModel):
    number: int
    name: str


class Decided(Adjustments):
    """What has been decided by hand for one student."""

    script: PaperScript | None
    files: list[File] = Field(description="What they sent.")
    seen: str = Field(description="For a decision on the student's whole work.")
    seen_by_part: dict[str, str] = Field(description="For a decision on one part.")


@router.get(f"{_ASSIGNMENT}/decisions")
def get_decisions(service: AppService, id: str, student: str) -> Decided:
    standing = standing_of(service.store.folder(id).root)
    who, variants = standing.issued.recipient(student)
    adjustment, records = (
        standing.adjustments.get(who.id, Adjustment()),
        standing.marks.records if standing.marks else (),
    )
    return Decided(
        student=who.id,
        extension=extension_of(standing.issued, who),
        days_late=adjustment.days_late,
        adjustment=adjustment.points or None,
        comment=adjustment.comment,
        script=_script(standing, who.id),
        files=[File(**file._asdict()) for r in records if r.result.student.id == who.id for file in r.files],
        seen=standing.seen(who.id),
        seen_by_part={f"{p}.{part}": standing.seen(who.id, p, part) for p in variants for part in variants[p].parts},
    )


def _script(standing: Standing, id: str) -> PaperScript | None:
    if id not in standing.scripts:
        return None
    script = standing.scripts[id][1]
    answers = {".".join(key): text for key, text in script.answers.items()}
    return PaperScript(student=id, answers=answers, handed_in=script.handed_in)


@router.post(f"{_ASSIGNMENT}/adjustments", **CHANGE)
async def adjust(service: AppService, id: str, wanted: Adjustments, author: Authored, wait: Wait = True) -> object:
    """As `vibgrade override` with --extension, --days-late or --adjust."""
    fields = cast(Wanted, wanted.model_dump(exclude={"student"}, exclude_unset=True))
    return await change(service, id, wait, calling(decisions.adjust, wanted.student, fields, author))


@router.put(f"{_ASSIGNMENT}/script", **CHANGE)
async def type_script(service: AppService, id: str, script: PaperScript, author: Authored, wait: Wait = True) -> object:
    """As `vibgrade script`, but it replaces the whole of any script that was typed in before."""
    work = calling(decisions.type_script, script.student, script.answers, script.handed_in, author)
    return await change(service, id, wait, work)


@router.get(f"{_ASSIGNMENT}/history", response_model=list[json_output.Decision])
def get_history(service: AppService, id: str, student: str = "") -> list[dict[str, Any]]:
    """As `vibgrade history --json`."""
    return json_output.history_rows(standing_of(service.store.folder(id).root), student)


@router.post(f"{_ASSIGNMENT}/history/{{number}}/undo", **CHANGE)
async def undo(service: AppService, id: str, number: int, author: Authored, wait: Wait = True) -> object:
    """As `vibgrade history --undo`."""
    return await change(service, id, wait, calling(decisions.undo, number, author))


@router.get(f"{_ASSIGNMENT}/submissions/{{number}}", **FILE)
async def sent_file(
    service: AppService,
    id: str,
    number: int,
    name: Annotated[str, Query(description="A file within it, as a review item names it.")] = "",
    original: Annotated[bool, Query(description="Download it as it came, even if it could be shown.")] = False,
) -> Response:
    """A picture or the pages of a PDF are shown. Anything else is a download."""
    job = await service.run_alone(
        lambda _: partial(decisions.open_sent, service.store.folder(id).root, number, name, original)
    )
    opened = await result_of(job)
    response = attachment(JobResult("", download=Download(opened.name, opened.data)))
    response.headers["Content-Security-Policy"] = _INERT_PDF if opened.media_type == PDF else _INERT
    if opened.media_type != DOWNLOAD:
        response.headers["Content-Type"] = opened.media_type
        response.headers["Content-Disposition"] = "inline"
    return response
