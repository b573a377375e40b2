"""The files in the results folder."""

from collections.abc import Sequence
from pathlib import Path

from grader.assignment.student import Student
from grader.files import Cell, csv_bytes
from grader.files.atomic import write_file
from grader.gradebooks import Score, Scores, scores_csv, scores_xlsx
from grader.marking.results import Mark, Result, ReviewItem
from grader.submissions import Notice
from grader.workflow.store.folder import IssuedAssignment
from grader.workflow.store.marks import ClassMarks, marks_json, review_id

_REVIEW = ("item", "kind", "student_id", "problem", "part", "answer", "file", "row", "reason")
_PARTS = ("student_id", "problem", "part", "answer", "verdict", "mistake", "points", "automatic", "out_of", "comment")


def scores_of(title: str, results: Sequence[Result]) -> Scores:
    return Scores(title, max((result.out_of for result in results), default=0), tuple(map(_score, results)))


def _score(result: Result) -> Score:
    parts = {} if result.score is None else {f"{mark.problem}.{mark.part}": mark.points for mark in result.marks}
    extension = f"{result.extension:%Y-%m-%d %H:%M}" if result.extension else ""
    return Score(
        result.student.current,
        result.score,
        _comment(result),
        parts,
        result.automatic,
        days_late=result.days_late,
        extension=extension,
        adjustment=result.adjustment,
    )


def _comment(result: Result) -> str:
    remarks = [result.comment, *(f"{m.problem}.{m.part}: {m.comment}" for m in result.marks if m.comment)]
    if result.penalty:
        days = "days" if result.days_late > 1 else "day"
        points = f"{result.penalty:.3g}"
        remarks.append(f"{result.days_late} {days} late: {points} point{'s' * (points != '1')} off")
    if result.adjustment or result.adjustment_comment:
        remarks.append(f"Adjustment of {result.adjustment:+.4g}: {result.adjustment_comment}".removesuffix(": "))
    return "; ".join(filter(None, remarks))


def write_replaced(staging: Path, replaced: Sequence[Notice]) -> None:
    superseded = ((notice.student, notice.file, notice.row, notice.reason) for notice in replaced)
    write_file(staging / "replaced.csv", csv_bytes([("student_id", "file", "row", "reason"), *superseded]))


def write_results(
    staging: Path, issued: IssuedAssignment, marks: ClassMarks, review: Sequence[ReviewItem], documents: bool
) -> None:
    results, folder = marks.results, issued.folder
    scores = scores_of(issued.assignment.title, results)
    write_file(staging / folder.marks.name, marks_json(marks))
    write_file(staging / "scores.csv", scores_csv(scores))
    items = ((review_id(i), i.kind, i.student, i.problem, i.part, i.answer, i.file, i.row, i.reason) for i in review)
    write_file(staging / "review.csv", csv_bytes([_REVIEW, *items]))
    if not documents:
        return
    from grader.documents.report import report_html
    from grader.workflow.practice.summary import practice_for_report

    with_feedback = {record.result.student.id for record in marks.records if record.feedback}

    def link(student: Student) -> str | None:
        return folder.feedback(student).relative_to(folder.results).as_posix() if student.id in with_feedback else None

    # A large class's sheets would fill the memory, so the report gets one for each list of parts.
    active, problems = [r for r in issued.issue.recipients if not r.student.dropped], issued.issue.problems
    samples = {tuple(variant.parts for variant in each.variants.values()): each for each in active}
    sheets, ids = list(map(issued.sheet, samples.values())), [problem.id for problem in issued.assignment.problems]
    variants = ({id: problems[id].unchecked_variant(each.variants[id]) for id in ids} for each in active)
    report = report_html(sheets, variants, results, review, link, practice_for_report(issued))
    write_file(staging / folder.report.name, report)
    write_file(staging / "scores.xlsx", scores_xlsx(scores))
    parts = (_part_row(result.student, mark) for result in results if result.score is not None for mark in result.marks)
    write_file(staging / "parts.csv", csv_bytes([_PARTS, *parts]))


def _part_row(student: Student, mark: Mark) -> tuple[Cell, ...]:
    points = (round(x, 4) for x in (mark.points, mark.automatic, mark.out_of))
    return student.id, mark.problem, mark.part, mark.answer, mark.verdict, mark.mistake, *points, mark.comment
