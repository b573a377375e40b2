"""Each wrong model is set up here from its wrong assumption, and the marker has to name it."""

import numpy as np
import pytest
from numpy import array, diag, outer, pi
from numpy.linalg import inv
from scipy.integrate import quad

from tests.bank.scripts import modes_of, named, springs
from tests.bank.variants import pinned

M3, K3, C3 = array([5.2, 2.3, 3.7]), array([7100, 4300, 2600]), array([19, 47, 31])
ROW = [(0, 1), (1, 2), (2, 3)]
WALLS = [*ROW, (3, 0)]


def links(pairs, *columns):
    return [[*pair, *map(float, values)] for pair, *values in zip(pairs, *columns, strict=True)]


CHAIN = "chain", {"masses": list(M3), "springs": links(ROW, K3), "dampers": links(ROW, C3)}
BUILDING = "building", {"masses": list(M3), "springs": links(ROW, K3)}
NETWORK = "network", {"masses": list(M3), "springs": links([*ROW, (1, 3)], [*K3, 5500])}
M, K, C = diag(M3), springs(ROW, K3), springs(ROW, C3)
SUMS = np.tril(np.ones((3, 3)))

L3, D3, G = array([0.8, 0.5, 1.1]), array([0.047, 0.041, 0.036]), 80e9
SHAFT = "shaft", {"inertias": list(M3), "segments": links(ROW, L3, D3), "shear_modulus": G}
GJ = G * pi * D3**4 / 32
SPANS = array([*L3, 0.7])
STRING = "string", {"masses": list(M3), "spans": list(SPANS), "tension": 430}
PENDULUM = "pendulum", {"masses": list(M3), "lengths": list(L3), "g": 9.81}
WEIGHTS = 9.81 * np.cumsum(M3[::-1])[::-1]
LEVERS = "levers", {"masses": list(M3), "springs": links(ROW, K3), "mass_arm": 0.83, "spring_arm": 0.27}
PULLEY = "pulley", {"I": 0.43, "r": 0.22, "m": 3.1, "k1": 2300, "k2": 5200, "c": 34}
RIM = array([-0.22, 1])
PULLEY_M, PULLEY_K = diag([0.43, 3.1]), diag([2300 * 0.22**2, 0]) + 5200 * outer(RIM, RIM)
CYLINDER = "cylinder", {"masses": [6.4, 4.7, 7.3], "springs": [5400, 3200], "radii": [0.3, 0.12]}
X1, X2, X3 = np.eye(3)
ANGLE = (X2 - X1) / 0.12
BAR = "torsion-bar", {"ends": "fixed-free", "elements": 3, "G": G, "rho": 7900, "J": 8e-7, "L": 0.71, "disc": 0.0032}
CANTILEVER = "beam", {"masses": [75, 40], "spans": [0.6, 0.9], "rigidity": 6.7e5}
SUPPORTED = "beam", {"masses": [75, 40], "spans": [0.6, 0.9, 1.3], "rigidity": 6.7e5}


def cylinder(inertia=6.4 * 0.3**2 / 2, angle=ANGLE, stretch=None, translating=6.4, axle=5400):
    stretch = X3 - X1 + 0.3 * angle if stretch is None else stretch
    mass = diag([translating, 4.7, 7.3]) + inertia * outer(angle, angle)
    return mass, axle * outer(X1, X1) + 3200 * outer(stretch, stretch)


def bar(element=((2, 1), (1, 2)), disc=0.0032, length=0.71, count=3):
    """Station 0 is the wall. Any element beyond the third goes to a second wall."""
    mass, stiffness = np.zeros((2, 5, 5))
    for n in range(count):
        mass[n : n + 2, n : n + 2] += 7900 * 8e-7 * length / 6 * array(element)
        stiffness[n : n + 2, n : n + 2] += G * 8e-7 / length * array([[1, -1], [-1, 1]])
    return mass[1:4, 1:4] + diag([0, 0, disc]), stiffness[1:4, 1:4]


def cantilever(places):
    """By the unit-load method."""
    return array([[quad(lambda s, x=x, a=a: (x - s) * (a - s), 0, min(x, a))[0] for a in places] for x in places])


