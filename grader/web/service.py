"""What every route works with."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, TypeAlias
from urllib.parse import quote

from fastapi import Depends, Request, Response
from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException

from grader.web.jobs.operations import JobResult
from grader.web.jobs.queue import Job, Jobs
from grader.web.store import AssignmentStore
from grader.web.uploads import Uploads
from grader.workflow.pool import JobFunction, Value

PrepareJob: TypeAlias = Callable[[Path, Uploads], JobFunction[Value]]
"""Given the assignment's folder, saves the request's files and returns the work to do."""


def calling(operation: Callable[..., Value], *arguments: object) -> PrepareJob[Value]:
    """The job that calls `operation` on the folder and the `arguments`, with each uploaded file saved and as a path."""
    return lambda root, uploads: partial(
        operation, root, *(uploads.file(each) if isinstance(each, UploadFile) else each for each in arguments)
    )


@dataclass(frozen=True)
class Service:
    store: AssignmentStore
    jobs: Jobs

    async def start(self, id: str, prepare_job: PrepareJob[Value], *, new: bool = False) -> Job[Value]:
        def prepare(uploads: Uploads) -> tuple[Path, JobFunction[Value]]:
            folder = self.store.folder_for(id) if new else self.store.folder(id)
            return folder.root, prepare_job(folder.root, uploads)

        return await self.jobs.start(prepare)

    async def start_on_course(self, prepare_job: PrepareJob[Value]) -> Job[Value]:
        """As `start`, with the served folder in place of an assignment's."""
        return await self.jobs.start(lambda uploads: (root := self.store.course_root(), prepare_job(root, uploads)))

    async def run_alone(self, prepare: Callable[[Uploads], JobFunction[Value]]) -> Job[Value]:
        """Run a job that belongs to no assignment, and wait for it to end."""
        job = await self.jobs.start(lambda uploads: (None, prepare(uploads)))
        await job.wait()
        return job


async def result_of(job: Job[Value]) -> Value:
    await job.wait()
    if job.error:
        raise HTTPException(job.status, job.error)
    return job.future.result()


def attachment(done: JobResult) -> Response:
    download = done.download
    assert download is not None
    name = download.name.encode(errors="replace")
    simple = "".join(c if c.isalnum() or c in "-." else "_" for c in name.decode("ascii", errors="replace"))
    disposition = f"attachment; filename=\"{simple}\"; filename*=UTF-8''{quote(name, safe='')}"
    return Response(download.data, headers={"Content-Disposition": disposition}, media_type="application/octet-stream")


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


AppService = Annotated[Service, Depends(_service)]
