"""What has no answer is reported in words."""

from math import inf, nan, sqrt

import pytest

from problem_bank import solver
from problem_bank.solver import NotConverged, NotPositiveDefinite, Resonance, SingularMatrix, SolverError
from problem_bank.solver.exact import EXACT

UNIT, ZERO, HELD = [[1, 0], [0, 1]], [[0, 0], [0, 0]], [[2, -1], [-1, 2]]
FREE = [[0.1, -0.1, 0], [-0.1, 0.1 + 0.2, -0.2], [0, -0.2, 0.2]]
BROKEN = [[2, nan], [nan, 1]]
ROW, LOOP = [(0, 1, 1), (1, 2, 1)], [(0, 1, 1), (1, 2, 1), (2, 3, 1), (1, 3, 1)]


def driven(mass, stiffness, omega, force=(1, 0)):
    return solver.steady_state(solver.impedance_matrix(mass, ZERO, stiffness, omega), force)


@pytest.mark.parametrize(
    ("method", "arguments", "error", "words"),
    [
        (solver.iterate, ([[1, 0], [0, -1]], [1, 1]), NotConverged, "not settled"),
        (solver.iterate, ([[1, 0], [0, 0.99999]], [1, 1]), NotConverged, "too close"),
        (solver.iterate, (HELD, [0, 0]), SolverError, "zeros"),
        (solver.iterate, (HELD, [1]), SolverError, "needs 2 entries"),
        (solver.iterate, (HELD, [1, nan]), SolverError, "finite"),
        (solver.inverse_by_adjugate, (FREE,), SingularMatrix, "singular"),
        (solver.inverse_by_rows, (FREE,), SingularMatrix, "singular"),
        (solver.inverse_iteration, (FREE, [1, 1, 1]), SingularMatrix, "singular"),
        (solver.inverse_by_adjugate, (BROKEN,), SolverError, "finite"),
        (solver.inverse_by_rows, (BROKEN,), SolverError, "finite"),
        (solver.inverse_by_rows, ([[1, 2]],), SolverError, "square"),
        (solver.inverse_by_rows, (HELD, EXACT), SolverError, "sympy numbers"),
        (driven, (UNIT, HELD, sqrt(3)), Resonance, "natural frequency"),
        (driven, (UNIT, [[2, 0], [0, 2]], sqrt(2)), Resonance, "natural frequency"),
        (driven, (UNIT, HELD, nan), SolverError, "finite"),
        (driven, (UNIT, HELD, 2, [inf, 0]), SolverError, "finite"),
        (solver.natural_modes, ([[1, 2], [2, 1]], HELD), NotPositiveDefinite, "kinetic energy"),
        (solver.natural_modes, ([[1, 0], [0, 0]], HELD), NotPositiveDefinite, "kinetic energy"),
        (solver.natural_modes, (UNIT, [[1, 2], [2, 1]]), NotPositiveDefinite, "unstable"),
        (solver.natural_modes, (UNIT, [[2, -1], [0, 1]]), SolverError, "not symmetric"),
        (solver.natural_modes, (UNIT, BROKEN), SolverError, "finite"),
        (solver.polynomial_roots, ([1, 0, 1],), SolverError, "complex roots"),
        (solver.polynomial_roots, ([1],), SolverError, "highest power"),
        (solver.polynomial_roots, ([nan, 1],), SolverError, "finite"),
        (solver.back_substitute, ([[1, 1, 1]] * 3,), SolverError, "repeated"),
        (solver.holzer_line, ([1, 1, 1], LOOP), SolverError, "one row"),
        (solver.holzer_line, ([1, 0], ROW), SolverError, "above zero"),
        (solver.holzer_table, (solver.holzer_line([1, 1], ROW), nan), SolverError, "finite"),
        (solver.holzer_table, (solver.holzer_line([1, 1], ROW), 1e200), SolverError, "finite"),
        (solver.stodola_cycles, ([1, 1, 1], LOOP), SolverError, "one path"),
        (solver.stodola_cycles, ([1, 1], [(0, 1, 1), (1, 2, 0)]), SolverError, "above zero"),
        (solver.assemble, (2, [(1, 3, 1)]), SolverError, "not 1 and 3"),
        (solver.rayleigh, (UNIT, HELD, [0, 0]), SolverError, "kinetic energy"),
        (solver.dunkerley, (UNIT, BROKEN), SolverError, "finite"),
        (solver.modal_matrices, (UNIT, HELD, [[1]]), SolverError, "needs 2 entries"),
        (solver.sweeping_matrix, ([[1]], UNIT), SolverError, "needs 2 entries"),
        (solver.free_response, (UNIT, [1], [[0, 0]], [1, 0], [0, 0]), NotPositiveDefinite, "kinetic energy"),
        (solver.Figures, (0,), SolverError, "from 1 to 10"),
    ],
)
def test_the_cause_is_named(method, arguments, error, words):
    with pytest.raises(error, match=words):
        method(*arguments)