def in_coordinates(transformation, mass, stiffness):
    return transformation.T @ mass @ transformation, transformation.T @ stiffness @ transformation


SOLVED = [
    ("spring-overlooked", NETWORK, M, K),
    ("spring-overlooked", PULLEY, PULLEY_M, 5200 * outer(RIM, RIM)),
    ("spring-overlooked", CYLINDER, *cylinder(axle=0)),
    ("masses-accumulated", BUILDING, diag(WEIGHTS / 9.81), K),
    ("stiffness-per-column", BUILDING, M, 2 * K),
    ("relative-coordinates", BUILDING, SUMS.T @ M @ SUMS, diag(K3)),
    ("length-left-out", SHAFT, M, springs(ROW, GJ)),
    ("length-left-out", BAR, bar()[0], bar()[1] * 0.71),
    ("length-multiplied", STRING, M, springs(WALLS, 430 * SPANS)),
    ("length-from-end", PENDULUM, M, springs(ROW, WEIGHTS / np.cumsum(L3))),
    ("polar-moment-formula", SHAFT, M, springs(ROW, G * pi * D3**3 / 16 / L3)),
    ("polar-moment-formula", SHAFT, M, springs(ROW, G * pi * D3**2 / 4 / L3)),
    ("tension-over-whole-length", STRING, M, springs(WALLS, [430 / SPANS.sum()] * 4)),
    ("tension-doubled", STRING, M, springs(WALLS, 860 / SPANS)),
    ("tension-from-wrong-bobs", PENDULUM, M, springs(ROW, WEIGHTS[0] / L3)),
    ("link-angles", PENDULUM, (SUMS * L3).T @ M @ (SUMS * L3), diag(WEIGHTS * L3)),
    ("mass-arm", LEVERS, M * 0.83 * 0.27, K * 0.27**2),
    ("spring-arm", LEVERS, M * 0.83**2, K * 0.56**2),
    ("uniform-rod", LEVERS, M * 0.83**2 / 3, K * 0.27**2),
    ("gravity-included", LEVERS, M * 0.83**2, K * 0.27**2 + M * 9.81 * 0.83),
    ("energy-half-kept", PULLEY, PULLEY_M / 2, PULLEY_K),
    ("radius-power", PULLEY, PULLEY_M, array([[7500 * 0.22, -5200 * 0.22], [-5200 * 0.22, 5200]])),
    ("hanging-mass-in-inertia", PULLEY, diag([0.43 + 3.1 * 0.22**2, 3.1]), PULLEY_K),
    ("inertia-with-radius", PULLEY, diag([0.43 * 0.22**2, 3.1]), PULLEY_K),
    ("rotation-left-out", CYLINDER, *cylinder(inertia=0)),
    ("translation-left-out", CYLINDER, *cylinder(translating=0)),
    ("cylinder-inertia", CYLINDER, *cylinder(inertia=6.4 * 0.3**2)),
    ("cylinder-inertia", CYLINDER, *cylinder(inertia=6.4 * 0.12**2 / 2)),
    ("rotation-from-cord-alone", CYLINDER, *cylinder(angle=X2 / 0.12)),
    ("rim-without-axle", CYLINDER, *cylinder(stretch=X3 + 0.3 * ANGLE)),
    ("rim-without-rotation", CYLINDER, *cylinder(stretch=X3 - X1)),
    ("rim-direction", CYLINDER, *cylinder(stretch=X3 - X1 - 0.3 * ANGLE)),
    ("cylinder-angle", CYLINDER, *in_coordinates(inv([X1, ANGLE, X3]), *cylinder())),
    ("lumped-bar", BAR, *bar(((3, 0), (0, 3)))),
    ("element-mass-factor", BAR, *bar(((12, 6), (6, 12)))),
    ("mass-coupling-sign", BAR, *bar(((2, -1), (-1, 2)))),
    ("elements-not-added", BAR, bar()[0] - diag([1, 1, 0]) * 7900 * 8e-7 * 0.71 / 3, bar()[1]),
    ("element-length", BAR, *bar(length=0.71 / 3)),
    ("free-end-as-inner", BAR, *bar(count=4)),
    ("disc-inertia", BAR, *bar(disc=0)),
]
WRITTEN = [
    ("rim-displacement", PULLEY, "M", diag([0.43 / 0.22**2, 3.1])),
    ("damper-overlooked", CHAIN, "C", springs(ROW, C3 * [1, 0, 1])),
    ("dampers-to-ground", CHAIN, "C", diag(C3)),
    ("damper-coupling-sign", CHAIN, "C", abs(C)),
    ("damper-beside-spring", PULLEY, "C", 34 * outer(RIM, RIM)),
    ("diagonal-in-series", CHAIN, "K", K - diag(diag(K)) + diag([7100 * 4300 / 11400, 4300 * 2600 / 6900, 2600])),
    ("diagonal-difference", CHAIN, "K", K - 2 * diag([4300, 2600, 0])),
    ("coordinates-reversed", BUILDING, "M", diag(M3[::-1])),
    ("stiffness-uncoupled", CHAIN, "K", diag(K3)),
    ("one-sided-coupling", CHAIN, "K", np.tril(K)),
    ("cross-term-doubled", PULLEY, "K", PULLEY_K * [[1, 2], [2, 1]]),
]
BEAMS = [
    ("spans-as-positions", CANTILEVER, cantilever([0.6, 0.9])),
    ("deflection-factor", CANTILEVER, 3 * cantilever([0.6, 1.5])),
    ("wrong-supports", SUPPORTED, cantilever([0.6, 1.5])),
    ("formula-beyond-load", CANTILEVER, array([[0.6**3 / 3, 1.5**2 * 0.3 / 6], [1.5**2 * 0.3 / 6, 1.5**3 / 3]])),
    ("slope-left-out", CANTILEVER, array([[0.6**3, 0.6**3], [0.6**3, 1.5**3]]) / 3),
    ("spans-as-springs", CANTILEVER, inv(springs(ROW[:2], [3 / 0.6**3, 3 / 0.9**3]))),
]


