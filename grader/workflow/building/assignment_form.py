"""The form for the settings of a whole assignment."""

from collections.abc import Mapping, Sequence
from functools import cache
from zoneinfo import available_timezones

from grader.assignment.schema import AssignmentTable
from grader.assignment.settings import DEFAULT_CHARGES, DEFAULT_CREDIT, USUAL_TRIES
from grader.assignment.student import Student
from grader.documents.messages import mistake_title
from grader.workflow.building.controls import Box, Moment, NamedRows, Number, Select, Text, Tick
from grader.workflow.building.document import Table, value_at
from grader.workflow.building.fields import Field, Section, with_unknown_keys
from problem_bank.registry import mistakes

SCHEMES = {"method": "For method: each error is charged once", "parts": "By parts: each answer by itself"}
UNITS = {"SI": "SI", "US": "US (lb, in)"}
_CHARGES = {
    "slip": "Charge for a slip",
    "model": "Charge for a wrong model",
    "method": "Charge for an error of method",
    "unexplained": "Follow-through withheld after an unexplained error",
}
_CREDIT = {
    "rounded": "Credit for an answer rounded too far",
    "follow_through": "Credit for follow-through",
    "mistake": "Credit for a known mistake",
    "wrong": "Credit for any other wrong answer",
}


def default(name: str) -> object:
    return AssignmentTable.model_fields[name].default


def assignment_form(table: Table, students: Sequence[Student] = ()) -> list[Section]:
    """Extensions are offered for the `students`, if any are known."""
    names = tuple(
        (student.id, f"{student.name} ({student.id})" if student.name else student.id) for student in students
    )
    student = Box("Student", "select", options=(("", "–"), *names)) if names else Box("Student's id")
    attempts = {"latest": "The latest", "best": "The best", "first": "The first"}
    day_first = {None: "Detect it", True: "1 February", False: "2 January"}
    main = [
        Field(("title",), "Title", Text(Box(placeholder=str(default("title"))))),
        Field(("course",), "Course", Text()),
        Field(("due",), "Due", Moment(), "A date alone means 23:59."),
        Field(("late_penalty",), "Late penalty (% a day)", Number(default("late_penalty"), percent=True)),
        Field(("scheme",), "Marking scheme", Select(SCHEMES, usual=default("scheme"))),
    ]
    sheet = [
        Field(("instructions",), "Instructions", Text(Box(kind="lines"))),
        Field(("units",), "Units", Select(UNITS, usual=default("units"))),
        Field(("paper",), "Paper", Select({"a4": "A4", "letter": "Letter"}, usual=default("paper"))),
        Field(("exam",), "An exam paper, with a box to write each answer in", Tick()),
        Field(("seed",), "Seed", Text(), "It fixes each student's numbers. Keep it to yourself."),
        Field(("templates",), "Folder of your own templates", Text(), "It lies beside the assignment file."),
    ]
    marking = [
        Field(("digits",), "Significant figures", Number(default("digits")), "Students are told to carry these."),
        Field(("tolerance",), "Tolerance (%)", Number(default("tolerance"), percent=True), "Hand work may get more."),
        Field(("attempts",), "The attempt that counts", Select(attempts, usual=default("attempts"))),
        Field(("withhold_answers",), "Keep right answers and solutions out of the feedback", Tick()),
        Field(("practice",), "Let students practise online on other variants, with worked solutions", Tick()),
    ]
    dates = [
        Field(("timezone",), "Time zone", Select({None: "That of the computer that issues it", **_zones()})),
        Field(("day_first",), "A submitted date of 1/2 means", Select(day_first)),
        Field(("extensions",), "Extensions", NamedRows("Extension", Moment(), student)),
    ]
    feedback = {"release": "When you release them", "after-due": "After the last due date", "at-once": "At once"}
    late = "By default none or, with a late penalty, until the marks are out."
    online = [
        Field(("online",), "Students can answer it in the portal", Tick()),
        Field(("opens",), "Opens", Moment(), "A date alone means 00:00."),
        Field(("late_days",), "Days for which late work is taken", Number(), late),
        Field(("feedback",), "Marks, feedback and solutions appear", Select(feedback, usual=default("feedback"))),
        Field(("tries",), "Tries", Number(), f"By default {USUAL_TRIES} if marks appear at once, or else no limit."),
    ]
    question = NamedRows("Question", Text(Box("Part", placeholder="p1.omega1")), Box("Column's heading"))
    lms = [
        Field(("lms_maximum",), "Maximum in the LMS", Number(), "Exports are scaled to it."),
        Field(("columns", "id"), "Heading of the ids", Text(Box(placeholder="detected"))),
        Field(("columns", "name"), "Heading of the names", Text(Box(placeholder="detected"))),
        Field(("columns", "email"), "Heading of the emails", Text(Box(placeholder="detected"))),
        Field(("questions",), "Quiz questions", question, "Which part each column of a quiz or form answers."),
    ]
    sections = [
        Section("main", "The assignment", main, folded=False),
        Section("sheet", "The sheet", sheet),
        Section("marking", "Accuracy, attempts and feedback", marking),
        shares_section({}),
        Section("dates", "Time zone and extensions", dates),
        Section("online", "Answering online", online),
        Section("lms", "Your LMS", lms),
    ]
    return with_unknown_keys(table, sections, passed=("problem",))


def shares_section(inherited: Table) -> Section:
    """Charges and credit, for an assignment, or for a problem that has `inherited` the assignment's."""
    fields = []
    for key, noun, labels, usual in (
        ("charges", "Charge", _CHARGES, DEFAULT_CHARGES),
        ("credit", "Credit", _CREDIT, DEFAULT_CREDIT),
    ):
        for name, label in labels.items():
            share = value_at(inherited, (key, name))
            control = Number(usual.get(name, 0) if share is None else share, percent=True)
            fields.append(Field((key, name), f"{label} (%)", control))
        rows = NamedRows(noun, Number(label=f"{noun} (%)", percent=True), _mistake_box(), tuple(labels))
        fields.append(Field((key,), f"{noun} for particular mistakes", rows))
    hint = "A charge is a share of the problem's points, in marking for method. Credit is a share of the part's points."
    return Section("shares", "Charges and credit", fields, hint=hint)


@cache
def _mistake_box() -> Box:
    titles = sorted(((id, mistake_title(id)) for id in mistakes()), key=lambda pair: pair[1].casefold())
    return Box("Mistake", "select", options=(("", "–"), *titles))


@cache
def _zones() -> Mapping[str, str]:
    return {name: name.replace("_", " ") for name in sorted(available_timezones())}
