"""A receipt means that the work is on disk."""

import asyncio
import os
import re
import sqlite3
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from functools import partial

import httpx
import pytest

from grader.portal.limits import WORK, Limiter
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


@contextmanager
def files_limited_to(size):
    resource = pytest.importorskip("resource")
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, usual[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)


def test_a_full_database_refuses_a_hand_in_and_a_scan_until_there_is_room(room):
    with running(room) as site:
        before = site.hand_in("s0", "1").json()["receipt"]
        database = site.client.app.state.site.catalogue.database(Folder(room.root.resolve()))
        database.rows("PRAGMA max_page_count = 1")  # which SQLite raises to the present size
        for refused in (site.hand_in("s1", "2" * 4000, "2" * 4000), site.attach("s1", b"%PDF" + bytes(9000))):
            assert refused.status_code == 503 and "cannot store work" in refused.json()["error"]
        database.rows("PRAGMA max_page_count = 9999")
        after = site.hand_in("s1", "3").json()["receipt"]
    assert stored(room) == {before: "1", after: "3"}


def test_sheets_and_receipts_open_when_the_disk_was_full_before_the_database_was_opened(room):
    with running(room) as site:
        with files_limited_to(0):
            replies = [site.hand_in("s0", "1"), site.get("s0"), site.client.get(site.links["s0"])]
        receipt = site.hand_in("s0", "2").json()["receipt"]
    with running(room) as site, files_limited_to(0):
        replies += site.hand_in("s1", "3"), site.get("s1"), site.get("s0", f"receipts/{receipt}")
    assert [reply.status_code for reply in replies] == [503, 200, 200] * 2 and stored(room) == {receipt: "2"}


def test_a_write_that_fails_halfway_gives_no_receipt_and_loses_nothing(room, caplog):
    with running(room) as site:
        before = site.hand_in("s0", "1").json()["receipt"]
        log = Folder(room.root).portal.with_suffix(".sqlite-wal")
        with files_limited_to(log.stat().st_size + 1000):  # part of a page fits
            refused, receipt = site.hand_in("s1", "2"), site.get("s0", f"receipts/{before}")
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


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_heavy_jobs_leave_a_process_free_for_other_students(tmp_path):
    """A heavy job cannot end until the light one has, so the light one would never end if it had to wait."""
    may_end = tmp_path / "may-end"
    os.mkfifo(may_end)
    heavy = partial(os.open, may_end, os.O_RDONLY)

    async def scenario(workers):
        queued = [asyncio.create_task(workers.run("s1", heavy, 50_000)) for _ in range(5)]
        queued += (asyncio.create_task(workers.run(*each)) for each in (("s2", heavy, 50_000), ("busy", heavy)))
        await asyncio.sleep(0)
        try:
            assert await asyncio.wait_for(workers.run("s3", os.getpid), 60) != os.getpid()
        finally:
            writer = os.open(may_end, os.O_RDWR)
            outcomes = await asyncio.gather(*queued, return_exceptions=True)
            os.close(writer)
        return [getattr(outcome, "status_code", None) for outcome in outcomes]

    limiter = Limiter()
    limiter.charge("busy", WORK, 20)
    with closing(Workers(2, limiter)) as workers:
        assert asyncio.run(scenario(workers)) == [None] * 4 + [429, None, None]
