"""The routes, behind the guard."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version
from pathlib import Path

from fastapi import Depends, FastAPI, HTTPException, Response
from fastapi.security import HTTPBearer
from starlette.concurrency import run_in_threadpool

from grader.documents.environment import SHIPPED, environment
from grader.web.jobs.queue import Jobs
from grader.web.models import Refusal
from grader.web.rendering import handle_failures
from grader.web.routes import (
    actions,
    api,
    bank_api,
    bank_pages,
    course_actions,
    course_api,
    course_pages,
    decisions_api,
    drafts,
    editing,
    handing_out,
    handing_out_api,
    marking_actions,
    marking_pages,
    online,
    pages,
    practice_pages,
    starting,
)
from grader.web.security import Access, Guard
from grader.web.service import Service
from grader.web.store import AssignmentStore


def create_app(root: Path, access: Access) -> FastAPI:
    store = AssignmentStore(root.resolve())

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        jobs = Jobs(store)
        app.state.service = Service(store, jobs)
        try:
            yield
        finally:
            await run_in_threadpool(jobs.close)

    app = FastAPI(
        title="vibgrade",
        version=version("vibgrade"),
        description="The work of the command line. A call returns when it is done, unless it is given wait=false.",
        docs_url=None,  # both fetch their scripts from the internet
        redoc_url=None,
        lifespan=lifespan,
        generate_unique_id_function=lambda route: route.name,
    )
    # The guard checks the token. This dependency only puts it in the OpenAPI description.
    bearer = Depends(HTTPBearer(auto_error=False))
    for router in (api.router, decisions_api.router, handing_out_api.router, bank_api.router, course_api.router):
        app.include_router(
            router,
            prefix="/api",
            dependencies=[bearer],
            responses={"4XX": {"model": Refusal, "description": "Refused"}},
        )
    for module in (pages, actions, marking_pages, marking_actions, bank_pages):
        app.include_router(module.router)
    for module in (starting, drafts, editing, online):
        app.include_router(module.router)
    for module in (course_pages, course_actions, handing_out, practice_pages):
        app.include_router(module.router)
    app.add_api_route("/{name}.js", _script, include_in_schema=False)
    handle_failures(app, store)
    app.add_middleware(Guard, access=access)
    return app


def _script(name: str) -> Response:
    if f"web/{name}.js" not in SHIPPED.list_templates():
        raise HTTPException(404)
    return Response(SHIPPED.get_source(environment(), f"web/{name}.js")[0], media_type="text/javascript")
