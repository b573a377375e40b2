"""Where a wrong answer departs from the right one."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from grader.assignment.sheet import Exercise
from grader.marking.follow_through import is_trivial
from grader.marking.judgement import Judgement
from grader.marking.method_runs import MethodRuns
from grader.marking.precision import figures_of, typed_entries
from grader.marking.results import ACCEPTED
from grader.marking.tables import WrongCell
from grader.notation.expression import number
from grader.notation.inline import Amount, to_inline, unit_text
from grader.notation.typed import TypedBuilder
from problem_bank.part import Kind, Part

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


@dataclass(frozen=True)
class Carried:
    """What the right method gives from the student's own earlier answers."""

    value: Amount
    parts: tuple[Part, ...]
    """Those of them that are not correct."""


def carried_forward(judgement: Judgement, exercise: Exercise, earlier: Sequence[Judgement]) -> Carried | None:
    """None unless an `earlier` error changes the result. A table's cells are checked in this way already."""
    part, variant, problem = judgement.part, exercise.variant, exercise.problem
    faulty = {other.part.name for other in earlier if other.response and other.verdict not in ACCEPTED}
    if not faulty or part.kind is Kind.TABLE or variant.style == "symbols":
        return None
    right = MethodRuns(variant, problem.digits)
    answers = {
        other.part.name: other.response
        for other in earlier
        if other.response
        and (other.verdict != "wrong" or other.attempt)
        and (other.verdict in ACCEPTED or not is_trivial(right, other.part, other.response))
    }
    used = [name for name in right.inputs(part, answers) if name in faulty]
    if not used or (variant.style == "multiples" and not all(answers[name].scaled for name in used)):
        return None
    value, key = right.going_on_from(answers).value(part), right.target(part)
    if value is None or key is None or key.fits(value, problem.tolerance):
        return None
    text = to_inline(TypedBuilder(variant, part, max(problem.digits, 3)).answer(part, value))
    return Carried(Amount(text, unit_text(variant.printed_unit(part))), tuple(variant.parts[name] for name in used))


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
