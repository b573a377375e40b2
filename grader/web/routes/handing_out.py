"""The page for handing out: through Moodle, by email, or online."""

import re
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response

from grader.errors import InputError
from grader.web.errors import REFUSALS, message_of
from grader.web.jobs import mail, operations
from grader.web.jobs.operations import JobResult
from grader.web.jobs.queue import TrackedJob
from grader.web.routes.actions import Action, address_of, follow
from grader.web.routes.pages import PageRequest
from grader.web.service import calling
from grader.web.uploads import Uploads
from grader.workflow.grade.export import SHEETS
from grader.workflow.mail import planning, sending
from grader.workflow.mail.smtp import Server
from grader.workflow.pool import JobFunction
from grader.workflow.store.mail_log import MailLog
from grader.workflow.store.overrides import parse_points

router = APIRouter(include_in_schema=False)

_PAGE = "/assignments/{id}/hand-out"
_MESSAGE = ("what", "from", "subject", "note", "students", "again")
"""The fields that decide what is sent. They are in the preview's address."""
_SERVER = ("server", "user", "per_minute")


@router.get(_PAGE)
def hand_out(page: PageRequest, request: Request) -> Response:
    asked = {name: request.query_params.get(name, "") for name in (*_MESSAGE, *_SERVER)}
    mailing, fault, earlier = None, "", []
    try:
        earlier = MailLog(page.folder.mail).read()
        if asked["what"]:
            mailing = planning.plan(page.folder.root, _request(asked))
            earlier = mailing.log.read() or earlier
    except REFUSALS as error:
        fault = page.service.store.shorten_paths(message_of(error))
    if earlier and not asked["from"]:
        asked["from"] = earlier[-1].sender
    if earlier and not asked["server"]:
        asked |= {"server": earlier[-1].server, "user": earlier[-1].user}
    return page.page(
        "hand_out",
        asked=asked,
        message_fields=_MESSAGE,
        mailing=mailing,
        fault=fault,
        attention=sending.needing_attention(mailing.letters) if mailing else [],
        tally=sending.tally(mailing.letters) if mailing else "",
        private=_is_private(request),
    )


@router.post(f"{_PAGE}/moodle")
async def moodle(action: Action) -> Response:
    worksheet = next(iter(action.form.files("worksheet")), None)
    return await action.start("Packing the sheets", "hand-out", calling(operations.export, SHEETS, worksheet, "", None))


@router.post(f"{_PAGE}/email")
async def email(action: Action, request: Request) -> Response:
    form = action.form
    asked = {name: form[name] for name in (*_MESSAGE, *_SERVER)}  # and so not the password, which nothing may keep

    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        if form["do"] == "eml":
            return partial(mail.eml, root, _request(asked), form["seen"])
        authority = b"".join(uploads.file(file).read_bytes() for file in form.files("authority"))
        server = server_for(request, form["server"], form["user"], form.typed.get("password", ""), authority)
        if form["do"] == "trial":
            return partial(mail.trial, root, _request(asked), server)
        rate = parse_points(form["per_minute"], "Messages a minute")
        return partial(mail.send, root, _request(asked), form["seen"], server, rate)

    back = f"{address_of(action.id, 'hand-out')}?{urlencode(asked, errors='replace')}"
    then = f"{address_of(action.id, 'hand-out')}?{urlencode(asked | {'again': ''}, errors='replace')}"
    folder = action.service.store.folder(action.id)
    # In a queue of its own, since a slow server must not hold up the marking.
    job = await action.service.jobs.start(lambda uploads: (folder.mail, prepare(folder.root, uploads)))
    sends = form["do"] not in ("eml", "trial")
    return await follow(action.service, TrackedJob(job, action.id, "Email", then if sends else back, back))


def server_for(request: Request, address: str, user: str, password: str, authority: bytes) -> Server:
    if password and not _is_private(request):
        raise InputError("Password", "it came over plain HTTP, so nothing was sent", "Use HTTPS, and change it.")
    return Server(address, user, password, authority)


def _request(asked: Mapping[str, str]) -> planning.Request:
    students = [id for id in map(str.strip, re.split(r"[,;\n]", asked["students"])) if id]
    note = asked["note"].replace("\r\n", "\n")
    return planning.Request(
        asked["what"], asked["from"].strip(), asked["subject"].strip(), note, students, bool(asked["again"])
    )


def _is_private(request: Request) -> bool:
    """Whether a password that is typed into the page reaches us without crossing a network in clear."""
    return request.url.scheme == "https" or request.url.hostname in ("localhost", "127.0.0.1", "::1")
