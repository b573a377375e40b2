"""From verdicts to points."""

import pytest

from tests.marking.by_hand import chain
from tests.marking.claims import Problem

PARTS = ("lambda1", "omega1", "omega2", "f2", "mode1", "mode2")
ANSWERS = dict(zip(PARTS, ("190", "13.8", "632", "", "[1, 2]", "[1, -1, 0]"), strict=True))
"""To lambda = 158 and 632: wrong, follow_through, omega-squared, blank, correct and unreadable."""
HEAD = f"points = 12\nparts = {list(PARTS)}\n"


def problem(settings):
    return Problem("chain/modes", chain([2, 1], [632, 316]), settings=settings)


@pytest.mark.parametrize(
    ("settings", "points"),
    [
        ("", [0, 2, 0, 0, 2, 0]),
        ("credit = {wrong = 0.25, follow_through = 0.5}", [0.5, 1, 0, 0, 2, 0]),
        ("credit = {mistake = 0.5}", [0, 2, 1, 0, 2, 0]),
        ("credit = {mistake = 0.5, omega-squared = 0.75}", [0, 2, 1.5, 0, 2, 0]),
        ("credit = {hz-for-rad = 1}", [0, 2, 0, 0, 2, 0]),
        ("weights = {mode1 = 7}", [0, 1, 0, 0, 7, 0]),
        ("drop = ['lambda1', 'mode1']", [0, 3, 0, 0, 0, 0]),
    ],
)
def test_credit_weights_and_drop(settings, points):
    marks = problem(HEAD + settings).marks(**ANSWERS).values()
    assert [mark.points for mark in marks] == pytest.approx(points)
    assert sum(mark.out_of for mark in marks) == pytest.approx(12)


@pytest.mark.parametrize(("settings", "points"), [("", 8), ("credit.rounded = 1", 10)])
def test_a_rounded_answer_earns_most_of_the_credit(settings, points):
    assert problem(settings).marks(omega1="13")["omega1"].points == pytest.approx(points)
