"""The answer keys and worked solutions of an issued assignment."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from grader.assignment.issued import Recipient
from grader.assignment.sheet import Sheet
from grader.course.folder import Course
from grader.course.workers import Progress, quiet, start_team
from grader.files import csv_bytes, safe_name
from grader.files.atomic import write_file
from grader.marking.expected import expected_text

_KEYS_A_WORKER = 300
_SOLUTIONS_A_WORKER = 8


class KeyEntry(NamedTuple):
    student: str
    problem: str
    part: str
    expected: str
    unit: str


def key_of(sheet: Sheet) -> list[KeyEntry]:
    return [
        KeyEntry(
            sheet.student.id, e.problem.id, part.name, expected_text(e.variant, part), e.variant.printed_unit(part)
        )
        for e in sheet.exercises
        for part in e.parts
    ]


@dataclass(frozen=True)
class _Solver:
    course: Course
    formats: Collection[str] = ()
    folder: Path = Path()

    def student(self, recipient: Recipient) -> list[KeyEntry]:
        sheet = self.course.issue.sheet(self.course.assignment, recipient)
        for path, content in self.solutions(sheet):
            write_file(path, content)
        return key_of(sheet)

    def solutions(self, sheet: Sheet) -> Iterator[tuple[Path, bytes | str]]:
        if not self.formats:
            return
        from grader.documents.solutions import solution_html, solution_pdf

        for format in self.formats:
            path = self.folder / "solutions" / f"{safe_name(sheet.student.id)}.{format}"
            yield path, solution_pdf(sheet) if format == "pdf" else solution_html(sheet)


def class_key(course: Course, workers: int | None = None, progress: Progress = quiet) -> list[KeyEntry]:
    """Nothing is written."""
    recipients, solver = course.issue.recipients, _Solver(course.without_recipients())
    with start_team(workers, len(recipients) / _KEYS_A_WORKER, progress, __name__) as team:
        return [entry for key in team.map("Solving", solver.student, recipients) for entry in key]


def write_solution(course: Course, recipient: Recipient, formats: Collection[str]) -> list[Path]:
    solver = _Solver(course, formats, course.folder.keys)
    solutions = dict(solver.solutions(course.issue.sheet(course.assignment, recipient)))
    with course.folder.changing() as change:
        for path, content in solutions.items():
            change.write(path, content)
    return list(solutions)


def write_keys(
    course: Course, formats: Collection[str], workers: int | None = None, progress: Progress = quiet
) -> None:
    """The key as a table, and in the given formats the compact key and each student's worked solution."""
    recipients = course.issue.recipients
    worth = len(recipients) / (_SOLUTIONS_A_WORKER if formats else _KEYS_A_WORKER)
    with course.folder.changing() as change, start_team(workers, worth, progress, __name__) as team:
        staging = change.replace_folder(course.folder.keys)
        solver = _Solver(course.without_recipients(), formats, staging)
        entries = (entry for key in team.map("Solving", solver.student, recipients) for entry in key)
        write_file(staging / "key.csv", csv_bytes([("student_id", "problem", "part", "answer", "unit"), *entries]))
        if "pdf" in formats:
            from grader.course.volumes import KEY, write_volumes

            write_volumes(course.assignment, course.issue, KEY, staging / "class-key", team)
