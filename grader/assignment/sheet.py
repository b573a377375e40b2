"""One student's sheet: their variant of each problem."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from math import floor

from grader.assignment.identity import id_key
from grader.assignment.settings import Assignment, Problem
from grader.assignment.student import Student
from problem_bank.part import Kind, Part
from problem_bank.variant import Variant

_TABLE_WEIGHT = 3
"""A table of working counts as this many other parts, unless `weights` says otherwise."""


@dataclass(frozen=True)
class Exercise:
    """One student's variant of one problem, and the parts asked of it."""

    problem: Problem
    variant: Variant
    parts: tuple[Part, ...]

    @cached_property
    def _weights(self) -> dict[str, float]:
        problem = self.problem
        usual = {part.name: _TABLE_WEIGHT if part.kind is Kind.TABLE else 1 for part in self.parts}
        return {name: 0 if name in problem.drop else problem.weights.get(name, usual[name]) for name in usual}

    @cached_property
    def in_halves(self) -> bool:
        """Whether points fall on whole and half numbers: under the method scheme, if there are enough to go round."""
        halves, counted = 2.0 * self.problem.points, sum(map(bool, self._weights.values()))
        return self.problem.scheme == "method" and halves.is_integer() and halves >= counted > 0

    @cached_property
    def out_of(self) -> dict[str, float]:
        """Each part's share of the problem's points. A dropped part's share goes to the others."""
        weights, total = self._weights, sum(self._weights.values())
        exact = {name: self.problem.points * weight / total if total else 0.0 for name, weight in weights.items()}
        if not self.in_halves:
            return exact
        # The largest remainder method, from at least half a point each. A tie favours the task's parts, and M last.
        points = {name: max(floor(2 * share + 1e-9), share > 0) / 2 for name, share in exact.items()}
        names = [
            part.name
            for part in sorted(self.parts, key=lambda part: (part.of_model, part.name == "M"))
            if weights[part.name]
        ]
        while spare := self.problem.points - sum(points.values()):
            if spare > 0:
                points[max(names, key=lambda name: exact[name] - points[name])] += 0.5
            else:
                points[min((n for n in names if points[n] > 0.5), key=lambda n: exact[n] - points[n])] -= 0.5
        return points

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
        extended = self.assignment.extensions_by_key
        own = [extended[key] for key in map(id_key, self.student.ids) if key in extended] if extended else ()
        return max(own, default=self.assignment.due)
