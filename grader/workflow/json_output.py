"""Results as the JSON objects that the command line prints and the service returns."""

from collections.abc import Iterable
from typing import Any

from grader.assignment.sheet import Sheet
from grader.marking.method_runs import MethodRuns
from grader.marking.results import Mark, Result, ReviewItem
from grader.notation.typed import value_text
from grader.workflow.audit import Audit
from grader.workflow.sheets.keys import key_of
from grader.workflow.store.marks import review_id
from problem_bank.method import RunSettings
from problem_bank.solver.arithmetic import Rounding


def mark_row(mark: Mark) -> dict[str, Any]:
    return {
        "problem": mark.problem,
        "part": mark.part,
        "answer": mark.answer,
        "expected": mark.expected,
        "verdict": mark.verdict,
        "mistake": mark.mistake,
        "points": mark.points,
        "out_of": mark.out_of,
        "message": mark.message,
        "read_as": mark.read_as,
    }


def result_rows(results: Iterable[Result]) -> list[dict[str, Any]]:
    """One a part. A student who sent nothing has none."""
    return [
        {
            "student": result.student.id,
            **mark_row(mark),
            "automatic": mark.automatic,
            "comment": mark.comment,
            "score": result.score,
        }
        for result in results
        if result.score is not None
        for mark in result.marks
    ]


def review_row(item: ReviewItem) -> dict[str, Any]:
    return {"item": review_id(item), **item._asdict()}


def solution_rows(sheet: Sheet, hand: Rounding | None) -> list[dict[str, Any]]:
    """With a `hand` rounding, `by_hand` is what it leads to; None where it breaks down or there are only symbols."""
    rows = [{name: value for name, value in entry._asdict().items() if name != "student"} for entry in key_of(sheet)]
    if hand is None:
        return rows
    asked = ((exercise.variant, part) for exercise in sheet.exercises for part in exercise.parts)
    for row, (variant, part) in zip(rows, asked, strict=True):
        value = (
            None if variant.style == "symbols" else MethodRuns(variant, hand.digits).value(part, 0, RunSettings(hand))
        )
        row["by_hand"] = None if value is None else value_text(variant, part, value, 12)
    return rows


def audit_row(audit: Audit) -> dict[str, Any]:
    return {
        **vars(audit),
        "sound": not audit.faults,
        "answers": {name: spread._asdict() for name, spread in audit.answers.items()},
        "effort": audit.effort._asdict(),
        "indistinguishable": [confusion._asdict() for confusion in audit.indistinguishable],
    }
