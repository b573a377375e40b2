"""The equations of motion that a solution prints are parsed, and compared with the matrices."""

import re

import numpy as np
import pytest
import sympy
from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations

from grader.documents.solutions import solution_text
from tests.documents.sheet_samples import problem, sheet, squeezed

SPRINGS, DAMPERS = [[3, 0, 200], [2, 1, 300], [1, 3, 500], [0, 2, 700]], [[3, 2, 11], [0, 1, 13]]


def test_the_printed_equations_have_the_coefficients_of_the_matrices_and_the_load():
    text = solution_text(sheet(problem("network/impedance", springs=SPRINGS, dampers=DAMPERS, force=[0, 4, 0])))
    values = {
        f"{letter}{n}": link[2] for letter, links in (("k", SPRINGS), ("c", DAMPERS)) for n, link in enumerate(links, 1)
    }
    rows = []
    for side in re.findall(r"m\d x\d'' = (.*)", text):
        side = re.sub(r"x(\d)'", r"v\1", side).replace("cos ω t", "")
        forces = parse_expr(side, values, (*standard_transformations, implicit_multiplication))
        rows.append([float(-forces.diff(name)) for name in sympy.symbols("x1:4 v1:4 F2")])
    stiffness = [[800, -300, -500], [-300, 1000, 0], [-500, 0, 700]]
    damping = [[13, 0, 0], [0, 11, -11], [0, -11, 11]]
    assert rows == np.hstack([stiffness, damping, [[0], [-1], [0]]]).tolist()
    assert "k3(x3 − x1) acts to the right; c2 ẋ1 acts to the left." in squeezed(text)


@pytest.mark.parametrize(("system", "bodies"), [("shaft", 3), ("levers", 3), ("pulley", 2), ("cylinder", 3)])
def test_each_body_has_one_diagram(system, bodies):
    source = f'[[problem]]\nsystem = "{system}"\ntask = ["equations", "modes"]\nsize = {bodies}'
    assert squeezed(solution_text(sheet(source))).count("Free-body diagram of") == bodies


def test_a_beams_unit_loads_are_shown_once():
    source = '[[problem]]\nsystem = "beam"\ntask = ["flexibility", "modes"]'
    assert squeezed(solution_text(sheet(source))).count("A unit load acts downwards at m1.") == 1


def test_the_bars_element_matrices_are_added_where_they_meet():
    text = squeezed(solution_text(sheet(problem("torsion-bar/equations", elements=2, ends="fixed-free"))))
    assert re.search(r"\[ 1 \+ 1 -1 \].*\[ 2 \+ 2 1 \].*\[ -1 1 \].*\[ 1 2 \]", text)


def test_the_cylinders_printed_matrices_are_those_of_its_energies():
    text = solution_text(sheet(problem("cylinder/equations")))
    cells = re.findall(r"\[ (.*?) \]", text[text.index("Substitute for") : text.index("give the same")])
    printed = [re.split(r"  +", row.strip()) for row in cells]
    rules = (*standard_transformations, implicit_multiplication)
    entries = [
        [parse_expr(cell.replace("²", "**2").replace("n (", "n*("), {}, rules) for cell in row] for row in printed
    ]
    big, m2, m3, k1, k2, n, *x = sympy.symbols("M0 m2 m3 k1 k2 n x1:4")
    kinetic = (big * x[0] ** 2 + big * n**2 * (x[1] - x[0]) ** 2 / 2 + m2 * x[1] ** 2 + m3 * x[2] ** 2) / 2
    potential = (k1 * x[0] ** 2 + k2 * (x[2] - x[0] + n * (x[1] - x[0])) ** 2) / 2
    mass, stiffness = (entries[::2], entries[1::2]) if entries[1][0].has(k1) else (entries[:3], entries[3:])
    assert (sympy.Matrix(mass) - sympy.hessian(kinetic, x)).expand().is_zero_matrix
    assert (sympy.Matrix(stiffness) - sympy.hessian(potential, x)).expand().is_zero_matrix
