"""Each hand method, at full precision, reaches what scipy finds."""

import numpy as np
import pytest
from numpy.linalg import inv
from numpy.testing import assert_allclose
from scipy.linalg import eigh, expm

from problem_bank import solver
from tests.solver.samples import ENDS, all_tied, assert_parallel, coupled, row, stiffness_of, tree

each_size = pytest.mark.parametrize("size", range(2, 7))
each_seed = pytest.mark.parametrize("seed", range(4))


@each_size
@each_seed
@pytest.mark.parametrize("pivot", ["first", "last", "largest"])
def test_iteration_with_sweeping_finds_every_mode(size, seed, pivot):
    mass, stiffness = coupled(size, ENDS[seed % 3], seed)
    roots, modes = eigh(stiffness, mass)
    runs = solver.matrix_iteration(inv(stiffness).tolist(), mass, pivot=pivot)
    assert_allclose([1 / run.factor for run in runs], roots, rtol=1e-6)
    for run, mode in zip(runs, modes.T, strict=True):
        assert_parallel(run.mode, mode, 1e-5)


def test_iteration_finds_independent_modes_of_a_repeated_root():
    mass, stiffness = all_tied(4)
    runs = solver.matrix_iteration(inv(stiffness).tolist(), mass)
    assert_allclose([1 / run.factor for run in runs], [1, 5, 5, 5])
    assert np.linalg.matrix_rank([run.mode for run in runs], tol=1e-3) == 4


def test_sweeping_gets_past_a_node_at_the_first_mass():
    mass, mode = np.diag([1.0, 2, 3]), [0, 1, -1]
    sweeping = np.array(solver.sweeping_matrix([mode], mass.tolist()))
    assert_allclose(mode @ mass @ sweeping, 0, atol=1e-12)
    assert np.linalg.matrix_rank(sweeping) == 2


@each_size
@each_seed
def test_inverse_iteration_finds_the_highest_mode(size, seed):
    mass, stiffness = coupled(size, seed=seed)
    roots, modes = eigh(stiffness, mass)
    run = solver.inverse_iteration((inv(stiffness) @ mass).tolist(), [(-1.0) ** n for n in range(size)])
    assert run.factor == pytest.approx(roots[-1])
    assert_parallel(run.mode, modes[:, -1])


@each_size
@each_seed
def test_stodola_on_a_tree_deflects_as_the_flexibility_does_and_finds_the_lowest_mode(size, seed):
    masses, springs = tree(size, seed)
    stiffness = stiffness_of(size, springs)
    roots, modes = eigh(stiffness, np.diag(masses))
    cycles = solver.stodola_cycles(masses, springs)
    assert_allclose(stiffness @ cycles[0].calculated, masses)
    assert cycles[-1].root == pytest.approx(roots[0])
    assert_parallel(cycles[-1].shape, modes[:, 0])


@each_size
@pytest.mark.parametrize("ends", ENDS)
def test_holzer_finds_every_root(size, ends):
    masses, springs = row(size, ends)
    roots, modes = eigh(stiffness_of(size, springs), np.diag(masses))
    found = solver.holzer_roots(solver.holzer_line(masses, springs))
    assert_allclose([root.table.omega**2 for root in found], roots, atol=1e-8)
    for root, mode in zip(found, modes.T, strict=True):
        assert_parallel(root.table.amplitudes, mode, 1e-5)


@pytest.mark.parametrize(
    ("masses", "springs"),
    [
        ([1, 1], [(0, 1, 1), (1, 2, 1e-6), (2, 0, 1)]),
        ([1, 1, 1, 1], [(1, 2, 1), (2, 3, 1e-6), (3, 4, 1)]),
        ([1, 2, 2], [(0, 1, 1), (1, 2, 1e-6), (2, 3, 1)]),
        ([2, 2, 1], [(1, 2, 1), (2, 3, 1e-6), (3, 0, 1)]),
    ],
)
def test_holzer_parts_a_close_pair(masses, springs):
    roots = eigh(stiffness_of(len(masses), springs), np.diag(masses))[0]
    assert 0 < roots[-1] - roots[-2] < 1e-5
    found = solver.holzer_roots(solver.holzer_line(masses, springs))
    assert_allclose([root.table.omega**2 for root in found], roots, atol=1e-9)


@each_size
@each_seed
def test_rayleigh_and_dunkerley_bound_the_fundamental(size, seed):
    mass, stiffness = coupled(size, ENDS[seed % 3], seed)
    roots, modes = eigh(stiffness, mass)
    lower = solver.dunkerley(mass, inv(stiffness).tolist()).omega
    assert lower < roots[0] ** 0.5 < solver.rayleigh(mass, stiffness, [1.0] * size).omega
    assert lower**-2 == pytest.approx(sum(1 / roots))
    assert solver.rayleigh(mass, stiffness, modes[:, 0].tolist()).omega ** 2 == pytest.approx(roots[0])


@each_size
@pytest.mark.parametrize("ends", ENDS)
def test_the_steady_state_balances_the_force(size, ends):
    mass, stiffness = coupled(size, ends)
    damping, force = stiffness_of(size, row(size, ends, 1)[1]) / 50, list(range(size))
    state = solver.steady_state(solver.impedance_matrix(mass, damping.tolist(), stiffness, 7.0), force)
    assert_allclose((stiffness + 7j * damping - 49 * np.array(mass)) @ state.X, force, atol=1e-9)


@pytest.mark.parametrize("system", [coupled(4, ends) for ends in ENDS] + [all_tied(4)])
@pytest.mark.parametrize("t", [0, 0.3, 2.9])
def test_the_free_response_follows_the_equations_of_motion(system, t):
    mass, stiffness = system
    x0, v0 = [1, -2, 0.5, 3], [4, 0, -1, 2]
    spectrum = solver.natural_modes(mass, stiffness)
    x = v = 0
    for term in solver.free_response(mass, spectrum.frequencies, spectrum.modes, x0, v0):
        w, a, b, mode = term.omega, term.cosine, term.sine, np.array(term.mode)
        x += mode * (a * np.cos(w * t) + b * np.sin(w * t) if w else a + b * t)
        v += mode * (w * (b * np.cos(w * t) - a * np.sin(w * t)) if w else b)
    motion = np.block([[np.zeros((4, 4)), np.eye(4)], [-inv(mass) @ stiffness, np.zeros((4, 4))]])
    assert_allclose([*x, *v], expm(motion * t) @ [*x0, *v0], atol=1e-8)
