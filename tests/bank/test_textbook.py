"""Worked examples from published course material. Where the printed figure is wrong, this is the recomputed one."""

from decimal import Decimal

import numpy as np
import pytest

from grader.marking.pipeline import ProblemAnswers, judge
from grader.notation.typed import expected_text
from problem_bank.part import Kind
from tests.bank.variants import pinned


def held(*springs):
    return [[n, n + 1, k] for n, k in enumerate(springs)]


ONES = [1, 1, 1]
HANGING = {"masses": [4, 2, 1], "springs": held(3, 1, 1)}
FOUR = {"masses": [1, 2, 3, 4], "springs": held(4, 3, 2, 1)}
TIED = {"masses": ONES, "springs": [[i, j, 1] for j in (1, 2, 3) for i in range(j)]}
BOTH_ENDS = [*held(1, 1, 1), [3, 0, 1]]
DISCS = {"inertias": [10, 10], "segments": [[1, 2, 0.6, 0.03], [2, 0, 0.6, 0.03]], "shear_modulus": 800e9}

FIGURES = [
    (
        "chain/iteration",
        HANGING | {"start": [1, 2, 4]},
        "step1 1 3 4; omega1 0.45764; omega2 1.00000; omega3 1.33812; mode1 1 3.162 4; mode2 1 0 -1; mode3 1 -3.162 4",
    ),
    (
        "pendulum/iteration",
        {"masses": ONES, "lengths": ONES, "start": [0.2, 0.6, 1]},
        "omega1 0.64481; omega2 1.51469; omega3 2.50798; mode1 0.25 0.58 1",
    ),
    ("chain/inverse-iteration", {"masses": [1, 2, 3], "springs": held(3, 2, 1)}, "omega3 2.34598; mode3 61.6 -15.5 1"),
    ("network/inverse-iteration", TIED, "omega3 2.00000"),
    (
        "chain/stodola",
        {"masses": ONES, "springs": held(1, 1, 1)},
        "cycle1 1 1.67 2; cycle2 1 1.79 2.21; omega1 0.44504; mode1 1 1.802 2.247",
    ),
    ("chain/stodola", FOUR, "omega1 0.30369; mode1 1 2.30 4.0 6.4"),
    (
        "branched/stodola",
        {"masses": [4, 3, 2], "springs": [[0, 1, 7], [1, 2, 5], [1, 3, 5]]},
        "cycle1 1 1.47 1.31; omega1 0.78357; mode1 1 1.583 1.326",
    ),
    (
        "chain/holzer",
        {"masses": ONES, "springs": held(1, 1, 1)[1:], "trial": 1.5},
        "amplitudes 1 -1.25 -0.6875; residual -2.109; omega1 0; omega2 1.00000; omega3 1.73205",
    ),
    (
        "chain/holzer",
        FOUR | {"trial": 1.5},
        "amplitudes 7.75 14.5 -8 1; residual -1.672; omega1 0.30369; omega2 0.79858; omega3 1.47115; omega4 2.80282",
    ),
    (
        "chain/impedance",
        {"masses": ONES, "springs": BOTH_ENDS, "dampers": BOTH_ENDS, "force": [1, 0, 0], "omega": 1},
        "amplitude1 0.54; amplitude2 0.47; amplitude3 0.30; phase1 -97.1; phase2 -135.0; phase3 -153.4",
    ),
    (
        "shaft/modes",
        DISCS,
        "lambda1 4050; lambda2 27759; f1 10.13; f2 26.52; mode1 1 0.62; mode2 1 -1.62; node 0.229",
    ),
    (
        "shaft/orthogonality",
        DISCS,
        "cross_mass 0; modal_mass1 13.820; modal_mass2 36.180; modal_stiffness1 55968.8; modal_stiffness2 1004319",
    ),
]


@pytest.mark.parametrize(("name", "given", "answers"), FIGURES)
def test_the_key_has_the_published_figures_to_their_last_place(name, given, answers):
    variant = pinned(name, "numbers" if "segments" in given else "multiples", **given)
    for stem, *figures in map(str.split, answers.split(";")):
        part = variant.parts[stem]
        found = np.ravel(variant.key.answer(part))
        if part.kind is Kind.SHAPE:
            found = found / found[figures.index("1")]
        for entry, figure in zip(found, figures, strict=True):
            assert abs(entry - float(figure)) <= 0.501 * 10.0 ** Decimal(figure).as_tuple().exponent, (stem, found)


