"""The pages of the assignments."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Depends, Response

from grader.errors import on_page
from grader.files import read_bytes
from grader.web.jobs.queue import TrackedJob
from grader.web.rendering import page
from grader.web.routes.forms import without_lines
from grader.web.service import AppService, Service
from grader.web.store import AssignmentStatus, file_within, listings, status_of
from grader.workflow.course.opening import holders
from grader.workflow.issue.earlier_issues import can_restore
from grader.workflow.issue.repeats import repeats
from grader.workflow.store.folder import Folder

router = APIRouter(include_in_schema=False)

_ASSIGNMENT = "/assignments/{id}"
_TYPES = {".html": "text/html", ".pdf": "application/pdf"}
_STORED_PAGE = (
    "sandbox allow-scripts allow-downloads allow-modals allow-forms; default-src 'none'; script-src 'unsafe-inline'; "
    "style-src 'unsafe-inline'; img-src data:; font-src data:; form-action 'none'; frame-ancestors 'none'"
)
"""A stored page may come from anyone's template. Its scripts run, but in an origin that can reach nothing."""


@dataclass(frozen=True)
class _PageRequest:
    """A request for one of an assignment's pages, perhaps at the end of a job."""

    service: Service
    id: str
    folder: Folder
    tracked: TrackedJob | None

    @cached_property
    def status(self) -> AssignmentStatus:
        return status_of(self.id, self.folder)

    def page(self, name: str, **context: object) -> Response:
        under_way = self.service.jobs.under_way(self.folder.root)
        return after_job(
            self.tracked, name, status=self.status, listing=self.status.listing, under_way=under_way, **context
        )


def _page_request(service: AppService, id: str, job: str = "") -> _PageRequest:
    return _PageRequest(service, id, service.store.folder(id), service.jobs.find(job))


PageRequest = Annotated[_PageRequest, Depends(_page_request)]


def after_job(tracked: TrackedJob | None, name: str, **context: object) -> Response:
    """A form that was refused is shown again as it was typed."""
    error = tracked.job.error if tracked else ""
    if name == "new":
        error = without_lines(error)
    typed = tracked.typed if tracked and error else {}
    return page(name, tracked.job.status if tracked else 200, tracked=tracked, error=error, typed=typed, **context)


@router.get("/")
def home(service: AppService) -> Response:
    course = service.store.readable_course()
    found = repeats(course.issues) if course else []
    return page(
        "home", listings=listings(service.store, on_page), root=service.store.root, course=course, repeats=found
    )


@router.get(f"{_ASSIGNMENT}/")
def sheets(request: PageRequest) -> Response:
    course = request.service.store.readable_course()
    found = [repeat for repeat in repeats(course.issues) if request.id in repeat.assignments] if course else []
    listed = course.active if course and course.folder.has_class_list and request.id in course.issues else []
    held = holders(request.status.issued.issue, listed)
    without = [student for student in listed if student.id not in held]
    return request.page(
        "sheets", can_restore=can_restore(request.folder), repeats=found, in_class=bool(held), without=without
    )


@router.get(f"{_ASSIGNMENT}/export")
def export(request: PageRequest) -> Response:
    return request.page("export")


@router.get(f"{_ASSIGNMENT}/results/{{name:path}}")
def result_file(request: PageRequest, name: str) -> Response:
    return _stored(file_within(request.folder.results, name))


@router.get(f"{_ASSIGNMENT}/for-students/{{name:path}}")
def handout_file(request: PageRequest, name: str) -> Response:
    return _stored(file_within(request.folder.for_students, name))


def _stored(path: Path) -> Response:
    policy = _STORED_PAGE if path.suffix == ".html" else "frame-ancestors 'none'"
    kind = _TYPES.get(path.suffix, "application/octet-stream")
    return Response(read_bytes(path), headers={"Content-Security-Policy": policy}, media_type=kind)
