"""One student's feedback, as a page that needs no other file."""

from dataclasses import dataclass, replace
from itertools import product

from grader.answers import Unreadable, read
from grader.assignment.sheet import Exercise, Sheet
from grader.documents.environment import render
from grader.documents.solutions import solution_fragment, statement_fragment
from grader.marking.response import expectation_for, responses_to
from grader.marking.results import Mark, Result
from grader.notation.expression import FIGURES
from grader.notation.inline import Amount, to_inline, typeset, unit_text
from grader.notation.table import TableLayout, table_layout
from grader.notation.typed import TypedBuilder, decimal_text
from problem_bank.part import Kind, Part
from problem_bank.solver.matrices import Matrix
from problem_bank.variant import Variant


@dataclass(frozen=True)
class PrintedTable:
    layout: TableLayout
    cells: list[list[str]]
    first_wrong: tuple[int, int] | None = None


@dataclass(frozen=True)
class MarkedPart:
    part: Part
    mark: Mark
    right: Amount | None
    """None where answers are withheld."""
    decimals: Amount | None = None
    """The same, where the right answer is in fractions or radicals."""
    own_table: PrintedTable | None = None
    """The student's table, as it was read."""
    right_table: PrintedTable | None = None


@dataclass(frozen=True)
class MarkedProblem:
    exercise: Exercise
    parts: tuple[MarkedPart, ...]

    @property
    def points(self) -> float:
        return sum(part.mark.points for part in self.parts)


def feedback_html(sheet: Sheet, result: Result) -> str:
    withheld = sheet.assignment.withhold_answers
    marks = {(mark.problem, mark.part): mark for mark in result.marks}
    problems = [
        MarkedProblem(
            exercise,
            tuple(
                _marked(exercise, part, mark, withheld)
                for part in exercise.parts
                if (mark := marks.get((exercise.problem.id, part.name)))
            ),
        )
        for exercise in sheet.exercises
    ]
    return render(
        sheet.assignment.templates,
        "feedback/page.html",
        assignment=sheet.assignment,
        student=sheet.student,
        result=result,
        problems=problems,
        appendix=statement_fragment(sheet) if withheld else solution_fragment(sheet),
    )


def _marked(exercise: Exercise, part: Part, mark: Mark, withheld: bool) -> MarkedPart:
    """A template is not handed what it must not print."""
    variant = exercise.variant
    own_table = _own_table(variant, part, mark) if part.kind is Kind.TABLE else None
    if withheld or not mark.expected:
        return MarkedPart(
            part, mark._replace(expected="", reason="" if withheld else mark.reason), None, None, own_table
        )
    unit = variant.printed_unit(part)
    text = typeset(mark.expected)
    if unit and part.kind is Kind.NUMBER and " " in text:
        text = f"({text})"
    right = Amount(text, unit_text(unit))
    if part.kind is Kind.TABLE:
        right_table = _printed_table(variant, part, variant.key.answer(part), exercise.problem.digits + 1)
        return MarkedPart(part, mark, right, None, own_table, right_table)
    decimals = decimal_text(variant, part) if variant.style == "multiples" else ""
    if "." in decimals and decimals != mark.expected:
        return MarkedPart(part, mark, right, replace(right, bare=typeset(decimals)))
    return MarkedPart(part, mark, right)


def _own_table(variant: Variant, part: Part, mark: Mark) -> PrintedTable | None:
    """A mark holds only text, so the cells are read from that, and the wrong one is the one that it names."""
    try:
        responses = responses_to(variant, part, read(mark.read_as, expectation_for(variant, part)))
    except Unreadable:
        return None
    if not responses:
        return None
    table = _printed_table(variant, part, responses[0].values[0], FIGURES)
    words = f"{mark.message} {mark.reason}"
    cells = product(enumerate(table.layout.rows), enumerate(table.layout.columns))
    named = ((i, j) for (i, row), (j, column) in cells if f"({row}, {column})" in words)
    return replace(table, first_wrong=next(named, None))


def _printed_table(variant: Variant, part: Part, cells: Matrix, figures: int) -> PrintedTable:
    layout = table_layout(variant, part)
    rows = map(TypedBuilder(variant, part, figures).terms, cells)
    return PrintedTable(layout, layout.with_dashes([list(map(to_inline, row)) for row in rows]))
