"""An instructor's own matrices: the flexibility in place of the stiffness, and formulas in their own symbols."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from grader.assignment.assignment_file import parse_assignment
from grader.errors import InputError
from grader.notation.typed import expected_text
from problem_bank.errors import ProblemError
from tests.bank.scripts import modes_of, named
from tests.bank.variants import drawn, pinned
from tests.marking.claims import Problem

M, A = [[4, 0, 0], [0, 2, 0], [0, 0, 1]], [[2e-3, 2e-3, 2e-3], [2e-3, 7e-3, 7e-3], [2e-3, 7e-3, 11e-3]]
K = np.linalg.inv(A)


@pytest.mark.parametrize("task", ["modes", "iteration", "holzer", "stodola"])
def test_the_frequencies_come_from_the_inverse_of_a(task):
    variant = pinned(f"matrices/{task}", M=M, A=A)
    assert_allclose(variant.key.answer(variant.parts["omega1"]), modes_of(M, K)["omega1"], rtol=1e-4)
    assert_allclose(variant.key.answer(variant.parts["K"]), K, atol=1e-9)
    assert np.array_equal(variant.key.flexibility, A)


def test_where_a_is_given_its_inverse_is_asked():
    assert [part.name for part in pinned("matrices/flexibility", M=M, A=A).asked()] == ["K", "AM"]


def test_a_wrong_inverse_of_a_is_named():
    variant = pinned("matrices/modes", M=M, A=A)
    assert named(variant, **modes_of(M, A)) == {"flexibility-for-stiffness"}
    assert named(variant, K=1 / np.array(A)) == {"elementwise-inverse"}


CAR = {"M": [["m", 0], [0, "J"]], "K": [["k1 + k2", "k1*a - k2*b"], ["a*k1 - b*k2", "k1*a^2 + k2*b^2"]]}
WING = {"M": [["m", "m*s"], ["m*s", "J"]], "K": [["k", 0], [0, "kt"]]}
BAR = {"M": [["m*L^2/3", 0], [0, "m"]], "K": [["k*L^2 - m*g*L/2", "-k*L"], ["-k*L", "k + k2*cos(alpha)^2"]]}
BEAM = {"M": [["m", 0], [0, "2*m"]], "A": [["L^3/(3*EI)", "5*L^3/(6*EI)"], ["5*L^3/(6*EI)", "8*L^3/(3*EI)"]]}
TWIN = {"M": [["m", 0], [0, "m"]], "K": [["k1", "k2 - k3"], ["k2 - k3", "k1"]]}


def test_answers_are_formulas_in_the_instructors_symbols():
    problem = Problem("matrices/modes", CAR, "symbols")
    right = "[(k1+k2)/m, (k1 a - k2 b)/m; (k1 a - k2 b)/J, (k1 a^2 + k2 b^2)/J]"
    assert problem.verdict("MinvK", right) == "correct"
    assert problem.verdict("MinvK", right.replace("k2 b^2", "k2 a^2")) == "wrong"
    commuted = "[(k1+k2)/m, (k1 a - k2 b)/J; (k1 a - k2 b)/m, (k1 a^2 + k2 b^2)/J]"
    assert problem.verdict("MinvK", commuted) == "mistake:product-order"


def test_the_inverse_of_a_cantilevers_flexibility_is_a_formula():
    problem = Problem("matrices/flexibility", BEAM, "symbols")
    assert problem.verdict("K", "6*EI/(7*L^3)*[16, -5; -5, 2]") == "correct"


@pytest.mark.parametrize("given", [CAR, WING, BAR, BEAM, TWIN, {}], ids=["car", "wing", "bar", "beam", "twin", "drawn"])
def test_every_key_in_symbols_is_marked_correct(given):
    variant = drawn("matrices/modes", "symbols", given=given)
    given = {name: variant.givens[name] for name in "MKA" if name in variant.givens}
    keys = {name: expected_text(variant, variant.parts[name]) for name in ("MinvK", "lambda1", "omega2", "mode1")}
    assert set(Problem("matrices/modes", given, "symbols").verdicts(**keys).values()) == {"correct"}


def test_formulas_are_compared_only_where_the_system_is_stable():
    for point in pinned("matrices/modes", "symbols", **WING).points:
        assert point["J"] > point["m"] * point["s"] ** 2
    for point in pinned("matrices/modes", "symbols", M=[["m"]], K=[["k1 - 2*k2"]]).points:
        assert point["k1"] > 2 * point["k2"]


def test_a_parameter_says_where_its_symbol_is_sampled():
    given = {"M": [["m"]], "K": [["k1 - 50*k2"]]}
    with pytest.raises(ProblemError, match=r"unstable at the values that were tried.*problem\.parameters"):
        pinned("matrices/modes", "symbols", **given)
    settings = 'parameters = { k1 = [200, 400], k2 = 2, m = { about = "the mass" } }'
    problem = Problem("matrices/modes", given, "symbols", settings)
    assert problem.verdict("omega1", "sqrt((k1 - 50 k2)/m)") == "correct"
    assert problem.verdict("omega1", "sqrt((k1 - 100)/m)") != "correct"


def test_roots_whose_order_depends_on_the_symbols_are_not_asked():
    assert "lambda1" not in pinned("matrices/modes", "symbols", M=CAR["M"], K=WING["K"]).parts


@pytest.mark.parametrize(
    ("style", "given", "words"),
    [
        ("numbers", {"A": A, "K": K.round().tolist()}, "K is given too"),
        ("numbers", {"A": [[1, 2], [3, 9]]}, "symmetric"),
        ("numbers", {"A": [[1, 2], [2, 1]]}, "not positive definite"),
        ("numbers", {"A": [[1, 1], [1, 1]]}, "not positive definite"),
        ("symbols", {"A": [["a", "a"], ["a", "a"]]}, "not positive definite"),
        ("symbols", {"K": [["k", "-k1"], ["-k2", "3*k"]]}, "symmetric"),
        ("symbols", {"M": [[1]], "K": [[2]]}, "hold no symbol"),
        ("symbols", {"K": [["k/(a - a)"]]}, "no finite value"),
        ("symbols", {"K": [["k.real"]]}, "more than arithmetic"),
        ("symbols", {"K": [["k[1]"]]}, "an entry of k"),
        ("symbols", {"K": [["k*ln(2)"]]}, "cannot type ln"),
        ("symbols", {"K": [["κ"]]}, "hard to type"),
        *(("symbols", {"K": [[f"k*{name}"]]}, f"{name} cannot be a symbol") for name in ("t", "w", "i", "e", "sin")),
    ],
)
def test_matrices_that_make_no_problem_are_refused(style, given, words):
    with pytest.raises(ProblemError, match=words):
        pinned("matrices/modes", style, **given)


def test_parameters_are_refused_for_another_systems_symbols():
    with pytest.raises(InputError, match="matrices in symbols"):
        parse_assignment(Problem("chain/modes", {}, "symbols", "parameters = { m = 1 }").text(), Path("x"))
