"""A process that does the service's work, one piece at a time.

Threads would not do: marking holds the interpreter's lock, and Typst's compiler serves one thread at a time.
"""

import multiprocessing
import signal
import traceback
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection
from typing import TypeAlias, TypeVar, cast

from grader.web.errors import REFUSALS
from grader.workflow.pool import Progress

Value = TypeVar("Value")
JobFunction: TypeAlias = Callable[[Progress], Value]
"""It and its result must pickle."""


class Worker:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs,))
        self._process.start()
        theirs.close()

    @property
    def alive(self) -> bool:
        return not self._pipe.closed and self._process.is_alive()

    def run(self, work: JobFunction[Value], progress: Progress) -> Value:
        try:
            self._pipe.send(work)
            kind, content = self._pipe.recv()
            while kind == "progress":
                progress(*content)
                kind, content = self._pipe.recv()
        except (EOFError, OSError) as error:
            self.close()
            raise RuntimeError("The working process ended before its work did.") from error
        if kind == "raised":
            raise content
        return cast(Value, content)

    def close(self) -> None:
        self._pipe.close()
        self._process.join()


def _serve(pipe: Connection) -> None:
    """Ends when the service closes the pipe, or is killed. Ctrl+C lets the work in hand finish."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    import_module("grader.web.jobs.operations")
    with suppress(EOFError, OSError):
        while True:
            pipe.send(_attempt(pipe.recv(), lambda *state: pipe.send(("progress", state))))


def _attempt(work: JobFunction[object], progress: Progress) -> tuple[str, object]:
    try:
        return "returned", work(progress)
    except REFUSALS as error:
        return "raised", error
    except Exception:
        return "raised", RuntimeError(traceback.format_exc())
