"""The answer keys and worked solutions of an issued assignment."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from grader.assignment.issued import Recipient
from grader.assignment.sheet import Sheet
from grader.files import csv_bytes, safe_name
from grader.files.atomic import write_file
from grader.notation.typed import expected_text
from grader.workflow.pool import Progress, quiet, start_pool
from grader.workflow.store.folder import IssuedAssignment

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
    issued: IssuedAssignment
    formats: Collection[str] = ()
    folder: Path = Path()

    def student(self, recipient: Recipient) -> list[KeyEntry]:
        sheet = self.issued.sheet(recipient)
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


def class_key(issued: IssuedAssignment, workers: int | None = None, progress: Progress = quiet) -> list[KeyEntry]:
    """Nothing is written."""
    recipients, solver = issued.issue.recipients, _Solver(issued.without_recipients())
    with start_pool(workers, len(recipients) / _KEYS_A_WORKER, progress, __name__) as pool:
        return [entry for key in pool.map("Solving", solver.student, recipients) for entry in key]


def write_solution(issued: IssuedAssignment, recipient: Recipient, formats: Collection[str]) -> list[Path]:
    solver = _Solver(issued, formats, issued.folder.keys)
    solutions = dict(solver.solutions(issued.sheet(recipient)))
    with issued.folder.changing() as change:
        for path, content in solutions.items():
            change.write(path, content)
    return list(solutions)


def write_keys(
    issued: IssuedAssignment, formats: Collection[str], workers: int | None = None, progress: Progress = quiet
) -> None:
    """The key as a table, and in the given formats the compact key and each student's worked solution."""
    recipients = issued.issue.recipients
    useful_workers = len(recipients) / (_SOLUTIONS_A_WORKER if formats else _KEYS_A_WORKER)
    with issued.folder.changing() as change, start_pool(workers, useful_workers, progress, __name__) as pool:
        staging = change.replace_folder(issued.folder.keys)
        solver = _Solver(issued.without_recipients(), formats, staging)
        entries = (entry for key in pool.map("Solving", solver.student, recipients) for entry in key)
        write_file(staging / "key.csv", csv_bytes([("student_id", "problem", "part", "answer", "unit"), *entries]))
        if "pdf" in formats:
            from grader.workflow.sheets.class_pdf import CLASS_KEY, write_class_pdf

            write_class_pdf(issued.assignment, issued.issue, CLASS_KEY, staging / "class-key", pool)
