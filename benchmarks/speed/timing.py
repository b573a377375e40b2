"""Timing a whole process, and watching the memory of it and its workers."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple
from unittest.mock import patch

import psutil

_POLL_SECONDS = 0.2


class Run(NamedTuple):
    seconds: float
    megabytes: float
    """The most that all its processes held at one time."""


@contextmanager
def one_core() -> Iterator[None]:
    """Pin the processes that start meanwhile to one core. Linux alone allows that; elsewhere they get one thread."""
    allowed = os.sched_getaffinity(0) if hasattr(os, "sched_setaffinity") else set()
    try:
        if allowed:
            os.sched_setaffinity(0, {max(allowed)})
        with patch.dict(os.environ, RAYON_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1"):
            yield
    finally:
        if allowed:
            os.sched_setaffinity(0, allowed)


def python(*arguments: object) -> Run:
    command = [sys.executable, *map(str, arguments)]
    began, peak = time.perf_counter(), 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        while True:
            try:
                _, errors = process.communicate(timeout=_POLL_SECONDS)
                break
            except subprocess.TimeoutExpired:
                with suppress(psutil.Error):
                    main = psutil.Process(process.pid)
                    peak = max(peak, sum(each.memory_info().rss for each in (main, *main.children(recursive=True))))
    if process.returncode:
        raise RuntimeError(f"{command} failed: {errors.decode(errors='replace')}")
    return Run(time.perf_counter() - began, peak / 1e6)


def vibgrade(*arguments: object) -> Run:
    return python("-m", "grader", *arguments)
