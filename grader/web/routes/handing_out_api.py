"""The API for answering online, and for email."""

from datetime import datetime
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Body, Request
from pydantic import BaseModel, ConfigDict, Field

from grader.web.jobs import decisions, mail
from grader.web.jobs import online as online_jobs
from grader.web.routes.api import CHANGE, Authored, Wait, answer, change
from grader.web.routes.handing_out import server_for
from grader.web.service import AppService, calling, result_of
from grader.workflow.mail import planning
from grader.workflow.online.running import overview
from grader.workflow.store.folder import open_assignment

router = APIRouter(prefix="/assignments/{id}")

Switch = Annotated[bool, Body(embed=True, strict=True)]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, str_max_length=10_000)


class Activity(BaseModel):
    student: str
    opened: datetime | None
    saved: datetime | None
    handed_in: datetime | None
    hand_ins: int
    receipt: str
    unsent: bool = Field(description="Whether their draft has an answer that is not handed in.")


class Online(BaseModel):
    online: bool
    released: bool
    queries: int = Field(description="Those that wait for a reply.")
    students: list[Activity]


class LinksWanted(_Strict):
    address: str = Field(default="", description="Where students reach the portal. It is remembered.")
    replace: list[str] = Field(default=[], description="The ids of students whose link is to be replaced.")


class Link(BaseModel):
    student: str
    name: str
    link: str


class Email(_Strict):
    what: str = Field(default="sheets", description="sheets, links or feedback.")
    sender: str = ""
    subject: str = ""
    note: str = ""
    students: list[str] = []
    again: bool = False

    def request(self) -> planning.Request:
        return planning.Request(self.what, self.sender, self.subject, self.note, self.students, self.again)


class EmailToSend(Email):
    seen: str = Field(description="From the preview. If other messages would now go, this is refused.")
    server: str
    user: str = ""
    password: str = Field(default="", description="Taken only over HTTPS or on loopback, and never kept.")
    authority: str = Field(default="", description="A private authority's certificate, as PEM.")
    per_minute: float | None = None


class Letter(BaseModel):
    student: str
    address: str
    status: planning.Status
    detail: str
    subject: str
    attachments: list[str]
    text: str


class Preview(BaseModel):
    letters: list[Letter]
    warnings: list[str]
    seen: str


@router.get("/online")
def get_online(service: AppService, id: str) -> Online:
    """As `vibgrade online`."""
    issued = open_assignment(service.store.folder(id).root)
    seen = overview(issued)
    students = [Activity.model_validate(each._asdict() | {"student": each.student.id}) for each in seen.students]
    return Online(online=issued.assignment.online, released=seen.released, queries=seen.queries, students=students)


@router.put("/online", **CHANGE)
async def set_online(service: AppService, id: str, online: Switch, wait: Wait = True) -> object:
    """As `vibgrade online --on` or `--off`."""
    return await change(service, id, wait, calling(online_jobs.set_online, online))


@router.put("/release", **CHANGE)
async def set_release(
    service: AppService, id: str, released: Switch, early: Switch = False, wait: Wait = True
) -> object:
    """As `vibgrade release`, or its `--undo`."""
    return await change(service, id, wait, calling(online_jobs.release, released, early))


@router.post("/links")
async def give_links(service: AppService, id: str, wanted: LinksWanted) -> list[Link]:
    """As `vibgrade links --json`."""
    found = await result_of(await service.start(id, calling(online_jobs.all_links, wanted.address, wanted.replace)))
    return [Link(student=student.id, name=student.name, link=link) for student, link in found]


@router.delete("/hand-ins/{receipt}", **CHANGE)
async def withdraw_hand_in(service: AppService, id: str, receipt: str, author: Authored, wait: Wait = True) -> object:
    """As `vibgrade withdraw`."""
    return await change(service, id, wait, calling(decisions.withdraw, receipt, author))


@router.post("/email/preview")
def preview_email(service: AppService, id: str, email: Email) -> Preview:
    """As `vibgrade send --json` with no server. Nothing is sent."""
    mailing = planning.plan(service.store.folder(id).root, email.request())
    letters = [Letter.model_validate(each.row() | {"text": each.text}) for each in mailing.letters]
    return Preview(letters=letters, warnings=list(mailing.warnings), seen=mailing.fingerprint)


@router.post("/email", **CHANGE)
async def send_email(service: AppService, id: str, email: EmailToSend, request: Request, wait: Wait = True) -> object:
    """As `vibgrade send --yes`. A message that did not go is among the warnings."""
    folder = service.store.folder(id)
    server = server_for(request, email.server, email.user, email.password, email.authority.encode(errors="replace"))
    work = partial(mail.send, folder.root, email.request(), email.seen, server, email.per_minute)
    return await answer(service, id, wait, await service.jobs.start(lambda _: (folder.mail, work)))
