"""A PDF of the whole class. Typst holds a whole document in memory, so it is typeset in batches and then merged."""

import gc
from collections.abc import Callable, Collection, Sequence
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from grader.assignment.issued import Issue, Recipient
from grader.assignment.settings import Assignment
from grader.assignment.sheet import Sheet
from grader.documents.class_key import class_key_pdf
from grader.documents.pdf_merge import Label, bind, pages_of, unbind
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


def write_class_pdf(
    assignment: Assignment,
    issue: Issue,
    spec: PdfSpec,
    stem: Path,
    pool: WorkerPool,
    earlier: Path | None = None,
    unchanged: Collection[str] = (),
) -> None:
    """To `stem`.pdf, or for a very large class to `stem` 1.pdf, `stem` 2.pdf and so on.

    A batch of students whose ids are all `unchanged` is taken from the file of that name in the `earlier` folder.
    """
    step, starts = (
        max(1, spec.batch_size // len(assignment.problems)),
        range(0, len(issue.recipients), _STUDENTS_PER_FILE),
    )
    job = partial(_render_batch, assignment, issue.without_recipients(), spec.render)
    for number, start in enumerate(starts, 1):
        name = f"{stem.name} {number}.pdf" if len(starts) > 1 else f"{stem.name}.pdf"
        old = unbind(earlier / name) if earlier and unchanged else {}
        pages = {ids: own for ids, own in old.items() if all(id in unchanged for id in ids)}
        batches = _batches(issue.recipients[start : start + _STUDENTS_PER_FILE], step, pages)
        wanted = {ids: batch for ids, batch in batches.items() if ids not in pages}
        made = pool.map(f"Setting {name}", job, list(wanted.values()), skipped=len(batches) - len(wanted))
        new = dict(zip(wanted, made, strict=True))
        documents = ((ids, pages.get(ids) or pages_of(new[ids])) for ids in batches)
        write_file(stem.with_name(name), bind(documents, assignment.title, spec.two_sided))
        gc.collect()  # a merged PDF is full of reference cycles, and would stay in memory during the next


def _batches(recipients: Sequence[Recipient], step: int, ready: Collection[Label]) -> dict[Label, Sequence[Recipient]]:
    """By their students' ids. Those that are `ready` stay as they are, wherever a student has joined."""
    ids, by_first = tuple(each.student.id for each in recipients), {label[0]: label for label in ready}
    batches, start = {}, 0
    while start < len(ids):
        label = by_first.get(ids[start], ())
        if not label or ids[start : start + len(label)] != label:
            label = (ids[start], *takewhile(lambda id: id not in by_first, ids[start + 1 : start + step]))
        batches[label] = recipients[start : start + len(label)]
        start += len(label)
    return batches


def _render_batch(assignment: Assignment, issue: Issue, render: Renderer, recipients: Sequence[Recipient]) -> bytes:
    return render([issue.sheet(assignment, recipient) for recipient in recipients])
