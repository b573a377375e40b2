"""Every student's answers on a few pages, for marking on paper."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.assignment.sheet import Exercise, Sheet
from grader.documents.environment import render
from grader.documents.statement import part_letter
from grader.documents.typesetting import paper_of, to_pdf
from grader.documents.working import solved_exactly
from grader.notation.display import DisplayBuilder, with_unit
from grader.notation.table import TableLayout, table_layout
from grader.notation.typst import Quoted, to_typst
from problem_bank.part import Kind
from problem_bank.solver.matrices import Matrix

_RULED = "delim: #none, align: #right, column-gap: #1.2em, row-gap: #0.4em, augment: #(hline: 1, stroke: 0.4pt)"


@dataclass(frozen=True)
class _Entry:
    id: Quoted
    name: Quoted
    problems: list[tuple[Quoted, dict[str, str]]]
    """Each one's id, and its answers by part."""
    letters: list[dict[str, str]]
    """For each problem, the letter that each part has on the sheet."""


def class_key_pdf(sheets: Sequence[Sheet]) -> bytes:
    """To one figure more than students carry. There must be one sheet at least."""
    assignment = sheets[0].assignment
    students = list(map(_entry, sheets))
    names = {"course": Quoted(assignment.course), "title": Quoted(assignment.title), "paper": paper_of(assignment)}
    source = render(assignment.templates, "class_key.typ", students=students, **names)
    return to_pdf(source, assignment, tagged=False)


def _entry(sheet: Sheet) -> _Entry:
    problems = [(Quoted(exercise.problem.id), _answers(exercise)) for exercise in sheet.exercises]
    letters = [{part.name: part_letter(n) for n, part in enumerate(e.parts)} for e in sheet.exercises]
    return _Entry(Quoted(sheet.student.id), Quoted(sheet.student.name), problems, letters)


def _answers(exercise: Exercise) -> dict[str, str]:
    variant = exercise.variant
    solution = solved_exactly(variant) if variant.style == "symbols" else variant.key
    figures, fractions = exercise.problem.digits + 1, variant.style != "numbers"
    answers = {}
    for part in exercise.parts:
        builder = DisplayBuilder(variant, figures, variant.key.magnitude(part), fractions, columns=False)
        value = solution.answer(part)
        if part.kind is Kind.TABLE:
            answers[part.name] = _table(table_layout(variant, part), DisplayBuilder(variant, figures), value)
        else:
            answers[part.name] = with_unit(variant, part, builder.answer(part, value))
    return answers


def _table(layout: TableLayout, builder: DisplayBuilder, cells: Matrix) -> str:
    """With its headings, and with no factor in front, since its cells differ in dimension."""
    texts = layout.with_dashes([[to_typst(term) for term in builder.terms(row)] for row in cells])
    rows = [[str(Quoted(heading)) for heading in ("", *layout.columns)]]
    rows += [[str(Quoted(heading)), *row] for heading, row in zip(layout.rows, texts, strict=True)]
    body = "; ".join(map(", ".join, rows))
    return f"mat({_RULED}, {body})"
