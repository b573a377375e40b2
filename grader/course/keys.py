"""The answer keys and worked solutions of an issued assignment."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from grader.assignment.issued import Recipient
from grader.assignment.sheet import Sheet
from grader.course.folder import PATIENCE, Course
from grader.course.workers import Progress, quiet, team
from grader.files import csv_bytes, lock_folder, replace_folder, safe_name, write_atomic
from grader.marking.expected import expected_text
from problem_bank.part import Kind, Part
from problem_bank.variant import Variant

_STUDENTS_A_WORKER = {True: 8, False: 300}


class KeyEntry(NamedTuple):
    student: str
    problem: str
    part: str
    expected: str
    unit: str


def key_of(sheet: Sheet) -> list[KeyEntry]:
    return [
        KeyEntry(sheet.student.id, e.problem.id, part.name, expected_text(e.variant, part), _unit(e.variant, part))
        for e in sheet.exercises
        for part in e.parts
    ]


def _unit(variant: Variant, part: Part) -> str:
    return (variant.unit(part) or "") if variant.style == "numbers" or part.kind is Kind.PHASE else ""


@dataclass(frozen=True)
class _Solver:
    course: Course
    formats: Collection[str] = ()
    folder: Path = Path()

    def student(self, recipient: Recipient) -> list[KeyEntry]:
        sheet = self.course.issue.sheet(self.course.assignment, recipient)
        self.solution(sheet)
        return key_of(sheet)

    def solution(self, sheet: Sheet) -> list[Path]:
        if not self.formats:
            return []
        from grader.documents.solutions import solution_html, solution_pdf

        paths = [self.folder / "solutions" / f"{safe_name(sheet.student.id)}.{format}" for format in self.formats]
        for path in paths:
            write_atomic(path, solution_pdf(sheet) if path.suffix == ".pdf" else solution_html(sheet))
        return paths


def _solver(course: Course, formats: Collection[str] = (), folder: Path = Path()) -> _Solver:
    return _Solver(replace(course, issue=replace(course.issue, recipients=())), formats, folder)


def class_key(course: Course, workers: int | None = None, progress: Progress = quiet) -> list[KeyEntry]:
    """Nothing is written."""
    recipients = course.issue.recipients
    with team(workers, len(recipients) / _STUDENTS_A_WORKER[False], progress, __name__) as helpers:
        return [entry for key in helpers.map("Solving", _solver(course).student, recipients) for entry in key]


def write_solution(course: Course, recipient: Recipient, formats: Collection[str]) -> list[Path]:
    solver = _solver(course, formats, course.folder.keys)
    with lock_folder(course.folder.private, PATIENCE):
        return solver.solution(course.issue.sheet(course.assignment, recipient))


def write_keys(
    course: Course, formats: Collection[str], workers: int | None = None, progress: Progress = quiet
) -> None:
    """The key as a table, and in the given formats the compact key and each student's worked solution."""
    recipients = course.issue.recipients
    with (
        lock_folder(course.folder.private, PATIENCE),
        replace_folder(course.folder.keys) as staging,
        team(workers, len(recipients) / _STUDENTS_A_WORKER[bool(formats)], progress, __name__) as helpers,
    ):
        solver = _solver(course, formats, staging)
        entries = (entry for key in helpers.map("Solving", solver.student, recipients) for entry in key)
        write_atomic(staging / "key.csv", csv_bytes([("student_id", "problem", "part", "answer", "unit"), *entries]))
        if "pdf" in formats:
            from grader.course.volumes import write_volumes
            from grader.documents.class_key import class_key_pdf

            write_volumes(
                course.assignment, course.issue, class_key_pdf, staging / "class-key", helpers, two_sided=False
            )
