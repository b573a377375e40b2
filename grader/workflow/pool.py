"""The worker processes of the command line and the service.

Threads would not do: marking holds the interpreter's lock, and Typst's compiler serves one thread at a time.
"""

import faulthandler
import os
import signal
import threading
import traceback
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future
from contextlib import closing, contextmanager, suppress
from importlib import import_module
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from grader.errors import InputError
from grader.process import tune

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

Item = TypeVar("Item")
Value = TypeVar("Value")

Progress: TypeAlias = Callable[[str, int, int], object]
"""Called with the stage, how many items are done, and their total."""
JobFunction: TypeAlias = Callable[[Progress], Value]

_MAX_PROCESSES = 60  # Windows can wait on no more
_MAX_BATCH = 50
_BATCHES_PER_PROCESS = 8
"""So that all the processes finish at about the same time."""

_progress_pipe: "Connection"
"""Set in each worker when it starts."""


def quiet(stage: str, done: int, total: int) -> None:
    """A `Progress` that reports nothing."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class WorkerPool:
    """`count` processes, which import the module `preload`. Jobs and their results must pickle.

    They start at once, unless it is known how many processes are `useful`, this one included, for a whole class.
    Then each starts with the first `map` that has enough work for it.
    """

    def __init__(self, count: int, preload: str, progress: Progress = quiet, useful: float | None = None) -> None:
        self._count, self._preload, self._progress, self._useful = count, preload, progress, useful
        self._started = 0
        if useful is None:
            self._start(count)

    def _start(self, count: int) -> None:
        if count and not self._started:
            import multiprocessing
            from concurrent.futures import ProcessPoolExecutor

            # Spawning is the one way to start a process that Windows, macOS and a threaded server all allow.
            context = multiprocessing.get_context("spawn")
            self._receiver, self._sender = context.Pipe(duplex=False)
            self._executor = ProcessPoolExecutor(self._count, context, _start_worker, (self._preload, self._sender))
        for _ in range(self._started, count):
            self._started += 1
            self._executor.submit(int)  # an executor starts a process only when it has a job for one

    def map(self, stage: str, job: Callable[[Item], Value], items: Sequence[Item], skipped: int = 0) -> list[Value]:
        """Apply `job` to the items, in this process and the workers. The results are in the order of `items`.

        `skipped` is how many more there are in the class, which need no work and count as done.
        """
        total = len(items) + skipped
        if self._useful is not None and items:
            self._start(max(min(self._count, len(items) - 1, int(self._useful * len(items) / total) - 1), 0))
        step = max(1, min(_MAX_BATCH, len(items) // (_BATCHES_PER_PROCESS * (self._started + 1))))
        batches = [items[start : start + step] for start in range(0, len(items), step)]
        results: list[list[Value] | Future[list[Value]]] = []
        pending: list[Future[list[Value]]] = []
        for number, batch in enumerate(batches):
            pending = [future for future in pending if not future.done()]
            self._progress(stage, skipped + (number - len(pending)) * step, total)
            # Each worker has one batch running and one waiting, except at the end. The rest is done here.
            if len(pending) < min(2 * self._started, len(batches) - number - 1):
                pending.append(self._executor.submit(_run_batch, job, batch))
                results.append(pending[-1])
            else:
                results.append(_run_batch(job, batch))
        done = [each for result in results for each in (result.result() if isinstance(result, Future) else result)]
        self._progress(stage, total, total)
        return done

    def run(self, job: JobFunction[Value], progress: Progress) -> Value:
        """Run one whole job in a worker, and pass on its progress. Only one may run at a time."""
        future = self._executor.submit(_run_job, job)
        future.add_done_callback(lambda _: self._sender.send(None))
        for state in iter(self._receiver.recv, None):
            progress(*state)
        return future.result()

    def submit(self, job: Callable[[], Value]) -> Future[Value]:
        """Start one job in a worker."""
        return self._executor.submit(job)

    def is_alive(self) -> bool:
        """False once a worker has died."""
        try:
            self._executor.submit(int)
        except BrokenExecutor:
            return False
        return True

    def close(self) -> None:
        """Wait for the jobs that are running, and stop the workers. A later `map` may start others."""
        if self._started:
            self._executor.shutdown(cancel_futures=True)
            self._sender.close()
            self._receiver.close()
            self._started = 0


@contextmanager
def start_pool(workers: int | None, useful_workers: float, progress: Progress, preload: str) -> Iterator[WorkerPool]:
    """A pool of `workers` processes, counting this one. If None, one a core, up to `useful_workers`."""
    size = min(workers or min(cores(), int(useful_workers)), _MAX_PROCESSES)
    try:
        with closing(WorkerPool(max(size - 1, 0), preload, progress, workers or useful_workers)) as pool:
            yield pool
    except BrokenExecutor as error:
        remedy = "Try --workers 1. A script that asks for workers needs `if __name__ == '__main__':` round its work."
        raise InputError("vibgrade", "a worker process was stopped, perhaps for want of memory", remedy) from error


def _run_batch(job: Callable[[Item], Value], items: Sequence[Item]) -> list[Value]:
    return list(map(job, items))


def _run_job(job: JobFunction[Value]) -> Value:
    try:
        return job(lambda *state: _progress_pipe.send(state))
    except (InputError, OSError):
        raise
    except Exception:  # which may not survive pickling
        raise RuntimeError(traceback.format_exc()) from None


def _start_worker(preload: str, progress_pipe: "Connection") -> None:
    global _progress_pipe
    _progress_pipe = progress_pipe
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to handle
    with suppress(RuntimeError, ValueError):  # there may be no terminal to write to
        faulthandler.enable()  # or a crash in compiled code would leave no trace
    threading.Thread(target=_end_with_parent, daemon=True).start()
    tune()
    import_module(preload)


def _end_with_parent() -> None:
    """A killed run must not leave workers writing into the folder."""
    import multiprocessing

    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
