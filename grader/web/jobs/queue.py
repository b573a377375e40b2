"""Work that is under way. The jobs of one folder take turns, in the order of their arrival."""

import asyncio
import logging
import secrets
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Generic

from starlette.concurrency import run_in_threadpool

from grader.web.errors import REFUSALS, NotFound, message_of, status_of
from grader.web.jobs.operations import JobResult, ReissueProposal
from grader.web.store import AssignmentStore
from grader.web.uploads import Uploads
from grader.workflow.pool import JobFunction, Progress, Value, WorkerPool

_FINISHED_JOBS_KEPT = 50
_IDLE_WORKERS = 2
_log = logging.getLogger("uvicorn.error")


@dataclass
class Job(Generic[Value]):
    folder: Path | None
    future: Future[Value] = field(default_factory=Future)
    progress: tuple[str, int, int] = ("Waiting", 0, 0)
    error: str = ""
    status: int = 200

    async def wait(self, seconds: float | None = None) -> None:
        """A caller who gives up does not stop the job."""
        ended, loop = asyncio.Event(), asyncio.get_running_loop()
        self.future.add_done_callback(lambda _: loop.call_soon_threadsafe(ended.set))
        try:
            await asyncio.wait_for(ended.wait(), seconds)
        except TimeoutError:
            return

    @property
    def result(self) -> Value | None:
        return self.future.result() if self.future.done() and not self.error else None


@dataclass(frozen=True)
class TrackedJob:
    """A job that is looked up later. The rest is for pages: where they go on, and where a refused form is shown."""

    job: Job[JobResult]
    assignment: str
    title: str = ""
    then: str = "/"
    back: str = "/"
    typed: Mapping[str, str] = field(default_factory=dict)
    id: str = field(default_factory=lambda: secrets.token_hex(8))


def _new_worker() -> WorkerPool:
    """A pool of one, so that a process which dies takes no other job with it."""
    return WorkerPool(1, "grader.web.jobs.operations")


class Jobs:
    def __init__(self, store: AssignmentStore) -> None:
        self._store = store
        self._queues: dict[Path | None, ThreadPoolExecutor] = {}
        self._tracked: dict[str, TrackedJob] = {}
        self._idle = [_new_worker()]
        self._lock = threading.Lock()

    async def start(self, prepare: Callable[[Uploads], tuple[Path | None, JobFunction[Value]]]) -> Job[Value]:
        """`prepare` saves the request's files, and returns the folder that is worked on, if any, and the work."""
        uploads, job = Uploads(), Job[Value](None)
        try:
            job.folder, work = await run_in_threadpool(prepare, uploads)
        except REFUSALS as error:
            self._fail(job, error, uploads)
        else:
            queue = self._queues.setdefault(job.folder, ThreadPoolExecutor(1))
            queue.submit(self._execute, job, work, uploads)
        return job

    def remember(self, tracked: TrackedJob) -> TrackedJob:
        ended = [old.id for old in self._tracked.values() if old.job.future.done()][:-_FINISHED_JOBS_KEPT]
        self._tracked = {id: old for id, old in self._tracked.items() if id not in ended} | {tracked.id: tracked}
        return tracked

    def find(self, id: str) -> TrackedJob | None:
        return self._tracked.get(id)

    def tracked(self, id: str) -> TrackedJob:
        if tracked := self.find(id):
            return tracked
        raise NotFound(f"job {id}", "it is unknown, or ended long ago", "Look at the assignment itself.")

    def proposal(self, id: str, assignment: str) -> ReissueProposal:
        tracked = self.find(id)
        if tracked and tracked.assignment == assignment and tracked.job.result and tracked.job.result.proposal:
            return tracked.job.result.proposal
        raise NotFound("reissue", "its preview has expired", "Nothing was changed. Fill in the form again.")

    def under_way(self, folder: Path) -> list[TrackedJob]:
        return [t for t in self._tracked.values() if t.job.folder == folder and not t.job.future.done()]

    def close(self) -> None:
        """All that was accepted is finished first."""
        for queue in self._queues.values():
            queue.shutdown()
        for worker in self._idle:
            worker.close()

    def _execute(self, job: Job[Value], work: JobFunction[Value], uploads: Uploads) -> None:
        def report(stage: str, done: int, total: int) -> None:
            job.progress = stage, done, total

        report("Reading", 0, 0)
        try:
            value = self._run(work, report)
        except Exception as error:
            self._fail(job, error, uploads)
            return
        if isinstance(value, JobResult):
            value = replace(value, warnings=tuple(self._shorten_paths(warning, uploads) for warning in value.warnings))
        uploads.discard()
        job.future.set_result(value)

    def _run(self, work: JobFunction[Value], progress: Progress) -> Value:
        with self._lock:
            self._idle = [worker for worker in self._idle if worker.is_alive()]
            worker = self._idle.pop() if self._idle else _new_worker()
        try:
            return worker.run(work, progress)
        finally:
            with self._lock:
                self._idle.append(worker)
                spare = self._idle.pop(0) if len(self._idle) > _IDLE_WORKERS else None
            if spare:
                spare.close()

    def _fail(self, job: Job[Value], error: Exception, uploads: Uploads) -> None:
        if not isinstance(error, REFUSALS):
            _log.error("A job failed", exc_info=error)
        job.error, job.status = self._shorten_paths(message_of(error), uploads), status_of(error)
        uploads.discard()
        job.future.set_exception(error)

    def _shorten_paths(self, message: str, uploads: Uploads) -> str:
        return self._store.shorten_paths(uploads.shorten_paths(message))
