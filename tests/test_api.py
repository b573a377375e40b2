import doctest

import pytest

from grader import api
from grader.workflow.starter import write_starter
from tests.workflow.classroom import PROBLEM, WIDE, WRONG, Classroom


def test_the_docstrings_examples(tmp_path, monkeypatch):
    write_starter(tmp_path, seed="examples")
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testmod(api)
    assert attempted and not failed


def test_generate_and_grade(tmp_path):
    room = Classroom(tmp_path).prepare()
    students = api.generate(str(room.file), str(room.roster), str(room.root), formats=())
    assert [student.id for student in students] == ["s1", "s2", "s3"]
    sent = room.write("a.csv", [WIDE, ("s1", room.right("s1")[0], WRONG), ("nobody", "1", "2")])
    with pytest.warns(UserWarning, match=r"a\.csv, row 3"):
        results = api.grade(room.root, sent, documents=False, dry_run=True)
    assert [result.score for result in results] == [5, None, None]
    assert float(results[0].marks[1].expected) == pytest.approx(room.frequencies("s1")[1], rel=1e-5)
    assert [result.score for result in api.grade(room.root, documents=False)] == [None] * 3


def test_check(tmp_path):
    givens = "given = {masses = [1, 1], springs = [[0, 1, 4], [1, 2, 4]]}\n"
    room = Classroom(tmp_path).prepare("", PROBLEM + givens + 'claimed = {omega1 = "sqrt(5) - 1", omega2 = 10.47}')
    assert [(mark.verdict, mark.mistake) for mark in api.check(room.file)] == [
        ("correct", None),
        ("mistake", "omega-squared"),
    ]


def test_bad_input_raises(tmp_path):
    room = Classroom(tmp_path).prepare()
    with pytest.raises(api.InputError, match='no format "doc"'):
        api.generate(room.file, room.roster, room.root, formats="doc")
    with pytest.raises(api.InputError, match="no such folder"):
        api.grade(room.root)
