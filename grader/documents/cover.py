"""A sheet as its templates see it. The seed is not part of it."""

from dataclasses import dataclass
from datetime import datetime

from grader.assignment.sheet import Sheet
from grader.documents.statement import Statement, paragraphs, points_text
from grader.documents.typesetting import Quoted


@dataclass(frozen=True)
class Cover:
    course: Quoted
    title: Quoted
    name: Quoted
    id: Quoted
    due: datetime | None
    points: str
    instructions: list[Quoted]
    paper: Quoted
    problems: list[Statement]


def cover_of(sheet: Sheet) -> Cover:
    assignment = sheet.assignment
    return Cover(
        Quoted(assignment.course),
        Quoted(assignment.title),
        Quoted(sheet.student.name),
        Quoted(sheet.student.id),
        sheet.due,
        points_text(sheet.points),
        list(map(Quoted, paragraphs(assignment.instructions))),
        Quoted("us-letter" if assignment.paper == "letter" else "a4"),
        [Statement(exercise, number) for number, exercise in enumerate(sheet.exercises, 1)],
    )
