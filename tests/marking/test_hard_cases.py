"""Answers at the edges of each rule. The figures in the comments come from scipy and from work by hand."""

from pathlib import Path

import numpy as np
import pytest

from grader.assignment.assignment_file import parse_assignment
from grader.workflow.checking import check
from tests.marking.by_hand import chain, matrices
from tests.marking.claims import Problem, meets

THREE = chain([2, 3, 1], [500, 300, 200])
RELEASED = Problem("chain/free-response", chain([2, 1], [400, 200]) | {"x0": [0.03, 0], "v0": [0, 0]})
FORCED = Problem(
    "chain/impedance", chain([2, 1], [300, 200]) | {"dampers": [[0, 1, 8], [1, 2, 5]], "force": [0, 10], "omega": 12}
)
LIGHT = chain([0.003, 0.005], [6000, 2000]) | {"dampers": [[0, 1, 1], [1, 2, 1]], "force": [10, 0], "omega": 870}


def on_chain(task, masses, springs, **more):
    return Problem(f"chain/{task}", chain(masses, springs) | more)


@pytest.mark.parametrize(
    ("problem", "part", "answer", "wanted"),
    [
        # Zero is no power of ten, and a tiny number is not a mistake's zero: this one is 1/496.8.
        (RELEASED, "coefficient1", "0", "wrong"),
        (FORCED, "X1", "0", "wrong"),
        (on_chain("modes", [0.006, 0.002, 0.004], [4000, 5000, 6000]), "omega1", "0.0020129", "mistake:reciprocal"),
        # One number alone has a ceiling, however badly hand work can go: 42826, 0, 3.171 and (1, -0.2573).
        (on_chain("orthogonality", [20, 20, 30], [6000, 1000, 3000]), "modal_stiffness1", "55100", "rejected"),
        (on_chain("orthogonality", [60, 40, 40], [6000, 3000, 4000]), "cross_mass", "24.5", "rejected"),
        (on_chain("iteration", [2, 1, 3], [5, 4, 4]), "omega3", "3.77", "rejected"),
        (on_chain("modes", [2, 3], [600, 300]), "mode2", "[1, -0.217]", "rejected"),
        # Mistakes made by hand. Exactly, they give 0.5803, 157.0, 0.7228 and 1243.
        (on_chain("iteration", [2, 1, 5], [3, 3, 3]), "omega2", "0.578", "mistake:sweep-without-mass"),
        (on_chain("holzer", [1, 3, 1, 3], [3, 6, 1, 2], trial=2.6), "residual", "159", "mistake:force-not-accumulated"),
        (on_chain("holzer", [6, 5], [5, 1], trial=0.53), "residual", "0.717", "mistake:wrong-residual"),
        (on_chain("orthogonality", [6e3, 2e3, 1e3], [3e6, 5e6, 6e6]), "modal_mass2", "1230", "mistake:unsquared"),
        # The closer fit: the imaginary parts are C, and 2 pi omega3 would be 135.35.
        (Problem("chain/impedance", LIGHT), "Z", "[5730+2i -2000-i; -2000-i -1780+i]", "mistake:damper-without-omega"),
        (on_chain("modes", [40, 40, 30], [5000, 6000, 5000]), "omega3", "134.29", "mistake:mass-ignored"),
        (on_chain("equations", [40e3, 30e3], [9e7, 7e7]), "M", "diag(40, 30) t", "correct"),
        # Written short: entries of 0.00125 and 0.00225, and a mode that ends in 0.0795 and -0.00544.
        (
            on_chain("flexibility", [20, 50, 30], [4000, 1000, 1000]),
            "A",
            "1e-3*[0.25 0.25 0.25; 0.25 1.3 1.3; 0.25 1.3 2.2]",
            "rounded",
        ),
        (on_chain("modes", [1, 4, 2, 5], [200, 600, 400, 300]), "mode4", "[1, -0.23, 0.08, -0.01]", "accepted"),
        # Each mass has kept only the spring on the side of the wall.
        (
            Problem("chain/equations", {"masses": [1, 2, 3], "springs": [[1, 2, 4], [2, 3, 5], [3, 0, 7]]}),
            "K",
            "[4 -4 0; -4 5 -5; 0 -5 7]",
            "mistake:missing-neighbour",
        ),
    ],
)
def test_one_answer(problem, part, answer, wanted):
    assert meets(problem.verdict(part, answer), wanted)


@pytest.mark.parametrize(
    ("problem", "answers"),
    [
        (Problem("chain/modes", THREE), {"lambda1": "0", "omega1": "0", "f1": "0"}),
        (Problem("chain/modes", THREE), {"lambda1": "100", "lambda2": "100", "omega1": "10", "omega2": "10"}),
        (RELEASED, {"coefficient1": "0", "coefficient2": "0", "x1": "0", "x2": "0"}),
        (FORCED, {"X1": "0", "amplitude1": "0", "phase1": "0"}),
        (FORCED, {"X1": "0.031", "amplitude1": "0.031", "phase1": "0"}),
        (Problem("chain/reciprocity", THREE | {"loads": [10, 20]}), {"a12": "0", "a21": "0"}),
        (Problem("chain/orthogonality", THREE), {"mode1": "[1, 1, 1]", "modal_mass1": "6", "modal_stiffness1": "500"}),
        (Problem("chain/iteration", THREE), {"mode1": "[1, 1, 1]", "S1": "[0 -1.5 -0.5; 0 1 0; 0 0 1]"}),
    ],
)
def test_answers_that_take_no_work_earn_nothing(problem, answers):
    assert [mark.points for mark in problem.marks(**answers).values()] == [0] * len(answers)


def test_check_remarks_on_a_key_that_passes_only_as_hand_work():
    forced = on_chain("impedance", [6, 5.5], [7400, 5600], force=[0, 2.8], omega=32)
    claimed = forced.claiming({"Z": "[6860, -5600; -5600, -30]"})  # 5600 - 5630, where the exact entry is -32
    checked = check(parse_assignment(claimed, Path("x")))
    assert checked.sound
    assert [remark.split(".")[:2] for remark in checked.remarks] == [["p", "Z is 6% off"]]


def test_a_wrong_k_in_rayleighs_quotient_beside_a_right_flexibility():
    masses, springs = np.array([2, 3, 1]), [500, 300, 200]
    _, stiffness = matrices(chain(masses.tolist(), springs))
    shape = np.linalg.solve(stiffness, masses)
    spoilt = np.sqrt(shape @ abs(stiffness) @ shape / (shape**2 @ masses))
    dunkerley = (np.diag(np.linalg.inv(stiffness)) @ masses) ** -0.5
    found = Problem("chain/estimates", THREE).verdicts(rayleigh=f"{spoilt:.3g}", dunkerley=f"{dunkerley:.3g}")
    assert found == {"rayleigh": "mistake:coupling-sign", "dunkerley": "correct"}


def test_phases_in_radians_are_not_taken_for_the_zero_phase_of_an_undamped_system():
    given = chain([2, 1], [600, 300], dampers=[[0, 1, 30], [1, 2, 10]], force=[10, 0], omega=9)
    mass, stiffness = matrices(given)
    response = np.linalg.solve(stiffness + 9j * np.array([[40, -10], [-10, 10]]) - 81 * mass, [10, 0])
    by_hand = {f"phase{n}": f"{1.012 * np.angle(x):.3g}" for n, x in enumerate(response, 1)}
    assert set(Problem("chain/impedance", given).verdicts(**by_hand).values()) == {"mistake:radians-for-degrees"}
