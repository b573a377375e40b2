import io
import re

import pytest
from pypdf import PdfReader

from grader.documents.class_key import class_key_pdf
from grader.documents.sheets import sheet_pdf
from grader.documents.solutions import solution_fragment, solution_pdf, solution_text, statement_fragment
from problem_bank.solver.arithmetic import Decimals, Figures
from tests.documents.sheet_samples import car, pages, problem, sheet, squeezed

UNIT_CHAIN = {"masses": [1, 1, 1], "springs": [[0, 1, 1], [1, 2, 1], [2, 3, 1]]}
HOLZER = problem("chain/holzer", masses=[4, 3, 2, 1], springs=[[1, 2, 1], [2, 3, 2], [3, 4, 3], [4, 0, 4]], trial=1.5)


def worked(source, *manner):
    return squeezed(solution_text(sheet(source, "", ""), *manner))


def test_the_published_holzer_table():
    text = worked(HOLZER, Figures(3), True)
    assert "1 4 9 1 9 9 1 9 2 3 6.75 -8 -54 -45 2 -22.5 3 2 4.5 14.5 65.3 20.3 3 6.77 4 1 2.25 7.73 17.4 37.7" in text
    assert "R = 7.73 - 9.43 = -1.70 at full precision: -107/64 = -1.6718" in text
    assert "at full precision:" not in worked(HOLZER, Figures(3))


def test_the_published_stodola_cycles():
    text = worked(problem("chain/stodola", **UNIT_CHAIN), Decimals(2))
    assert "rounded to 2 decimal places" in text
    assert re.findall(r"Calculated deflection ?/ω² \(s²\) (\S+ \S+ \S+) Normalised (\S+ \S+ \S+)", text)[:3] == [
        ("3 5 6", "1 1.67 2"),
        ("4.67 8.34 10.34", "1 1.79 2.21"),
        ("5 9 11.21", "1 1.8 2.24"),
    ]


def test_matrices_are_set_in_columns_with_their_factor_in_front():
    source = problem("chain/iteration", "multiples", masses=[4, 2, 1], springs=[[0, 1, 3], [1, 2, 1], [2, 3, 1]])
    assert (
        "                  [ 4  2  1 ]\n"
        "(a) D = (m/(3 k)) [ 4  8  4 ]\n"
        "                  [ 4  8  7 ]\n"
    ) in solution_text(sheet(source))  # fmt: skip


def test_exact_results_are_radicals_and_then_decimals():
    text = worked(problem("chain/modes", masses=[1, 1], springs=[[0, 1, 1], [1, 2, 1]]))
    assert "m1 x1'' = -k1 x1 + k2 (x2 - x1)" in text
    assert "λ² - 3 λ + 1 = 0" in text
    assert "λ1 = (3 - √5)/2 rad²/s² = 0.381966 rad²/s²" in text


def test_rounding_that_ruins_the_method_gives_way_to_full_precision():
    text = worked(problem("building/iteration"), Decimals(2))  # every flexibility rounds to zero
    assert "so it is worked at full precision" in text
    assert "The iteration has converged" in text


def test_where_the_method_fails_at_any_precision_the_results_stand_alone():
    source = problem("matrices/iteration", M=[[1, 0], [0, 1]], K=[[1, 0], [0, 1.001]])
    text = worked(source, Figures(8))
    assert "The method breaks down here: the iteration has not settled" in text
    assert "ω1 = 1 rad/s" in text


def test_a_start_that_leads_to_another_mode_is_pointed_out():
    springs = [[0, 1, 1], [1, 2, 1], [2, 0, 1]]
    text = worked(problem("chain/inverse-iteration", masses=[1, 1], springs=springs, start=[1, 1]))
    assert "converged to another mode" in text
    assert "ω2 = √3 rad/s" in text


def test_a_repeated_root_is_explained():
    springs = [[0, 1, 1], [0, 2, 1], [0, 3, 1], [1, 2, 1], [2, 3, 1], [1, 3, 1]]
    text = worked(problem("network/modes", masses=[1, 1, 1], springs=springs), Figures(3), True)
    assert "λ2 is repeated" in text
    assert "ω3 = √λ3 = 2 rad/s" in text


def test_an_instructors_formulas_are_shown_before_their_numbers():
    assert "[ k1 a - k2 b k1 a² + k2 b² ]" in squeezed(solution_text(car()))


@pytest.mark.parametrize(
    ("family", "plot"),
    [("chain/holzer", "The residual"), ("chain/impedance", "The amplitude"), ("beam/modes", "The shape")],
)
def test_plots_are_described_and_kept_from_the_statement(family, plot):
    sample = sheet(problem(family))
    assert f'alt="{plot}' in solution_fragment(sample)
    assert f'alt="{plot}' not in statement_fragment(sample)
    assert 'class="result"' not in statement_fragment(sample)


def test_a_coordinate_that_the_force_does_not_reach():
    source = problem(
        "matrices/impedance", settings='parts = ["X2"]', M=[[1, 0], [0, 1]], K=[[4, 0], [0, 9]], force=[1, 0], omega=1
    )
    assert "X2 = Δ2/Δ = 0" in worked(source)


def test_the_class_key_has_each_students_own_answers():
    # Equal masses m and springs k, fixed and free: w1 = 0.618 sqrt(k/m).
    sources = [problem("chain/modes", masses=[1, 1], springs=[[0, 1, k], [1, 2, k]]) for k in (100, 400)]
    (text,) = pages(class_key_pdf([sheet(source, f"s{n}") for n, source in enumerate(sources)]))
    assert re.search(r"s0 .*omega1: ?6\.18 rad/s.*s1 .*omega1: ?12\.36 rad/s", text)


def test_a_rounded_result_shows_all_its_figures_and_an_exact_one_no_more_than_it_has():
    text = worked(problem("matrices/modes", M=[[1, 0], [0, 1]], K=[[98, 0], [0, 400]]), Figures(3), True)
    assert "√λ1 = 9.90 rad/s at full precision" in text  # the root of 98 is 9.8995
    assert "√λ2 = 20 rad/s (no rounding)" in text


def test_a_mode_from_holzers_table_is_also_given_at_the_scale_of_the_exact_one():
    text = worked(problem("chain/holzer", masses=[2, 1], springs=[[0, 1, 6], [1, 2, 3]], trial=1), Figures(3), True)
    assert re.search(
        r"X1 = \[ 0\.\d+ \] ∝ \[ 1 \] at full precision: \[ 1 \] \[ 1 \] \[ (2\.0\d|1\.9\d) \] \[ 2 \]", text
    )


def test_the_start_of_a_swept_iteration_is_not_taken_for_the_sheets():
    text = worked(problem("chain/iteration", **UNIT_CHAIN), Figures(3))
    assert "D S1 v0" in text
    assert "D S1 u0" not in text


@pytest.mark.parametrize("typeset", [sheet_pdf, solution_pdf, lambda one: class_key_pdf([one])])
def test_every_pdf_is_on_the_paper_asked_for(typeset):
    one = sheet('paper = "letter"\n' + problem("chain/modes", masses=[1, 1], springs=[[0, 1, 1], [1, 2, 1]]))
    assert PdfReader(io.BytesIO(typeset(one))).pages[0].mediabox[2:] == [612, 792]
