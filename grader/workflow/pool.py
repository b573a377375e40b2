"""Sharing a long job among processes, with the same results for any number of them."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from typing import TypeAlias, TypeVar

from grader.errors import InputError
from grader.process import tune

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

Progress: TypeAlias = Callable[[str, int, int], object]
"""Told the stage, how many are done, and of how many."""

_MOST = 60  # Windows can wait on no more
_LARGEST_SHARE = 50
_SHARES_EACH = 8
"""So that all the processes finish at about the same time."""


def quiet(stage: str, done: int, total: int) -> None:
    """Progress that nobody is watching."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class WorkerPool:
    """This process, and any others that share its work."""

    progress: Progress = quiet
    pool: ProcessPoolExecutor | None = None
    size: int = 1

    def map(self, stage: str, job: Callable[[Item], Outcome], items: Sequence[Item]) -> list[Outcome]:
        """In the order of `items`. The job and the items must pickle."""
        step = max(1, min(_LARGEST_SHARE, len(items) // (_SHARES_EACH * self.size)))
        shares = [items[start : start + step] for start in range(0, len(items), step)]
        outcomes: list[list[Outcome] | Future[list[Outcome]]] = []
        pending: list[Future[list[Outcome]]] = []
        for number, share in enumerate(shares):
            pending = [future for future in pending if not future.done()]
            self.progress(stage, (number - len(pending)) * step, len(items))
            # Each of the others has one share in hand and one waiting, except at the end. The rest is done here.
            if self.pool and len(pending) < min(2 * (self.size - 1), len(shares) - number - 1):
                pending.append(self.pool.submit(_work_through, job, share))
                outcomes.append(pending[-1])
            else:
                outcomes.append(_work_through(job, share))
        done = [each for share in outcomes for each in (share.result() if isinstance(share, Future) else share)]
        self.progress(stage, len(items), len(items))
        return done


@contextmanager
def start_pool(
    workers: int | None, worth: float, progress: Progress = quiet, load: str = __name__
) -> Iterator[WorkerPool]:
    """`workers` processes in all; if None, one a core, and no more than the job is `worth`.

    The others start at once and import the module `load`, while this process prepares their work.
    """
    size = min(workers or min(cores(), int(worth)), _MOST)
    if size < 2:
        yield WorkerPool(progress)
        return
    # Spawning is the one way to start a process that Windows, macOS and a threaded server all allow.
    pool = ProcessPoolExecutor(size - 1, multiprocessing.get_context("spawn"), _prepare, (load,))
    try:
        for _ in range(size - 1):
            pool.submit(int)  # a pool starts a process only when it has a job for one
        yield WorkerPool(progress, pool, size)
    except BrokenProcessPool as error:
        remedy = "Try --workers 1. A script that asks for workers needs `if __name__ == '__main__':` round its work."
        raise InputError("vibgrade", "a worker process was stopped, perhaps for want of memory", remedy) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _work_through(job: Callable[[Item], Outcome], items: Sequence[Item]) -> list[Outcome]:
    return list(map(job, items))


def _prepare(load: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    tune()
    import_module(load)


def _end_with_parent() -> None:
    """A killed run must not leave workers writing into the folder."""
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
