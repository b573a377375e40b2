"""Each threshold of the rounding rule decides a verdict: the last answer gets another one when the threshold is moved.

The answers that are accepted are the hand work of the benchmark's simulated students, or of by_hand.py. Those that are
refused have one number changed from the exact result, by the share in the comment.
"""

import pytest

from grader.answers import read
from grader.marking import thresholds
from grader.marking.method_runs import MethodRuns
from grader.marking.response import expectation_for, responses_to
from grader.marking.rounding_error import explained_by_rounding
from tests.marking.by_hand import chain
from tests.marking.claims import Problem, meets
from tests.marking.test_screening import drawn


def on_chain(task, masses, springs, **more):
    return Problem(f"chain/{task}", chain(masses, springs, **more))


PENDULUM = Problem("pendulum/modes", {"masses": [4.8, 4.4, 3.7], "lengths": [0.87, 0.67, 0.25], "g": 9.81})
IN_MULTIPLES = Problem("pendulum/modes", {"masses": [6, 3, 4], "lengths": [6, 3, 3], "g": 1}, "multiples")
STRING = Problem("string/modes", {"masses": [0.31, 0.86, 0.63], "spans": [0.74, 0.32, 0.43, 0.43], "tension": 420})
ROLLING = {"masses": [6.8, 6.8, 7.6], "springs": [9000, 6200], "radii": [0.16, 0.08], "x0": [0.013, 0.035, 0.015]}
CYLINDER = Problem("cylinder/free-response", ROLLING)
FOUR = on_chain("modes", [6.3, 4.4, 5.7, 3.6], [1100, 5900, 4900, 6300])
SEGMENTS = [[0, 1, 1.2, 0.038], [1, 2, 1.2, 0.052], [2, 3, 0.8, 0.036], [3, 4, 0.9, 0.041]]
DISCS = {"inertias": [4.6, 2.5, 2.1, 2.8], "segments": SEGMENTS, "shear_modulus": 8.2e10}
SHAFT = Problem("shaft/modes", DISCS, settings="digits = 4")
RING = [[0, 1, 100], [0, 2, 100], [0, 3, 100], [1, 2, 100], [2, 3, 100], [1, 3, 100]]
REPEATED = Problem("network/modes", {"masses": [1, 1, 1], "springs": RING})

CASES = [
    (
        "ALLOWANCE_FACTOR",
        3,
        on_chain("iteration", [2, 3, 5], [1, 40, 3]),
        {"omega1": 0.303, "omega2": 1.22},
        False,
    ),  # 7%
    ("SMALL_ALLOWANCE_FACTOR", 1, PENDULUM, {"omega3": 9.73}, True),
    ("SMALL_ALLOWANCE_FACTOR", 9, on_chain("modes", [8, 7, 4], [1, 5, 1]), {"omega3": 1.28}, False),  # 5%
    ("LARGE_ERROR", 0.3, STRING, {"omega2": 60.4, "mode2": [1, 0.486, -1.82]}, False),  # 17%
    ("MAX_FUNDAMENTAL_ERROR", 1, on_chain("modes", [5, 8, 9], [5, 8, 90]), {"omega1": 0.424}, False),  # 6%
    ("MAX_LONE_NUMBER_ERROR", 1, CYLINDER, {"coefficient1": 0.00604, "coefficient3": -0.0119}, False),  # 14%
    ("SMALL_DIFFERENCE", 0, on_chain("holzer", [4, 2, 3, 1], [6, 5, 3, 2], trial=1.7), {"residual": 0.072}, True),
    ("MAX_ROUNDING_ERROR", 3, on_chain("iteration", [1, 7, 4], [5, 40, 1]), {"omega3": 7.4}, False),  # 4.5%
    ("ELLIPSOID_RADIUS", 99, STRING, {"omega2": 60.4, "mode2": [1, 0.486, -1.82]}, False),  # 17%
    ("MIN_DEVIATION", 0.001, IN_MULTIPLES, {"omega1": "0.320*sqrt(g/L)", "mode3": [1, -2.52, 0.65]}, True),
    ("EXACT_WORK", 0, STRING, {"omega3": 86.7, "mode3": [1, -0.343, 0.147]}, False),  # 22%
    ("FEWEST_FOR_BACKWARD_ERROR", 5, SHAFT, {"omega4": 196.4, "mode4": [1, -2.338, 1.326, -0.4046]}, True),
    ("MAX_BACKWARD_ERROR", 99, FOUR, {"omega3": 51.6, "mode3": [1, -1.65, -1.2, 1.73]}, False),  # 28%
    ("FEWEST_FIGURES", 1, on_chain("modes", [2, 1], [1700, 850]), {"omega1": "2e1"}, False),  # 20.6 to one figure
    ("MAX_COARSE_ERROR", 1, on_chain("modes", [3, 2, 5], [1, 5, 90]), {"omega1": 0.33}, False),  # 10%
    ("MAX_DECIMALS_ERROR", 1, on_chain("modes", [4, 8, 8], [8, 2, 3]), {"omega1": 0.31}, False),  # 5.6%
    ("MIN_INDEPENDENCE", 0, REPEATED, {"mode2": [1, -1, 0], "mode3": [1, -0.99, -0.01]}, False),
]


@pytest.mark.parametrize(("name", "moved", "problem", "answers", "accepted"), CASES, ids=[case[0] for case in CASES])
def test_a_threshold_decides_a_verdict(monkeypatch, name, moved, problem, answers, accepted):
    def is_accepted():
        return meets(problem.verdicts(**answers)[list(answers)[-1]], "correct" if accepted else "accepted")

    assert is_accepted() == accepted
    monkeypatch.setattr(thresholds, name, moved)
    assert is_accepted() != accepted


@pytest.mark.parametrize(("factor", "runs"), [(thresholds.GIVE_UP_FACTOR, 4), (1000, 16)])
def test_an_answer_far_beyond_the_first_runs_gets_no_more(monkeypatch, factor, runs):
    variant, _ = drawn(on_chain("modes", [2, 1], [600, 300]))
    part, seen, value = variant.parts["omega1"], set(), MethodRuns.value
    [response] = responses_to(variant, part, read("13.6", expectation_for(variant, part)))  # 11% off
    monkeypatch.setattr(thresholds, "GIVE_UP_FACTOR", factor)
    monkeypatch.setattr(MethodRuns, "value", lambda *call: seen.update(call[3:]) or value(*call))
    assert not explained_by_rounding(MethodRuns(variant, 3), part, response, 0.01)
    assert len(seen) == runs
