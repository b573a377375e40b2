"""One variant, issued as to a real student, and the marking of scripts that answer it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

from benchmarks.fairness.records import Outcome, Record, Script, Trial
from benchmarks.fairness.students import METHODS
from benchmarks.fairness.students.slips import SLIPS, slipped
from benchmarks.fairness.students.student import Stuck, Student
from benchmarks.fairness.students.typist import Typist
from benchmarks.fairness.students.work import Answer
from grader.assignment import student as roster
from grader.assignment.settings import Assignment, Place, Problem
from grader.assignment.sheet import Exercise, Sheet
from grader.marking.diagnosis import Diagnosis
from grader.marking.reasons import doubts_about, reason_for
from grader.marking.scoring import Award, judge_sheet
from grader.marking.screening import draw_screened_variant
from problem_bank.generation import checked_request, draw_variants
from problem_bank.part import Part
from problem_bank.registry import Family
from problem_bank.sampling import SeededRandom, VariantSpec
from problem_bank.units import Style, Units
from problem_bank.variant import Variant

Answers: TypeAlias = Mapping[Part, Answer]
Asked: TypeAlias = Literal["method", "parts", "all"]
"""The usual parts of one scheme, or every part under the method scheme."""


class Setting(NamedTuple):
    size: int
    digits: int
    asked: Asked = "method"
    style: Style = "numbers"
    units: Units = "SI"


def answers_of(variant: Variant, student: Student, parts: tuple[Part, ...]) -> Answers:
    """A part that the student cannot finish is left out."""
    work, answers = METHODS[variant.family.task.name](variant, student), {}
    for part in variant.parts.values() if student.mistake in SLIPS else parts:
        with suppress(Stuck):
            answers[part] = work.answer(part)
    return slipped(student, answers, parts)


def any_variant(chosen: Family, request: VariantSpec, random: SeededRandom) -> Variant:
    """Unscreened. A draw that the method does not apply to is drawn again."""
    return next(draw_variants(chosen, checked_request(chosen, request), random))


def causes(awards: Iterable[Award]) -> Iterator[Diagnosis]:
    """Every error that the student is told of."""
    for award in awards:
        cause = award.judgement.diagnosis
        while cause:
            yield cause
            cause = cause.after


class Sitting:
    def __init__(self, chosen: Family, setting: Setting, *seed: str) -> None:
        self.setting, self.seed = setting, seed
        size, digits, asked, style, units = setting
        request = VariantSpec(style, units, choices={"size": (size,)}, with_working=asked != "parts")
        if asked == "all":
            request = replace(request, parts=tuple(any_variant(chosen, request, self.random("variant")).parts))
        self.request = checked_request(chosen, request)
        self.variant, self.flaw = draw_screened_variant(chosen, self.request, self.random("variant"), digits)
        self.parts = self.variant.asked_by(self.request)
        problem = Problem("p", chosen, self.request, Place("", "p"), digits=digits)
        self.exercise = Exercise(
            replace(problem, scheme="parts" if asked == "parts" else "method"), self.variant, self.parts
        )
        self.careful = Student("key", digits)
        self.key = self.exact(self.careful)

    def random(self, purpose: str) -> SeededRandom:
        return SeededRandom(*self.seed, purpose)

    def student(self, label: str) -> Student:
        return Student.named(" ".join((*self.seed, label)), self.setting.digits)

    def exact(self, student: Student) -> Answers:
        """With this student's habits, since a table depends on the entry that is normalised on."""
        return answers_of(self.variant, student.unrounded(), self.parts)

    def typed(self, student: Student, answers: Answers) -> dict[Part, str]:
        return {part: Typist(self.variant, student).typed(part, answer) for part, answer in answers.items()}

    def marked(self, typed: Mapping[Part, str]) -> list[Award]:
        assignment = Assignment((self.exercise.problem,), Path())
        sheet = Sheet(assignment, roster.Student("1"), (self.exercise,))
        return judge_sheet(sheet, {("p", part.name): text for part, text in typed.items()})[0][1]

    def script(self, trial: Trial, label: str, awards: Sequence[Award]) -> Script:
        return Script(
            trial,
            label,
            round(sum(award.points for award in awards), 6),
            any(doubts_about(self.exercise, awards)),
            tuple(dict.fromkeys(cause.mistake for cause in causes(awards))),
            tuple(
                f"{award.judgement.part.name} `{award.judgement.answer}`: {reason_for(self.exercise, award)}"
                for award in awards
                if award.judgement.verdict != "correct"
            ),
        )

    def record(self, name: str, number: int, results: Sequence[Outcome | Script]) -> Record:
        size, digits, asked, style, units = self.setting
        return Record(
            name,
            number,
            self.variant.family.name,
            size,
            digits,
            f"{style}, {units}, {'all parts' if asked == 'all' else f'scheme {asked}'}",
            str(dict(self.variant.givens)),
            self.flaw.reason if self.flaw else "",
            tuple(result for result in results if isinstance(result, Outcome)),
            tuple(result for result in results if isinstance(result, Script)),
        )
