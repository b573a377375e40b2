"""The Rayleigh-Ritz method, against a published problem and scipy."""

import re

import numpy as np
import pytest
from numpy import array, diag
from numpy.testing import assert_allclose
from scipy.linalg import eigh

from grader.documents.examples import example
from grader.documents.sheets import sheet_html
from grader.documents.solutions import solution_text
from problem_bank.errors import ProblemError
from problem_bank.solver.ritz import rayleigh_ritz
from tests.bank.variants import drawn, pinned
from tests.documents.sheet_samples import problem, sheet
from tests.marking.claims import Problem, misses

MASO = {
    "masses": [200000, 150000, 100000],
    "springs": [[0, 1, 3e7], [1, 2, 2e7], [2, 3, 1e7]],
    "basis": [[1, 2, 3], [1, 4, 9]],
}
"""Maso's problems in structural dynamics: a three-storey frame with two Ritz vectors."""
GIVEN = {
    "masses": [4.3, 2.9, 1.7],
    "springs": [[0, 1, 7100], [1, 2, 2300], [2, 3, 5900]],
    "basis": [[2, 3, 5], [2, -1, -2]],
}
CHAIN = Problem("chain/ritz", GIVEN)
M, K = diag(GIVEN["masses"]), array([[9400, -2300, 0], [-2300, 8200, -5900], [0, -5900, 5900]])
PSI = array(GIVEN["basis"]).T
MR, KR = PSI.T @ M @ PSI, PSI.T @ K @ PSI


def estimates(mass, stiffness, basis=PSI):
    roots, weights = eigh(stiffness, mass)
    return {"omega1": roots[0] ** 0.5, "omega2": roots[1] ** 0.5} | {
        f"mode{i + 1}": basis @ weights[:, i] for i in (0, 1)
    }


def test_the_published_problem():
    rows = [
        ("M_reduced", "1e6*[1.7, 4.1; 4.1, 10.7]", "correct"),
        ("K_reduced", "1e6*[60, 140; 140, 460]", "correct"),
        ("omega2", "sqrt(164.8)", "correct"),
        ("omega2", "1.1*sqrt(164.8)", "rejected"),
        ("M_reduced", "[1, 0, 0; 0, 1, 0; 0, 0, 1]", "unreadable"),
    ]
    assert not misses(Problem("building/ritz", MASO), rows)


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_any_number_of_vectors_gives_scipys_estimates_which_are_upper_bounds(count):
    basis = array([[1, 2, 3, 4], [1, 1, 0, -1], [1, -1, 0, 1], [0, 0, 1, 0]][:count]).T
    variant = pinned("torsion-bar/ritz", basis=basis.T.tolist())
    key = variant.key
    mass, stiffness = array(key.model.mass), array(key.model.stiffness)
    roots, weights = eigh(basis.T @ stiffness @ basis, basis.T @ mass @ basis)
    assert_allclose(key.answer(variant.parts["M_reduced"]), basis.T @ mass @ basis, atol=1e-12)
    assert_allclose(rayleigh_ritz(mass, stiffness, basis.T.tolist()).spectrum.roots, roots)
    assert all(roots >= eigh(stiffness, mass)[0][:count] * (1 - 1e-9))
    for i, (root, mode) in enumerate(zip(roots, (basis @ weights).T, strict=True), 1):
        assert key.answer(variant.parts[f"period{i}"]) == pytest.approx(2 * np.pi / root**0.5)
        assert_allclose(key.answer(variant.parts[f"mode{i}"]), mode / mode[0], atol=1e-9)
    assert f"omega{count + 1}" not in variant.parts


@pytest.mark.parametrize(
    ("basis", "words"),
    [
        ([[1, 2, 3], [2, 4, 6]], "vector 2 is a multiple of vector 1"),
        ([[1, 2, 3], [1, 0, 1], [2, 2, 4]], "vector 3 is a combination"),
        ([[1, 2, 3], [0, 0, 0]], "every entry of vector 2 is zero"),
        ([[1, 2, 3], [1, 2]], "vector 2 needs 3 entries, not 2"),
        ([[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]], "from 1 to 3 trial vectors, not 4"),
        ([1, 2, 3], "not a list"),
    ],
)
def test_a_bad_basis_is_refused(basis, words):
    with pytest.raises(ProblemError, match=words) as refusal:
        pinned("chain/ritz", **GIVEN | {"basis": basis})
    assert refusal.value.key == "given.basis"


def test_a_drawn_basis_is_a_straight_line_and_a_shape_with_a_node():
    for seed in range(10):
        line, other = drawn("chain/ritz", seed=seed, size=4, ends="fixed-free").givens["basis"]
        assert line == (1, 2, 3, 4)
        assert min(other) < 0 < max(other) <= 2
    assert drawn("building/ritz", size=4).givens["basis"] == ((1, 2, 3, 4), (1, 4, 9, 16))


