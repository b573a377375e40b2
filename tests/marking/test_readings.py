"""Text with several readings, or with none."""

import pytest

from tests.marking.by_hand import chain
from tests.marking.claims import Problem

STIFF = Problem("chain/modes", chain([2, 1], [6000, 3000]))
"""lambda = 1500 and 6000; modes (1, 2) and (1, -1)."""
SOFT = Problem("chain/modes", chain([2, 1], [6, 3]))
"""lambda = 1.5 and 6."""


@pytest.mark.parametrize(("problem", "reading"), [(STIFF, "1500"), (SOFT, "1.5")])
def test_the_reading_that_is_right_is_taken_and_shown(problem, reading):
    mark = problem.marks(lambda1="1,500")["lambda1"]
    assert mark.verdict == "correct"
    assert mark.read_as.split()[0] == reading


@pytest.mark.parametrize(
    ("problem", "other", "right"),
    [(STIFF, "38.73", True), (STIFF, "38,73", False), (SOFT, "1,22", True), (SOFT, "1.22", False)],
)
def test_the_students_other_answers_settle_a_comma(problem, other, right):
    found = problem.verdicts(lambda1="1,500", omega1=other)
    assert found == {"lambda1": "correct" if right else "mistake:power-of-ten", "omega1": "correct"}


def test_dimension_settles_what_a_stroke_divides():
    problem = Problem("chain/flexibility", chain([1, 1], [2, 2]), "multiples")
    found = problem.verdicts(A="[1/2k 1/2k; 1/2k 1/k]", K="[8/2k -4/2k; -4/2k 4/2k]")
    assert found == {"A": "correct", "K": "correct"}


def test_shape_settles_a_minus_sign():
    assert STIFF.verdicts(lambda1="2000 -500", mode2="2 -2") == {"lambda1": "correct", "mode2": "correct"}


@pytest.mark.parametrize("text", ["38.7 or 77.5", "[38.7, 77.5]", "1/0", "9^9^9^9", "(" * 500, "1+" * 9000, "exit()"])
def test_an_unreadable_answer_has_a_cause_and_spoils_nothing(text):
    marks = STIFF.marks(lambda1="", omega1=text, f1="6.16", mode1="[1 2]")
    assert [mark.verdict for mark in marks.values()] == ["blank", "unreadable", "correct", "correct"]
    assert marks["omega1"].points == 0
    assert marks["omega1"].message != marks["lambda1"].message


@pytest.mark.parametrize("text", ["<s>12.2</s>", "<script>12.2</script>"])
def test_an_answer_that_is_all_markup_goes_to_a_person(text):
    assert Problem("chain/modes", chain([2, 1], [600, 300])).verdict("omega1", text) == "unreadable"
