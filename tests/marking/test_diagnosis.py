"""Each mistake is made here by its definition, and has to be named."""

import numpy as np
import pytest
from numpy.linalg import det, inv, solve

from tests.marking.by_hand import assemble, chain, figures, holzer, iterate, matrices, spectrum, stodola, sweep
from tests.marking.claims import Problem, outcome, typed

HAND = figures(3)
MASSES, SPRINGS, ONES = [5, 2, 3], [700, 400, 200], [1, 1, 1]
GIVEN = chain(MASSES, SPRINGS)
M, K = matrices(GIVEN)
A, (OMEGAS, MODES) = inv(K), spectrum(M, K)
DAMPERS = [[0, 1, 9], [1, 2, 14], [2, 3, 6]]
C, FORCE = assemble(DAMPERS, 3), [20, 0, 0]
NEARER = np.minimum.outer(range(3), range(3))
"""Of two masses, the one nearer the wall."""

EQUATIONS = Problem("chain/equations", GIVEN | {"dampers": DAMPERS})
FLEXIBILITY = Problem("chain/flexibility", GIVEN)
EIGEN = Problem("chain/modes", GIVEN)
PRODUCTS = Problem("chain/orthogonality", GIVEN)
ITERATION = Problem("chain/iteration", GIVEN | {"start": ONES})
INVERSE = Problem("chain/inverse-iteration", GIVEN | {"start": [1, -1, 1]})
STODOLA = Problem("chain/stodola", GIVEN | {"start": ONES})
HOLZER = Problem("chain/holzer", GIVEN | {"trial": 16})
FORCED = Problem("chain/impedance", GIVEN | {"dampers": DAMPERS, "force": FORCE, "omega": 16})
FREE = Problem("chain/modes", chain([2, 6], [600], "free-free"))
TREE = Problem(
    "branched/stodola", {"masses": MASSES, "springs": [[0, 1, 700], [1, 2, 400], [1, 3, 200]], "start": ONES}
)
SHAFT = Problem("shaft/modes", {"inertias": [2, 6], "segments": [[1, 2, 0.8, 0.05]], "shear_modulus": 80e9})
TWIST = (80e9 * np.pi * 0.05**4 / 32 / 0.8 * (1 / 2 + 1 / 6)) ** 0.5
PULLEY = Problem("pulley/equations", {"I": 0.4, "r": 0.2, "m": 3, "k1": 2000, "k2": 5000, "c": 30})
PENDULUM = Problem("pendulum/flexibility", {"masses": [3, 2], "lengths": [0.5, 0.8]})
BAR = Problem("torsion-bar/modes", {"elements": 3, "G": 80e9, "rho": 7800, "J": 4e-7, "L": 0.5})


def table(square, **faults):
    return holzer(MASSES[::-1], SPRINGS[::-1], square, HAND, **faults)


def response(mass=-256, damping=16):
    return solve(K + 1j * damping * C + mass * M, FORCE)


