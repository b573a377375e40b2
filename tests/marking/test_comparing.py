"""What counts as the same answer."""

import numpy as np
import pytest

from tests.marking.by_hand import assemble, chain, matrices, spectrum
from tests.marking.claims import Problem, misses, typed

RING = {"masses": [2, 2, 2], "springs": [[0, 1, 8], [0, 2, 8], [0, 3, 8], [1, 2, 14], [2, 3, 14], [1, 3, 14]]}
"""omega = 2, 5 and 5. Any shape whose entries add to zero is a mode at 5."""
DAMPED = chain([2, 1], [300, 200], dampers=[[0, 1, 8], [1, 2, 5]], force=[0, 10], omega=12)
RESPONSE = np.linalg.solve([[212 + 156j, -200 - 60j], [-200 - 60j, 56 + 60j]], [0, 10])

TABLES = {
    "a weak coupling": (
        Problem("shaft/equations", {"inertias": [3, 2], "springs": [[0, 1, 49_980], [1, 2, 20], [2, 0, 29_980]]}),
        ("K", "[50000 -20; -20 30000]", "correct"),
        ("K", "[50 -0.02; -0.02 30] kNm/rad", "correct"),
        ("K", "[50000 0; 0 30000]", "rejected"),
        ("K", "[50000 -23; -23 30000]", "rejected"),
        ("K", "[50000 20; 20 30000]", "mistake:coupling-sign"),
    ),
    "zeros in a matrix": (
        Problem("building/equations", chain([4e4, 3e4, 2e4], [9e7, 7e7, 5e7])),
        ("K", "[160 -70 0; -70 120 -50; 0 -50 50] MN/m", "correct"),
        ("K", "[16e7 -7e7 1e-6; -7e7 12e7 -5e7; 1e-6 -5e7 5e7]", "correct"),
        ("K", "1e7*[16 -7 -1; -7 12 -5; -1 -5 5]", "rejected"),
        ("M", "diag(40, 30, 20) tonnes", "correct"),
        ("M", "diag(40, 30, 20)", "mistake:power-of-ten"),
    ),
    "tiny values": (
        Problem("chain/flexibility", chain([1, 1], [4e11, 1e11])),
        ("A", "1e-12*[2.5 2.5; 2.5 12.5]", "correct"),
        ("A", "[0 0; 0 0]", "rejected"),
        ("A", "1e-12*[2.5 0; 0 12.5]", "rejected"),
        ("A", "1e-12*[2.5 2.5; 2.5 10]", "rejected"),
    ),
    "a slow free body": (
        Problem("chain/modes", chain([3e9, 6e9], [2e-3], "free-free")),
        ("omega1", "0", "correct"),
        ("omega1", "3e-14", "correct"),
        ("omega1", "2e-7", "rejected"),
        ("omega2", "1e-6", "correct"),
        ("omega2", "0", "rejected"),
    ),
    "a fast free body": (
        Problem("chain/modes", chain([3e-6, 6e-6], [2e6], "free-free")),
        ("omega1", "0.01", "correct"),
        ("omega1", "2e5", "rejected"),
        ("omega2", "159 kHz", "correct"),
        ("mode1", "[7, 7]", "correct"),
        ("mode2", "[-2, 1]", "correct"),
    ),
    "a node on a mass": (
        Problem("string/modes", {"masses": [2, 3, 2], "spans": [1, 1, 1, 1], "tension": 100}),
        ("omega2", "10", "correct"),
        ("mode2", "[0.5, -3e-16, -0.5]", "correct"),
        ("mode2", "[1, 0.15, -1]", "rejected"),
    ),
    "US units": (
        Problem("chain/modes", chain([2, 1], [400, 200]), settings='units = "US"'),
        ("omega1", "10 rad/s", "correct"),
        ("omega2", "191 rpm", "correct"),
        ("omega1", 10 / 386.1**0.5, "mistake:weight-as-mass"),
        ("omega1", 10 * 386.1**0.5, "mistake:weight-as-mass"),
    ),
    "US units converted": (
        Problem("chain/equations", chain([2, 1], [400, 200]), settings='units = "US"'),
        ("K", "[600 -200; -200 200] lb/in", "correct"),
        ("K", "[7200 -2400; -2400 2400] lbf/ft", "correct"),
        ("K", "[105.1 -35.03; -35.03 35.03] kN/m", "correct"),
        ("K", "[600 -200; -200 200] N/m", "rejected"),
        ("M", "[2 0; 0 1] lb-s^2/in", "correct"),
    ),
    "a repeated root": (
        Problem("network/modes", RING),
        ("omega2", "5", "correct"),
        ("omega3", "5", "correct"),
        ("mode2", "[0, 1, -1]", "correct"),
        ("mode2", "[0.267, 0.535, -0.802]", "correct"),
        ("mode3", "[5, -7, 2]", "correct"),
        ("mode3", "[1, 1, -1.6]", "rejected"),
        ("mode1", "[1, 0, -1]", "rejected"),
    ),
    "a polynomial": (  # (500 - 2 w^2)(200 - w^2) - 200^2
        Problem("chain/frequency-equation", chain([2, 1], [300, 200])),
        ("polynomial", "2w^4 - 900w^2 + 60000", "correct"),
        ("polynomial", "-lambda^2 + 450 lambda - 30000 = 0", "correct"),
        ("polynomial", "(500 - 2w^2)(200 - w^2) = 40000", "correct"),
        ("polynomial", "1 - 0.015w^2 + 3.33e-5w^4 = 0", "correct"),
        ("polynomial", "w^4 - 450w^2 + 33000", "rejected"),
        ("polynomial", "w^4 + 450w^2 + 30000", "mistake:mass-sign"),
        ("polynomial", "(500 - 2w^2)(200 - w^2)", "rejected"),
        ("polynomial", "w^2 - w^2 = 0", "rejected"),
    ),
    "a polynomial in symbols": (
        Problem("chain/frequency-equation", chain([1, 1], [1, 1]), "symbols"),
        ("polynomial", "m1*m2*w^4 - (m1*k2 + m2*(k1+k2))w^2 + k1*k2 = 0", "correct"),
        ("polynomial", "w^4 - ((k1+k2)/m1 + k2/m2)w^2 + k1 k2/(m1 m2)", "correct"),
        ("polynomial", "m1*m2*w^4 - (m2*k2 + m1*(k1+k2))w^2 + k1*k2 = 0", "rejected"),
        ("Z", "[k1+k2-m1 w^2, -k2; -k2, k2-m2 w^2]", "correct"),
        ("Z", "[k1-m1 w^2, -k2; -k2, k2-m2 w^2]", "mistake:missing-neighbour"),
    ),
    "multiples": (  # lambda = k/2m and 2k/m
        Problem("chain/modes", chain([2, 1], [2, 1]), "multiples"),
        ("omega1", "sqrt(k/2m)", "correct"),
        ("omega1", "0.707 k^0.5 m^-0.5", "correct"),
        ("omega1", "0.707 k/m", "rejected"),
        ("omega1", "0.707 sqrt(m/k)", "rejected"),
        ("omega1", "0.707", "mistake:dropped-scale"),
        ("f2", "sqrt(2k/m)/(2pi)", "correct"),
        ("MinvK", "k/2m [3 -1; -2 2]", "correct"),
    ),
    "a cantilever": (
        Problem("beam/flexibility", {"masses": [1, 2], "spans": [1, 1], "rigidity": 1}, "multiples"),
        ("A", "L^3/(6EI) [2 5; 5 16]", "correct"),
        ("K", "6EI/(7L^3) [16 -5; -5 2]", "correct"),
        ("A", "L^2/(6EI) [2 5; 5 16]", "rejected"),
    ),
    "complex amplitudes": (
        Problem("chain/impedance", DAMPED),
        ("X1", RESPONSE[0], "correct"),
        ("X1", RESPONSE[0].conjugate(), "rejected"),
        ("X1", abs(RESPONSE[0]), "rejected"),
        ("amplitude2", f"{1000 * abs(RESPONSE[1]):.3g} mm", "correct"),
    ),
    "a free motion": (  # modes (1, 2) at 10 and (1, -1) at 20
        Problem("chain/free-response", chain([2, 1], [400, 200], x0=[0.03, 0], v0=[0, 0])),
        ("x1", "0.01cos(10t) + 0.02cos(20t)", "correct"),
        ("x2", "0.02(cos(10t) + sin(20t - pi/2))", "correct"),
        ("x2", "0.02cos(10t) + 0.02cos(20t)", "rejected"),
        ("x1", "0.01cos(10.8t) + 0.02cos(20t)", "rejected"),
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_each_answer_alone(name):
    problem, *rows = TABLES[name]
    assert not misses(problem, rows)


@pytest.mark.parametrize("scale", [-1, 0.37, 4e-9, -2e7])
def test_a_mode_counts_at_any_scale(scale):
    given = chain([3, 1, 2, 2], [500, 200, 400, 300, 600], "fixed-fixed")
    _, modes = spectrum(*matrices(given))
    answers = {f"mode{n}": typed(scale * mode, 3) for n, mode in enumerate(modes, 1)}
    assert set(Problem("chain/modes", given).verdicts(**answers).values()) == {"correct"}


@pytest.mark.parametrize(
    ("third", "verdict"),
    [("[1, 1, -2]", "correct"), ("[1, 0, -1]", "correct"), ("[1, -1, 0]", "wrong"), ("[-0.707, 0.707, 0]", "wrong")],
)
def test_a_repeated_root_needs_two_different_modes(third, verdict):
    found = Problem("network/modes", RING).verdicts(mode2="[1, -1, 0]", mode3=third)
    assert found == {"mode2": "correct", "mode3": verdict}


def test_a_phase_counts_modulo_a_turn():
    phase = np.angle(RESPONSE[0], deg=True)
    rows = [("phase1", typed(phase + 360 * turns, 4), "correct") for turns in (-1, 0, 1, 2)]
    rows += [("phase1", f"{np.radians(phase % 360):.3f} rad", "correct")]
    rows += [("phase1", phase + off, "rejected") for off in (180, 12, 348)]
    assert not misses(Problem("chain/impedance", DAMPED), rows)


def test_an_equation_counts_up_to_a_factor_on_its_whole_row():
    problem, factors = Problem("chain/equations", chain([2, 5], [300, 200], dampers=[[1, 2, 8]])), [[0.5], [-3]]
    right = {"M": np.diag([2, 5]), "C": assemble([[1, 2, 8]], 2), "K": np.array([[500, -200], [-200, 200]])}
    scaled = {name: matrix * factors for name, matrix in right.items()}
    assert set(problem.verdicts(**scaled).values()) == {"correct"}
    assert problem.verdicts(**right | {"K": scaled["K"]}) == {"M": "correct", "C": "correct", "K": "wrong"}


def test_a_tolerance_of_the_instructors_holds():
    given, stiffness = chain([2, 5], [300, 200]), "[515 -200; -200 200]"
    assert Problem("chain/equations", given).verdict("K", stiffness) == "wrong"
    assert Problem("chain/equations", given, settings="tolerance = 0.04").verdict("K", stiffness) == "correct"
