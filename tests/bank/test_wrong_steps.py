"""Each wrong step of a method is worked here with numpy, and the marker has to name it."""

import re
from pathlib import Path

import numpy as np
import pytest
from numpy import array, diag, pi
from numpy.linalg import det, eig, inv, matrix_power, solve
from numpy.polynomial import Polynomial
from scipy.linalg import eigh

from problem_bank.registry import mistakes
from tests.bank.scripts import named, springs
from tests.bank.test_wrong_models import C3, K3, M3, ROW, STRING, WALLS, C, K, M, links
from tests.bank.variants import pinned

THREE = {"masses": list(M3), "springs": links(ROW, K3)}
TWO = {"masses": list(M3[:2]), "springs": links(ROW[:2], K3[:2])}
A, M2, K2 = inv(K), diag(M3[:2]), springs(ROW[:2], K3[:2])


def spectrum(mass, stiffness):
    roots, shapes = eigh(stiffness, mass)
    return roots, shapes / shapes[0]


(ROOTS, SHAPES), (ROOTS2, SHAPES2) = spectrum(M, K), spectrum(M2, K2)
W2 = ROOTS2**0.5


def numbered(stem, values):
    return {f"{stem}{i}": value for i, value in enumerate(values, 1)}


def dominant(matrix, i=1):
    values, vectors = eig(matrix)
    n = np.argmax(abs(values))
    return {f"omega{i}": values[n].real ** -0.5, f"mode{i}": vectors[:, n].real}


def modal():
    own = [Polynomial([K[i, i], -M3[i]]) for i in range(3)]

    def equation(polynomial):
        return {"polynomial": " + ".join(f"({c:.6g})*w^{2 * n}" for n, c in enumerate(polynomial.coef)) + " = 0"}

    chain, two = ("chain/frequency-equation", THREE), ("chain/modes", TWO)
    yield (
        "determinant-sign",
        chain,
        equation(np.prod(array(own, object)) + K[0, 1] ** 2 * own[2] + K[1, 2] ** 2 * own[0]),
    )
    yield "coupling-ignored", chain, equation(own[0] * own[1] * own[2])
    yield "coupling-ignored", ("chain/modes", THREE), numbered("omega", sorted((diag(K) / M3) ** 0.5))
    yield "quadratic-formula", two, numbered("omega", (2 * ROOTS2) ** 0.5)
    for mistake, term in (
        ("shape-from-omega", W2 * 5.2),
        ("shape-mass-sign", -ROOTS2 * 5.2),
        ("shape-without-mass", ROOTS2),
    ):
        yield mistake, two, numbered("omega", W2) | numbered("mode", ([1, (K2[0, 0] - t) / 4300] for t in term))
    yield "mass-not-inverted", two, {"MinvK": M2 @ K2}
    string, (_, shapes) = ("string/modes", STRING[1]), spectrum(M, springs(WALLS, 430 / array(STRING[1]["spans"])))
    share = 1 / (1 - shapes[1, 1])  # the node lies between beads 1 and 2
    yield "node-origin", string, {"node": 1.6 - 0.5 * share}
    yield "node-ratio-inverted", string, {"node": 0.5 * (1 - share)}


def products():
    problem = "chain/orthogonality", TWO
    masses, stiffnesses = (diag(SHAPES2.T @ matrix @ SHAPES2) for matrix in (M2, K2))
    for mistake, factor in ("diagonal-terms-only", 0), ("cross-terms-once", 1), ("cross-terms-sign", -2):
        yield mistake, problem, numbered("modal_stiffness", 11400 - factor * 4300 * SHAPES2[1] + 4300 * SHAPES2[1] ** 2)
    yield "modal-stiffness-from-omega", problem, numbered("modal_stiffness", W2 * masses)
    yield "modal-half-kept", problem, numbered("modal_mass", masses / 2) | numbered("modal_stiffness", stiffnesses / 2)
    yield "masses-squared", problem, numbered("modal_mass", 5.2**2 + (2.3 * SHAPES2[1]) ** 2)


