"""Answers as people type them."""

import cmath
import pickle
from math import pi, sqrt

import pytest

from grader.answers import Expectation, Unreadable, read

NUMBER = Expectation(units=("rad/s",))
POINT = {"k": 3.0, "m": 7.0, "k1": 2.0, "m1": 5.0, "m2": 11.0, "E": 13.0, "I": 17.0, "rho": 19.0, "L": 23.0}
POINT |= {"J": 29.0, "T": 31.0, "kf": 37.0, "l_r": 41.0}
FORMULA = Expectation(units=("rad/s",), symbols=frozenset(POINT))
VECTOR = Expectation((2,), ("",))
MATRIX = Expectation((2, 2), ("N/m",), frozenset("km"), "w")
COMPLEX = Expectation(units=("m",), imaginary=True)


def values(text, expectation):
    return [reading.at(POINT | {"w": 2.0}) for reading in read(text, expectation)]


def near(*entries):
    return pytest.approx(entries, rel=1e-12)


@pytest.mark.parametrize(
    "text",
    [
        *("43.7", "43,7", " +43.7 ", "43.7.", "'43.7", "=43.7", '"43.7"', "４３.７", "\ufeff43.7\u00a0"),
        *("4.37E+01", "4,37e1", "4.37 x 10^1", "4.37×10¹", "437·10⁻¹", "4.37*10**1", "4.37 E1", "437/10"),
        *("≈43.7", "~43.7", "about 43.7", "ω₁ ≈ 43.7", "Answer: 43.7", "w1 = sqrt(1910) = 43.7 rad/s"),
        *("w^2 = 1910 => w = 43.7", r"$\omega_{1} = 43{,}7\,\text{rad/s}$", "43.7 rad/s (6.96 Hz)"),
        *("43½ + ⅕", "43 7/10", "|-43.7|", "√43.7²", "43.7 sin(90°)", "43.7*sin (90 deg)", "43.7 e^0", "[43.7]"),
    ],
)
def test_one_number(text):
    assert values(text, NUMBER) == [near(43.7)]


@pytest.mark.parametrize("text", ["13 090,5", "13,090.5", "13.090,5", "13'090.5", "13\u202f090.5"])
def test_thousands_marks(text):
    assert values(text, NUMBER) == [near(13090.5)]


@pytest.mark.parametrize("text", ["", "  \n", "-", "–", "—", "−", "--", "n/a", "N/A", "N.A.", "none", "?", "'"])
def test_blank(text):
    assert read(text, VECTOR) == ()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(3 - sqrt(5))/2*k/I", [(3 - sqrt(5)) / 2 * 3 / 17]),
        ("k_1 + k_{1} + k₁ + K1", [8]),
        (r"ρ + \rho + rho + 𝜌", [76]),
        ("2mk1", [28]),
        ("rhoJL", [19 * 29 * 23]),
        ("m1m2", [55]),
        ("k/EI", [3 / 13 / 17]),
        ("k_f l_r l", [37 * 41 * 23]),
        ("SQRT(K/M)", [sqrt(3 / 7)]),
        ("(k/m)^1/2", [sqrt(3 / 7)]),
        ("-k^2", [-9]),
        ("2^3^2", [512]),
        ("2 m", [14]),
        ("2k/m 1/s", [6 / 7]),
        ("1/(2π)√(k/m)", [sqrt(3 / 7) / 2 / pi]),
        ("1/3k", [1 / 9, 1]),
        ("1/3 k", [1, 1 / 9]),
        ("3L/4T", [69 / 124, 69 / 4 * 31]),
        ("√3k/m", [sqrt(3) * 3 / 7, 3 / 7, sqrt(9 / 7)]),
    ],
)
def test_formulas(text, expected):
    assert values(text, FORMULA) == [near(value) for value in expected]


def test_letter_case_tells_symbols_apart_where_it_must():
    [reading] = read("M - m", Expectation(symbols=frozenset("Mmk")))
    assert reading.at({"M": 5, "m": 1}) == (4,)


def test_numbered_inertias_are_not_the_identity():
    [reading] = read("diag(I1, I2)", Expectation((2, 2), symbols=frozenset({"I1", "I2"})))
    assert reading.at({"I1": 2, "I2": 3}) == (2, 0, 0, 3)


@pytest.mark.parametrize(
    "text",
    [
        *("[1, −0.62]", "1 -0.62", "1 – 0.62", "(1; -0,62)", "[1,-0,62]", "{1, -0.62}^T", "[1 -0.62]'"),
        *("(1, -0.62)ᵀ", "⟨1, -0.62⟩", "1\t-0.62", "1\r\n-0.62\r\n", "[[1], [-0.62]]", "1 : -0.62"),
        *("x1 = 1, x2 = -0.62", "x₂ = -0,62; x₁ = 1", "[x1=1 x2=-0.62]", "mode 2: [1, -0.62]", "1 and -0.62"),
        *("np.array([1., -0.62])", "½(2 -1.24)", "[2, -1.24]/2", "[1 (1-2.24)/2]", "-[-1, 0.62]"),
        r"\begin{pmatrix} 1 \\ -\frac{31}{50} \end{pmatrix}",
    ],
)
def test_vectors(text):
    assert values(text, VECTOR) == [near(1, -0.62)]