def test_a_rigid_body_vector_gives_a_frequency_of_zero_which_is_not_asked():
    variant = drawn("chain/ritz", ends="free-free", size=4)
    assert variant.key.omega(1) == 0
    assert [part.name for part in variant.asked()][2:] == ["omega2", "omega3", "mode2", "mode3"]
    assert "period1" not in variant.parts
    with pytest.raises(ProblemError, match="only moves as a whole"):
        drawn("chain/ritz", ends="free-free", given={"basis": [[1, 1, 1]]})


def test_the_sheet_has_boxes_and_an_example_of_the_reduced_shape():
    sample = sheet(problem("chain/ritz", **GIVEN))
    html, (exercise,) = sheet_html(sample), sample.exercises
    assert re.findall(r"M_reduced, row (\d), column (\d)", html) == [("1", "1"), ("1", "2"), ("2", "1"), ("2", "2")]
    assert len(re.findall(r"mode1, entry \d", html)) == 3
    assert example(exercise.variant, exercise.parts[0]) == "[1, 2; 3, 4]"


def test_the_solution_compares_the_estimates_with_the_exact_frequencies():
    text = solution_text(sheet(problem("chain/ritz", **GIVEN)))
    excess = estimates(MR, KR)["omega2"] / eigh(K, M)[0][1] ** 0.5 - 1
    assert f"{excess:.2%}" in text


def test_where_angles_and_lengths_are_mixed_every_reduced_entry_has_the_same_symbols():
    given = {"I": 2, "m": 3, "r": 1, "k1": 4, "k2": 5, "basis": [[1, 2], [1, -1]]}
    assert Problem("pulley/ritz", given, "multiples").verdict("K_reduced", "k*r^2*[9, -6; -6, 24]") == "correct"


def test_the_estimates_follow_through_from_the_students_own_matrices():
    mass = MR * [[1, 1], [1, 1.3]]
    verdicts = CHAIN.verdicts(M_reduced=mass, K_reduced=KR, **estimates(mass, KR))
    assert verdicts["omega2"] == verdicts["mode2"] == "follow_through"
    stiffness = K + diag([0, 3000, 0])
    assert CHAIN.verdicts(K=stiffness, K_reduced=PSI.T @ stiffness @ PSI)["K_reduced"] == "follow_through"


def test_a_mode_and_a_period_follow_through_from_the_students_own_frequency():
    omega = 1.2 * estimates(MR, KR)["omega2"]
    first, second = (KR - omega**2 * MR)[0]
    verdicts = CHAIN.verdicts(omega2=omega, period2=2 * np.pi / omega, mode2=PSI @ [second, -first])
    assert verdicts["mode2"] == verdicts["period2"] == "follow_through"


def wrong_answers():
    yield "exact-for-estimate", "mode1", eigh(K, M)[1][:, 0]
    yield "vectors-taken-singly", "mode2", PSI[:, 1]
    yield "reduced-mass-diagonal", "omega2", estimates(diag(diag(MR)), KR)["omega2"]
    yield "reduced-mass-ignored", "omega2", estimates(np.eye(2), KR)["omega2"]
    yield "vectors-taken-as-orthogonal", "K_reduced", diag(diag(KR))
    yield "diagonal-projected", "K_reduced", PSI.T @ diag(diag(K)) @ PSI
    yield "reduced-halved", "M_reduced", MR / 2
    yield "basis-rescaled", "M_reduced", (PSI / PSI[-1]).T @ M @ (PSI / PSI[-1])
    yield "basis-reordered", "K_reduced", KR[::-1, ::-1]
    yield "weights-reversed", "mode2", PSI @ eigh(KR, MR)[1][::-1, 1]
    first, second = (KR + eigh(KR, MR)[0][1] * MR)[0]
    yield "shape-mass-sign", "mode2", PSI @ [second, -first]


@pytest.mark.parametrize(("mistake", "part", "answer"), list(wrong_answers()))
def test_a_mistake_is_named(mistake, part, answer):
    assert CHAIN.verdict(part, answer) == f"mistake:{mistake}"


def test_a_variant_is_unfair_if_the_exact_frequency_or_a_trial_vector_would_pass():
    def objection(basis, masses=(1, 1, 1), asked=()):
        variant = pinned("chain/ritz", masses=masses, springs=[[0, 1, 1], [1, 2, 1], [2, 3, 1], [3, 0, 1]], basis=basis)
        return variant.key.unfairness(variant.asked(asked))

    assert "cannot be told from the exact" in objection([[1, 2, 1], [1, 0, -1]])
    assert "mode 1 cannot be told from a trial vector" in objection([[1, 0, 0], [0, 0, 1]], (1, 1, 3), ("mode1",))
    assert "quotient of one trial vector" in objection([[1, 0, 0], [0, 0, 1]], (1, 1, 3), ("omega1",))
    assert objection([[1, 2, 0], [0, 1, 1]]) is None
