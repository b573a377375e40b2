"""What the forms of the course's pages do."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from urllib.parse import urlencode

from fastapi import APIRouter, Response

from grader.assignment.identity import Columns
from grader.errors import InputError
from grader.web.jobs import course as jobs
from grader.web.jobs.operations import JobResult
from grader.web.jobs.queue import TrackedJob
from grader.web.routes.actions import address_of, follow
from grader.web.routes.course_pages import export_preview
from grader.web.routes.forms import Form, Posted
from grader.web.service import AppService, PrepareJob, Service, calling
from grader.web.uploads import Uploads
from grader.workflow.course import enrolling, updates
from grader.workflow.course.duplicate import Duplicate
from grader.workflow.course.opening import Course
from grader.workflow.course.rules import Rules, missing_as, parse_number
from grader.workflow.pool import JobFunction

router = APIRouter(include_in_schema=False)


async def _start(
    service: Service, form: Posted, title: str, prepare: PrepareJob[JobResult], then: str, back: str = ""
) -> Response:
    job = await service.start_on_course(prepare)
    return await follow(service, TrackedJob(job, "", title, then, back or then, form.typed))


def _ticked(form: Posted, prefix: str, value: str = "yes") -> list[str]:
    """Each student or assignment has a field of its own, so that a refused form can be shown as it was."""
    return [
        name.removeprefix(prefix) for name, typed in form.typed.items() if name.startswith(prefix) and typed == value
    ]


@router.post("/class/changes")
async def preview_export(service: AppService, form: Form) -> Response:
    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        roster = uploads.file(form.required("roster")[0])
        return partial(jobs.preview_export, root, roster, form["id_column"], jobs.Choices())

    return await _start(service, form, "Reading the export", prepare, "/class/changes", "/class")


@router.post("/class")
async def apply_export(service: AppService, form: Form) -> Response:
    seen = export_preview(service, form["job"])
    chosen = [id for id in seen.preview.new_sheets if id not in _ticked(form, "issue:")]
    choices = jobs.Choices(form["leavers"] == "drop", _ticked(form, "same:"), chosen)

    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        roster = uploads.again(dict([seen.roster]))
        return partial(jobs.apply_export, root, roster, seen.id_column, seen.preview.based_on, choices)

    return await _start(service, form, "Updating the class", prepare, "/class")


@router.post("/class/finish")
async def finish(service: AppService, form: Form) -> Response:
    return await _start(service, form, "Updating the class", calling(jobs.update, updates.finish, ()), "/class")


@router.post("/class/drop")
async def drop(service: AppService, form: Form) -> Response:
    return await _for_student(service, form, enrolling.drop)


@router.post("/class/bring-back")
async def bring_back(service: AppService, form: Form) -> Response:
    return await _for_student(service, form, enrolling.bring_back)


@router.post("/class/change-id")
async def change_id(service: AppService, form: Form) -> Response:
    return await _for_student(service, form, enrolling.change_id, form["new_id"])


async def _for_student(
    service: Service, form: Posted, operation: Callable[..., updates.Updated], *more: str
) -> Response:
    prepare = calling(jobs.update, operation, (form["student"], *more))
    return await _start(service, form, "Updating the assignments", prepare, _page_of_student(form))


def _page_of_student(form: Posted) -> str:
    return f"/class/student?{urlencode({'student': form['student']})}"


@router.post("/class/excuse")
async def excuse(service: AppService, form: Form) -> Response:
    prepare = calling(jobs.excuse, form["student"], form["assignment"], bool(form["excused"]))
    return await _start(service, form, "Saving", prepare, _page_of_student(form))


@router.post("/assignments/{id}/audience")
async def change_audience(service: AppService, id: str, form: Form) -> Response:
    if form["student"]:
        prepare = calling(jobs.update, updates.give_sheet, (id, form["student"]))
    else:
        prepare = calling(jobs.update, updates.set_whole_class, (id, form["for"] == "class"))
    return await _start(service, form, "Updating the assignment", prepare, address_of(id, ""))


@router.post("/totals")
async def set_rules(service: AppService, form: Form) -> Response:
    prepare = calling(jobs.set_rules, partial(_typed_rules, form.typed), form["based_on"])
    return await _start(service, form, "Saving", prepare, "/totals")


def _typed_rules(typed: Mapping[str, str], rules: Rules, course: Course) -> Rules:
    for id in course.folders:
        if f"weight:{id}" not in typed:
            continue
        weight = parse_number(typed[f"weight:{id}"], f"weight of {id}")
        if weight is None:
            raise InputError(f"weight of {id}", "it is empty", "Give a number, or 0 to leave the assignment out.")
        original = typed.get(f"resit:{id}", "")
        rule = replace(
            rules.of(id),
            weight=weight,
            always_counts=f"always:{id}" in typed,
            resit_of=original and course.assignment_id(original),
            cap=parse_number(typed.get(f"cap:{id}", ""), f"cap of {id}"),
        )
        rules = rules.with_rule(id, rule)
    lowest = parse_number(typed.get("drop_lowest", ""), "drop the lowest") or 0.0
    if not lowest.is_integer():
        raise InputError("drop the lowest", f"{lowest:g} is not a count", "Give a whole number, or 0.")
    return replace(rules, drop_lowest=int(lowest), missing=missing_as(typed.get("missing", rules.missing)))


@router.post("/totals/export")
async def export_totals(service: AppService, form: Form) -> Response:
    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        into = next(map(uploads.file, form.files("into")), None)
        return partial(jobs.export, root, form["to"], into, form["column"], parse_number(form["maximum"], "maximum"))

    return await _start(service, form, "Exporting", prepare, "/totals")


@router.post("/assignments/{id}/duplicate")
async def duplicate(service: AppService, id: str, form: Form) -> Response:
    name = form["name"] or "-".join(re.findall(r"\w+", form["title"].lower()))[:60].rstrip("-") or "duplicate"

    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        wanted = Duplicate(form["title"], form["due"], bool(form["resit"]), parse_number(form["cap"], "cap"))
        if form["for"] == "roster":
            columns = Columns(form["id_column"]) if form["id_column"] else None
            wanted = replace(wanted, roster=uploads.file(form.required("roster")[0]), columns=columns)
        elif form["for"] != "class":
            wanted = replace(wanted, students=tuple(_ticked(form, "student:")))
            if not wanted.students:
                raise InputError("students", "none was chosen", "Tick some, or choose the whole class.")
        return partial(jobs.duplicate, root, id, service.store.folder_for(name).root, wanted)

    return await _start(service, form, "Making the sheets", prepare, address_of(name, ""), address_of(id, "duplicate"))
