"""The builder: a draft's forms, its preview and audit, and issuing it."""

from base64 import b64decode
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Response
from fastapi.responses import RedirectResponse
from starlette.concurrency import run_in_threadpool

from grader.assignment.issued import digest
from grader.errors import InputError
from grader.web.builder import Builder
from grader.web.errors import NotFound
from grader.web.jobs import building
from grader.web.jobs.operations import JobResult
from grader.web.jobs.queue import Job, TrackedJob
from grader.web.rendering import page
from grader.web.routes.actions import address_of, follow
from grader.web.routes.bank_pages import figures
from grader.web.routes.forms import Form, Posted, folder_name
from grader.web.routes.pages import after_job
from grader.web.service import AppService, Service, result_of
from grader.web.uploads import Uploads, name_of
from grader.workflow.building import problems
from grader.workflow.building.document import content
from grader.workflow.building.drafts import Draft, NoDraft, Stale, draft_of, find_draft, new_draft
from grader.workflow.building.problem_form import words_for
from grader.workflow.course.class_list import class_list
from grader.workflow.pool import JobFunction, Value
from problem_bank.registry import systems

router = APIRouter(include_in_schema=False, prefix="/drafts/{id}")

Ordinal = Annotated[int, Query(ge=1)]


def _draft(service: AppService, id: str) -> Draft:
    try:
        return find_draft(service.store.root, id)
    except NoDraft as error:
        raise NotFound(error.place, error.cause, error.remedy) from None


OpenDraft = Annotated[Draft, Depends(_draft)]


def _builder(service: AppService, draft: OpenDraft, problem: Annotated[int | None, Query(ge=1)] = None) -> Builder:
    return Builder(service, draft, draft.source, problem and problem - 1)


OpenPage = Annotated[Builder, Depends(_builder)]


def _to(address: str) -> Response:
    return RedirectResponse(address, 303)


@router.get("")
def show(builder: OpenPage) -> Response:
    try:
        count = len(content(builder.source).get("problem", []))
    except InputError:
        return _to(f"{builder.home}/file")
    if builder.draft.origin if builder.place is None else builder.place >= count:
        return _to(builder.address(None))
    return page("draft", builder=builder)


@router.post("")
def save(service: AppService, id: str, form: Form) -> Response:
    """Every button saves the form first, and then does what it says."""
    try:
        shown = b64decode(form["shown"], validate=True).decode()
        place = int(form["problem"]) - 1 if form["problem"] else None
        action, _, number = form["do"].partition(" ")
        target = int(number or 0)
    except ValueError:
        raise InputError("form", "it is not as the page made it", "Open the draft again.") from None
    try:
        draft, ended = find_draft(service.store.root, id), False
    except NoDraft:
        draft, ended = _successor(service, form["assignment"], shown), True
    builder, typed = Builder(service, draft, shown, place), form.boxes
    for picture in form.files("upload")[:1]:
        typed["set.picture"] = [draft.add_picture(name_of(picture), picture.file.read())]
    source = builder.page.with_typed(typed)
    try:
        if ended and not draft.origin:
            return _refused(
                builder, source, "This draft was issued or deleted in another window. Here is a copy of it."
            )
        source = draft.change(form["based_on"] or "none", lambda _: _rearranged(source, action, target, draft))
    except Stale:
        return _refused(builder, source, "Somebody else changed this in another window, so nothing was saved.")
    if action == "autosave":
        return page("draft", builder=replace(builder, source=source))
    further = {"preview": f"/preview?problem={place + 1}" if place is not None else "/preview"}
    further |= {name: f"/{name}" for name in ("add", "file", "issue")}
    if action in further:
        return _to(builder.home + further[action])
    return _to(builder.address((target - 1 if target else None) if action == "open" else place))


def _successor(service: Service, assignment: str, shown: str) -> Draft:
    """Where to keep what was typed into a draft that has ended meanwhile."""
    root = service.store.root
    return draft_of(root, assignment, service.store.folder(assignment)) if assignment else new_draft(root, shown)


def _rearranged(source: str, action: str, number: int, draft: Draft) -> str:
    place = number - 1
    edits: dict[str, Callable[[], str]] = {
        "up": lambda: problems.moved(source, place, place - 1),
        "down": lambda: problems.moved(source, place, place + 1),
        "copy": lambda: problems.copied(source, place, draft.retired_ids),
        "remove": lambda: problems.removed(source, place),
    }
    return edits[action]() if action in edits and 0 <= place < len(content(source).get("problem", [])) else source


def _refused(builder: Builder, typed: str, why: str) -> Response:
    """The form again, with what was typed merged into the draft as it now is."""
    saved = builder.draft.source
    source, place = problems.merged(builder.source, typed, saved), builder.place
    if place is not None:
        id, ids = problems.problem_ids(content(typed))[place], problems.problem_ids(content(source))
        place = ids.index(id) if id in ids else None
    return page("draft", 409, builder=replace(builder, source=source, place=place, saved=saved), refusal=why)


@router.get("/add")
def choose_system(builder: OpenPage) -> Response:
    return page("draft_systems", builder=builder, systems=systems(), figures=figures(), words_for=words_for)


