"""The pages for marking and review."""

from functools import partial

from fastapi import APIRouter, Response

from grader.documents.messages import mistake_title
from grader.web.routes.pages import PageRequest
from grader.workflow.sheets.handouts import files_of
from grader.workflow.sheets.keys import key_of
from grader.workflow.store.marks import review_id
from grader.workflow.store.overrides import decision_digest, read_overrides

router = APIRouter(include_in_schema=False)

_ASSIGNMENT = "/assignments/{id}"


@router.get(f"{_ASSIGNMENT}/marking")
def marking(request: PageRequest) -> Response:
    return request.page("marking")


@router.get(f"{_ASSIGNMENT}/review")
def review(request: PageRequest) -> Response:
    status = request.status
    return request.page(
        "review",
        review_id=review_id,
        results={result.student.id: result for result in status.results},
        decision_digest=decision_digest,
        overrides=read_overrides(status.issued),
    )


@router.get(f"{_ASSIGNMENT}/student")
def student(request: PageRequest, student: str) -> Response:
    issued, folder = request.status.issued, request.folder
    recipient = issued.recipient(student)
    own = files_of(recipient.student, folder.for_students)
    feedback = folder.feedback(recipient.student)
    return request.page(
        "student",
        result=next(result for result in request.status.results if result.student.id == recipient.student.id),
        mistake_title=partial(mistake_title, templates=issued.assignment.templates),
        key=key_of(issued.sheet(recipient)),
        decision_digest=decision_digest,
        overrides=read_overrides(issued),
        files={path.suffix: path.relative_to(folder.for_students).as_posix() for path in own if path.is_file()},
        feedback=feedback.is_file() and feedback.relative_to(folder.results).as_posix(),
    )