EVEN = {"masses": ONES, "spans": [1, 1, 1, 1]}
BAR = {"elements": 3}
KEYS = [
    ("chain/flexibility", HANGING, "A", "1/(3*k)*[1, 1, 1; 1, 4, 4; 1, 4, 7]"),
    ("chain/flexibility", HANGING, "AM", "m/(3*k)*[4, 2, 1; 4, 8, 4; 4, 8, 7]"),
    ("network/flexibility", TIED, "A", "1/(4*k)*[2, 1, 1; 1, 2, 1; 1, 1, 2]"),
    ("network/inverse-iteration", TIED, "Dinv", "k/m*[3, -1, -1; -1, 3, -1; -1, -1, 3]"),
    ("network/inverse-iteration", TIED, "omega3", "2*sqrt(k/m)"),
    ("string/flexibility", EVEN, "A", "L/(4*T)*[3, 2, 1; 2, 4, 2; 1, 2, 3]"),
    ("beam/flexibility", EVEN, "A", "L^3/(12*E*I)*[9, 11, 7; 11, 16, 11; 7, 11, 9]"),
    ("pendulum/iteration", {"masses": ONES, "lengths": ONES}, "D", "L/(6*g)*[2, 2, 2; 2, 5, 5; 2, 5, 11]"),
    (
        "chain/inverse-iteration",
        {"masses": [1, 2, 3], "springs": held(3, 2, 1)},
        "Dinv",
        "k/(6*m)*[30, -12, 0; -6, 9, -3; 0, -2, 2]",
    ),
    (
        "chain/frequency-equation",
        {"masses": [6, 4, 2], "springs": held(6, 4, 2)},
        "polynomial",
        "w^6 - 25*k/(6*m)*w^4 + 9*k^2/(2*m^2)*w^2 - k^3/m^3 = 0",
    ),
    (
        "chain/frequency-equation",
        {"masses": [6, 4, 2], "springs": held(6, 4, 2)},
        "Z",
        "[10*k - 6*m*w^2, -4*k, 0; -4*k, 6*k - 4*m*w^2, -2*k; 0, -2*k, 2*k - 2*m*w^2]",
    ),
    ("chain/impedance", FIGURES[9][1], "Z", "k*[1 + 2i, -1 - i, 0; -1 - i, 1 + 2i, -1 - i; 0, -1 - i, 1 + 2i]"),
    ("chain/impedance", FIGURES[9][1], "X2", "(-1/3 - i/3)*F/k"),
    ("torsion-bar/modes", BAR, "Minv", "1/(5*rho*J*L)*[8, -2; -2, 8]"),
    ("torsion-bar/modes", BAR, "MinvK", "G/(5*rho*L^2)*[18, -12; -12, 18]"),
    ("torsion-bar/modes", BAR, "lambda1", "6*G/(5*rho*L^2)"),
    ("torsion-bar/modes", BAR, "omega1", "sqrt(6*G/(5*rho*L^2))"),
    ("torsion-bar/modes", BAR, "omega2", "sqrt(6*G/(rho*L^2))"),
    ("torsion-bar/modes", BAR, "mode2", "[1, -1]"),
    ("building/flexibility", {"springs": held(3, 2, 1)}, "A", "1/(6*k)*[2, 2, 2; 2, 5, 5; 2, 5, 11]"),
    ("building/flexibility", {"springs": held(3, 2, 1)}, "K", "k*[5, -2, 0; -2, 3, -1; 0, -1, 1]"),
    ("shaft/equations", {"springs": held(1, 1, 1)}, "K", "k*[2, -1, 0; -1, 2, -1; 0, -1, 1]"),
    ("levers/equations", {"masses": ONES, "springs": BOTH_ENDS}, "M", "m*a^2*[4, 0, 0; 0, 4, 0; 0, 0, 4]"),
    ("levers/equations", {"masses": ONES, "springs": BOTH_ENDS}, "K", "k*a^2*[2, -1, 0; -1, 2, -1; 0, -1, 2]"),
]


@pytest.mark.parametrize(("name", "given", "part", "text"), KEYS)
def test_the_key_in_multiples_reads_as_published(name, given, part, text):
    variant = pinned(name, "multiples", **given)
    assert expected_text(variant, variant.parts[part]) == text


STOREYS = {"springs": held(1, 1, 1), "dampers": held(1, 1, 1)}
TOP, MIDDLE = "L1/(m1+m2+m3)", "L1/(m1+m2+m3) + L2/(m2+m3)"
FORMULAS = [
    (
        "pendulum/flexibility",
        {"masses": ONES},
        "A",
        f"1/g*[{TOP}, {TOP}, {TOP}; {TOP}, {MIDDLE}, {MIDDLE}; {TOP}, {MIDDLE}, {MIDDLE} + L3/m3]",
    ),
    (
        "branched/frequency-equation",
        {"springs": [*held(1, 1, 1), [2, 4, 1]]},
        "polynomial",
        "((k1+k2-m1*w^2)*(k2+k3+k4-m2*w^2) - k2^2)*(k3-m3*w^2)*(k4-m4*w^2)"
        " - (k1+k2-m1*w^2)*(k3^2*(k4-m4*w^2) + k4^2*(k3-m3*w^2))",
    ),
    ("building/equations", STOREYS, "K", "[k1+k2, -k2, 0; -k2, k2+k3, -k3; 0, -k3, k3]"),
    ("building/equations", STOREYS, "C", "[c1+c2, -c2, 0; -c2, c2+c3, -c3; 0, -c3, c3]"),
    ("pulley/equations", {}, "M", "[I, 0; 0, m]"),
    ("pulley/equations", {}, "C", "[0, 0; 0, c]"),
    ("pulley/equations", {}, "K", "[(k1+k2)*r^2, -k2*r; -k2*r, k2]"),
    ("cylinder/equations", {}, "M", "[3*M, -2*M, 0; -2*M, 2*M+2*m, 0; 0, 0, m]"),
    ("cylinder/equations", {}, "K", "[k1+9*k2, -6*k2, -3*k2; -6*k2, 4*k2, 2*k2; -3*k2, 2*k2, k2]"),
]


@pytest.mark.parametrize(("name", "given", "part", "text"), FORMULAS)
def test_the_key_in_symbols_equals_the_published_formula(name, given, part, text):
    variant = pinned(name, "symbols", **given)
    [[judgement]] = judge([ProblemAnswers(variant, {variant.parts[part]: text}, tolerance=1e-9)])
    assert (judgement.verdict, judgement.ground) == ("correct", "")