def variant(system, task):
    return pinned(f"{system[0]}/{task}", **system[1])


@pytest.mark.parametrize(("mistake", "system", "mass", "stiffness"), SOLVED, ids=[row[0] for row in SOLVED])
def test_a_wrong_model_is_named_from_its_matrices_and_from_its_modes(mistake, system, mass, stiffness):
    assert named(variant(system, "equations"), M=mass, K=stiffness) == {mistake}
    # Several mistakes can give the same frequencies, and then the message names them all.
    if np.sum(np.linalg.eigvals(inv(mass) @ stiffness).real < 1e-6) < 2:
        assert mistake in named(variant(system, "modes"), doubts=True, **modes_of(mass, stiffness))


@pytest.mark.parametrize(("mistake", "system", "part", "matrix"), WRITTEN, ids=[row[0] for row in WRITTEN])
def test_a_wrong_matrix_is_named(mistake, system, part, matrix):
    assert mistake in named(variant(system, "equations"), doubts=True, **{part: matrix})


@pytest.mark.parametrize(("mistake", "system", "times_ei"), BEAMS, ids=[row[0] for row in BEAMS])
def test_a_wrong_deflection_formula_is_named(mistake, system, times_ei):
    assert named(variant(system, "flexibility"), A=times_ei / 6.7e5) == {mistake}


def test_shapes_alone_may_be_given_in_other_coordinates():
    answers = modes_of(PULLEY_M, PULLEY_K)
    answers |= {name: answers[name] * [0.22, 1] for name in ("mode1", "mode2")}
    assert named(variant(PULLEY, "modes"), M=PULLEY_M, K=PULLEY_K, **answers) == {"rim-displacement"}


def test_a_diagonal_stiffness_matrix_is_not_explained_where_it_would_save_the_work():
    omegas = {f"omega{i}": omega for i, omega in enumerate(sorted((K3 / M3) ** 0.5), 1)}
    assert named(variant(BUILDING, "modes"), M=M, K=diag(K3), **omegas) == set()
