"""The two refinements of Rayleigh's quotient, and the screening that keeps the estimates apart."""

import numpy as np
import pytest
from numpy import array, diag
from numpy.linalg import inv

from grader.marking.screening import draw_screened_variant
from problem_bank.generation import checked_request
from problem_bank.registry import family
from problem_bank.sampling import SeededRandom, VariantSpec
from tests.bank.variants import drawn
from tests.marking.claims import Problem, misses

GIVEN = {"masses": [4.3, 2.9, 1.7], "springs": [[0, 1, 7100], [1, 2, 2300], [2, 3, 5900]]}
CHAIN = Problem("chain/estimates", GIVEN | {"start": [2, 2, 3]})
M, K = diag(GIVEN["masses"]), array([[9400, -2300, 0], [-2300, 8200, -5900], [0, -5900, 5900]])
X = array(CHAIN.given["start"])
Y = inv(K) @ M @ X


def refined(y, mass=M):
    return {"rayleigh1": np.sqrt(X @ mass @ X / (X @ mass @ y)), "rayleigh2": np.sqrt(X @ mass @ y / (y @ mass @ y))}


def test_boffis_test_of_2017():
    given = {"M": [[0.666667, 0.166667], [0.166667, 0.666667]], "K": [[6, -4], [-4, 5]], "start": [1, 2]}
    rows = [
        ("rayleigh", "sqrt(2.5)", "correct"),
        ("rayleigh1", "sqrt(1.836)", "correct"),
        ("rayleigh2", "sqrt(1.772)", "correct"),
        ("rayleigh1", "sqrt(2.5)", "mistake:other-quotient"),
    ]
    assert not misses(Problem("matrices/estimates", given), rows)


def test_the_refinements_are_asked_only_by_name():
    assert [part.name for part in drawn("chain/estimates").asked()] == ["rayleigh", "dunkerley"]


@pytest.mark.parametrize(
    ("mistake", "answers"),
    [
        ("refinement-without-mass", refined(inv(K) @ X)),
        ("refinement-order", refined(M @ inv(K) @ X)),
        ("refinement-normalised", refined(Y / Y[0])),
        ("refinement-unweighted", refined(Y, np.eye(3))),
    ],
)
def test_a_mistake_is_named(mistake, answers):
    assert f"mistake:{mistake}" in CHAIN.verdicts(**answers).values()


def test_a_slip_in_one_product_is_carried_into_the_next_quotient():
    cross = 1.37 * X @ M @ Y
    answers = {"rayleigh1": np.sqrt(X @ M @ X / cross), "rayleigh2": np.sqrt(cross / (Y @ M @ Y))}
    assert CHAIN.verdicts(**answers)["rayleigh2"] == "follow_through"
    kinetic = 1.37 * X @ M @ X
    answers = {"rayleigh": np.sqrt(X @ K @ X / kinetic), "rayleigh1": np.sqrt(kinetic / (X @ M @ Y))}
    assert CHAIN.verdicts(**answers)["rayleigh1"] == "follow_through"


@pytest.mark.parametrize(
    ("name", "asked", "higher", "lower"),
    [
        ("beam/estimates", (), "rayleigh", "dunkerley"),
        ("chain/estimates", ("rayleigh1", "rayleigh2"), "rayleigh1", "rayleigh2"),
        ("building/estimates", ("rayleigh1",), "rayleigh", "rayleigh1"),
    ],
)
def test_no_number_is_within_two_percent_of_two_estimates(name, asked, higher, lower):
    found = family(*name.split("/"))
    request = checked_request(found, VariantSpec(parts=asked))
    for seed in range(8):
        variant, flaw = draw_screened_variant(found, request, SeededRandom(str(seed)), 4)
        assert flaw is None
        assert 0.98 * variant.key.answer(variant.parts[higher]) > 1.02 * variant.key.answer(variant.parts[lower])
