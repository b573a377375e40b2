import json
from collections import Counter

import pytest

from tests.workflow.classroom import LONG, PROBLEM, Classroom, read_rows, run

IDS = [f"s{n}" for n in range(60)]
IN_SYMBOLS = '[[problem]]\nid = "p2"\nsystem = "chain"\ntask = "equations"\nvalues = "symbols"\n'


@pytest.fixture(scope="module")
def issued_class(tmp_path_factory):
    return Classroom(tmp_path_factory.mktemp("class")).issue(problems=PROBLEM + IN_SYMBOLS, ids=IDS)


def simulated(room, name, *options):
    run("simulate", room.root, "--out", room.home / name, *options)
    return read_rows(room.home / name)


def test_a_seed_fixes_the_answers(issued_class):
    first = simulated(issued_class, "first.csv")
    assert tuple(first[0]) == LONG
    assert simulated(issued_class, "again.csv") == first
    assert simulated(issued_class, "other.csv", "--seed", "other") != first


def test_the_class_is_mostly_right_and_is_marked_as_scipy_would(issued_class, tmp_path):
    room = issued_class.copy_to(tmp_path)
    rows = simulated(room, "class.csv")
    marks = json.loads(room.grade(room.home / "class.csv", "--json").out)
    assert {mark["student"] for mark in marks} == {row["student_id"] for row in rows} <= set(IDS)
    verdicts = Counter(mark["verdict"] for mark in marks)
    assert 0.5 * len(marks) < verdicts["correct"] < 0.95 * len(marks)
    assert verdicts.keys() >= {"mistake", "wrong", "blank"}
    for mark in marks:
        if mark["problem"] == "p1" and mark["verdict"] in ("correct", "mistake", "wrong"):
            off = abs(float(mark["answer"]) / room.frequencies(mark["student"])[int(mark["part"][-1]) - 1] - 1)
            assert off < 0.05 if mark["verdict"] == "correct" else off > 0.01
