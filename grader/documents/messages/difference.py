"""Where a wrong answer departs from the right one."""

from dataclasses import dataclass

import numpy as np

from grader.assignment.sheet import Exercise
from grader.marking.judgement import Judgement
from grader.marking.method_runs import MethodRuns
from grader.marking.precision import figures_of, typed_entries
from grader.marking.tables import WrongCell
from grader.notation.expression import number
from grader.notation.inline import to_inline
from problem_bank.part import Kind

_FEW = 3
_NEAR = 0.5


@dataclass(frozen=True)
class Difference:
    symbols: bool = False
    """Whether the numbers are right and their symbols are not."""
    percent: int = 0
    """By how much a single value is too large, if it is near."""
    entries: tuple[tuple[int, ...], ...] = ()
    """The places that are off, counted from 1, if they are few."""


@dataclass(frozen=True)
class Cell:
    """A cell of a table, in print."""

    name: str
    expected: str
    """What the student's own earlier cells give."""


def wrong_cells(judgement: Judgement, exercise: Exercise) -> tuple[WrongCell, ...]:
    """The cells of a wrong table that do not follow from the givens and the earlier cells."""
    part, response, problem = judgement.part, judgement.response, exercise.problem
    if part.kind is not Kind.TABLE or response is None or judgement.verdict not in ("wrong", "mistake"):
        return ()
    if judgement.wrong_cells or not judgement.diagnosis:
        return judgement.wrong_cells
    # A known mistake is named before the cells are checked.
    figures = min(problem.digits, max(map(figures_of, typed_entries(part, response))))
    return tuple(MethodRuns(exercise.variant, problem.digits).wrong_cells(part, response, figures, problem.tolerance))


def first_wrong_cell(judgement: Judgement, exercise: Exercise) -> Cell | None:
    if not (cells := wrong_cells(judgement, exercise)):
        return None
    (rows, columns), (row, column, expected) = judgement.part.headings, cells[0]
    return Cell(f"({rows[row]}, {columns[column]})", to_inline(number(expected, exercise.problem.digits)))


def difference(judgement: Judgement, exercise: Exercise) -> Difference | None:
    part, variant, response = judgement.part, exercise.variant, judgement.response
    if response is None or response.reading.wrong_unit or part.kind not in (Kind.NUMBER, Kind.VECTOR, Kind.MATRIX):
        return None
    given, right = np.array(response.values[0]), np.array(variant.key.answer(part))
    off = np.abs(given - right) > exercise.problem.tolerance * np.abs(right) + 1e-9 * np.abs(right).max()
    if variant.style == "multiples" and not response.scaled:
        return None if off.any() else Difference(symbols=True)
    if part.kind is not Kind.NUMBER:
        entries = tuple(tuple(int(n) + 1 for n in place) for place in np.argwhere(off))
        counted = int(np.count_nonzero(off | (right != 0)))  # zeros alone are no agreement
        return Difference(entries=entries) if 0 < len(entries) <= min(_FEW, counted // 2) else None
    if part.imaginary or variant.style == "symbols" or abs(given - right) >= _NEAR * abs(right):
        return None
    return Difference(percent=round(100 * float(given / right - 1)))
