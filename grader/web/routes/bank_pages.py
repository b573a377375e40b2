"""Browsing the bank, and checking a key."""

from functools import cache, partial
from typing import Annotated

from fastapi import APIRouter, Query, Response
from starlette.concurrency import run_in_threadpool

from grader.web.jobs import previews
from grader.web.rendering import page
from grader.web.routes.forms import Form, check_source, pinnable, without_lines
from grader.web.service import AppService, result_of
from grader.workflow import bank
from problem_bank.figures import Figure
from problem_bank.registry import families, systems, tasks

router = APIRouter(include_in_schema=False)


@router.get("/bank")
def whole_bank() -> Response:
    return page("bank", systems=systems(), tasks=tasks(), families=families(), figures=figures())


def figures() -> dict[str, Figure | None]:
    return {name: _figure(name) for name in systems()}


@cache
def _figure(system: str) -> Figure | None:
    """Under a task that adds nothing to it."""
    offered = [family.task.name for family in families() if family.system.name == system]
    task = "modes" if "modes" in offered else offered[0]
    return bank.entry(system, task).sample.figure()


@router.get("/bank/{system}/{task}")
async def family(
    service: AppService,
    system: str,
    task: str,
    values: str = "",
    units: str = "SI",
    variant: Annotated[int, Query(ge=1)] = 1,
) -> Response:
    entry = await run_in_threadpool(bank.entry, system, task)
    shown = await result_of(
        await service.run_alone(lambda _: partial(previews.preview, system, task, values, units, variant))
    )
    return page(
        "family", entry=entry, shown=shown, values=values or entry.family.styles[0], units=units, variant=variant
    )


@router.get("/check")
def check_form(system: str = "chain", task: str = "modes") -> Response:
    return page("check", typed={}, error="", result=None, **_choices(system, task))


@router.post("/check")
async def check(service: AppService, form: Form) -> Response:
    found = (await run_in_threadpool(bank.entry, form["system"], form["task"])).family
    job = await service.run_alone(lambda u: partial(previews.check_and_show, u.assignment(check_source(form, found))))
    choices = await run_in_threadpool(_choices, form["system"], form["task"])
    return page("check", job.status, typed=form.typed, error=without_lines(job.error), result=job.result, **choices)


@router.get("/check/file")
def check_file_form() -> Response:
    return page("check_file", typed={}, error="", result=None)


@router.post("/check/file")
async def check_file(service: AppService, form: Form) -> Response:
    job = await service.run_alone(
        lambda u: partial(previews.check_and_show, u.assignment(form.source(), form.files("pictures")))
    )
    return page("check_file", job.status, typed=form.typed, error=job.error, result=job.result)


def _choices(system: str, task: str) -> dict[str, object]:
    entry = bank.entry(system, task)
    offered = {family.name: family.styles for family in families()}
    return {"entry": entry, "specs": pinnable(entry.family), "systems": systems(), "tasks": tasks(), "offered": offered}
