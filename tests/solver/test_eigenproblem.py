import numpy as np
import opentorsion
import pytest
import sympy
from numpy.testing import assert_allclose
from scipy.linalg import eigh

from problem_bank import solver
from problem_bank.solver.exact import EXACT, exact_modes
from tests.solver.samples import ENDS, all_tied, assert_parallel, coupled, row, stiffness_of, tree

SYSTEMS = {f"{ends} {n}": coupled(n, ends) for ends in ENDS for n in range(2, 7)}
REPEATED = {f"repeated {n}": all_tied(n) for n in (3, 4, 5)}


@pytest.mark.parametrize("name", [*SYSTEMS, *REPEATED])
def test_modes_solve_the_eigenproblem_and_are_orthogonal(name):
    mass, stiffness = (SYSTEMS | REPEATED)[name]
    spectrum = solver.natural_modes(mass, stiffness)
    m, k, x = np.array(mass), np.array(stiffness), np.array(spectrum.modes).T
    assert_allclose(spectrum.roots, eigh(k, m)[0], atol=1e-9)
    assert_allclose(k @ x, m @ x * spectrum.roots, atol=1e-8 * np.abs(x).max())
    modal = solver.modal_matrices(mass, stiffness, spectrum.modes)
    masses = np.einsum("ir,ij,jr->r", x, m, x)
    assert_allclose(modal.mass / np.sqrt(np.outer(masses, masses)), np.eye(len(m)), atol=1e-9)
    assert_allclose(np.diag(modal.stiffness) / masses, spectrum.roots, atol=1e-8)


def test_a_rigid_body_mode_has_a_root_of_exactly_zero():
    spectrum = solver.natural_modes(*coupled(4, "free-free"))
    assert spectrum.roots[0] == 0
    assert_allclose(spectrum.modes[0], 1)


@pytest.mark.parametrize("name", [*SYSTEMS, *REPEATED])
def test_the_frequency_equation_has_the_same_roots(name):
    mass, stiffness = (SYSTEMS | REPEATED)[name]
    m, k = np.array(mass), np.array(stiffness)
    polynomial = solver.characteristic_polynomial(stiffness, mass)
    assert np.polyval(polynomial[::-1], -3.7) == pytest.approx(np.linalg.det(k + 3.7 * m))
    assert_allclose(solver.polynomial_roots(polynomial), eigh(k, m)[0], rtol=1e-8, atol=1e-8)


@pytest.mark.parametrize("name", SYSTEMS)
def test_back_substitution_gives_each_mode(name):
    m, k = map(np.array, SYSTEMS[name])
    roots, modes = eigh(k, m)
    for root, mode in zip(roots, modes.T, strict=True):
        assert_parallel(solver.back_substitute((k - root * m).tolist()), mode, 1e-6)


@pytest.mark.parametrize(
    ("impedance", "mode"),
    [
        ([[0, -1, 0], [-1, 0, -1], [0, -1, 0]], [1, 0, -1]),
        ([[5, -1, -1], [-1, 0, 0], [-1, 0, 0]], [0, 1, -1]),
        ([[0]], [1]),
    ],
)
def test_back_substitution_gets_past_a_node(impedance, mode):
    assert_allclose(solver.back_substitute(impedance), mode)


@pytest.mark.parametrize("spare", range(3))
def test_back_substitution_does_not_leave_out_the_equation_at_a_node(spare):
    nearly = [[1e-9, -1, 0], [-1, 1e-9, -1], [0, -1, 1e-9]]
    assert_allclose(solver.back_substitute(nearly, spare=spare), [1, 0, -1], atol=1e-8)


@pytest.mark.parametrize("size", range(2, 7))
def test_assembly_follows_the_strain_energy(size):
    springs = [*tree(size, 1)[1], (size, 1, 50.0), (size, 0, 20.0)]
    assert_allclose(solver.assemble(size, springs), stiffness_of(size, springs))


@pytest.mark.parametrize("invert", [solver.inverse_by_adjugate, solver.inverse_by_rows])
@pytest.mark.parametrize("size", range(1, 7))
def test_an_inverse_times_its_matrix_is_the_identity(invert, size):
    matrix = np.random.default_rng(size).uniform(-5, 5, (size, size))
    matrix[0, 0] *= size == 1  # so that rows have to be swapped
    assert_allclose(invert(matrix.tolist()).inverse @ matrix, np.eye(size), atol=1e-10)


