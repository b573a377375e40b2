"""The methods of a vibrations course. Each returns its steps.

Matrices are lists of rows, and frequencies are in rad/s. The parameter `arithmetic` says how each step is rounded:
`FULL` (not at all), `Figures(n)` or `Decimals(n)`. A method that has no answer raises `SolverError`.
"""

from problem_bank.solver.arithmetic import FULL, Arithmetic, Decimals, Figures
from problem_bank.solver.assembly import assemble
from problem_bank.solver.eigenproblem import natural_modes
from problem_bank.solver.errors import (
    NotConverged,
    NotPositiveDefinite,
    Resonance,
    SingularMatrix,
    SolverError,
)
from problem_bank.solver.estimates import dunkerley, rayleigh
from problem_bank.solver.frequency_equation import (
    back_substitute,
    characteristic_polynomial,
    polynomial_roots,
)
from problem_bank.solver.holzer import holzer_line, holzer_roots, holzer_table
from problem_bank.solver.impedance import impedance_matrix, steady_state
from problem_bank.solver.inversion import inverse_by_adjugate, inverse_by_rows
from problem_bank.solver.iteration import inverse_iteration, iterate, matrix_iteration, sweeping_matrix
from problem_bank.solver.orthogonality import modal_matrices
from problem_bank.solver.stodola import stodola_cycles
from problem_bank.solver.superposition import free_response

__all__ = [
    "FULL",
    "Arithmetic",
    "Decimals",
    "Figures",
    "NotConverged",
    "NotPositiveDefinite",
    "Resonance",
    "SingularMatrix",
    "SolverError",
    "assemble",
    "back_substitute",
    "characteristic_polynomial",
    "dunkerley",
    "free_response",
    "holzer_line",
    "holzer_roots",
    "holzer_table",
    "impedance_matrix",
    "inverse_by_adjugate",
    "inverse_by_rows",
    "inverse_iteration",
    "iterate",
    "matrix_iteration",
    "modal_matrices",
    "natural_modes",
    "polynomial_roots",
    "rayleigh",
    "steady_state",
    "stodola_cycles",
    "sweeping_matrix",
]
