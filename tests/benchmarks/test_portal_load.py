"""The load benchmark's own checks must be able to fail."""

import math
import time

from fastapi.testclient import TestClient

from benchmarks.portal.classroom import OnlineClass
from benchmarks.portal.load import Failed, Timings, run
from grader.portal.app import create_app


def test_a_failure_counts_as_never_answered_and_a_slow_reply_delays_no_other():
    def refuse():
        raise Failed("status 503")

    slow, others = Timings(), Timings()
    run([(0, [(slow, lambda: time.sleep(0.5))]), (0.01, [(others, int)]), (0.01, [(others, refuse), (others, int)])])
    assert (len(others.seconds), others.errors) == (1, ["status 503"])
    assert others.percentile(0.5) < 0.5 <= slow.percentile(0.5)
    assert others.percentile(0.95) == math.inf


def test_a_receipt_that_is_not_kept_or_not_marked_as_sent_is_lost(tmp_path):
    room = OnlineClass(tmp_path / "course", 3)
    kept, altered, absent = room.right
    with TestClient(create_app(tmp_path / "course")) as client:
        receipts = {
            id: client.post(f"{room.address(id, 'a')}hand-in", json={"answers": answers}).json()["receipt"]
            for id, answers in ((kept, room.right[kept]), (altered, {"p1.omega1": "777"}), (absent, room.right[absent]))
        }
    assert room.lost(receipts | {absent: "ANOTHER"}) == [altered, absent]
