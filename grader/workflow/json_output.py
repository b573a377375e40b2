"""The JSON that the command line prints and the HTTP API returns. A released field keeps its name and meaning.

Each model lists a row's fields in order, and is its OpenAPI schema. A field is read from the attribute of that name.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from pydantic import BaseModel, ConfigDict, Field
from pydantic.json_schema import SkipJsonSchema

from grader.assignment.sheet import Sheet
from grader.marking import results
from grader.marking.method_runs import MethodRuns
from grader.notation.typed import value_text
from grader.workflow.grade.wording import described
from grader.workflow.sheets.keys import key_of
from grader.workflow.store.history import Kind, stored_decision
from grader.workflow.store.marks import review_id
from problem_bank.method import RunSettings
from problem_bank.solver.arithmetic import Rounding

if TYPE_CHECKING:
    from grader.workflow.audit import Audit
    from grader.workflow.bank import FamilyInfo
    from grader.workflow.grade.standing import Standing


class _Row(BaseModel):
    model_config = ConfigDict(extra="allow", defer_build=True)  # the command line needs no validators

    @classmethod
    def dump(cls, source: object, **others: object) -> dict[str, Any]:
        """The model's fields, from `others` or else from the attributes of `source`."""
        return {name: others[name] if name in others else getattr(source, name) for name in cls.model_fields}


class _OfStudent(_Row):
    student: str


class Family(_Row):
    system: str
    task: str
    values: list[str]
    parts: list[str]
    mistakes: list[str]


class Answer(_Row):
    problem: str
    part: str
    expected: str
    unit: SkipJsonSchema[str]


class KeyEntry(Answer, _OfStudent):
    pass


class Judgement(_Row):
    problem: str
    part: str
    answer: str
    expected: str
    verdict: results.Verdict
    mistake: str | None
    points: float
    out_of: float
    message: str
    reason: str = Field("", description="The rule that decided the verdict and the points, with its numbers.")
    read_as: SkipJsonSchema[str]


class Mark(Judgement, _OfStudent):
    automatic: SkipJsonSchema[float]
    comment: SkipJsonSchema[str]
    score: float = Field(description="The student's whole score.")
    days_late: int = 0
    extension: str | None = Field(None, description="The student's own due date, in ISO 8601.")
    adjustment: float = Field(0, description="The points added to the whole score by hand, or taken off it.")
    adjustment_comment: str = ""


class ReviewItem(_Row):
    item: str
    kind: results.ReviewKind
    reason: str
    student: str
    problem: str
    part: str
    answer: str
    file: str
    row: int | None


class Decision(_Row):
    number: int
    time: str
    by: str
    kind: Kind
    student: str
    problem: str
    part: str
    description: str
    before: dict[str, Any] | None
    after: dict[str, Any] | None
    undoes: int | None = Field(description="The number of the decision that this one undid.")
    can_undo: bool
    seen: str = Field(description="To send with the undoing.")


def history_rows(standing: "Standing", student: str = "") -> list[dict[str, Any]]:
    """The earliest first."""
    id, zone = student and standing.issued.recipient(student).student.id, standing.issued.assignment.zone
    return [
        Decision.dump(
            None,
            **stored_decision(decision._replace(time=decision.time.astimezone(zone))),
            description=described(decision),
            can_undo=standing.can_undo(decision),
            seen=standing.seen(*decision.topic[1:4]),
        )
        for decision in standing.history
        if not id or decision.concerns(id)
    ]


def family_row(entry: "FamilyInfo") -> dict[str, Any]:
    family, parts = entry.family, list(entry.sample.parts)
    return Family.dump(entry, system=family.system.name, task=family.task.name, values=list(family.styles), parts=parts)


def result_rows(class_results: Iterable[results.Result]) -> list[dict[str, Any]]:
    """One row a part. A student who sent nothing has none."""
    marked = (result for result in class_results if result.score is not None)
    return [Mark.dump(mark, **whole) for r in marked for whole in [score_fields(r)] for mark in r.marks]


def score_fields(result: results.Result) -> dict[str, Any]:
    fields = {name: getattr(result, name) for name in ("score", "days_late", "adjustment", "adjustment_comment")}
    return {"student": result.student.id, "extension": result.extension and result.extension.isoformat(), **fields}


def review_row(item: results.ReviewItem) -> dict[str, Any]:
    return ReviewItem.dump(item, item=review_id(item))


def solution_rows(sheet: Sheet, hand: Rounding | None) -> list[dict[str, Any]]:
    """With a `hand` rounding, `by_hand` is what it leads to; None where it breaks down or there are only symbols."""
    rows = list(map(Answer.dump, key_of(sheet)))
    if hand is None:
        return rows
    asked = ((exercise.variant, part) for exercise in sheet.exercises for part in exercise.parts)
    for row, (variant, part) in zip(rows, asked, strict=True):
        value = (
            None if variant.style == "symbols" else MethodRuns(variant, hand.digits).value(part, 0, RunSettings(hand))
        )
        row["by_hand"] = None if value is None else value_text(variant, part, value, 12)
    return rows


def audit_row(audit: "Audit") -> dict[str, Any]:
    return {
        **vars(audit),
        "sound": not audit.faults,
        "answers": {name: spread._asdict() for name, spread in audit.answers.items()},
        "effort": audit.effort._asdict(),
        "indistinguishable": [confusion._asdict() for confusion in audit.indistinguishable],
    }
