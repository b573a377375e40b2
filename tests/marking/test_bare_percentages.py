"""A ratio that is typed as a percentage, with its sign and without."""

import pytest

from tests.marking.claims import Problem

# The roots are 1 and 4, so the convergence factor is 1/4.
RATIO = Problem("chain/stodola", {"masses": [2, 1], "springs": [[0, 1, 4], [1, 2, 2]]})


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [("25 per cent", "correct"), ("25", "mistake:percent-for-ratio"), ("2.5", "mistake:power-of-ten")],
)
def test_a_percentage_needs_its_sign(typed, verdict):
    assert RATIO.verdict("convergence", typed) == verdict


def test_it_is_named_with_no_other_cause_in_doubt_and_says_how_to_type_it():
    assert not RATIO.script(convergence="25").review
    assert "type the % sign" in RATIO.marks(convergence="25")["convergence"].message


def test_it_is_named_even_among_answers_with_no_cause():
    guesses = {"omega1": "7.77", "mode1": "[1, -31.7]", "cycle1": "[1, -17.3]", "cycle2": "[1, -57.1]"}
    assert RATIO.verdicts(**guesses, convergence="25")["convergence"] == "mistake:percent-for-ratio"