def motions():
    x0, v0 = [0.028, -0.011], [0, 0.9]
    problem = "chain/free-response", TWO | {"x0": x0, "v0": v0}
    shares, rates = solve(SHAPES2, x0), solve(SHAPES2, v0)

    def motion(shapes=SHAPES2, w=W2, a=shares, b=rates / W2):
        terms = (zip(row * a, row * b, w, strict=True) for row in shapes)
        return numbered(
            "x", (" ".join(f"{p:+.4g}*cos({r:.4g}*t) {q:+.4g}*sin({r:.4g}*t)" for p, q, r in x) for x in terms)
        )

    yield "mode-ratios-left-out", problem, motion(shapes=np.ones((2, 2)))
    yield "root-in-cosine", problem, motion(w=ROOTS2)
    yield "hertz-in-cosine", problem, motion(w=W2 / 2 / pi)
    yield "sine-for-cosine", problem, motion(a=rates / W2, b=shares)
    yield "frequencies-mismatched", problem, motion(w=W2[::-1], b=rates / W2[::-1])
    yield "velocity-not-divided", problem, motion(b=rates)
    yield "velocity-left-out", problem, motion(b=0)
    yield "modal-mass-left-out", problem, numbered("coefficient", SHAPES2.T @ M2 @ x0)
    yield "modes-as-rows", problem, numbered("coefficient", solve(SHAPES2.T, x0))


def responses():
    w, force = 31, array([55, 0, 0])
    problem = "chain/impedance", THREE | {"dampers": links(ROW, C3), "force": [55, 0, 0], "omega": w}
    z = K + 1j * w * C - w**2 * M
    x = solve(z, force)
    yield "inertia-without-square", problem, {"Z": K + 1j * w * C - w * M}
    yield "inertia-left-out", problem, {"Z": K + 1j * w * C}
    yield "damping-without-i", problem, {"Z": K + w * C - w**2 * M}
    yield "damping-with-square", problem, {"Z": K + 1j * w**2 * C - w**2 * M}
    yield "damping-sign", problem, {"Z": z.conj()}
    yield "coupling-ignored", problem, numbered("X", 55 / diag(z))
    added = z[0, 0] * z[1, 1] * z[2, 2] + z[0, 0] * z[1, 2] ** 2 + z[2, 2] * z[0, 1] ** 2
    yield "determinant-sign", problem, numbered("X", x * det(z) / added)
    yield "impedance-magnitudes", problem, numbered("amplitude", abs(solve(abs(z) * np.sign(z.real), force)))
    yield "force-misplaced", problem, numbered("X", solve(z, force[::-1]))
    yield "amplitude-not-modulus", problem, numbered("amplitude", abs(x.real))
    yield "phase-ratio-inverted", problem, numbered("phase", np.degrees(np.arctan2(x.real, x.imag)))


def energies():
    problem = "chain/reciprocity", THREE | {"loads": [43, 27]}
    own, cross = A[0, 0] * 43**2 + A[1, 1] * 27**2, A[0, 1] * 43 * 27
    for mistake, work in {
        "cross-work-halved": own / 2 + cross / 2,
        "growing-work-not-halved": own + cross,
        "cross-work-left-out": own / 2,
        "cross-work-twice": own / 2 + 2 * cross,
        "loads-not-squared": (A[0, 0] * 43 + A[1, 1] * 27) / 2 + cross,
    }.items():
        yield mistake, problem, {"a12": A[0, 1], "energy12": work, "energy21": work}
    problem = "chain/flexibility", THREE
    yield "unshared-springs", problem, {"A": np.maximum.outer(diag(A), diag(A))}
    yield "elementwise-product", problem, {"AM": A * M}
    yield "cross-coefficients-left-out", problem, {"A": diag(diag(A))}


def estimates():
    m, g = array([8.3, 6.1, 1.2]), 9.81
    problem = "chain/estimates", THREE | {"masses": list(m)}
    sag, terms = solve(K, g * m), diag(A) * m
    right = {"rayleigh": (sag @ K @ sag / (sag @ diag(m) @ sag)) ** 0.5, "dunkerley": terms.sum() ** -0.5}

    def quotient(x):
        return g * (m @ x) / (m @ x**2)

    for mistake, root in {
        "rayleigh-g": quotient(sag) / g,
        "stretches-as-deflections": quotient(np.diff(sag, prepend=0)),
        "own-weight-only": quotient(np.cumsum(g * m / K3)),
        "rayleigh-without-masses": g * sag.sum() / (sag @ sag),
        "rayleigh-half": quotient(sag) / 2,
        "strain-from-displacements": K3 @ sag**2 / (m @ sag**2),
    }.items():
        yield mistake, problem, right | {"rayleigh": root**0.5}
    yield "dunkerley-powers", problem, right | {"dunkerley": 1 / (terms**0.5).sum()}
    yield "dunkerley-stiffness", problem, right | {"dunkerley": (m / K3).sum() ** -0.5}
    yield "dunkerley-every-entry", problem, right | {"dunkerley": (A * m).sum() ** -0.5}


