"""Work on problems that belong to no class. Each runs in a worker, as the operations do."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from markupsafe import Markup

from grader.assignment.reading import read_assignment
from grader.assignment.sheet import Sheet
from grader.course import bank, checking
from grader.course.rows import mark_row, solution_rows
from grader.course.workers import Progress
from grader.documents.solutions import solution_fragment, statement_fragment


@dataclass(frozen=True)
class Shown:
    statement: Markup
    solution: Markup


def preview(system: str, task: str, values: str, units: str, variant: int, progress: Progress) -> Shown:
    found = bank.entry(system, task).family
    return _shown(bank.preview(found, values or found.styles[0], units, f"preview-{variant}"))


def check_and_show(file: Path, progress: Progress) -> tuple[checking.Checked, Shown]:
    assignment = read_assignment(file)
    return checking.check(assignment), _shown(checking.specimen(assignment))


def check(file: Path, student: str, progress: Progress) -> list[dict[str, Any]]:
    return list(map(mark_row, checking.check(read_assignment(file), student).marks))


def solve(file: Path, student: str, progress: Progress) -> list[dict[str, Any]]:
    return solution_rows(checking.specimen(read_assignment(file), student), None)


def _shown(sheet: Sheet) -> Shown:
    return Shown(statement_fragment(sheet), solution_fragment(sheet))
