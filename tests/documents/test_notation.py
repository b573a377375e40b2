import pytest
import sympy
from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations

from grader.documents.plain_text import plain_text
from grader.documents.typesetting import to_html
from grader.notation.formulas import common_denominator, formula, typed_key
from grader.notation.typst import number, symbol
from tests.documents.sheet_samples import problem, sheet, squeezed

ASSIGNMENT = sheet(problem("chain/modes")).assignment


def printed(maths):
    return squeezed(plain_text(to_html(f"#[${maths}$]", ASSIGNMENT)))


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.1 + 0.2, "0.3"),
        (300.0, "300"),
        (-0.0, "0"),
        (4.9e7, "4.9 × 10⁷"),
        (-2.5e-5, "-2.5 × 10⁻⁵"),
        (1e-17 - 1j, "-i"),
        (3 - 2j, "3 - 2 i"),
    ],
)
def test_numbers(value, text):
    assert printed(number(value)) == text


@pytest.mark.parametrize(("name", "text"), [("k2", "k2"), ("rho", "ρ"), ("k_front", "k_front"), ("read", "read")])
def test_an_instructors_names_are_never_looked_up_by_typst(name, text):
    assert printed(symbol(name)) == text


@pytest.mark.parametrize(
    "typed",
    [
        "a - (b - c)",
        "-(a + b)/c",
        "(-a + b)/c",
        "a/b*c/d",
        "a/(b*c) - c/(a + b)^2",
        "a*(-b)",
        "(a*b)^2/2*c",
        "(a/b)^2",
        "1/(a + 1/b)",
    ],
)
def test_a_printed_formula_has_the_value_of_the_typed_one(typed):
    text = printed(formula(typed)).replace("²", "**2")
    shown = parse_expr(text, transformations=(*standard_transformations, implicit_multiplication))
    assert sympy.simplify(shown - parse_expr(typed.replace("^", "**"))) == 0


def test_a_complex_key():
    assert printed(typed_key("(1 + 2i)*k")) == "(1 + 2 i) k"


def test_a_long_denominator_is_written_once():
    below = "k1*k2*k3 + k1*k2*k4 + k1*k3*k4 + k2*k3*k4"
    formulas, shared = common_denominator([f"k1/({below})", "1/k2", f"-k3/({below})"], "Delta")
    assert formulas == ["(k1)/Delta", "1/k2", "(-k3)/Delta"]
    assert shared.replace(" ", "") == below.replace(" ", "")