@pytest.mark.parametrize(
    "text",
    [
        *("[6 -3; 0 3]", "[[6, -3], [0, 3]] N/m", "6\t-3\r\n0\t3", "6;-3\n0;3", "[[6 -3]\n [0 3]]"),
        *("[6 -3][0 3]", "{{6,-3},{0,3}}", "[6 0; -3 3]^T", "[[6; 0], [-3; 3]]", "[■(6&-3@0&3)]"),
        *("[2k -k; 0 k]", "[2 k, -k; 0, k]", "[2 k  -k; 0  k]", "[k + k -k; 0 k]", "k[2 -1; 0 1]"),
        *("[2 -1; 0 1]k N/m", "[12 -6; 0 6]/2", "[6 -3; 0 3] x 10^-3 kN/m", "k11=6, k12=-3, k21=0, k22=3"),
        *("[34 -3; 0 31] - w^2*[m 0; 0 m]", "[34 -3; 0 31] - λm I", "k*eye(2) + [3 -3; 0 0]"),
        *("diag(6, 3) - [0 3; 0 0]", "[6 N/m, -3 N/m; 0 N/m, 0.003 kN/m]"),
        r"$K = k\begin{bmatrix} 2 & -1 \\ 0 & 1 \end{bmatrix}$",
    ],
)
def test_matrices(text):
    assert values(text, MATRIX)[0] == near(6, -3, 0, 3)


def test_one_convention_holds_for_a_whole_matrix():
    assert values("[1/3k 1/3k; 1/3k 4/3k]", MATRIX) == [near(1 / 9, 1 / 9, 1 / 9, 4 / 9), near(1, 1, 1, 4)]


def test_the_shape_chooses():
    assert values("[1 -2]", VECTOR) == [(1, -2)]
    assert values("[1 -2]", NUMBER) == [(-1,)]
    assert values("1,5", VECTOR) == [(1, 5)]
    assert values("1,5 -2", VECTOR) == [(1.5, -2)]
    assert values("[10 000 -5 000; -5 000 5 000]", MATRIX) == [(10000, -5000, -5000, 5000)]


@pytest.mark.parametrize(
    "text",
    [
        *("2∠-90°", "2∠-90", "2 < -90 deg", "2∠-π/2", "2∠(-pi/2) rad", "2000 mm ∠ -90°", "2∠-90° m"),
        *("2 e^(-jπ/2)", "2e^-j90°", r"2e^{-i\pi/2}", "0 - j2", "-2i", "(0-2000j) mm", "-sqrt(-4)"),
    ],
)
def test_complex_numbers(text):
    assert cmath.isclose(values(text, COMPLEX)[0][0], -2j)


def test_real_values_are_floats():
    assert [type(entry) for entry in values("(1+i)(1-i)", COMPLEX)[0]] == [float]


@pytest.mark.parametrize(
    ("text", "expectation", "cause"),
    [
        *((t, NUMBER, "more than one") for t in ("1 or 2", "±3", "1 and 2", "w1 = 1, w2 = 2")),
        *((t, NUMBER, "spreadsheet") for t in ("#NAME?", "#VALUE!", "#DIV/0!", "#N/A", "####", "05-Apr")),
        *((t, NUMBER, "spreadsheet") for t in ("Apr-05", "4/5/2026", "05.04.2026", "2026-04-05 00:00:00")),
        *((t, NUMBER, "not a finite") for t in ("nan", "-Inf", "∞")),
        *((t, NUMBER, "too large") for t in ("1e999", "10^400", "exp(1000)", "1/1e999")),
        *((t, NUMBER, "bracket") for t in ("(1", "1)", "[1)")),
        *((t, NUMBER, "missing") for t in ("1 +", "*2", ",5", "()")),
        ("1:02", VECTOR, "spreadsheet"),
        ("43.7 114.4", NUMBER, "a list of 2 values, but the part asks for one value"),
        ("[1,0,-1]", VECTOR, "a list of 3 values"),
        ("1 2 3 4", MATRIX, "a 2 by 2 matrix"),
        ("[1 2; 3]", MATRIX, "different lengths"),
        ("[1,,2]", VECTOR, "two commas"),
        ("[1 2; 3 4]*[1 2; 3 4]", MATRIX, "product"),
        ("[1 2; 3 4] + 1", MATRIX, "different sizes"),
        ("3q", MATRIX, '"q" .* k, m, w'),
        ("k/(m - m)", FORMULA, "divides by zero"),
        ("sqrt(-1)", NUMBER, "not a real number"),
        ("1 + 2j", NUMBER, "real number"),
        ("9^9^9^9", NUMBER, "exponent"),
        ("__import__('os')", NUMBER, "cannot be read"),
        pytest.param("(" * 31 + "1" + ")" * 31, NUMBER, "nested", id="brackets"),
        pytest.param("-" * 2000 + "1", NUMBER, "nested", id="signs"),
        pytest.param("1" * 50_001, NUMBER, "longer", id="length"),
    ],
)
def test_unreadable(text, expectation, cause):
    with pytest.raises(Unreadable, match=cause):
        read(text, expectation)


def test_answers_within_the_limits_are_read():
    assert values("(1+-2*" * 30 + "0" + ")^1" * 30, NUMBER) == [near((1 - 2**30) / 3)]
    assert values(" + ".join(["2*k1*m1*m2"] * 2000), FORMULA) == [near(2000 * 220)]


def test_a_formula_may_fail_at_one_point_only():
    [reading] = read("sqrt(k - m)/k", FORMULA)
    assert reading.at({"k": 5, "m": 1}) == (0.4,)
    for point in ({"k": 1, "m": 5}, {"k": 0, "m": 0}, {"k": 1}):
        with pytest.raises(Unreadable):
            reading.at(point)


def test_a_reading_can_go_to_another_process():
    assert pickle.loads(pickle.dumps(read("2k", FORMULA)[0])).at(POINT) == (6,)
