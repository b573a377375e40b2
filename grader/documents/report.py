"""The class report: one page that says what to teach again."""

from collections.abc import Callable, Sequence

from grader.assignment.sheet import Sheet
from grader.assignment.student import Student
from grader.documents.environment import render
from grader.marking.marks import Result, ReviewItem


def report_html(
    sheets: Sequence[Sheet],
    results: Sequence[Result],
    review: Sequence[ReviewItem],
    feedback_link: Callable[[Student], str | None],
) -> str:
    own = sheets[0].assignment.templates if sheets else None
    return render(own, "report/page.html", results=results, review=review, link=feedback_link)
