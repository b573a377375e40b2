"""Checking each cell of a table against the student's own earlier cells."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import copysign, floor, log10
from statistics import median_low
from typing import NamedTuple

from grader.marking import thresholds
from problem_bank.part import Part
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Matrix, Vector, transpose
from problem_bank.tasks.base import Task
from problem_bank.tasks.iterative import IterativeTask


class WrongCell(NamedTuple):
    row: int
    column: int
    """Counted from 0."""
    expected: float
    """What the student's own earlier cells give."""


def wrong_cells(solution: Task, part: Part, cells: Matrix, figures: int, tolerance: float) -> list[WrongCell]:
    """Those that do not follow from earlier ones, in the order of working.

    A cell may be off by the tolerance, by a unit in the last of its `figures`, and by what half a unit in each
    earlier cell would change it: the student may have carried figures that they did not type.
    """

    def unit(value: float) -> float:
        return 10.0 ** (floor(log10(abs(value))) + 1 - figures) if value else 0.0

    found = (WrongCell(*place, value) for place, value in worked_cells(solution, part, cells).items())
    limits = {cell: max(tolerance * abs(cell.expected), thresholds.CELL_UNITS * unit(cell.expected)) for cell in found}
    excesses = {cell: abs(cells[cell.row][cell.column] - cell.expected) - limit for cell, limit in limits.items()}
    beyond = {cell: excess for cell, excess in excesses.items() if excess > 0}
    for i, row in enumerate(cells if beyond else ()):
        for j, value in enumerate(row):
            moved = worked_cells(
                solution, part, [*cells[:i], [*row[:j], value + unit(value) / 2, *row[j + 1 :]], *cells[i + 1 :]]
            )
            for cell in beyond:
                beyond[cell] -= abs(moved.get(cell[:2], cell.expected) - cell.expected)
    return [cell for cell, excess in beyond.items() if excess > 0]


def worked_cells(solution: Task, part: Part, cells: Matrix) -> dict[tuple[int, int], float]:
    """What each cell should be, given the `cells` before it. It ends where those make the method break down."""
    expected = {}

    def write(row: int, column: int, value: float) -> float:
        expected[row, column] = value
        return float(cells[row][column])

    with suppress(SolverError, ArithmeticError):
        solution.filled_table(part, write)
    for row in solution.shape_rows if isinstance(solution, IterativeTask) else ():
        if shape := [value for (i, _), value in sorted(expected.items()) if i == row]:
            scale = _scale(cells[row], shape)
            expected |= {(row, column): scale * value for column, value in enumerate(shape)}
    return expected


def _scale(typed: Vector, shape: Vector) -> float:
    """A shape counts at any scale: that of the entry typed as 1, or else of most entries."""
    pairs = [(given, entry) for given, entry in zip(typed, shape, strict=True) if given and entry]
    pivots = [(given, entry) for given, entry in pairs if abs(given) == 1]
    return float(median_low([given / entry for given, entry in pivots or pairs] or [1.0]))


def is_mostly_right(cells: Matrix, wrong: Sequence[WrongCell]) -> bool:
    """Whether few cells are wrong. Where they make up a whole row or column, that step was never worked."""
    rows, columns = [cell.row for cell in wrong], [cell.column for cell in wrong]
    whole = len(cells[0]) in map(rows.count, rows) or len(cells) in map(columns.count, columns)
    return 0 < len(wrong) <= thresholds.MAX_WRONG_CELLS and not whole


def without_line_factors(part: Part, cells: Matrix, key: Matrix, tolerance: float) -> Iterator[tuple[Matrix, str]]:
    """The table without the sign or power of ten that some rows, or some columns, are off by; and words for those."""

    def factor(typed: Vector, right: Vector) -> float:
        ratio = median_low([given / entry for given, entry in zip(typed, right, strict=True) if entry] or [0.0])
        power = copysign(10.0 ** round(log10(abs(ratio) or 1)), ratio)
        return power if abs(ratio / power - 1) <= tolerance else 1.0

    def divided(lines: Matrix, right: Matrix, headings: Sequence[str]) -> tuple[Matrix, str]:
        factors = list(map(factor, lines, right))
        words = " and ".join(f"{heading} by {f:g}" for heading, f in zip(headings, factors, strict=True) if f != 1)
        return [[cell / f for cell in line] for line, f in zip(lines, factors, strict=True)], words

    by_rows, of_rows = divided(cells, key, part.headings[0])
    by_columns, of_columns = divided(transpose(cells), transpose(key), part.headings[1])
    for table, words in ((by_rows, of_rows), (transpose(by_columns), of_columns)):
        if words:
            yield table, f"you had multiplied {words}"
