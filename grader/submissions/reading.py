"""From paths to a `SubmissionReading` for each."""

import gc
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from grader.submissions.attempt import Findings, Notice, SubmissionReading
from grader.submissions.delivery import Delivery
from grader.submissions.handout import Handout
from grader.submissions.layout import PartNames
from grader.submissions.signs import Signs
from grader.submissions.sources import is_hidden
from grader.submissions.worksheet import apply_worksheets


def read_paths(paths: Sequence[Path], handout: Handout) -> list[SubmissionReading]:
    """Each a file, a folder or a zip, in the order of arrival. A Moodle worksheet among them bears on all the rest.

    Files are named from a path's last name down, which may tell whose they are.
    """
    signs, names = Signs(handout.students), PartNames(handout)
    with _collector_paused():
        deliveries = [Delivery(path, batch, handout, signs, names) for batch, path in enumerate(paths)]
        worksheets = [worksheet for delivery in deliveries for worksheet in delivery.worksheets]
        for delivery in deliveries:
            delivery.read(worksheets)
    apply_worksheets(worksheets, [delivery.findings for delivery in deliveries])
    answered = {a.student for delivery in deliveries for a in delivery.findings.attempts if a.answers}
    readings = []
    for path, delivery in zip(paths, deliveries, strict=True):
        reading = _reading(delivery.findings, answered, bool(delivery.worksheets))
        if reading == SubmissionReading() and not is_hidden(path.name):
            reading = SubmissionReading(set_aside=(Notice(path.name, None, "it holds no submissions"),))
        readings.append(reading)
    return readings


def _reading(findings: Findings, answered: Collection[str], has_worksheet: bool) -> SubmissionReading:
    for notice, otherwise_note in findings.pending:
        if notice.student not in answered:
            findings.set_aside.append(notice)
        elif otherwise_note:
            findings.notes.append(notice)
    findings.notes += (notice for notice in findings.hints if notice.student not in answered)
    set_aside, notes = (
        tuple(sorted(dict.fromkeys(notices), key=lambda notice: (notice.file, notice.row or 0)))
        for notices in (findings.set_aside, findings.notes)
    )
    return SubmissionReading(tuple(findings.attempts), set_aside, notes, has_worksheet or bool(findings.pending))


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Rows hold no cycles, and searching a large table's for them doubles the time it takes to read."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
