"""The page on an assignment's practice."""

from fastapi import APIRouter, Response

from grader.web.routes.pages import PageRequest
from grader.workflow.practice.graded import graded_in, related
from grader.workflow.practice.offer import objection
from grader.workflow.practice.summary import practice_summary

router = APIRouter(include_in_schema=False)


@router.get("/assignments/{id}/practice")
def practice(request: PageRequest) -> Response:
    issued = request.status.issued
    graded = graded_in(related(request.folder, request.service.store.root))
    objections = {problem.id: objection(problem, graded) for problem in issued.assignment.problems}
    return request.page("practice", objections=objections, practice=practice_summary(issued))
