import pytest
import sympy
from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations

from grader.documents.plain_text import plain_text
from grader.documents.typesetting import to_html
from grader.notation.display import DisplayBuilder
from grader.notation.expression import grid, number
from grader.notation.inline import to_inline
from grader.notation.text import parse, to_text
from grader.notation.typed import TypedBuilder
from grader.notation.typst import BREAK, symbol, to_typst
from problem_bank.units import ONE
from tests.documents.sheet_samples import problem, sheet, squeezed

SHEET = sheet(problem("chain/modes"))
ASSIGNMENT, VARIANT = SHEET.assignment, SHEET.exercises[0].variant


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
    assert printed(to_typst(number(value))) == text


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
        "a/b/c",
        "a/(b/c)",
        "(-a)^2 - (-b)",
        "(a*b)^2/2*c",
        "(a/b)^2",
        "1/(a + 1/b)",
    ],
)
def test_a_printed_formula_has_the_value_of_the_typed_one(typed):
    text = printed(to_typst(parse(typed))).replace("²", "**2")
    shown = parse_expr(text, transformations=(*standard_transformations, implicit_multiplication))
    assert to_text(parse(typed)) == typed
    assert sympy.simplify(shown - parse_expr(typed.replace("^", "**"))) == 0


def test_a_complex_key():
    assert printed(to_typst(parse("(1 + 2i)*k"))) == "(1 + 2 i) k"


def test_a_long_denominator_is_written_once():
    k1, k2, k3, k4 = sympy.symbols("k1:5", positive=True)
    below = k1 * k2 * k3 + k1 * k2 * k4 + k1 * k3 * k4 + k2 * k3 * k4
    maths = to_typst(DisplayBuilder(VARIANT, 6).matrix([[k1 / below, 1 / k2, -k3 / below]]))
    matrix, listed = maths.split(BREAK * 2)
    assert matrix.count("Delta") == 2 and "k_(4)" not in matrix
    assert printed(listed) == "Δ = k1 k2 k3 + k1 k2 k4 + k1 k3 k4 + k2 k3 k4"


def test_one_tree_in_three_notations():
    tree = grid([number(1.5e-7), parse("-2*k1/m^2")], 1)
    assert to_text(tree) == "[1.5e-7; -2*k1/m^2]"
    assert to_inline(tree) == "[1.5×10⁻⁷; −2k₁/m²]"
    assert to_typst(tree) == "mat(row-gap: #0.65em, 1.5 times 10^(-7); display(-frac(2 k_(1), m^(2))))"


def test_a_grid_need_not_be_square():
    rows, scales = [[1.0, 2.5, 3.0], [4.0, -5.0, 6.0]], [ONE] * 6
    assert to_text(TypedBuilder(VARIANT, VARIANT.parts["omega1"]).matrix(rows, scales)) == "[1, 2.5, 3; 4, -5, 6]"
    assert to_typst(DisplayBuilder(VARIANT, 6).matrix(rows, scales)) == "mat(1, 2.5, 3; 4, -5, 6)"
