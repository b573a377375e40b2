"""A statement fits its own problem, and a solution shows where each number comes from."""

import re

import numpy as np
import pytest

from grader.documents.examples import example
from problem_bank.solver.absorber import den_hartog, quadratic_roots
from problem_bank.solver.arithmetic import Figures
from problem_bank.solver.careful import Careful
from problem_bank.solver.matrices import dot
from tests.documents.sheet_samples import FREE_PAIR, problem, sheet, statement
from tests.documents.test_steps import PAIR, worked

SEVERAL = '[[problem]]\nsystem = "chain"\ntask = ["modes", "orthogonality"]\n'
SCALED = 'parts = ["omega1", "mode1", "mode2", "modal_mass1", "modal_mass2", "modal_stiffness1"]'
BOTH = "Any scaling is accepted in (b) and (c). In (d) to (f), scale each mode shape"


@pytest.mark.parametrize(
    ("source", "present", "absent"),
    [
        (problem("chain/orthogonality", settings=SCALED), BOTH, "their orthogonality"),
        (SEVERAL + SCALED + '\nnormalise = "last"', BOTH, "first non-zero"),
        (problem("chain/orthogonality", settings='normalise = "mass"'), "Its entries are pure numbers", "units of M"),
        (problem("chain/free-response", settings='parts = ["x1"]'), "modal superposition", "scale each"),
        (problem("chain/absorber", settings='parts = ["K"]'), "stiffness K of the main system", "matri"),
        (problem("beam/flexibility", settings='parts = ["M", "A"]'), "M is the symmetric mass", "Order the rows"),
        (problem("levers/equations"), "rigid rods", "load on a rod"),
        (problem("levers/impedance"), "load on a rod", "kip"),
        (problem("geared/impedance", settings='ends = "fixed-fixed"'), "already referred", "are equal when"),
        (problem("shaft/equations", dampers=[[1, 2, 5]], inertias=[1, 2]), "c1 acts between discs 1 and 2", "kip"),
        (problem("building/modes", settings='units = "US"'), "1 kip = 1000 lb", "kilograms"),
        (problem("matrices/modes", M=PAIR["M"], A=[[2, 1], [1, 3]]), "stiffness matrix is K = A", "Without damping"),
        (problem("matrices/damping", **PAIR), "Without damping, its equation", "flexibility"),
        (problem("cylinder/equations"), "uniform solid cylinder of mass M0 and", "radius r,"),
        (problem("cylinder/equations", "symbols"), "uniform solid cylinder of mass M and", "M0"),
        (problem("chain/holzer", **FREE_PAIR), "with its sign (in N;", "support"),
    ],
    ids=range(16),
)
def test_a_statement_says_once_what_fits_and_nothing_else(source, present, absent):
    text = statement(sheet(source))
    assert text.count(present) == 1
    assert absent not in text


@pytest.mark.parametrize("task", ["absorber", "impedance", "forced-response", "free-response", "response-spectrum"])
def test_one_coordinate_has_no_matrices_or_modes(task):
    text = worked('scheme = "method"\n' + problem(f"chain/{task}", settings="size = 1"))
    assert not re.search(r"(?<!of that )matri|superposition|[Oo]rthogonal|each mode|displacements \(", text)


def test_the_equations_and_the_diagram_have_the_ground_motion():
    text = worked(problem("building/response-spectrum"))
    assert "m2 (x2'' + x_g'') = -k2 (x2 - x1)" in text
    assert "M x'' + K x = -M ι x_g''" in text
    assert "with x2 + xg positive" in text


def test_the_absorber_has_its_own_diagram_and_equation():
    text = worked(problem("chain/absorber", masses=[2], springs=[[0, 1, 800]]))
    assert text.count("Free-body diagram of") == 2
    assert "m1 x1'' = -k1 x1 + k_a (x_a - x1) + F1 cos ω t m_a x_a'' = -k_a (x_a - x1)" in text


def test_a_rigid_body_mode_is_derived_and_dividing_it_out_keeps_the_signs():
    text = worked(problem("cylinder/modes", masses=[4, 6, 2], radii=[0.3, 0.1]))
    assert re.search(r"Neither spring stretches.*= -n = -3 ", text)
    assert re.search(r"Dividing by λ leaves [\d. ]+λ² - ", text)
    assert "Check, row" in worked(problem("matrices/modes", M=PAIR["M"], K=[[4, -2], [-2, 1]])).split("Mode 2")[0]


def test_prefixed_givens_are_converted():
    assert "d1 = 40 mm = 0.04 m" in worked(problem("shaft/modes", segments=[[0, 1, 1, 0.04], [1, 2, 1, 0.03]]))


def test_a_constant_own_part_is_printed_once():
    text = worked(problem("chain/modes") + '[[problem.part]]\nid = "b"\nask = "The width"\nanswer = "22"\n')
    assert "b = 22" in text and "22 = 22" not in text


def test_an_example_of_peaks_has_no_negative_entry():
    variant = sheet(problem("building/response-spectrum")).exercises[0].variant
    assert "-" not in example(variant, variant.parts["displacements"])


def test_a_printed_line_is_rounded_only_at_its_end():
    four = Careful(4)
    assert den_hartog(four.number(0.215), four).peak == round((1 + 2 / 0.215) ** 0.5, 3) == 3.210
    assert den_hartog(0.215, Figures(4)).peak == 3.209  # a student may round every step
    assert dot([1.11, 1.11], [1.11, 1.13], Careful(3)) == round(1.11 * 1.11 + 1.11 * 1.13, 2) == 2.49
    assert dot([1.11, 1.11], [1.11, 1.13], Figures(3)) == 2.48
    assert quadratic_roots((1.11, -9.87, 1.23), Careful(3))[0] == round(min(np.roots([1.23, -9.87, 1.11])), 3)


@pytest.mark.parametrize("size", [2, 3])
def test_a_drawn_building_has_a_spectrum_like_an_earthquakes(size):
    for student in range(15):
        sample = sheet(problem("building/response-spectrum", settings=f"size = {size}"), id=str(student))
        _, (start, first), (end, last), *_ = sample.exercises[0].variant.givens["spectrum"]
        assert first == last and start >= 0.05 and end >= 0.15
