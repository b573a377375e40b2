"""How the assignments add up to a total, and the stored form of that (see docs/stored-formats.md)."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Literal, TypeAlias, cast, get_args

from grader.assignment.enrolment import has_id
from grader.assignment.issued import digest
from grader.errors import InputError
from grader.files import read_stored, stored_json, write_atomic
from grader.workflow.course.opening import Course, open_course
from grader.workflow.store.course_folder import CourseFolder

Missing: TypeAlias = Literal["zero", "left-out"]

_FORMAT, _VERSION = "vibgrade-totals", 1
_LARGEST_WEIGHT = 1e6


@dataclass(frozen=True)
class Rule:
    """How one assignment counts."""

    weight: float = 1
    always_counts: bool = False
    """Whether it is never dropped as one of the lowest."""
    resit_of: str = ""
    cap: float | None = None
    """The highest percentage that a resit can bring."""
    excused: tuple[str, ...] = ()
    """Students' ids."""


@dataclass(frozen=True)
class Rules:
    drop_lowest: int = 0
    missing: Missing = "zero"
    assignments: Mapping[str, Rule] = field(default_factory=dict)

    def of(self, id: str) -> Rule:
        return self.assignments.get(id, Rule())

    def with_rule(self, id: str, rule: Rule) -> "Rules":
        return replace(self, assignments={**self.assignments, id: rule})

    @property
    def digest(self) -> str:
        return digest(_json(self))


def read_rules(course: CourseFolder) -> Rules:
    if not course.totals.is_file():
        return Rules()
    with read_stored(course.totals, _FORMAT, _VERSION, "Delete it, and set the weights again.") as stored:
        rules = {e.pop("id"): Rule(**{**e, "excused": tuple(map(str, e["excused"]))}) for e in stored["assignments"]}
        return _checked(Rules(stored["drop_lowest"], stored["missing"], rules))


def _json(rules: Rules) -> str:
    head = {"drop_lowest": rules.drop_lowest, "missing": rules.missing}
    entries = ({"id": id, **asdict(rule)} for id, rule in rules.assignments.items())
    return stored_json(_FORMAT, _VERSION, head, "assignments", entries)


def change_rules(root: Path, edit: Callable[[Rules, Course], Rules], based_on: str = "") -> None:
    """With `based_on`, the `digest` of the rules as they were seen, rules that have changed since are refused."""
    with CourseFolder(root).locked():
        course = open_course(root)
        before = read_rules(course.folder)
        if based_on and based_on != before.digest:
            remedy = "Nothing was changed. Look at them as they are now, and make your change again."
            raise InputError("totals", "somebody else changed the rules after you last saw them", remedy)
        write_atomic(course.folder.totals, _json(_checked(edit(before, course))))


def excuse(root: Path, student: str, assignment: str, excused: bool) -> None:
    def edit(rules: Rules, course: Course) -> Rules:
        who, id = course.student(student), course.assignment_id(assignment)
        others = [other for other in rules.of(id).excused if not has_id(who, other)]
        return rules.with_rule(id, replace(rules.of(id), excused=(*others, *[who.id] * excused)))

    change_rules(root, edit)


def missing_as(text: str) -> Missing:
    if text not in get_args(Missing):
        raise InputError("missing work", f'it cannot count as "{text[:40]}"', "Choose zero or left-out.")
    return cast(Missing, text)


def parse_number(text: str, place: str) -> float | None:
    """None if nothing was typed."""
    try:
        return float(text.replace(",", ".").rstrip("% ")) if text.strip() else None
    except ValueError:
        raise InputError(place, f'"{text[:40]}" is not a number', "Write a number such as 40 or 1.5.") from None


def check_percentage(value: float | None, place: str) -> None:
    if value is not None and not 0 <= value <= 100:
        raise InputError(place, f"{value:g} is not a percentage", "Give a number from 0 to 100.")


def _checked(rules: Rules) -> Rules:
    if not isinstance(rules.drop_lowest, int) or rules.drop_lowest < 0:
        raise InputError("drop the lowest", f"{rules.drop_lowest} is not a count", "Give a whole number, or 0.")
    missing_as(rules.missing)
    for id, rule in rules.assignments.items():
        if not 0 <= rule.weight <= _LARGEST_WEIGHT:
            raise InputError(f"weight of {id}", f"{rule.weight:g} cannot be a weight", "Give zero or more.")
        check_percentage(rule.cap, f"cap of {id}")
        if rule.resit_of and rules.of(rule.resit_of).resit_of:
            raise InputError(id, f"it cannot be a resit of {rule.resit_of}, which is a resit", "Choose the original.")
        if rule.cap is not None and not rule.resit_of:
            raise InputError(f"cap of {id}", "only a resit has a cap", "Choose its original, or remove the cap.")
    return rules
