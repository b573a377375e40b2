"""One variant, issued as to a real student and answered by a small simulated class."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, product
from time import process_time
from typing import Literal, TypeAlias

from benchmarks.fairness.distance import CLEARLY_OFF, can_be_off, distance, nudged, scrambled
from benchmarks.fairness.students import METHODS
from benchmarks.fairness.students.slips import SLIPS, TYPING_SLIPS, slipped
from benchmarks.fairness.students.student import Stuck, Student
from benchmarks.fairness.students.typist import Typist
from benchmarks.fairness.students.work import Answer
from grader.marking.judgement import Judgement
from grader.marking.pipeline import ProblemAnswers, judge
from grader.marking.screening import draw_screened_variant
from problem_bank.generation import checked_request, draw_variants
from problem_bank.part import Part
from problem_bank.registry import Family, family
from problem_bank.sampling import SeededRandom, VariantSpec
from problem_bank.units import NUMERIC_STYLES, UNITS
from problem_bank.variant import Variant

Trial: TypeAlias = Literal["honest", "off", "off by hand", "mistaken", "random"]
Answers: TypeAlias = Mapping[Part, Answer]

_SETTINGS = tuple(product(UNITS, (False, True), NUMERIC_STYLES))
_HONEST, _OFF, _RANDOM, _METHOD_MISTAKES, _SLIPS = 6, 6, 3, 3, 2


@dataclass(frozen=True)
class Outcome:
    """What became of one answer."""

    trial: Trial
    student: str
    part: Part
    typed: str
    key: str
    error: float
    verdict: str
    """The marker's, or "stuck" where the student could not finish."""
    made: str = ""
    named: str = ""
    doubts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Record:
    family: str
    number: int
    setting: str
    givens: str
    flaw: str
    seconds_to_draw: float
    outcomes: tuple[Outcome, ...]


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


class Sitting:
    """The variant's number settles the style, the units, and whether the default parts are asked or all of them."""

    def __init__(self, name: str, number: int) -> None:
        self.name, self.number = name, number
        chosen = family(*name.split("/"))
        start = SeededRandom(name).pick(range(len(_SETTINGS)))
        units, all_parts, style = _SETTINGS[(start + number) % len(_SETTINGS)]
        self.setting = f"{style}, {units}, {'all' if all_parts else 'default'} parts"
        request = VariantSpec(style=style, units=units)
        request = checked_request(chosen, self._asking_all(chosen, request) if all_parts else request)
        began = process_time()
        self.variant, self.flaw = draw_screened_variant(chosen, request, self.random("variant"), 3)
        self.seconds_to_draw = process_time() - began
        self.parts = self.variant.asked_by(request)
        self.key = answers_of(self.variant, Student("key").unrounded(), self.parts)
        self.model_answers = self.script(Student("key"), self.key)

    def _asking_all(self, chosen: Family, request: VariantSpec) -> VariantSpec:
        sample = any_variant(chosen, request, self.random("variant"))
        return replace(request, parts=tuple(sample.parts), choices={"size": (sample.system.size,)})

    def random(self, purpose: str) -> SeededRandom:
        return SeededRandom(self.name, str(self.number), purpose)

    def student(self, label: str) -> Student:
        return Student.named(f"{self.name} {self.number} {label}")

    def script(self, student: Student, answers: Answers) -> dict[Part, str]:
        return {part: Typist(self.variant, student).typed(part, answer) for part, answer in answers.items()}

    def marked(self, script: Mapping[Part, str]) -> dict[Part, Judgement]:
        whole = {part: script.get(part, "") for part in self.parts}
        return {judgement.part: judgement for judgement in judge([ProblemAnswers(self.variant, whole)])[0]}

    def outcome(self, trial: Trial, label: str, judgement: Judgement, answers: Answers, made: str = "") -> Outcome:
        part, diagnosis = judgement.part, judgement.diagnosis
        return Outcome(
            trial,
            label,
            part,
            judgement.answer,
            self.model_answers[part],
            distance(part, answers[part], self.key[part]) if part in answers else 0.0,
            judgement.verdict if part in answers else "stuck",
            made,
            judgement.mistake or "",
            diagnosis.doubts if diagnosis else (),
        )

    def honest(self) -> Iterator[Outcome]:
        for label in (f"honest{n}" for n in range(_HONEST)):
            student = self.student(label)
            answers = answers_of(self.variant, student, self.parts)
            for part, judgement in self.marked(self.script(student, answers)).items():
                if part in self.key:
                    yield self.outcome("honest", label, judgement, answers)

    def spoiled(
        self, trial: Trial, count: int, spoil: Callable[[Part, Answer, SeededRandom], Answer]
    ) -> Iterator[Outcome]:
        """Scripts that are right but for one part: exactly right, or for "off by hand" as hand work leaves them."""
        parts = [part for part, key in self.key.items() if can_be_off(part, key)]
        for label in (f"{trial}{n}" for n in range(count)):
            random = self.random(label)
            part = random.pick(parts)
            wrong = {part: spoil(part, self.key[part], random)}
            rest = self.model_answers
            if trial == "off by hand":
                student = self.student(label)
                rest = self.script(student, answers_of(self.variant, student, self.parts))
            marked = self.marked(rest | self.script(Student("key"), wrong))
            yield self.outcome(trial, label, marked[part], wrong)

    def mistaken(self, mistakes: tuple[str, ...], count: int) -> Iterator[Outcome]:
        """The first few, in a random order, of the mistakes that show on this variant."""
        shuffled = sorted(mistakes, key=lambda mistake: self.random(mistake).between(0, 1))
        return islice(filter(None, map(self.with_mistake, shuffled)), count)

    def with_mistake(self, mistake: str) -> Outcome | None:
        """At the first part that the mistake visibly changes, unless it was named at a smaller change before that."""
        student = replace(self.student(mistake), mistake=mistake)
        visible = self.first_changed(student)
        if visible is None or visible not in (answers := answers_of(self.variant, student, self.parts)):
            return None
        marked = self.marked(self.script(student, answers))
        earlier = (part for part in self.parts[: self.parts.index(visible)] if marked[part].mistake == mistake)
        return self.outcome("mistaken", mistake, marked[next(earlier, visible)], answers, mistake)

    def first_changed(self, student: Student) -> Part | None:
        """By 7% or more, with rounding set aside. A part whose answer is zero has nothing to measure that by."""
        parts = tuple(part for part, key in self.key.items() if key.any())
        if student.mistake in TYPING_SLIPS:
            faulty, plain = (self.script(replace(student, mistake=m), self.key) for m in (student.mistake, "none"))
            return next((part for part in parts if faulty[part] != plain[part]), None)
        answers = answers_of(self.variant, student.unrounded(), self.parts)
        return next((p for p in parts if p in answers and distance(p, answers[p], self.key[p]) >= CLEARLY_OFF), None)


def sit(name: str, number: int) -> Record:
    sitting = Sitting(name, number)
    outcomes = (
        *sitting.honest(),
        *sitting.spoiled("off", _OFF, nudged),
        *sitting.spoiled("off by hand", _OFF // 2, nudged),
        *sitting.spoiled("random", _RANDOM, scrambled),
        *sitting.mistaken(METHODS[sitting.variant.family.task.name].mistakes, _METHOD_MISTAKES),
        *sitting.mistaken(SLIPS, _SLIPS),
    )
    flaw = sitting.flaw.reason if sitting.flaw else ""
    givens = str(dict(sitting.variant.givens))
    return Record(name, number, sitting.setting, givens, flaw, sitting.seconds_to_draw, outcomes)
