"""The pages of the course: the class, one student, the totals, and the duplicate of an assignment."""

from fastapi import APIRouter, Response

from grader.errors import InputError
from grader.web.errors import NotFound
from grader.web.jobs.course import ExportPreview
from grader.web.routes.pages import PageRequest, after_job
from grader.web.service import AppService, Service
from grader.web.store import listings
from grader.workflow.course.duplicate import is_below, standings
from grader.workflow.course.export import COLUMN
from grader.workflow.course.opening import open_course
from grader.workflow.course.rules import check_percentage, parse_number
from grader.workflow.course.totals import totals_of
from grader.workflow.course.updates import pending_updates
from grader.workflow.course.work import mistakes_of

router = APIRouter(include_in_schema=False)

_USUAL_THRESHOLD = "50"


@router.get("/class")
def class_list(service: AppService, job: str = "") -> Response:
    course = open_course(service.store.course_root())
    pending = pending_updates(course) if course.folder.has_class_list else {}
    return _page(service, job, "class", course=course, pending=pending)


@router.get("/class/changes")
def class_changes(service: AppService, job: str = "") -> Response:
    titles = {listing.id: listing.title for listing in listings(service.store)}
    return _page(service, job, "class_changes", preview=export_preview(service, job).preview, titles=titles)


def export_preview(service: Service, job: str) -> ExportPreview:
    tracked = service.jobs.find(job)
    if tracked and isinstance(done := tracked.job.result, ExportPreview):
        return done
    raise NotFound("class list", "the preview has expired", "Nothing was changed. Choose the export again under Class.")


@router.get("/class/student")
def term_of_student(service: AppService, student: str, job: str = "") -> Response:
    totals = totals_of(open_course(service.store.course_root()))
    try:
        found = totals.course.student(student)
    except InputError as error:
        raise NotFound(error.place, error.cause, error.remedy) from None
    mistakes = mistakes_of(found, totals.works)
    return _page(service, job, "class_student", totals=totals, student=found, row=totals.row(found), mistakes=mistakes)


@router.get("/totals")
def totals(service: AppService, job: str = "") -> Response:
    return _page(service, job, "totals", totals=totals_of(open_course(service.store.course_root())), column=COLUMN)


@router.get("/assignments/{id}/duplicate")
def duplicate(request: PageRequest, below: str = _USUAL_THRESHOLD) -> Response:
    course = open_course(request.service.store.course_root())
    check_percentage(threshold := parse_number(below, "below") or 0, "below")
    rows = sorted(standings(course, course.assignment_id(request.id)), key=lambda row: (row[1] is None, row[1]))
    offered = {student.id for student, percent, state in rows if is_below(percent, state, threshold)}
    return request.page("duplicate", standings=rows, offered=offered, below=threshold)


def _page(service: Service, job: str, name: str, **context: object) -> Response:
    under_way = service.jobs.under_way(service.store.root)
    return after_job(service.jobs.find(job), name, under_way=under_way, shorten=service.store.shorten_paths, **context)
