"""One student's sheet, readings and feedback. Each takes long enough to be worked in another process."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from markupsafe import Markup

from grader.documents.feedback import feedback_html
from grader.documents.sheets import sheet_boxes
from grader.documents.solutions import statement_fragment
from grader.files.transaction import Transaction
from grader.workflow.grade.marker import Marker
from grader.workflow.grade.marking import student_inputs
from grader.workflow.online.catalogue import Enrolment, stamp
from grader.workflow.online.readings import Shown, readings_of
from grader.workflow.sheets.handouts import handout_of
from grader.workflow.store import received
from grader.workflow.store.folder import Folder, IssuedAssignment, open_assignment
from grader.workflow.store.marks import ClassMarks


def sheet_body(enrolment: Enrolment, boxes: bool) -> Markup:
    sheet = enrolment.issued.sheet(enrolment.recipient)
    return sheet_boxes(sheet, online=True) if boxes else statement_fragment(sheet)


def read_answers(enrolment: Enrolment, answers: Mapping[str, str]) -> dict[str, Shown]:
    return readings_of(enrolment.issued.sheet(enrolment.recipient), answers)


def feedback_page(folder: Folder, student: str, whole: bool) -> str:
    """Marked afresh from all that `grade` would use. Unless `whole`, it has no right answers or solutions."""
    folder.recover()
    files = (folder.variants, folder.assignment, *received.kept_paths(folder))
    issued, sent = _with_files(folder.root, tuple((path, stamp(path)) for path in files))
    unchanged = Transaction(folder.private)
    sent = received.with_hand_ins(sent, issued, unchanged, student)
    everyone = student_inputs(issued, sent, unchanged, ClassMarks(), {})
    inputs = next(each for each in everyone if each.recipient.student.id == student)
    assignment = replace(issued.assignment, withhold_answers=issued.assignment.withhold_answers or not whole)
    result = Marker(assignment, issued.issue, folder, worded=True)(inputs).record.result
    if assignment.withhold_answers:  # a reason says how far the answer is from the key
        result = replace(result, marks=tuple(mark._replace(reason="") for mark in result.marks))
    return feedback_html(issued.issue.sheet(assignment, inputs.recipient), result)


@lru_cache(maxsize=4)
def _with_files(root: Path, stamps: object) -> tuple[IssuedAssignment, received.Received]:
    """The class's files are read again only when their `stamps` change."""
    issued = open_assignment(root)
    handout, unchanged = handout_of(issued.assignment, issued.issue), Transaction(issued.folder.private)
    return issued, received.receive(issued.folder, (), handout, issued.assignment.attempts, unchanged)