@pytest.mark.parametrize("size", range(2, 7))
def test_a_free_shaft_agrees_with_opentorsion(size):
    random = np.random.default_rng(size)
    inertias, lengths = random.uniform(1, 9, size).tolist(), random.uniform(0.4, 1.2, size - 1)
    diameters = random.uniform(0.03, 0.06, size - 1)
    shafts = [opentorsion.Shaft(n, n + 1, 1e3 * lengths[n], 1e3 * diameters[n], rho=0) for n in range(size - 1)]
    disks = [opentorsion.Disk(n, inertia) for n, inertia in enumerate(inertias)]
    roots = np.sort(opentorsion.Assembly(shafts, disk_elements=disks).undamped_modal_analysis()[0].real)
    springs = [(n + 1, n + 2, shaft.k) for n, shaft in enumerate(shafts)]
    by_table = [root.table.omega**2 for root in solver.holzer_roots(solver.holzer_line(inertias, springs))]
    assert_allclose(by_table, roots, rtol=1e-8, atol=1e-6)
    assert_allclose(solver.natural_modes(np.diag(inertias), solver.assemble(size, springs)).roots, roots, atol=1e-6)


def test_exact_modes_are_radicals_that_solve_the_eigenproblem():
    mass, stiffness = sympy.eye(2), sympy.Matrix([[2, -1], [-1, 1]])
    spectrum = exact_modes(mass.tolist(), stiffness.tolist())
    assert [sympy.expand(2 * root) for root in spectrum.roots] == [3 - sympy.sqrt(5), 3 + sympy.sqrt(5)]
    for root, mode in zip(spectrum.roots, spectrum.modes, strict=True):
        assert ((stiffness - root * mass) * sympy.Matrix(mode)).expand().is_zero_matrix


@pytest.mark.parametrize("held", [0, 1])
def test_two_modes_in_symbols_solve_the_eigenproblem(held):
    a, b, c, m = sympy.symbols("a b c m", positive=True)
    mass, stiffness = sympy.Matrix([[2 * m, m], [m, m + c]]), sympy.Matrix([[held * a + b, -b], [-b, b]])
    spectrum, point = exact_modes(mass.tolist(), stiffness.tolist()), {a: 3, b: 5, c: 7, m: 2}
    roots, modes = eigh(*(np.array(matrix.subs(point), dtype=float) for matrix in (stiffness, mass)))
    assert_allclose([float(root.subs(point)) for root in spectrum.roots], roots, atol=1e-12)
    for found, mode in zip(spectrum.modes, modes.T, strict=True):
        assert_parallel([entry.subs(point) for entry in found], mode)


def test_a_method_runs_in_exact_arithmetic():
    stiffness = sympy.Matrix(stiffness_of(3, [(i, j, round(k)) for i, j, k in row(3, "fixed-fixed")[1]]).astype(int))
    for invert in (solver.inverse_by_adjugate, solver.inverse_by_rows):
        assert sympy.Matrix(invert(stiffness.tolist(), EXACT).inverse) * stiffness == sympy.eye(3)


@pytest.mark.parametrize("spread", [1e-2, 1, 4, 9])
def test_the_roots_of_a_cubic_keep_their_figures_however_far_apart(spread):
    random = np.random.default_rng(3)
    for _ in range(50):
        roots = np.cumprod([random.uniform(1, 900), *np.exp(random.uniform(spread / 2, spread, 2))])
        polynomial = -random.uniform(0.1, 50) * np.poly(roots)[::-1]
        assert_allclose(solver.polynomial_roots(polynomial.tolist()), roots, rtol=1e-9)


def test_each_step_of_row_reduction_follows_from_the_one_before():
    matrix = np.array([[0.01, 2, 1], [4, 1, 3], [2, 9, 5]])  # the first pivot is far too small
    steps, rows = solver.inverse_by_rows(matrix.tolist()).steps, np.hstack([matrix, np.eye(3)])
    assert steps[0].swapped == 2
    for n, step in enumerate(steps):
        other = (step.swapped or n + 1) - 1
        rows[[n, other]] = rows[[other, n]]
        rows[n] /= step.pivot
        rows -= np.outer(step.multipliers, rows[n])
        assert_allclose(np.hstack([step.left, step.right]), rows, atol=1e-12)
    assert_allclose(rows[:, 3:] @ matrix, np.eye(3), atol=1e-12)
