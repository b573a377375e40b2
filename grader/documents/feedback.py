"""One student's feedback, as a page that needs no other file."""

from dataclasses import dataclass, replace

from grader.assignment.sheet import Exercise, Sheet
from grader.documents.environment import render
from grader.documents.solutions import solution_fragment, statement_fragment
from grader.marking.results import Mark, Result
from grader.notation.inline import Amount, typeset, unit_text
from grader.notation.typed import decimal_text
from problem_bank.part import Kind, Part


@dataclass(frozen=True)
class MarkedPart:
    part: Part
    mark: Mark
    right: Amount | None
    """None where answers are withheld."""
    decimals: Amount | None = None
    """The same, where the right answer is in fractions or radicals."""


@dataclass(frozen=True)
class MarkedProblem:
    exercise: Exercise
    parts: tuple[MarkedPart, ...]

    @property
    def points(self) -> float:
        return sum(part.mark.points for part in self.parts)


def feedback_html(sheet: Sheet, result: Result) -> str:
    withheld = sheet.assignment.withhold_answers
    marks = {(mark.problem, mark.part): mark for mark in result.marks}
    problems = [
        MarkedProblem(
            exercise,
            tuple(
                _marked(exercise, part, mark, withheld)
                for part in exercise.parts
                if (mark := marks.get((exercise.problem.id, part.name)))
            ),
        )
        for exercise in sheet.exercises
    ]
    return render(
        sheet.assignment.templates,
        "feedback/page.html",
        assignment=sheet.assignment,
        student=sheet.student,
        result=result,
        problems=problems,
        appendix=statement_fragment(sheet) if withheld else solution_fragment(sheet),
    )


def _marked(exercise: Exercise, part: Part, mark: Mark, withheld: bool) -> MarkedPart:
    """A template is not handed what it must not print."""
    if withheld or not mark.expected:
        return MarkedPart(part, mark._replace(expected=""), None)
    variant = exercise.variant
    unit = variant.printed_unit(part)
    text = typeset(mark.expected)
    if unit and part.kind is Kind.NUMBER and " " in text:
        text = f"({text})"
    right = Amount(text, unit_text(unit))
    decimals = decimal_text(variant, part) if variant.style == "multiples" else ""
    if "." in decimals and decimals != mark.expected:
        return MarkedPart(part, mark, right, replace(right, bare=typeset(decimals)))
    return MarkedPart(part, mark, right)