PHASE = np.angle(response()[2], deg=True)
MADE = [
    ("omega-squared", STODOLA, "omega1", OMEGAS[0] ** 2),
    ("hz-for-rad", HOLZER, "omega2", OMEGAS[1] / (2 * np.pi)),
    ("rad-for-hz", EIGEN, "f3", OMEGAS[2]),
    ("reciprocal", ITERATION, "omega1", 1 / OMEGAS[0]),
    ("mode-order", EIGEN, "mode2", MODES[2]),
    ("lost-rigid-mode", FREE, "omega1", 20),
    ("power-of-ten", FLEXIBILITY, "A", 1000 * A),
    ("sign", HOLZER, "residual", -table(256)[0][-1]),
    ("dropped-scale", Problem("chain/stodola", chain(MASSES, [7, 4, 2]), "multiples"), "omega1", OMEGAS[0] / 10),
    ("wrong-unit", EIGEN, "omega1", f"{OMEGAS[0]:.3g} N/m"),
    ("reversed-numbering", EIGEN, "mode1", MODES[0][::-1]),
    ("inverted-ratio", EIGEN, "mode2", 1 / MODES[1]),
    ("coupling-sign", EQUATIONS, "K", abs(K)),
    ("missing-neighbour", EIGEN, "omega3", spectrum(M, K - np.diag([0, 200, 0]))[0][2]),
    ("wrong-end", EQUATIONS, "K", assemble([[3, 0, 700], [1, 2, 400], [2, 3, 200]], 3)),
    ("mass-ignored", EIGEN, "omega3", spectrum(np.eye(3), K)[0][2]),
    ("weight-as-mass", ITERATION, "omega1", OMEGAS[0] / 9.81**0.5),
    ("damper-diagonal", EQUATIONS, "C", np.diag(np.diag(C))),
    ("branch-as-chain", TREE, "cycle1", stodola(MASSES, SPRINGS, ONES, HAND)[1]),
    ("lumped-mass", BAR, "omega2", (3 * 80e9 / (7800 * 0.5**2 * 4 / 6)) ** 0.5),
    ("radius-for-diameter", SHAFT, "omega2", 4 * TWIST),
    ("radius-for-diameter", SHAFT, "omega2", TWIST / 4),
    ("bending-for-polar", SHAFT, "omega2", TWIST / 2**0.5),
    ("missing-radius", PULLEY, "K", [[7000, -5000], [-5000, 5000]]),
    ("own-mass-only", PENDULUM, "A", np.cumsum([0.5 / 3, 0.8 / 2])[NEARER[:2, :2]] / 9.81),
    ("elementwise-inverse", FLEXIBILITY, "A", np.divide(1, K, where=K != 0, out=np.zeros((3, 3)))),
    ("series-as-parallel", FLEXIBILITY, "A", 1 / np.cumsum(SPRINGS)[NEARER]),
    ("own-spring-only", FLEXIBILITY, "A", 1 / np.array(SPRINGS)[NEARER]),
    ("stiffness-for-flexibility", ITERATION, "D", K @ M),
    ("missing-determinant", FLEXIBILITY, "A", A * det(K)),
    ("cofactor-sign", FLEXIBILITY, "A", A * np.outer([1, -1, 1], [1, -1, 1])),
    ("adjugate-not-transposed", INVERSE, "Dinv", inv(A @ M).T),
    ("product-order", ITERATION, "mode1", iterate(HAND(M @ A), ONES, HAND)[1]),
    ("sweep-without-mass", ITERATION, "mode2", sweep(M, A, HAND, weights=np.eye(3))["mode2"]),
    ("not-swept", ITERATION, "mode2", MODES[0]),
    ("stopped-early", ITERATION, "mode1", iterate(HAND(A @ M), ONES, HAND, cycles=1)[1]),
    ("stopped-early", STODOLA, "mode1", stodola(MASSES, SPRINGS, ONES, HAND)[1]),
    ("wrong-extreme", INVERSE, "omega3", OMEGAS[0]),
    ("force-not-accumulated", STODOLA, "cycle2", stodola(MASSES, SPRINGS, ONES, HAND, 2, forces_add=False)[1]),
    ("deflection-not-accumulated", STODOLA, "cycle1", stodola(MASSES, SPRINGS, ONES, HAND, deflections_add=False)[1]),
    ("omega-not-squared", HOLZER, "amplitudes", table(16)[0][-2::-1]),
    ("twist-added", HOLZER, "residual", table(256, sign=1)[0][-1]),
    ("force-not-accumulated", HOLZER, "amplitudes", table(256, forces_add=False)[0][-2::-1]),
    ("wrong-residual", HOLZER, "residual", table(256)[1]),
    ("missed-root", HOLZER, "omega2", OMEGAS[2]),
    ("phase-quadrant", FORCED, "phase3", PHASE - 180),
    ("phase-sign", FORCED, "phase3", -PHASE),
    ("radians-for-degrees", FORCED, "phase3", np.radians(PHASE)),
    ("damper-without-omega", FORCED, "X2", response(damping=1)[1]),
    ("mass-sign", FORCED, "amplitude1", abs(response(mass=256)[0])),
    ("damping-ignored", FORCED, "amplitude1", abs(response(damping=0)[0])),
    ("unweighted-product", PRODUCTS, "modal_mass1", HAND(MODES[0]) @ HAND(MODES[0])),
    ("unsquared", PRODUCTS, "modal_mass1", HAND(MODES[0]) @ MASSES),
]
TWO = Problem("chain/modes", chain([2, 1], [400, 200]))
"""omega = 10 and 20; modes (1, 2) and (1, -1)."""


@pytest.mark.parametrize(("mistake", "problem", "part", "value"), MADE, ids=[row[0] for row in MADE])
def test_a_mistake_is_named_however_it_is_rounded(mistake, problem, part, value):
    for text in {typed(value, 6), typed(value, 3)}:
        mark = problem.marks(**{part: text})[part]
        assert outcome(mark) == f"mistake:{mistake}"
        assert mark.points == 0
        assert any(map(str.isdigit, mark.message))


def test_a_mistake_can_leave_some_parts_right():
    found = TWO.verdicts(omega1=10, omega2=20, mode1=[1, -2], mode2=[1, 1])
    assert list(found.values()) == ["correct"] * 2 + ["mistake:coupling-sign"] * 2


def test_the_mistake_that_explains_most_parts_is_preferred():
    """100 is both the square of 10 and ten times it."""
    assert set(TWO.verdicts(omega1=100, omega2=400).values()) == {"mistake:omega-squared"}
    assert set(TWO.verdicts(omega1=100, omega2=200).values()) == {"mistake:power-of-ten"}


def test_a_doubt_is_mentioned_only_while_it_remains():
    assert "power of ten" in TWO.marks(omega1=100)["omega1"].message
    assert "power of ten" not in TWO.marks(omega1=100, omega2=400)["omega1"].message


def test_a_message_shows_the_step_in_the_students_numbers():
    message = EQUATIONS.marks(K=K - np.diag([400, 0, 0]))["K"].message
    assert "700 + 400 = 1100" in message
    assert "mass 1" in message


def test_a_mistake_that_a_right_answer_rules_out_is_not_named():
    assert TWO.verdicts(mode1=[1, -2], mode2=[1, -1]) == {"mode1": "mistake:sign", "mode2": "correct"}


def test_random_answers_are_seldom_given_a_name():
    random, found = np.random.default_rng(4), []
    for problem in (EIGEN, ITERATION, STODOLA, HOLZER) * 8:
        omega, mode = OMEGAS[0] * random.uniform(1.15, 4) ** random.choice([-1, 1]), [1, *random.uniform(-4, 4, 2)]
        found += [problem.verdict("omega1", typed(omega, 3)), problem.verdict("mode1", typed(mode, 3))]
    assert found.count("wrong") >= 0.95 * len(found)
