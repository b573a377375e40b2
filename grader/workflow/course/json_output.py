"""The JSON of a course, as the command line prints it and the HTTP API sends it."""

from collections.abc import Iterable

from pydantic import BaseModel, ConfigDict, Field

from grader.assignment.student import Student
from grader.gradebooks.scores import hundredths
from grader.workflow.course import rules
from grader.workflow.course.comparison import Pair
from grader.workflow.course.enrolling import Preview
from grader.workflow.course.opening import Course
from grader.workflow.course.totals import Row, Totals
from grader.workflow.course.work import State, mistakes_of


class ClassMember(BaseModel):
    student: str
    name: str
    email: str
    former_ids: list[str]
    dropped: bool


class StudentPair(BaseModel):
    before: ClassMember
    after: ClassMember


class ClassChanges(BaseModel):
    based_on: str = Field(description="Send it back to apply these changes.")
    joiners: list[ClassMember]
    leavers: list[ClassMember]
    returning: list[ClassMember]
    new_ids: list[StudentPair]
    new_names: list[StudentPair]
    doubtful: list[StudentPair] = Field(description="A leaver and a joiner who may be one person: see `same`.")
    looks_partial: bool = Field(description="If so, the leavers are kept unless you say otherwise.")
    new_sheets: dict[str, int] = Field(description="By assignment.")
    chosen: list[str] = Field(description="Assignments that get no new sheets, unless you say otherwise.")
    warnings: list[str]


class TotalEntry(BaseModel):
    assignment: str
    state: State
    percent: float | None = Field(description="Null if it is left out of the total.")
    resit: str = Field(description="The resit that the percentage comes from.")
    lowest: bool = Field(description="Whether it is dropped as one of the lowest.")


class StudentTotal(ClassMember):
    total: float | None = Field(description="A percentage; null if nothing counts yet.")
    assignments: list[TotalEntry]


class StudentWork(BaseModel):
    assignment: str
    state: State
    score: float | None
    out_of: float | None
    days_late: int


class StudentMistake(BaseModel):
    mistake: str
    title: str
    problems: list[tuple[str, str]] = Field(description="Each as an assignment and a problem.")


class StudentTerm(StudentTotal):
    work: list[StudentWork]
    mistakes: list[StudentMistake]


class AssignmentRule(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    weight: float = 1
    always_counts: bool = False
    resit_of: str = ""
    cap: float | None = None
    excused: tuple[str, ...] = ()


class TotalRules(BaseModel):
    model_config = ConfigDict(extra="forbid")

    drop_lowest: int = 0
    missing: rules.Missing = "zero"
    assignments: dict[str, AssignmentRule] = {}
    based_on: str = Field(default="", description="As it was read. If the rules have changed since, this is refused.")

    def applied(self, before: rules.Rules, course: Course) -> rules.Rules:
        named = {}
        for name, rule in self.assignments.items():
            original = rule.resit_of and course.assignment_id(rule.resit_of)
            excused = tuple(course.student(id).id for id in rule.excused)
            named[course.assignment_id(name)] = rules.Rule(rule.weight, rule.always_counts, original, rule.cap, excused)
        return rules.Rules(self.drop_lowest, self.missing, named)


def member(student: Student) -> ClassMember:
    former = list(student.former_ids)
    return ClassMember(
        student=student.id, name=student.name, email=student.address, former_ids=former, dropped=student.dropped
    )


def class_changes(preview: Preview) -> ClassChanges:
    def pairs(found: Iterable[Pair]) -> list[StudentPair]:
        return [StudentPair(before=member(old), after=member(new)) for old, new in found]

    found = preview.comparison
    return ClassChanges(
        based_on=preview.based_on,
        joiners=list(map(member, found.joiners)),
        leavers=list(map(member, found.leavers)),
        returning=list(map(member, found.returning)),
        new_ids=pairs(found.new_ids),
        new_names=pairs(found.new_names),
        doubtful=pairs(found.doubtful),
        looks_partial=found.looks_partial,
        new_sheets=preview.new_sheets,
        chosen=list(preview.chosen),
        warnings=list(preview.warnings),
    )


def student_total(row: Row) -> StudentTotal:
    entries = [
        TotalEntry(assignment=id, state=e.state, percent=_rounded(e.percent), resit=e.resit, lowest=e.lowest)
        for id, e in row.entries.items()
    ]
    return StudentTotal(**dict(member(row.student)), total=_rounded(row.total), assignments=entries)


def student_term(totals: Totals, student: Student) -> StudentTerm:
    work = []
    for each in totals.works:
        piece = each.piece(student)
        state, result = "excused" if totals.is_excused(student, each.id) else piece.state, piece.result
        score, out_of, late = (result.score, result.out_of, result.days_late) if result else (None, None, 0)
        work.append(StudentWork(assignment=each.id, state=state, score=score, out_of=out_of, days_late=late))
    mistakes = [
        StudentMistake(mistake=id, title=title, problems=[(each.id, mark.problem) for each, mark in places])
        for id, title, places in mistakes_of(student, totals.works)
    ]
    return StudentTerm(**dict(student_total(totals.row(student))), work=work, mistakes=mistakes)


def total_rules(course: Course) -> TotalRules:
    stored = rules.read_rules(course.folder)
    named = {id: AssignmentRule(**vars(stored.of(id))) for id in course.folders}
    return TotalRules(drop_lowest=stored.drop_lowest, missing=stored.missing, assignments=named, based_on=stored.digest)


def _rounded(percent: float | None) -> float | None:
    return None if percent is None else hundredths(percent)
