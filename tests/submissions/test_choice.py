from dataclasses import replace
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from grader.submissions import Deadline, choose, lateness
from grader.submissions.times import day_comes_first, read_time
from tests.submissions.uploads import read_upload


@pytest.fixture
def sent(handout):
    """Each batch is rows of "part,answer,time", divided by spaces."""

    def sent(*batches):
        for batch, rows in enumerate(batches):
            table = "id,part,answer,timestamp\n" + "".join(f"s002,{row}\n" for row in rows.split())
            for attempt in read_upload(f"{batch}.csv", table.encode(), handout).attempts:
                yield replace(attempt, batch=batch)

    return sent


def texts(work):
    return {part: answer.text for (_, part), answer in work.answers.items()}


@pytest.mark.parametrize(
    ("batches", "latest", "first"),
    [
        (["omega1,1 x1,7", "omega1,2"], "2", "1"),
        (["omega1,1 x1,7", "omega1, x1,"], "1", "1"),
        (["omega1, x1,", "omega1,1 x1,7"], "1", "1"),
        (["omega1,1 x1,7 omega1,2 omega1,"], "2", "1"),
        (["omega1,1,2026-04-06 x1,7", "omega1,2,2026-04-05"], "1", "2"),
        (["omega1,1,2026-04-06 x1,7", "omega1,2"], "2", "1"),
    ],
)
def test_latest_and_first(sent, batches, latest, first):
    for policy, answer in (("latest", latest), ("first", first)):
        assert texts(choose(sent(*batches), policy)["s002"]) == {"omega1": answer, "X1": "7"}


def test_best_is_the_work_as_it_once_stood(sent):
    attempts = sent("omega1,1 x1,7", "omega1,5", "omega1,2 mode1,1")
    work = choose(attempts, "best", lambda work: sum(map(float, texts(work).values())))["s002"]
    assert texts(work) == {"omega1": "5", "X1": "7"}
    assert [(n.file, n.row) for n in work.replaced] == [("0.csv", 2), ("2.csv", 2), ("2.csv", 3)]


def test_same_answer_again_or_a_blank_does_not_make_work_late(sent):
    work = choose(sent("x1,7,2026-04-05", "x1,7,2026-04-09", "x1,,2026-04-10"))["s002"]
    assert work.time == datetime(2026, 4, 5, tzinfo=UTC)


def test_blank_file_differs_from_none(sent):
    assert {student: work.answers for student, work in choose(sent("x1,")).items()} == {"s002": {}}


@pytest.mark.parametrize(
    ("time", "days", "factor"),
    [
        (None, 0, 1),
        ("2026-10-24T23:59:59+02:00", 0, 1),
        ("2026-10-24T22:00:00Z", 1, 0.7),
        ("2026-10-25T23:30:00+01:00", 1, 0.7),  # a day of 25 hours
        ("2026-10-30T12:00:00Z", 6, 0),
    ],
)
def test_lateness(time, days, factor):
    due = datetime(2026, 10, 24, 23, 59, tzinfo=ZoneInfo("Europe/Berlin"))
    deadline = Deadline(due, 0.3)
    late = lateness(deadline, time and datetime.fromisoformat(time))
    assert (late.days, late.factor) == (days, factor)


@pytest.mark.parametrize(
    "text",
    [
        "2026-09-20T15:15:00+02:00",
        "2026-09-20T13:15:00.000Z",
        "2026/09/20 3:15:00 PM GMT+2",
        "20.09.2026 13:15",
        "20/9/26 1:15 p.m.",
        "9/20/2026 9:15:00 AM EDT",
        "Sunday, 20 September 2026, 1:15 PM",
        "Sep 20, 2026 115 PM",
        "20-Sep-26 13:15",
        "46285.552083",
    ],
)
def test_times(text):
    assert read_time(text, UTC, day_comes_first([text])) == datetime(2026, 9, 20, 13, 15, tzinfo=UTC)


def test_doubtful_times_are_noted(handout):
    reading = read_upload("f", b"id,timestamp,p2.X1\ns002,1/2/2026,1\ns013,soon,1", handout)
    assert [(note.row, "day_first" in note.reason) for note in reading.notes] == [(None, True), (3, False)]


def test_the_hour_that_a_clock_change_repeats_is_told_from_itself():
    zone = ZoneInfo("Europe/London")  # on 25 October 2026, 01:00 to 02:00 comes twice
    first, second = (datetime(2026, 10, 25, 1, 30, tzinfo=zone, fold=fold) for fold in (0, 1))
    assert lateness(Deadline(second, 0.1), first.replace(minute=45)).days == 0
    assert lateness(Deadline(first, 0.1), second.replace(minute=15)).days == 1
