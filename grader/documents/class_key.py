"""Every student's answers on a few pages, for marking on paper."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.assignment.sheet import Exercise, Sheet
from grader.documents.environment import render
from grader.documents.typesetting import paper_of, to_pdf
from grader.documents.working import exactly
from grader.notation.typst import Quoted
from grader.notation.writer import Writer


@dataclass(frozen=True)
class _Entry:
    id: Quoted
    name: Quoted
    problems: list[tuple[Quoted, dict[str, str]]]
    """Each one's id, and its answers by part."""


def class_key_pdf(sheets: Sequence[Sheet]) -> bytes:
    """To one figure more than students carry. There must be one sheet at least."""
    assignment = sheets[0].assignment
    students = [
        _Entry(Quoted(s.student.id), Quoted(s.student.name), [(Quoted(e.problem.id), _answers(e)) for e in s.exercises])
        for s in sheets
    ]
    names = {"course": Quoted(assignment.course), "title": Quoted(assignment.title), "paper": paper_of(assignment)}
    source = render(assignment.templates, "class_key.typ", students=students, **names)
    return to_pdf(source, assignment, tagged=False)


def _answers(exercise: Exercise) -> dict[str, str]:
    variant = exercise.variant
    writer = Writer(variant, exercise.problem.digits + 1, fractions=variant.style != "numbers", columns=False)
    if variant.style == "symbols":
        return {part.name: writer.answer(part, exactly(variant).answer(part)) for part in exercise.parts}
    key = variant.key
    return {part.name: writer.answer(part, key.answer(part), key.magnitude(part)) for part in exercise.parts}
