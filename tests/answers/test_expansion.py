"""Polynomials and motions as their coefficients."""

import cmath

import pytest

from grader.answers import Expectation, Unreadable, read

EQUATION = Expectation(symbols=frozenset("km"), variable="w", equation=True)
MOTION = Expectation(units=("m",), symbols=frozenset("km"), variable="t")
POINT = {"k": 4.0, "m": 1.0}


def terms(text, expectation):
    [entry] = read(text, expectation)[0].terms(POINT)
    return entry


@pytest.mark.parametrize(
    "text",
    [
        *("w^4 - 5w^2 + 4", "(ω² - 1)(mω² - k) = 0", "λ² + 4 = 5λ", "0 = lambda^2 - 5 lambda + 4"),
        *("det(K - w^2 M) = (w^2 - 2.5)^2 - 2.25 = 0", "p(w) = w^4 -5w^2 +4", "Δ = (w^6 - 5w^4)/w^2 + k"),
    ],
)
def test_polynomials(text):
    assert terms(text, EQUATION) == pytest.approx({(4, 0): 1, (2, 0): -5, (0, 0): 4})


def test_negative_powers_and_cancelled_terms():
    assert terms("k/λ + 0.1w + 0.2w - 0.3w", EQUATION) == {(-2, 0): 4}
    assert terms("0 = 0", EQUATION) == {}


@pytest.mark.parametrize(
    "text",
    [
        *("x1(t) = 2cos(2t - 60°) + 3t", "cos 2t + √3 sin 2 t + 3t", "2 sin(sqrt(k/m)*t + pi/6) + 3*t"),
        *("2000cos(2t - 60 deg) + 3000t mm", "2cos(t)^2 - 1 + 2√3 sin(t)cos(t) + 3t"),
    ],
)
def test_motions(text):
    half = cmath.rect(1, -cmath.pi / 3)
    assert terms(text, MOTION) == pytest.approx({(0, 2): half, (0, -2): half.conjugate(), (1, 0): 3})


def test_a_decay_is_an_imaginary_frequency():
    assert terms("4e^-3t cos 2t", MOTION) == pytest.approx({(0, 2 + 3j): 2, (0, -2 + 3j): 2})
    assert terms("exp(-t)^2 exp(2t)", MOTION) == {(0, 0): 1}


@pytest.mark.parametrize("text", ["1/(t + 1)", "sqrt(t)", "exp(-t^2)", "cos(t^2)", "2^t", "tan(t)", "(t + 1)^99"])
def test_other_functions_are_refused(text):
    [reading] = read(text, MOTION)
    with pytest.raises(Unreadable):
        reading.terms(POINT)
