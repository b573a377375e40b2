"""What was issued to each student, and its stored form (see docs/stored-formats.md)."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from sys import intern
from typing import Any, NamedTuple

from grader.assignment.settings import Assignment, Problem
from grader.assignment.sheet import Exercise, Sheet
from grader.assignment.student import Student
from grader.assignment.zones import in_zone
from grader.errors import InputError
from grader.files import read_stored, stored_json
from problem_bank.errors import ProblemError
from problem_bank.generation import check_variant, checked_givens
from problem_bank.givens import Givens
from problem_bank.registry import family
from problem_bank.tasks.own_parts import OwnPart
from problem_bank.units import Style, Units
from problem_bank.variant import Variant

_FORMAT, _VERSION = "vibgrade-variants", 2
_RESTORE = "Restore variants.json from a backup."


@dataclass(frozen=True)
class IssuedProblem:
    id: str
    system: str
    task: str
    values: Style
    units: Units
    drawn_from: str
    """A digest of the settings that decide the givens."""
    asked: tuple[str, ...]
    """The `parts` setting; empty for the task's default."""
    with_working: bool = False
    """Whether the default parts were those of the method scheme."""
    own_parts: tuple[OwnPart, ...] = ()

    @staticmethod
    def of(problem: Problem, seed: str) -> "IssuedProblem":
        request, found = problem.request, problem.family
        parameters = [(p.name, p.low, p.high, p.step) for p in request.parameters]
        settings = seed, found.name, request.style, request.units, request.pinned, request.ranges, request.choices
        drawn_from = digest(json.dumps([*settings, parameters], sort_keys=True))
        return IssuedProblem(
            id=problem.id,
            system=found.system.name,
            task=found.task.name,
            values=request.style,
            units=request.units,
            drawn_from=drawn_from,
            asked=request.parts,
            with_working=request.with_working,
            own_parts=found.own_parts,
        )

    @property
    def kind(self) -> tuple[str, ...]:
        return self.system, self.task, self.values, self.units

    def unchecked_variant(self, issued: "IssuedVariant") -> Variant:
        """Much quicker than `variant`, for givens that it has accepted before."""
        found = family(self.system, self.task, own=self.own_parts)
        return Variant(found, self.values, self.units, checked_givens(found, issued.givens, stored=True))

    def variant(self, issued: "IssuedVariant") -> Variant:
        place = f"variants.json, problem {self.id}"
        try:
            variant = self.unchecked_variant(issued)
            variant.system.check()
            variant.asked(issued.parts + issued.former_parts)
            if (variant.family.system.specs and not variant.elements) or variant.system.size != issued.size:
                raise ProblemError("size", f"the givens do not make a system of {issued.size} coordinates")
        except ProblemError as error:
            raise InputError(f"{place}, {error.key}", error.cause, _RESTORE) from None
        except KeyError as error:
            raise InputError(place, f"the given {error} is missing", _RESTORE) from None
        return variant


class IssuedVariant(NamedTuple):
    givens: Givens
    size: int
    parts: tuple[str, ...]
    former_parts: tuple[str, ...] = ()
    """On an earlier printing of the sheet: answers to them are expected, and not marked."""


class Recipient(NamedTuple):
    student: Student
    variants: Mapping[str, IssuedVariant]
    """By problem."""


@dataclass(frozen=True)
class Issue:
    tag: str
    problems: Mapping[str, IssuedProblem]
    recipients: tuple[Recipient, ...]
    timezone: str = ""
    """The IANA name of the zone that it was issued in. Version 1 stored none."""
    whole_class: bool = True
    """Whether a student who joins the course gets a sheet."""

    @property
    def students(self) -> list[Student]:
        return [student for student, _ in self.recipients]

    def without_recipients(self) -> "Issue":
        """A copy without the class, which is much quicker to send to a worker."""
        return replace(self, recipients=())

    def localised(self, assignment: Assignment) -> Assignment:
        """The assignment in the time zone that it was issued in."""
        return in_zone(assignment, self.timezone)

    def sheet(self, assignment: Assignment, recipient: Recipient) -> Sheet:
        """The stored variants, under the assignment's present settings. A part that it no longer asks is left out."""
        exercises = []
        for problem in assignment.problems:
            issued, asked = recipient.variants[problem.id], problem.request.parts
            variant = self.problems[problem.id].variant(issued)
            if variant.family.own_parts != problem.family.own_parts:
                variant = with_present_parts(variant, problem)
            names = tuple(name for name in issued.parts if (not asked or name in asked) and name in variant.parts)
            exercises.append(Exercise(problem, variant, variant.asked(names) if names else ()))
        return Sheet(assignment, recipient.student, tuple(exercises), self.tag)


def with_present_parts(variant: Variant, problem: Problem) -> Variant:
    """An issued variant, with the instructor's own parts as they now stand: a formula may have been corrected."""
    try:
        present = replace(variant, family=problem.family)
        check_variant(present)
    except ProblemError as error:
        raise problem.place.blame(error) from None
    return present


def digest(text: str | bytes) -> str:
    return hashlib.sha256(text.encode("utf-8", errors="replace") if isinstance(text, str) else text).hexdigest()[:16]


def issue_json(issue: Issue) -> str:
    problems = list(map(asdict, issue.problems.values()))
    head = {"tag": issue.tag, "timezone": issue.timezone, "whole_class": issue.whole_class, "problems": problems}
    students = (
        {**student.stored(), "variants": {id: variant._asdict() for id, variant in variants.items()}}
        for student, variants in issue.recipients
    )
    return stored_json(_FORMAT, _VERSION, head, "students", students)


def read_issue(path: Path) -> Issue:
    with read_stored(path, _FORMAT, _VERSION, _RESTORE, _compact) as stored:
        problems = {p["id"]: _problem(p) for p in stored["problems"]}
        recipients = tuple(
            Recipient(Student.from_stored(entry), {id: _variant(entry["variants"][id]) for id in problems})
            for entry in stored["students"]
        )
        timezone = str(stored["timezone"]) if stored["version"] > 1 else ""
        return Issue(stored["tag"], problems, recipients, timezone, bool(stored.get("whole_class", True)))


def _compact(entry: dict[str, Any]) -> dict[str, Any]:
    """Students are asked the same parts, and can share their names."""
    if "former_parts" in entry and "parts" in entry:
        entry["parts"] = tuple(map(intern, entry["parts"]))
    return entry


def _problem(stored: Mapping[str, Any]) -> IssuedProblem:
    own_parts = tuple(OwnPart(**part) for part in stored.get("own_parts", ()))
    return IssuedProblem(**{**stored, "asked": tuple(stored["asked"]), "own_parts": own_parts})


def _variant(stored: Mapping[str, Any]) -> IssuedVariant:
    return IssuedVariant(dict(stored["givens"]), stored["size"], tuple(stored["parts"]), tuple(stored["former_parts"]))
