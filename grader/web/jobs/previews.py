"""Work on problems that belong to no class. Each runs in a worker, as the operations do."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from markupsafe import Markup

from grader.assignment.assignment_file import read_assignment
from grader.assignment.sheet import Sheet
from grader.documents.solutions import solution_fragment, statement_fragment
from grader.workflow import bank, checking
from grader.workflow.json_output import Judgement, solution_rows
from grader.workflow.pool import Progress


@dataclass(frozen=True)
class Preview:
    statement: Markup
    solution: Markup


def preview(system: str, task: str, values: str, units: str, variant: int, progress: Progress) -> Preview:
    found = bank.entry(system, task).family
    return shown(bank.preview(found, values or found.styles[0], units, f"preview-{variant}"))


def check_and_show(file: Path, progress: Progress) -> tuple[checking.Checked, Preview]:
    assignment = read_assignment(file)
    return checking.check(assignment), shown(checking.sample_sheet(assignment))


def check(file: Path, student: str, progress: Progress) -> list[dict[str, Any]]:
    return list(map(Judgement.dump, checking.check(read_assignment(file), student).marks))


def solve(file: Path, student: str, progress: Progress) -> list[dict[str, Any]]:
    return solution_rows(checking.sample_sheet(read_assignment(file), student), None)


def shown(sheet: Sheet) -> Preview:
    return Preview(statement_fragment(sheet), solution_fragment(sheet))
