"""Whole jobs in a worker, as the service runs them."""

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
