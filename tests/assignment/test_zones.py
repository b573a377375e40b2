import json
import time
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from grader.assignment.zones import computer_zone
from tests.workflow.classroom import WIDE, Classroom, edit

pytestmark = pytest.mark.skipif(not hasattr(time, "tzset"), reason="the computer's zone cannot be set")
# Berlin's clocks go back on 31 October 2027, from UTC+2 to UTC+1.
EXTENDED = "late_penalty = 0.1\nextensions = { s1 = 2027-11-05 17:00:00, s2 = 2027-11-05 17:00:00 }\n"
DUE = "due = 2027-10-29 17:00:00"


@pytest.fixture
def move_to():
    with pytest.MonkeyPatch.context() as patch:

        def move_to(zone):
            patch.setenv("TZ", zone)
            time.tzset()

        move_to("Europe/Berlin")
        yield move_to
    time.tzset()


def send(room):
    """s1 and s3 are half an hour early in Berlin, and s2 is half an hour late."""
    times = {"s1": "2027-11-05 15:30:00 UTC", "s2": "2027-11-05 16:30:00 UTC", "s3": "2027-10-29 16:30:00"}
    return room.send("a.csv", *((id, *room.right(id), sent) for id, sent in times.items()), header=(*WIDE, "submitted"))


def as_version_1(room):
    stored = json.loads((room.private / "variants.json").read_bytes())
    del stored["timezone"]
    (room.private / "variants.json").write_text(json.dumps(stored | {"version": 1}), encoding="utf-8")


@pytest.mark.parametrize("due", [DUE, f"{DUE}+02:00", ""], ids=["plain", "with an offset", "added after issue"])
@pytest.mark.parametrize("elsewhere", ["America/Toronto", "Asia/Tokyo"])
def test_scores_follow_the_zone_of_issue(tmp_path, move_to, due, elsewhere):
    room = Classroom(tmp_path).issue(due and f"{due}\n{EXTENDED}")
    move_to(elsewhere)
    room.generate()
    if not due:
        edit(room.kept, "[[problem]]", f"{DUE}\n{EXTENDED}[[problem]]")
    assert "zone" not in send(room).err
    assert room.scores() == {"s1": 10, "s2": 9, "s3": 10}


def test_a_named_zone_comes_before_the_stored_one(tmp_path, move_to):
    room = Classroom(tmp_path).issue(f"{DUE}\n{EXTENDED}")
    edit(room.kept, DUE, f'{DUE}\ntimezone = "Europe/London"')
    send(room)
    assert room.scores() == {"s1": 10, "s2": 10, "s3": 10}


def test_an_offset_that_is_not_the_computers_is_kept_and_reported(tmp_path, move_to):
    room = Classroom(tmp_path).prepare(f"{DUE}+03:00\n{EXTENDED}")
    assert "UTC+03:00" in room.generate().err
    assert "UTC+03:00" in send(room).err
    assert room.scores() == {"s1": 9, "s2": 9, "s3": 10}


def test_a_folder_without_a_stored_zone_says_what_is_assumed(tmp_path, move_to):
    room = Classroom(tmp_path).issue(f"{DUE}\n{EXTENDED}")
    as_version_1(room)
    assert "this computer's, Europe/Berlin, is assumed" in send(room).err
    assert room.scores() == {"s1": 10, "s2": 9, "s3": 10}
    assert "Europe/Berlin, is assumed and stored" in room.generate().err
    move_to("Asia/Tokyo")
    assert "zone" not in room.grade().err
    assert room.scores() == {"s1": 10, "s2": 9, "s3": 10}


def test_a_zone_given_by_its_rules_gets_a_name(move_to):
    move_to("CET-1CEST,M3.5.0,M10.5.0/3")
    zone = ZoneInfo(computer_zone())
    assert [zone.utcoffset(datetime(2027, month, 1)) / timedelta(hours=1) for month in (1, 7)] == [1, 2]
