"""Practice: choosing a problem, answering a fresh variant of it, and reading the feedback."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import HTMLResponse
from markupsafe import Markup

from grader.documents.environment import render
from grader.documents.feedback import feedback_html
from grader.documents.sheets import sheet_boxes
from grader.portal.visit import LINK, Posted, Visit, answers_in, no_such_assignment
from grader.workflow.online.readings import Shown, readings_of
from grader.workflow.online.schedule import can_practise
from grader.workflow.pool import Value
from grader.workflow.practice.practising import Practice, Unavailable
from grader.workflow.store.practice import PracticeRecord

router = APIRouter(prefix=f"{LINK}/practice/{{id}}")
_RECENT = 20
_MOST_WAITING = 50
_waiting: dict[tuple[str, str, str], tuple[PracticeRecord, str]] = {}
"""Feedback that a browser is about to ask for, by link, assignment and variant. It saves marking twice."""


@router.get("/")
async def problems(visit: Visit, id: str) -> Response:
    offered, history = await _work(visit, id, _overview)
    enrolment = visit.enrolment(id)
    context = {"offered": offered, "history": history, "address": visit.address(enrolment, "practice")}
    return visit.page("practice", assignment=enrolment.issued.assignment, **context)


@router.post("/")
async def draw(visit: Visit, id: str, posted: Posted) -> dict[str, str]:
    variant = await _work(visit, id, partial(Practice.draw, problem_id=str(posted.get("problem"))))
    return {"address": f"{visit.address(visit.enrolment(id), 'practice')}{variant}/"}


@router.get("/{variant}/")
async def sheet_or_feedback(visit: Visit, id: str, variant: str) -> Response:
    _require_practice(visit, id)
    ready = _waiting.pop((visit.home, id, variant), None)
    record, body = ready or await _work(visit, id, partial(_typeset, variant))
    enrolment = visit.enrolment(id)
    context = {"problem": record.problem.id, "address": visit.address(enrolment, "practice")}
    if not record.marks:
        return visit.page("practice_sheet", assignment=enrolment.issued.assignment, body=Markup(body), **context)
    # The feedback is a whole page, perhaps from the instructor's own template.
    links = render(None, "portal/practice_links.html", visit=visit, **context)
    opening = re.search(r"<body[^>]*>", body, re.IGNORECASE)
    start = opening.end() if opening else len(body)
    return HTMLResponse((body[:start] + links + body[start:]).encode(errors="replace"))


@router.post("/{variant}/readings")
async def readings(visit: Visit, id: str, variant: str, posted: Posted) -> dict[str, object]:
    answers = answers_in(posted)
    return {"readings": await _work(visit, id, partial(_readings, variant, answers), answers.values())}


@router.post("/{variant}/")
async def mark(visit: Visit, id: str, variant: str, posted: Posted) -> dict[str, object]:
    answers = answers_in(posted)
    record, page = await _work(visit, id, partial(_feedback, variant, answers), answers.values())
    _waiting[visit.home, id, variant] = record, page
    if len(_waiting) > _MOST_WAITING:
        del _waiting[next(iter(_waiting))]
    return {
        "score": round(sum(mark.points for mark in record.marks), 9),
        "out_of": round(sum(mark.out_of for mark in record.marks), 9),
        "verdicts": {f"{mark.problem}.{mark.part}": mark.verdict for mark in record.marks},
    }


def _require_practice(visit: Visit, id: str) -> None:
    if not can_practise(visit.enrolment(id).issued.assignment, visit.site.clock()):
        raise no_such_assignment()


async def _work(visit: Visit, id: str, job: Callable[[Practice], Value], answers: Iterable[str] = ()) -> Value:
    _require_practice(visit, id)
    enrolment = visit.enrolment(id)
    issued = enrolment.issued
    practice = Practice(issued.folder, issued.assignment, enrolment.recipient.student, visit.site.catalogue.root)
    try:
        return await visit.work(partial(job, practice), answers)
    except Unavailable as error:
        raise HTTPException(404, str(error)) from None


def _overview(practice: Practice) -> tuple[list[str], list[PracticeRecord]]:
    return [problem.id for problem in practice.offered()], practice.history()[::-1][:_RECENT]


def _typeset(variant: str, practice: Practice) -> tuple[PracticeRecord, str]:
    record, sheet = practice.open(variant)
    return _feedback(variant, None, practice) if record.marked else (record, str(sheet_boxes(sheet, practice=True)))


def _feedback(variant: str, answers: Mapping[str, str] | None, practice: Practice) -> tuple[PracticeRecord, str]:
    marked = practice.mark(variant, answers)
    record = replace(marked.record, marks=marked.result.marks)
    return record, feedback_html(marked.sheet, marked.result, marked.judged)


def _readings(variant: str, answers: Mapping[str, str], practice: Practice) -> dict[str, Shown]:
    return readings_of(practice.open(variant)[1], answers)
