"""Reading, marking and typesetting, in other processes, so that a hand-in never waits for them."""

import asyncio
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool
from contextlib import nullcontext
from functools import partial

from fastapi import HTTPException
from starlette.concurrency import run_in_threadpool

from grader.portal.limits import WORK, Limiter
from grader.workflow.pool import Value, WorkerPool

_PRELOAD = "grader.portal.app"
_MOST_WAITING = 4
_HEAVY_CHARACTERS = 3_000
"""A whole sheet's answers are seldom a third as long."""
_HEAVY_SECONDS = 3.0
"""Of a student's allowance of work. An ordinary page or reading takes a tenth of that or less."""


class Workers:
    """A student has one job running at a time, and heavy jobs together leave one process free for the rest."""

    def __init__(self, count: int, limiter: Limiter) -> None:
        """With a `count` of 0 the jobs run in threads."""
        self._count, self._limiter = count, limiter
        self._pool = WorkerPool(count, _PRELOAD)
        self._turns: dict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._heavy_turns = asyncio.Semaphore(max(count - 1, 1))
        self._waiting: Counter[str] = Counter()

    async def run(self, student: str, job: Callable[[], Value], characters: int = 0) -> Value:
        """The job and its result must pickle. `characters` is the length of the answers that it reads."""
        if self._waiting[student] >= _MOST_WAITING:
            raise HTTPException(429, "Your earlier requests are still being worked on. Try again in a moment.")
        self._waiting[student] += 1
        try:
            async with self._turns[student]:
                used = WORK.burst - self._limiter.take(student, WORK, 0)
                is_heavy = characters > _HEAVY_CHARACTERS or used > _HEAVY_SECONDS
                async with self._heavy_turns if is_heavy else nullcontext():
                    value, seconds = await self._run(partial(_timed, job))
                self._limiter.charge(student, WORK, seconds)
                return value
        finally:
            self._waiting[student] -= 1

    async def _run(self, job: Callable[[], Value]) -> Value:
        if not self._count:
            return await run_in_threadpool(job)
        pool = self._pool
        try:
            return await asyncio.wrap_future(pool.submit(job))
        except BrokenProcessPool:
            if pool is self._pool:
                self._pool = WorkerPool(self._count, _PRELOAD)
                await run_in_threadpool(pool.close)
            raise HTTPException(503, "The server was interrupted. Try again.") from None

    def close(self) -> None:
        self._pool.close()


def _timed(job: Callable[[], Value]) -> tuple[Value, float]:
    """Processor time, so that a busy server is not charged to the student."""
    start = time.thread_time()
    return job(), time.thread_time() - start
