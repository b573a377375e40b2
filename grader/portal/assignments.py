"""A student's assignments: the sheet, its draft and scans, handing in, feedback and queries."""

import math
import re
from functools import partial
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import APIRouter, Depends, HTTPException, Path, Request, Response
from markupsafe import Markup
from starlette.concurrency import run_in_threadpool

from grader.documents.environment import render
from grader.portal.limits import ANSWER_CHARACTERS, UPLOADS, body_of
from grader.portal.visit import LINK, Posted, Visit, answers_in, no_such_assignment
from grader.workflow.online import pages
from grader.workflow.online.catalogue import Enrolment
from grader.workflow.online.schedule import Stage, can_practise, is_open, lateness_at
from grader.workflow.online.student_work import QUERY_CHARACTERS, SCAN_BYTES, StudentWork

router = APIRouter(prefix=LINK)

_ASSIGNMENT = "/a/{id}"
_MOST_BOXES = 500
_BODY = re.compile(r"<body[^>]*>")
Number = Annotated[int, Path(ge=0, lt=2**63)]


def _work_on(visit: Visit, enrolment: Enrolment) -> StudentWork:
    now = visit.site.clock().astimezone(enrolment.issued.assignment.zone)
    return StudentWork(enrolment, visit.database(enrolment), now)


def _open_work(visit: Visit, id: str) -> StudentWork:
    work = _work_on(visit, visit.enrolment(id))
    if not is_open(assignment := work.enrolment.issued.assignment, work.now):
        if assignment.online and assignment.opens:
            opens = assignment.opens.astimezone(assignment.zone)
            raise HTTPException(404, f"{assignment.title} opens on {opens:%a %d %b %Y, %H:%M %Z}.")
        raise no_such_assignment()
    return work


Work = Annotated[StudentWork, Depends(_open_work)]
"""It reads the clock. Name it after a request's body, or a slow sender could hand in after the deadline."""


@router.get("")
@router.get("/")
def home(visit: Visit) -> Response:
    online = [_work_on(visit, e) for e in visit.member.enrolments.values() if e.issued.assignment.online]
    listed = [(w, w.stage() if is_open(w.enrolment.issued.assignment, w.now) else None) for w in online]
    listed.sort(key=lambda each: _urgency(*each))
    practice = [e for e in visit.member.enrolments.values() if can_practise(e.issued.assignment, visit.site.clock())]
    return visit.page("home", listed=listed, practice=practice)


def _urgency(work: StudentWork, stage: Stage | None) -> tuple[int, float]:
    """What can be handed in, the soonest due first; then what is closed, the latest first; then what is to come."""
    due = work.enrolment.bare_sheet.due
    time = due.timestamp() if due else math.inf
    return (2, time) if stage is None else (1, -time) if stage.closed else (0, time)


@router.get(f"{_ASSIGNMENT}/")
async def sheet(visit: Visit, work: Work) -> Response:
    stage = await run_in_threadpool(work.stage)
    body = await visit.work(partial(pages.sheet_body, work.enrolment.alone(), not stage.closed))
    return await run_in_threadpool(_sheet_page, visit, work, body, stage=stage)


def _sheet_page(visit: Visit, work: StudentWork, body: Markup, **context: object) -> Response:
    work.note_visit()
    limits = {"scan": SCAN_BYTES, "query": QUERY_CHARACTERS}
    return visit.page("assignment", work=work, body=body, limits=limits, **context)


@router.post(f"{_ASSIGNMENT}/readings")
async def readings(posted: Posted, visit: Visit, work: Work) -> dict[str, Any]:
    answers = answers_in(posted)
    return {
        "readings": await visit.work(partial(pages.read_answers, work.enrolment.alone(), answers), answers.values())
    }


@router.post(f"{_ASSIGNMENT}/draft")
def draft(posted: Posted, work: Work) -> dict[str, str]:
    boxes = posted.get("boxes")
    if not isinstance(boxes, dict) or not all(
        isinstance(texts, list) and len(texts) <= _MOST_BOXES and all(isinstance(text, str) for text in texts)
        for texts in boxes.values()
    ):
        raise HTTPException(400, "`boxes` must give a list of texts for each label, such as p1.omega1.")
    if any(sum(map(len, texts)) > 2 * ANSWER_CHARACTERS for texts in boxes.values()):
        raise HTTPException(413, f"An answer is longer than {ANSWER_CHARACTERS:,} characters. Type the result alone.")
    work.save_draft(boxes)
    return {"saved": f"{work.now:%H:%M}"}


@router.post(f"{_ASSIGNMENT}/hand-in")
def hand_in(posted: Posted, visit: Visit, work: Work) -> dict[str, str]:
    made = work.hand_in(answers_in(posted), posted.get("version"))
    page = f"{visit.address(work.enrolment)}receipts/{made.receipt}"
    return {"receipt": made.receipt, "time": made.time.isoformat(), "page": page}


@router.get(f"{_ASSIGNMENT}/receipts/{{code}}")
def receipt(visit: Visit, work: Work, code: str) -> Response:
    stage = work.stage()
    if not (found := [hand_in for hand_in in stage.receipts if hand_in.receipt == code]):
        raise HTTPException(404, "You have no such receipt.")
    return visit.page(
        "receipt", work=work, stage=stage, hand_in=found[0], late=lateness_at(work.enrolment, found[0].time)
    )


async def _upload(request: Request, visit: Visit) -> bytes:
    visit.site.limiter.take(visit.member.student.id, UPLOADS)
    return await body_of(request, SCAN_BYTES)


@router.post(f"{_ASSIGNMENT}/scans")
def attach(data: Annotated[bytes, Depends(_upload)], work: Work, name: str = "") -> dict[str, Any]:
    work.attach(name, data)
    return {"scans": work.scans()}


@router.delete(f"{_ASSIGNMENT}/scans/{{number}}")
def detach(work: Work, number: Number) -> dict[str, Any]:
    work.detach(number)
    return {"scans": work.scans()}


@router.get(f"{_ASSIGNMENT}/scans/{{number}}")
def scan(work: Work, number: Number) -> Response:
    if not (found := work.scan(number)):
        raise HTTPException(404, "You have no such file.")
    disposition = f"attachment; filename*=UTF-8''{quote(found[0], safe='')}"
    return Response(found[1], headers={"Content-Disposition": disposition}, media_type="application/octet-stream")


@router.get(f"{_ASSIGNMENT}/feedback")
async def feedback(visit: Visit, work: Work) -> Response:
    stage, enrolment = await run_in_threadpool(work.stage), work.enrolment
    if stage.feedback == "none":
        raise HTTPException(403, "The marks are not out yet.")
    whole = stage.feedback == "whole"
    answers = {text for hand_in in stage.hand_ins for text in hand_in.answers.values()}
    page = await visit.work(partial(pages.feedback_page, enrolment.issued.folder, enrolment.student, whole), answers)
    links = render(None, "portal/feedback_links.html", visit=visit, address=visit.address(enrolment), stage=stage)
    page = _BODY.sub(lambda tag: tag[0] + links, page, count=1)
    return Response(page.encode(errors="replace"), media_type="text/html")


@router.post(f"{_ASSIGNMENT}/queries")
def query(posted: Posted, work: Work) -> dict[str, bool]:
    label, text = posted.get("label", ""), posted.get("text")
    if not isinstance(label, str) or not isinstance(text, str):
        raise HTTPException(400, "A query needs its `text`, and may name a part by its `label`.")
    work.query(label, text)
    return {"sent": True}
