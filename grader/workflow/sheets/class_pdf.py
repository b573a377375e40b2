"""A PDF of the whole class. Typst holds a whole document in memory, so it is typeset in batches and then merged."""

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

_STUDENTS_PER_FILE = 500

Renderer = Callable[[Sequence[Sheet]], bytes]


class PdfSpec(NamedTuple):
    render: Renderer
    batch_size: int
    """The most problems that are typeset at once."""
    two_sided: bool


SHEETS = PdfSpec(class_pdf, batch_size=24, two_sided=True)
CLASS_KEY = PdfSpec(class_key_pdf, batch_size=120, two_sided=False)


def write_class_pdf(assignment: Assignment, issue: Issue, spec: PdfSpec, stem: Path, pool: WorkerPool) -> None:
    """To `stem`.pdf, or for a very large class to `stem` 1.pdf, `stem` 2.pdf and so on."""
    step, starts = (
        max(1, spec.batch_size // len(assignment.problems)),
        range(0, len(issue.recipients), _STUDENTS_PER_FILE),
    )
    job = partial(_render_batch, assignment, issue.without_recipients(), spec.render)
    for number, start in enumerate(starts, 1):
        name = f"{stem.name} {number}.pdf" if len(starts) > 1 else f"{stem.name}.pdf"
        students = issue.recipients[start : start + _STUDENTS_PER_FILE]
        batches = pool.map(f"Setting {name}", job, [students[n : n + step] for n in range(0, len(students), step)])
        write_file(stem.with_name(name), bind(batches, assignment.title, spec.two_sided))
        gc.collect()  # a merged PDF is full of reference cycles, and would stay in memory during the next


def _render_batch(assignment: Assignment, issue: Issue, render: Renderer, recipients: Sequence[Recipient]) -> bytes:
    return render([issue.sheet(assignment, recipient) for recipient in recipients])
