"""A sheet as its templates see it. The seed is not part of it."""

from dataclasses import dataclass
from datetime import datetime

from grader.assignment.sheet import Sheet
from grader.documents.statement import Statement, paragraphs, points_text
from grader.documents.typesetting import Quoted, paper_of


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
        course=Quoted(assignment.course),
        title=Quoted(assignment.title),
        name=Quoted(sheet.student.name),
        id=Quoted(sheet.student.id),
        due=sheet.due,
        points=points_text(sheet.points),
        instructions=list(map(Quoted, paragraphs(assignment.instructions))),
        paper=paper_of(assignment),
        problems=[Statement(exercise, number) for number, exercise in enumerate(sheet.exercises, 1)],
    )