@router.post("/add")
def add_problem(builder: OpenPage, form: Form) -> Response:
    system, draft = systems().get(form["system"]), builder.draft
    if form["system"] and not system:
        raise InputError("system", "the bank has none of that name", "Choose one from the pictures.")
    problem: dict[str, object] = {"system": system.name} if system else {}
    if system and system.takes_parameters:
        problem["size"] = 2  # the size of the grids
    source = draft.change("", lambda source: problems.added(source, problem, draft.retired_ids))
    return _to(builder.address(len(content(source)["problem"]) - 1))


@router.get("/file")
def file_form(builder: OpenPage) -> Response:
    return _file_page(builder, builder.source)


@router.post("/file")
def save_file(builder: OpenPage, form: Form) -> Response:
    source = form.typed.get("source", "")
    try:
        builder.draft.change(form["based_on"] or "none", lambda _: source)
    except Stale:
        why = "Somebody else changed this in another window, so nothing was saved. Save again to replace their changes."
        return _file_page(builder, source, why)
    return _to(builder.home)


def _file_page(builder: Builder, source: str, refusal: str = "") -> Response:
    fault = ""
    try:
        content(source)
    except InputError as error:
        fault = error.message
    return page("draft_file", 409 if refusal else 200, builder=builder, source=source, error=refusal or fault)


@router.get("/assignment.toml")
def download(draft: OpenDraft) -> Response:
    disposition = 'attachment; filename="assignment.toml"'
    return Response(draft.source, headers={"Content-Disposition": disposition}, media_type="application/toml")


@router.post("/delete")
def delete(draft: OpenDraft, form: Form) -> Response:
    back = address_of(form["assignment"], "settings") if form["assignment"] else "/new"
    draft.delete(form["based_on"])
    return _to(back)


@router.post("/catch-up")
def catch_up(builder: OpenPage) -> Response:
    if origin := builder.draft.origin:
        store = builder.service.store
        draft_of(store.root, origin.assignment, store.folder(origin.assignment), catch_up=True)
    return _to(builder.address(None))


async def _run(builder: Builder, queue: str, work: Callable[[], JobFunction[Value]]) -> Job[Value]:
    """Each draft has queues of its own, so that its previews wait for nobody else's, nor for its audit."""
    job = await builder.service.jobs.start(lambda _: (builder.draft.home / queue, work()))
    await job.wait()
    return job


def _obstacle(builder: Builder) -> str:
    """Why there is nothing to show yet."""
    if not builder.page.table.get("problem", builder.place is not None):
        return "Add a problem, and a variant of it appears here."
    faults = [fault for fault in builder.faults if builder.place in (None, fault.problem)]
    return f"This waits for the form to be complete. {faults[0].message}" if faults else ""


@router.get("/preview")
async def preview(builder: OpenPage, variant: Ordinal = 1) -> Response:
    obstacle, shown = await run_in_threadpool(_obstacle, builder), None
    if not obstacle:
        home = builder.draft.home
        job = await _run(builder, "preview", lambda: partial(building.preview, builder.page.alone(), home, variant))
        obstacle, shown = job.error, job.result
    return page("draft_preview", builder=builder, variant=variant, shown=shown, obstacle=obstacle)


@router.get("/sheet.pdf")
async def printed(builder: OpenPage, variant: Ordinal = 1) -> Response:
    job = await _run(builder, "preview", lambda: partial(building.printed, builder.source, builder.draft.home, variant))
    headers = {"Content-Security-Policy": "frame-ancestors 'none'"}
    return Response(await result_of(job), headers=headers, media_type="application/pdf")


@router.get("/audit")
async def audit(builder: OpenPage) -> Response:
    obstacle, verdicts = await run_in_threadpool(_obstacle, builder), None
    if not obstacle:
        job = await _run(builder, "audit", lambda: partial(building.verdicts, builder.page, builder.draft.home))
        obstacle, verdicts = job.error, job.result
    return page("draft_audit", builder=builder, verdicts=verdicts, obstacle=obstacle, count=building.AUDITED_VARIANTS)


@router.get("/issue")
def issue_form(builder: OpenPage, job: str = "") -> Response:
    store = builder.service.store
    name = folder_name(str(builder.page.whole.get("title", ""))[:56])
    free = next(each for n in range(1, 1000) if not (store.root / (each := name + f"-{n}" * (n > 1))).exists())
    tracked = builder.service.jobs.find(job)
    return after_job(tracked, "draft_issue", builder=builder, free_name=free, class_list=class_list(store.root))


@router.post("/issue")
async def issue(service: AppService, draft: OpenDraft, form: Form) -> Response:
    based_on, back = form["based_on"] or digest(draft.source), f"/drafts/{draft.id}/issue"
    if origin := draft.origin:
        name, title = origin.assignment, "Working out what would change"
    else:
        name, title = form["name"], "Making the sheets"
    job = await service.start(name, partial(_issuing, draft, based_on, form), new=not origin)
    return await follow(service, TrackedJob(job, name, title, address_of(name, ""), back, form.typed))


def _issuing(draft: Draft, based_on: str, form: Posted, root: Path, uploads: Uploads) -> JobFunction[JobResult]:
    if draft.origin:
        return partial(building.propose, draft, based_on, root, bool(form["reissue"]))
    roster = next(map(uploads.file, form.files("roster")), None)
    return partial(building.issue, draft, based_on, root, roster, form["id_column"])
