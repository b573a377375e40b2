"""Drawing a variant to practise on, and marking it."""

import json
import secrets
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from grader.assignment.issued import IssuedProblem, IssuedVariant
from grader.assignment.settings import Assignment, Dates, Problem
from grader.assignment.sheet import Exercise, Sheet
from grader.assignment.student import Student
from grader.marking.results import Result
from grader.marking.scoring import Award, judge_sheet
from grader.marking.screening import draw_screened_variant
from grader.workflow.grade.marker import worded_mark
from grader.workflow.practice.graded import GradedVariants, graded_in, related
from grader.workflow.practice.likeness import Profile
from grader.workflow.practice.offer import objection
from grader.workflow.store import practice as records
from grader.workflow.store.folder import Folder
from grader.workflow.store.practice import PracticeRecord
from problem_bank.sampling import SeededRandom

_DRAWS = 60


class Unavailable(Exception):
    """Its text is for the student, and says nothing of anybody's graded variant."""


@dataclass(frozen=True)
class Marked:
    record: PracticeRecord
    """As it was before this marking."""
    sheet: Sheet
    result: Result
    judged: list[tuple[Exercise, list[Award]]]


@dataclass(frozen=True)
class Practice:
    """One student's practice on one assignment, for the length of one request."""

    folder: Folder
    assignment: Assignment
    student: Student
    served: Path | None = None
    """The folder whose assignments the student can reach."""

    @cached_property
    def _graded(self) -> GradedVariants:
        return graded_in(related(self.folder, self.served))

    def offered(self) -> list[Problem]:
        problems = self.assignment.problems if self.assignment.practice else ()
        return [problem for problem in problems if not objection(problem, self._graded)]

    def history(self) -> list[PracticeRecord]:
        return records.of_student(self.folder, self.student.id)

    def draw(self, problem_id: str) -> str:
        """Returns the new variant's id. The draw is from the system's randomness, and never from the seed."""
        problem = self._problem(problem_id)
        if objection(problem, self._graded):
            raise Unavailable("This problem is not offered for practice.")
        seen = {json.dumps(record.variant.givens, sort_keys=True) for record in self.history()}
        found = None
        for random in (SeededRandom(secrets.token_hex(16)) for _ in range(_DRAWS)):
            variant, _ = draw_screened_variant(problem.family, problem.request, random, problem.digits)
            parts = tuple(part.name for part in variant.asked_by(problem.request))
            if not self._graded.given_away(Profile(variant, parts), self.student):
                found = IssuedVariant(variant.givens, variant.system.size, parts)
                if json.dumps(variant.givens, sort_keys=True) not in seen:
                    break
        if found is None:
            raise Unavailable("No fresh variant of this problem was found. Try again, or choose another problem.")
        record = PracticeRecord(secrets.token_hex(8), self.student.id, IssuedProblem.of(problem, ""), found)
        records.add(self.folder, record)
        return record.id

    def open(self, id: str) -> tuple[PracticeRecord, Sheet]:
        """It is checked again, since a student may have been given one like it meanwhile."""
        record = records.find(self.folder, self.student.id, id)
        if record is None:
            raise Unavailable("You have no such practice problem. A newer one may have replaced it.")
        problem = self._problem(record.problem.id)
        now, then = IssuedProblem.of(problem, ""), record.problem
        if (now.kind, now.own_parts) == (then.kind, then.own_parts):
            variant, parts = record.problem.variant(record.variant), record.variant.parts
            if not self._graded.given_away(Profile(variant, parts), self.student):
                return record, self._sheet(Exercise(problem, variant, variant.asked(parts)))
        raise Unavailable("This practice problem is no longer available. Start another.")

    def mark(self, id: str, answers: Mapping[str, str] | None = None) -> Marked:
        """`answers` are by label, such as p1.omega1. Once it has been marked, the answers that were recorded stand."""
        record, sheet = self.open(id)
        if record.marked:
            answers = {f"{mark.problem}.{mark.part}": mark.answer for mark in record.marks}
        elif answers is None:
            raise Unavailable("This practice problem has not been marked yet.")
        problem = record.problem.id
        judged = judge_sheet(sheet, {(problem, p): answers.get(f"{problem}.{p}", "") for p in record.variant.parts})
        ((exercise, awards),) = judged
        templates = self.assignment.templates
        marks = tuple(worded_mark(exercise, award, templates, True, awards[:n]) for n, award in enumerate(awards))
        if not record.marked and not records.keep_marks(self.folder, id, marks):
            return self.mark(id)
        score = round(sum(mark.points for mark in marks), 9)
        return Marked(record, sheet, Result(self.student, marks, score, sheet.points, automatic=score), judged)

    def _problem(self, id: str) -> Problem:
        for problem in self.assignment.problems if self.assignment.practice else ():
            if problem.id == id:
                return problem
        raise Unavailable("This problem is not offered for practice.")

    def _sheet(self, exercise: Exercise) -> Sheet:
        """No template is handed the seed, or anything that belongs to handing in."""
        assignment = replace(
            self.assignment,
            title=f"{self.assignment.title} (practice)",
            problems=(exercise.problem,),
            seed="",
            source="",
            instructions="",
            withhold_answers=False,
            exam=False,
            dates=Dates(),
            due=None,
            opens=None,
            late_penalty=0.0,
            extensions={},
        )
        return Sheet(assignment, self.student, (exercise,))
