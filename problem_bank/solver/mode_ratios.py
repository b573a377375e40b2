"""The amplitude ratios of a mode, row by row, with one row kept as a check. Rows and entries count from 0."""

from collections.abc import Sequence
from dataclasses import dataclass

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.inversion import solve_by_rows
from problem_bank.solver.matrices import Matrix, Vector, dot

_NODE = 0.01
"""An entry that is this small beside the largest is not one to set to 1."""


@dataclass(frozen=True)
class ModeRatios:
    unit: int
    """The entry that is set to 1."""
    substitutions: tuple[tuple[int, int], ...]
    """In order, each row that has one unknown left, and that unknown."""
    simultaneous: tuple[int, ...]
    """The rows that must then be solved together."""
    spare: int
    entries: Vector


def spare_row(mode: Vector, mass: Matrix, least_share: float = 0.5) -> int:
    """The row to leave out. An error in the root matters least if it is that of a mass which moves much.

    The last row or the first is preferred, since the others can then be taken in order. Its mass must have
    `least_share` of the kinetic energy of the most active one.
    """
    energies = [row[i] * entry**2 for i, (row, entry) in enumerate(zip(mass, mode, strict=True))]
    most = max(energies)
    return next(i for i in (len(mode) - 1, 0, energies.index(most)) if energies[i] >= least_share * most)


def _substitutions(impedance: Matrix, rows: Sequence[int], unit: int) -> list[tuple[int, int]]:
    known, found = {unit}, []
    for _ in rows:
        for row in rows:
            unknown = [j for j, entry in enumerate(impedance[row]) if entry and j not in known]
            if len(unknown) == 1:
                known.add(unknown[0])
                found.append((row, unknown[0]))
    return found


def mode_ratios(impedance: Matrix, spare: int, guide: Vector, arithmetic: Arithmetic = FULL) -> ModeRatios:
    """Solve `impedance` X = 0 without row `spare`. `guide` is roughly the mode, and only says where its nodes are.

    >>> mode_ratios([[1, -1, 0], [-1, 0.5, -1], [0, -1, -2]], 2, [1, 1, -0.5]).entries
    (1.0, 1.0, -0.5)
    """
    n = len(impedance)
    rows = [row for row in range(n) if row != spare]
    clear = [j for j in (0, *range(n - 1, 0, -1)) if abs(guide[j]) > _NODE * max(map(abs, guide))]
    unit = next((j for j in clear if len(_substitutions(impedance, rows, j)) == n - 1), clear[0])
    substitutions = _substitutions(impedance, rows, unit)
    entries: list[Number] = [arithmetic.number(j == unit) for j in range(n)]
    for row, j in substitutions:
        entries[j] = arithmetic.round(-dot(impedance[row], entries, arithmetic) / impedance[row][j])
    together = tuple(row for row in rows if row not in dict(substitutions))
    if together:
        unknown = [j for j in range(n) if j != unit and j not in dict(substitutions).values()]
        left = [[impedance[row][j] for j in unknown] for row in together]
        right = [[-dot(impedance[row], entries, arithmetic)] for row in together]
        for j, (value,) in zip(unknown, solve_by_rows(left, right, arithmetic)[0], strict=True):
            entries[j] = value
    return ModeRatios(unit, tuple(substitutions), together, spare, tuple(entries))
