"""An assignment's Online page: links, who has handed in, and the release of marks."""

from fastapi import APIRouter, Response

from grader.web.jobs import online as jobs
from grader.web.routes.actions import Action
from grader.web.routes.pages import PageRequest
from grader.web.service import calling
from grader.workflow.online.links import links_home, owners
from grader.workflow.online.running import coming_due_date, overview
from grader.workflow.store.links import read_links

router = APIRouter(include_in_schema=False, prefix="/assignments/{id}/online")


@router.get("")
def online(request: PageRequest) -> Response:
    issued, links = request.status.issued, read_links(links_home(request.folder.root))
    own = {student.id: links.link(token) for token, student in owners(links.tokens, issued.issue.students).items()}
    shown = {"links": own, "address": links.address, "base": links.base, "is_early": bool(coming_due_date(issued))}
    return request.page("online", overview=overview(issued), **shown)


@router.post("")
async def switch(action: Action) -> Response:
    return await action.start("Saving the settings", "online", calling(jobs.set_online, action.form["online"] == "yes"))


@router.post("/release")
async def release(action: Action) -> Response:
    released, early = action.form["released"] == "yes", action.form["early"] == "yes"
    return await action.start("Marking", "online", calling(jobs.release, released, early))


@router.post("/links")
async def give_links(action: Action) -> Response:
    return await action.start("Making the links", "online", calling(jobs.links, action.form["address"]))


@router.post("/replace")
async def replace_link(action: Action) -> Response:
    return await action.start("Replacing the link", "online", calling(jobs.replace_link, action.form["student"]))
