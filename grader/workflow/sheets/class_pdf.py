"""A PDF of the whole class. Typst holds all that it sets in memory, so it is set in gatherings and then bound."""

import gc
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from grader.assignment.issued import Issue, Recipient
from grader.assignment.settings import Assignment
from grader.assignment.sheet import Sheet
from grader.documents.class_key import class_key_pdf
from grader.documents.pdf_merge import bind
from grader.documents.sheets import class_pdf
from grader.files.atomic import write_file
from grader.workflow.pool import WorkerPool

VOLUME = 500
"""The most students in one file."""

Renderer = Callable[[Sequence[Sheet]], bytes]


class PdfSpec(NamedTuple):
    setter: Renderer
    gathering: int
    """The most problems that are set at once."""
    two_sided: bool


SHEETS = PdfSpec(class_pdf, gathering=24, two_sided=True)
FULL_PRECISION = PdfSpec(class_key_pdf, gathering=120, two_sided=False)


def write_class_pdf(assignment: Assignment, issue: Issue, book: PdfSpec, stem: Path, pool: WorkerPool) -> None:
    """To `stem`.pdf, or for a very large class to `stem` 1.pdf, `stem` 2.pdf and so on."""
    step, starts = max(1, book.gathering // len(assignment.problems)), range(0, len(issue.recipients), VOLUME)
    job = partial(_gathering, assignment, issue.without_recipients(), book.setter)
    for number, start in enumerate(starts, 1):
        name = f"{stem.name} {number}.pdf" if len(starts) > 1 else f"{stem.name}.pdf"
        volume = issue.recipients[start : start + VOLUME]
        gatherings = pool.map(f"Setting {name}", job, [volume[n : n + step] for n in range(0, len(volume), step)])
        write_file(stem.with_name(name), bind(gatherings, assignment.title, book.two_sided))
        gc.collect()  # a bound volume is all cycles, and would otherwise outlive the next


def _gathering(assignment: Assignment, issue: Issue, setter: Renderer, recipients: Sequence[Recipient]) -> bytes:
    return setter([issue.sheet(assignment, recipient) for recipient in recipients])
