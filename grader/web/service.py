"""What every route works with."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, TypeAlias
from urllib.parse import quote

from fastapi import Depends, Request, Response
from starlette.exceptions import HTTPException

from grader.web.jobs.operations import Done
from grader.web.jobs.queue import Job, Jobs
from grader.web.store import AssignmentStore
from grader.web.uploads import Uploads
from grader.workflow.pool import JobFunction, Value

Order: TypeAlias = Callable[[Path, Uploads], JobFunction[Value]]
"""Given the assignment's folder, saves the request's files and returns the work to do."""


@dataclass(frozen=True)
class Service:
    store: AssignmentStore
    jobs: Jobs

    async def start(self, id: str, order: Order[Value], *, new: bool = False) -> Job[Value]:
        def prepare(uploads: Uploads) -> tuple[Path, JobFunction[Value]]:
            folder = self.store.folder_for(id) if new else self.store.folder(id)
            return folder.root, order(folder.root, uploads)

        return await self.jobs.start(prepare)

    async def try_out(self, prepare: Callable[[Uploads], JobFunction[Value]]) -> Job[Value]:
        """Work that needs no folder, when it has ended."""
        job = await self.jobs.start(lambda uploads: (None, prepare(uploads)))
        await job.wait()
        return job


async def result_of(job: Job[Value]) -> Value:
    await job.wait()
    if job.error:
        raise HTTPException(job.status, job.error)
    return job.future.result()


def attachment(done: Done) -> Response:
    download = done.download
    assert download is not None
    name = download.name.encode(errors="replace")
    simple = "".join(c if c.isalnum() or c in "-." else "_" for c in name.decode("ascii", errors="replace"))
    disposition = f"attachment; filename=\"{simple}\"; filename*=UTF-8''{quote(name, safe='')}"
    return Response(download.data, headers={"Content-Disposition": disposition}, media_type="application/octet-stream")


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Served = Annotated[Service, Depends(_service)]
