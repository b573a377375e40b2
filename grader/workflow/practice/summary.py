"""The class's practice on one assignment, for staff."""

from grader.documents.practice_statistics import PracticeSummary, summarise_practice
from grader.errors import InputError
from grader.marking.results import Result
from grader.workflow.store import practice
from grader.workflow.store.folder import IssuedAssignment


def practice_summary(issued: IssuedAssignment) -> PracticeSummary:
    """Dropped students are left out."""
    students = {student.id: student for student in issued.issue.students if not student.dropped}
    results = [
        Result(students[r.student], r.marks, sum(m.points for m in r.marks), sum(m.out_of for m in r.marks))
        for r in practice.marked(issued.folder)
        if r.student in students
    ]
    return summarise_practice(results, issued.assignment.templates)


def practice_for_report(issued: IssuedAssignment) -> PracticeSummary | None:
    """None where there is no practice. No mark depends on it, so a damaged record does not stop the marking."""
    try:
        summary = practice_summary(issued)
    except InputError as error:
        return PracticeSummary({}, (), (), str(error))
    return summary if issued.assignment.practice or summary.problems else None
