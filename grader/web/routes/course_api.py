"""The API of the course: its class list, its totals, and duplicates of an assignment."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

from fastapi import APIRouter, File, Form, Response, UploadFile

from grader.assignment.identity import Columns
from grader.web import models
from grader.web.jobs import course as jobs
from grader.web.jobs.operations import JobResult
from grader.web.routes.api import CHANGE, FILE, IdColumn, Roster, Wait, answer, exported
from grader.web.service import AppService, PrepareJob, Service, calling, result_of
from grader.web.uploads import Uploads
from grader.workflow.course import enrolling, json_output, updates
from grader.workflow.course.duplicate import Duplicate
from grader.workflow.course.export import TARGETS
from grader.workflow.course.opening import open_course
from grader.workflow.course.totals import totals_of
from grader.workflow.issue.repeats import repeats
from grader.workflow.pool import JobFunction

router = APIRouter()

StudentId = Annotated[str, Form(description="A student's id, present or former.")]
Same = Annotated[list[str] | None, Form(description="The new id of each doubtful pair that is one person.")]
Chosen = Annotated[list[str] | None, Form(description="Assignments that are to get no new sheets.")]


async def _change(service: Service, wait: bool, prepare: PrepareJob[JobResult], id: str = "") -> object:
    return await answer(service, id, wait, await service.start_on_course(prepare))


@router.get("/course")
def get_course(service: AppService) -> models.Course:
    """As `vibgrade course students`."""
    course = open_course(service.store.course_root())
    listed = course.folder.has_class_list
    return models.Course(
        has_class_list=listed,
        students=list(map(json_output.member, course.students)),
        unfinished=list(updates.pending_updates(course)) if listed else [],
        warnings=[
            *map(service.store.shorten_paths, course.faults.values()),
            *(r.message for r in repeats(course.issues)),
        ],
    )


@router.post("/course/preview")
async def preview_class_list(
    service: AppService, roster: Roster, id_column: IdColumn = "", same: Same = None, chosen: Chosen = None
) -> json_output.ClassChanges:
    """What this export would change. Nothing is written."""
    prepare = calling(jobs.preview_export, roster, id_column, jobs.Choices(None, same or (), chosen))
    done = await result_of(await service.start_on_course(prepare))
    return json_output.class_changes(replace(done.preview, warnings=done.warnings))


@router.post("/course/students", **CHANGE)
async def update_class_list(
    service: AppService,
    roster: Roster,
    based_on: Annotated[str, Form(description="From the preview. If anything has changed since, this is refused.")],
    id_column: IdColumn = "",
    leavers: Annotated[
        Literal["drop", "keep"] | None, Form(description="By default, kept if it looks partial.")
    ] = None,
    same: Same = None,
    chosen: Chosen = None,
    wait: Wait = True,
) -> object:
    """As `vibgrade course update --confirm`."""
    choices = jobs.Choices(None if leavers is None else leavers == "drop", same or (), chosen)
    return await _change(service, wait, calling(jobs.apply_export, roster, id_column, based_on, choices))


@router.post("/course/finish", **CHANGE)
async def finish_updating(service: AppService, wait: Wait = True) -> object:
    """Bring every assignment up to date with the class list."""
    return await _change(service, wait, calling(jobs.update, updates.finish, ()))


@router.post("/course/drop", **CHANGE)
async def drop_student(service: AppService, student: StudentId, wait: Wait = True) -> object:
    return await _change(service, wait, calling(jobs.update, enrolling.drop, (student,)))


@router.post("/course/bring-back", **CHANGE)
async def bring_student_back(service: AppService, student: StudentId, wait: Wait = True) -> object:
    return await _change(service, wait, calling(jobs.update, enrolling.bring_back, (student,)))


@router.post("/course/change-id", **CHANGE)
async def change_student_id(
    service: AppService, student: StudentId, new_id: Annotated[str, Form()], wait: Wait = True
) -> object:
    return await _change(service, wait, calling(jobs.update, enrolling.change_id, (student, new_id)))


@router.get("/course/student")
def get_student(service: AppService, student: str) -> json_output.StudentTerm:
    """As `vibgrade course student --json`."""
    course = open_course(service.store.course_root())
    return json_output.student_term(totals_of(course), course.student(student))


@router.get("/course/totals")
def get_totals(service: AppService) -> models.Totals:
    """`students` is as `vibgrade course totals --json`."""
    totals = totals_of(open_course(service.store.course_root()))
    return models.Totals(
        students=list(map(json_output.student_total, totals.rows)),
        explanation=totals.explanation,
        warnings=list(map(service.store.shorten_paths, (*totals.errors, *totals.warnings))),
    )


@router.get("/course/rules")
def get_rules(service: AppService) -> json_output.TotalRules:
    return json_output.total_rules(open_course(service.store.course_root()))


@router.put("/course/rules", **CHANGE)
async def set_rules(service: AppService, rules: json_output.TotalRules, wait: Wait = True) -> object:
    """These replace all the rules for the totals."""
    return await _change(service, wait, calling(jobs.set_rules, rules.applied, rules.based_on))


@router.post("/course/export", **FILE)
async def export_totals(
    service: AppService,
    to: Annotated[str, Form(description=f"One of {', '.join(TARGETS)}.")],
    into: Annotated[UploadFile | None, File(description="The LMS's own gradebook file, to take the rows from.")] = None,
    column: Annotated[str, Form(description="The column to fill.")] = "",
    maximum: Annotated[float | None, Form(description="Its maximum, if the file gives none; by default, 100.")] = None,
) -> Response:
    """As `vibgrade course export`. The header Vibgrade-Warnings holds the first warnings, as a JSON array."""
    return exported(await result_of(await service.start_on_course(calling(jobs.export, to, into, column, maximum))))


@router.post("/assignments/{id}/audience", **CHANGE)
async def set_audience(
    service: AppService,
    id: str,
    whole_class: Annotated[bool, Form(description="Whether everybody gets a sheet, joiners too.")],
    wait: Wait = True,
) -> object:
    """As `vibgrade course assign --whole-class` or `--chosen`."""
    return await _change(service, wait, calling(jobs.update, updates.set_whole_class, (id, whole_class)), id)


@router.post("/assignments/{id}/duplicate", **CHANGE)
async def duplicate_assignment(
    service: AppService,
    id: str,
    name: Annotated[str, Form(description="Of the new folder in DIR. It becomes the id.")],
    title: Annotated[str, Form()] = "",
    due: Annotated[str, Form(description="In ISO 8601. By default, none.")] = "",
    resit: Annotated[bool, Form(description="In the totals, the better of the two counts.")] = False,
    cap: Annotated[float | None, Form(description="The highest percentage that the resit can bring.")] = None,
    students: Annotated[list[str] | None, Form(description="Only for these students.")] = None,
    below: Annotated[
        float | None, Form(description="Only for those below this percentage, or who sent nothing.")
    ] = None,
    roster: Annotated[UploadFile | None, File(description="For another class.")] = None,
    id_column: IdColumn = "",
    wait: Wait = True,
) -> object:
    """As `vibgrade course duplicate`."""

    def prepare(root: Path, uploads: Uploads) -> JobFunction[JobResult]:
        service.store.folder(id)
        file, columns = uploads.file(roster) if roster else None, Columns(id_column) if id_column else None
        wanted = Duplicate(title, due, resit, cap, tuple(students or ()), below, file, columns)
        return partial(jobs.duplicate, root, id, service.store.folder_for(name).root, wanted)

    return await _change(service, wait, prepare, name)
