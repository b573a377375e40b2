"""Checking each cell of a table against the student's own earlier cells."""

from collections.abc import Sequence
from contextlib import suppress
from math import floor, log10
from typing import NamedTuple

from problem_bank.part import Part
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Matrix
from problem_bank.tasks.base import Task


class WrongCell(NamedTuple):
    row: int
    column: int
    """Counted from 0."""
    expected: float
    """What the student's own earlier cells give."""


def wrong_cells(
    solutions: Sequence[Task], part: Part, cells: Matrix, figures: int, tolerance: float
) -> list[WrongCell]:
    """Those that do not follow from earlier ones, in the order of working, by whichever solution has fewest.

    A cell may be off by the tolerance, by a unit in the last of its `figures`, and by what half a unit in each
    earlier cell would change it: the student may have carried figures that they did not type.
    """

    def unit(value: float) -> float:
        return 10.0 ** (floor(log10(abs(value))) + 1 - figures) if value else 0.0

    def excesses(solution: Task) -> dict[WrongCell, float]:
        found = (WrongCell(*place, value) for place, value in _worked(solution, part, cells).items())
        allowed = ((cell, max(tolerance * abs(cell.expected), 0.99 * unit(cell.expected))) for cell in found)
        beyond = {cell: abs(cells[cell.row][cell.column] - cell.expected) - limit for cell, limit in allowed}
        return {cell: excess for cell, excess in beyond.items() if excess > 0}

    solution, beyond = min(((each, excesses(each)) for each in solutions), key=lambda pair: len(pair[1]))
    for i, row in enumerate(cells if beyond else ()):
        for j, value in enumerate(row):
            moved = _worked(
                solution, part, [*cells[:i], [*row[:j], value + unit(value) / 2, *row[j + 1 :]], *cells[i + 1 :]]
            )
            for cell in beyond:
                beyond[cell] -= abs(moved.get(cell[:2], cell.expected) - cell.expected)
    return [cell for cell, excess in beyond.items() if excess > 0]


def _worked(solution: Task, part: Part, cells: Matrix) -> dict[tuple[int, int], float]:
    """What each cell should be, given the `cells` before it. It ends where those make the method break down."""
    expected = {}

    def write(row: int, column: int, value: float) -> float:
        expected[row, column] = value
        return float(cells[row][column])

    with suppress(SolverError, ArithmeticError):
        solution.filled_table(part, write)
    return expected
