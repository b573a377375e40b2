"""The class report: one page that says what to teach again."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean, median

from grader.assignment.sheet import Sheet
from grader.assignment.student import Student
from grader.documents.environment import render
from grader.documents.messages import mistake_lesson, mistake_title
from grader.documents.practice_statistics import PracticeSummary
from grader.documents.report_statistics import (
    FEWEST_TO_CORRELATE,
    LEVEL,
    SMALLEST_GAP,
    SMALLEST_GROUP,
    compare_variants,
    histogram,
    summarise_mistakes,
    summarise_parts,
)
from grader.marking.results import Result, ReviewItem
from problem_bank.variant import Variant


@dataclass(frozen=True, slots=True)
class StudentRow:
    """One line of the table."""

    result: Result
    link: str | None
    share: float | None
    """Of the points to be had. None if nothing was sent, or nothing counts."""
    problems: Mapping[str, float]
    mistakes: tuple[str, ...]


def report_html(
    sheets: Sequence[Sheet],
    variants: Iterable[Mapping[str, Variant]],
    results: Sequence[Result],
    review: Sequence[ReviewItem],
    feedback_link: Callable[[Student], str | None],
    practice: PracticeSummary | None = None,
) -> str:
    """The `sheets` have every part among them. Each student's `variants` are in the order of the `results`.

    `feedback_link` gives a URL, with its path already quoted.
    """
    assignment = sheets[0].assignment if sheets else None
    own = assignment.templates if assignment else None
    rows = [_row(result, feedback_link(result.student)) for result in results]
    shares = [row.share for row in rows if row.share is not None]
    mistakes = summarise_mistakes(results)
    return render(
        own,
        "report/page.html",
        assignment=assignment,
        rows=rows,
        row_of={row.result.student.id: row for row in rows},
        missing=[row for row in rows if row.result.score is None],
        mean=fmean(shares) if shares else None,
        median=median(shares) if shares else None,
        histogram=histogram(shares),
        parts=summarise_parts(sheets, results),
        mistakes=mistakes,
        titles={mistake.id: mistake_title(mistake.id, own) for mistake in mistakes},
        lessons={mistake.id: mistake_lesson(mistake.id, own) for mistake in mistakes},
        groups=compare_variants(variants, results),
        review=review,
        practice=practice,
        level=LEVEL,
        smallest_gap=SMALLEST_GAP,
        smallest_group=SMALLEST_GROUP,
        fewest_to_correlate=FEWEST_TO_CORRELATE,
    )


def _row(result: Result, link: str | None) -> StudentRow:
    if result.score is None:
        return StudentRow(result, link, None, {}, ())
    problems: dict[str, float] = defaultdict(float)
    for mark in result.marks:
        problems[mark.problem] += mark.points
    mistakes = tuple(dict.fromkeys(mark.mistake for mark in result.marks if mark.mistake))
    return StudentRow(result, link, result.score / result.out_of if result.out_of else None, dict(problems), mistakes)
