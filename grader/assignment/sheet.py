"""One student's sheet: their variant of each problem."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from grader.assignment.identity import id_key
from grader.assignment.settings import Assignment, Problem
from grader.assignment.student import Student
from problem_bank.part import Part
from problem_bank.variant import Variant


@dataclass(frozen=True)
class Exercise:
    """One student's variant of one problem, and the parts asked of it."""

    problem: Problem
    variant: Variant
    parts: tuple[Part, ...]

    @cached_property
    def out_of(self) -> dict[str, float]:
        """Each part's share of the problem's points. A dropped part's share goes to the others."""
        problem = self.problem
        weights = {p.name: 0 if p.name in problem.drop else problem.weights.get(p.name, 1) for p in self.parts}
        total = sum(weights.values())
        return {name: problem.points * weight / total if total else 0.0 for name, weight in weights.items()}

    @property
    def points(self) -> float:
        return self.problem.points if any(self.out_of.values()) else 0.0


@dataclass(frozen=True)
class Sheet:
    assignment: Assignment
    student: Student
    exercises: tuple[Exercise, ...]
    tag: str = ""
    """Goes into the answer file's `assignment` column, to tell it from another assignment's."""

    @property
    def points(self) -> float:
        return sum(exercise.points for exercise in self.exercises)

    @property
    def due(self) -> datetime | None:
        """With this student's extension."""
        own = id_key(self.student.id)
        extensions = (due for id, due in self.assignment.extensions.items() if id_key(id) == own)
        return next(extensions, self.assignment.due)
