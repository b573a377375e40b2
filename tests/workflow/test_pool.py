"""Whole jobs in a worker, as the service runs them."""

import multiprocessing
import os
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing

import pytest

from grader.errors import InputError, Message, on_page
from grader.workflow.pool import WorkerPool


def counting(progress):
    for done in range(3):
        progress("Counting", done, 3)
    return os.getpid()


def refusing(progress):
    raise InputError(Message("--to", page="Export"), "it is empty.", Message("Run it.", page="Press it."))


def dying(progress):
    os._exit(1)


def test_a_job_passes_on_its_progress_its_refusal_and_the_death_of_its_worker():
    seen = []
    with closing(WorkerPool(1, "grader.errors")) as pool:
        assert pool.run(counting, lambda *state: seen.append(state)) != os.getpid()
        assert seen == [("Counting", done, 3) for done in range(3)]
        with pytest.raises(InputError) as refusal:
            pool.run(refusing, print)
        assert (str(refusal.value), refusal.value.remedy) == ("--to: it is empty. Run it.", "Run it.")
        assert on_page(refusal.value.message) == "Export: it is empty. Press it."
        assert pool.is_alive()
        with pytest.raises(BrokenProcessPool):
            pool.run(dying, print)
        assert not pool.is_alive()


def test_workers_start_only_when_enough_of_the_class_needs_work():
    others, seen = set(multiprocessing.active_children()), []
    with closing(WorkerPool(1, "grader.errors", lambda *state: seen.append(state), useful=4)) as pool:
        assert pool.map("Marking", abs, [-1, -2, -3], skipped=97) == [1, 2, 3]
        assert set(multiprocessing.active_children()) <= others and seen[-1] == ("Marking", 100, 100)
        assert pool.map("Marking", abs, range(-60, 0), skipped=40) == list(range(60, 0, -1))
        assert len(set(multiprocessing.active_children()) - others) == 1
