"""A receipt means that the work is on disk."""

import asyncio
import re
import sqlite3
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import httpx
import pytest

from grader.portal.limits import Limiter
from grader.portal.workers import Workers
from grader.workflow.online.links import student_links
from grader.workflow.store.folder import Folder
from tests.portal.online_class import ONLINE, answers, running
from tests.workflow.classroom import Classroom, refusal, start


@pytest.fixture
def room(tmp_path):
    return Classroom(tmp_path).issue(ONLINE, ids=[f"s{n}" for n in range(6)])


def stored(room):
    with closing(sqlite3.connect(Folder(room.root).portal)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        return dict(connection.execute("SELECT receipt, json_extract(answers, '$[0][2]') FROM hand_ins"))


def test_no_receipt_is_lost_when_the_portal_is_killed_under_load(room):
    receipts, enough = {}, threading.Event()

    def keep_sending(link):
        with (
            httpx.Client(base_url=f"{link}a/issued/", trust_env=False, timeout=60) as client,
            suppress(httpx.HTTPError),
        ):
            for number in map(str, range(50)):
                client.post("draft", json={"boxes": {"p1.omega1": [number]}})
                receipts[client.post("hand-in", json={"answers": answers(number)}).json()["receipt"]] = number
                if len(receipts) >= 60:
                    enough.set()

    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with start("portal", room.home, "--port", 0, "--workers", 1, **options) as portal, ThreadPoolExecutor(6) as senders:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", portal.stdout.readline())[0]
            links = [link for _, link in student_links(room.home)]
            assert all(link.startswith(address) for link in links)
            sending = senders.map(keep_sending, links)
            assert enough.wait(60)
        finally:
            portal.kill()
        list(sending)
        assert "/s/" not in portal.stdout.read()
    assert 60 <= len(receipts) < 300 and receipts.items() <= stored(room).items()


def test_a_disk_that_takes_no_more_gives_no_receipt_and_loses_nothing(room, caplog):
    resource = pytest.importorskip("resource")
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    with running(room) as site:
        before = site.hand_in("s0", "1").json()["receipt"]
        log = Folder(room.root).portal.with_suffix(".sqlite-wal")
        resource.setrlimit(resource.RLIMIT_FSIZE, (log.stat().st_size + 1000, usual[1]))  # part of a page fits
        try:
            refused, receipt = site.hand_in("s1", "2"), site.get("s0", f"receipts/{before}")
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, usual)
        assert (refused.status_code, receipt.status_code) == (503, 200)
        assert "nothing was kept" in refused.json()["error"]
        assert "portal.sqlite" in caplog.text and "/s/" not in "".join(
            r.message for r in caplog.records if r.levelno > 20
        )
        after = site.hand_in("s1", "3").json()["receipt"]
    assert stored(room) == {before: "1", after: "3"}
    with closing(sqlite3.connect(Folder(room.root).portal)) as connection:
        connection.execute("PRAGMA user_version = 2")
    assert "later release" in refusal(*room.grading)


def test_one_student_s_jobs_take_turns_and_another_s_do_not_wait():
    async def scenario():
        workers, may_end, started = Workers(0, Limiter()), threading.Event(), []

        def heavy():
            started.append(1)
            may_end.wait(30)

        queued = [asyncio.create_task(workers.run("s1", heavy)) for _ in range(5)]
        await asyncio.sleep(0.05)
        assert await workers.run("s2", lambda: 7) == 7 and len(started) <= 1
        may_end.set()
        return await asyncio.gather(*queued, return_exceptions=True)

    assert [getattr(outcome, "status_code", None) for outcome in asyncio.run(scenario())] == [None] * 4 + [429]