def holzer_table(w, masses=M3, after=(4300, 2600, 5900), wall=-7100, carried=1, from_first=False):
    """The table, its amplitudes and its residual, for a row between two walls."""
    rows, x, force = [], 1, wall
    for n, (m, k) in enumerate(zip(masses, after, strict=True)):
        force = force * (carried if n else 1) + m * w**2 * x
        rows.append([m * w**2, x, m * w**2 * x, force, force / k])
        x = (1 if from_first else x) - force / k
    return {"table": array(rows), "amplitudes": array(rows)[:, 1], "residual": x}


def holzer():
    problem = "chain/holzer", {"masses": list(M3), "springs": links(WALLS, [*K3, 5900]), "trial": 24}
    free = spectrum(M, springs(WALLS, [0, 4300, 2600, 5900]))[0]
    yield "wall-force-left-out", problem, holzer_table(24, wall=0) | numbered("omega", free[:2] ** 0.5)
    yield "wall-force-sign", problem, holzer_table(24, wall=7100)
    roots = numbered("omega", sorted((array([4300, 2600, 5900]) / M3) ** 0.5))
    yield "own-inertia-only", problem, holzer_table(24, wall=0, carried=0) | roots
    other = holzer_table(24, M3[::-1], K3[::-1], -5900)
    yield "table-from-other-end", problem, other | {"amplitudes": other["amplitudes"][::-1]}
    yield "amplitude-from-first", problem, holzer_table(24, from_first=True)
    yield "residual-from-wrong-cell", problem, holzer_table(24) | {"residual": holzer_table(24)["table"][2, 4]}


def iterations():
    ones, d, start = np.ones(3), A @ M, array([1, -1, 1])
    problem = "chain/stodola", THREE
    forces = np.triu(np.ones((3, 3))) @ M
    yield "stiffness-multiplied", problem, dominant(np.tril(np.ones((3, 3))) @ diag(K3) @ forces)
    stretches = [matrix_power(diag(1 / K3) @ forces, n) @ ones for n in range(5)]
    unsettled = {"omega1": (stretches[3][0] / stretches[4][0]) ** 0.5, "mode1": stretches[4] / stretches[4][0]}
    yield "deflection-not-accumulated", problem, {"cycle1": stretches[1]} | unsettled
    yield "factor-as-frequency", problem, {"omega1": 1 / ROOTS[0]}
    yield "convergence-power", problem, {"convergence": (ROOTS[0] / ROOTS[1]) ** 0.5}
    problem, row = ("chain/iteration", THREE), (M3 * SHAPES[:, 0] / M3[0])[1:]
    yield "mass-inverted", problem, {"D": A @ inv(M)} | dominant(A @ inv(M))
    yield "columns-for-rows", problem, {"D": d, "step1": ones @ d} | dominant(d.T)
    for mistake, first in ("sweep-sign", row), ("sweep-ratios-inverted", -1 / row):
        sweeping = array([[0, *first], [0, 1, 0], [0, 0, 1]])
        yield mistake, problem, {"S1": sweeping} | dominant(d @ sweeping, 2)
    problem = "chain/inverse-iteration", THREE
    yield "other-start", ("chain/iteration", THREE | {"start": [1, 2, 3]}), {"step1": d @ ones, "step2": d @ d @ ones}
    yield "mass-not-inverted", problem, {"Dinv": M @ K, "step1": M @ K @ start}


MADE = [
    row for rows in (modal, products, motions, responses, energies, estimates, holzer, iterations) for row in rows()
]


@pytest.mark.parametrize(("mistake", "problem", "answers"), MADE, ids=[row[0] for row in MADE])
def test_a_wrong_step_is_named(mistake, problem, answers):
    assert named(pinned(problem[0], **problem[1]), **answers) == {mistake}


def test_every_mistake_with_its_own_wording_is_tested_and_is_left_out_of_screening():
    worded = {id for id, mistake in mistakes().items() if mistake.wording and mistake.forms}
    tests = "".join(file.read_text("utf-8") for file in Path(__file__).parents[1].glob("*/test_*.py"))
    assert worded - set(re.findall(r'(?<=[":])[a-z-]+(?=")', tests)) == set()
    assert all(mistakes()[id].may_be_hidden for id in worded)
