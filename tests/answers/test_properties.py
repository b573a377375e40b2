"""What holds for any text."""

import cmath
import math
import subprocess
import sys
from contextlib import suppress

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from grader.answers import Expectation, Unreadable, read
from grader.answers.plain import read_plain
from grader.answers.reader import read_by_grammar

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)
POINT = {"k": 1.7, "m1": 0.6, "rho": 2.3, "t": 0.9}
FORMULA = Expectation(symbols=frozenset(POINT) - {"t"}, variable="t")
PARTS = [
    Expectation(units=("deg",)),
    Expectation((2,), ("m",), imaginary=True),
    Expectation((2, 2), ("N/m",), FORMULA.symbols, "w"),
    Expectation(symbols=FORMULA.symbols, variable="w", equation=True),
    FORMULA,
]


def python_formulas(leaves, templates):
    def grown(inner):
        return st.builds(str.format, st.sampled_from(templates), inner, inner)

    return st.recursive(st.sampled_from(leaves), grown, max_leaves=10)


@seeded
@given(
    python_formulas(
        ["2", "3", "0.25", "17.5", "1.2e-05", "pi", *POINT],
        ["{} + {}", "{}-{}", "{}*{}", "{}/{}", "({})/({})", "-{}", "({})**2", "({})**-3", "sqrt(abs({}))", "atan({})"],
    )
)
def test_formulas_agree_with_python_and_with_their_own_text(formula):
    try:
        expected = eval(formula, {**vars(math), **POINT})
        first = read(formula, FORMULA)[0]
    except ZeroDivisionError:
        assume(False)
    assert first.at(POINT) == pytest.approx((expected,), rel=1e-9, abs=0)
    assert read(first.text, FORMULA)[0].at(POINT) == pytest.approx((expected,), rel=1e-9)


@seeded
@given(
    python_formulas(
        ["2", "k", "t", "t^2", "1/t", "cos(3t)", "sin(k t + 1)"],
        ["{} + {}", "{} - {}", "({})*({})", "({})/rho"],
    )
)
def test_the_terms_add_up_to_the_value(formula):
    reading, t = read(formula, FORMULA)[0], POINT["t"]
    total = sum(c * t**n * cmath.exp(1j * f * t) for (n, f), c in reading.terms(POINT)[0].items())
    assert total == pytest.approx(reading.at(POINT)[0], abs=1e-9)


@st.composite
def plain_answers(draw):
    shape = draw(st.sampled_from([(), (2,), (3,), (2, 2)]))
    height, width = (1, 1, *shape)[-2:]
    number = st.sampled_from(["0", "-0", "1", "-2", "500", "090", "1.500", "-43.702", "0.618", ".5", "12.5", "1e-05"])
    comma = draw(st.sampled_from([", ", ",", " ", *([";", "; "] if len(shape) == 1 else [])]))
    rows = [comma.join(draw(number) for _ in range(width)) for _ in range(height)]
    body = draw(st.sampled_from(["; ", ";", "\n"])).join(rows)
    unit = draw(st.sampled_from(["rad/s", "m", "1/kg", "N*m/rad", "deg"]))
    text = draw(st.sampled_from(["{}", "[{}]", " {} ", "{} {}", "[{}] {}"])).format(body, unit)
    return text, Expectation(shape, (unit,))


@seeded
@given(plain_answers())
@example(("-0", Expectation()))
def test_the_short_cut_agrees_with_the_grammar(answer):
    def seen(readings):
        return [(r.at({}), r.text, r.unit, r.wrong_unit, r.decimal_mark, r.points_group) for r in readings]

    assert seen(read_plain(*answer)) == seen(read_by_grammar(*answer))


def test_plain_answers_import_neither_lark_nor_pint():
    program = (
        "import sys; from grader.answers import *;"
        "read('[1, 2.5] N/m', Expectation((2,), ('N/m',)))[0].text;"
        "print({'lark', 'pint', 'sympy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"


PIECES = [
    *"0129.,;:=+-*/^()[]{}|<'&@_ \t\n°∠√²⁻½₁πλ%$\\ekmtwijxsINT",
    *("1,500", "1e308", "sqrt", "cos", "diag", "eye", "rad", "Hz", " mm", "x1=", "x2=", r"\frac{", "[1 2]"),
    *("×", "·", "10", "10^", " lag", "<p>", "</p>", "<sup>", "<mfrac>", "&#0;", "Column 1", "1.0e+03 *", "e^", "(mm)="),
]


@settings(seeded, max_examples=600)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join), st.sampled_from(PARTS))
def test_no_text_raises_anything_but_unreadable(text, expectation):
    with suppress(Unreadable):
        for reading in read(text, expectation):
            assert reading.text
            assert len(reading.at(POINT | {"w": 2.0})) == math.prod(expectation.shape)
            assert len(reading.terms(POINT)) == math.prod(expectation.shape)
