"""A small simulated class on one variant: faultless work, answers that are off, and catalogued mistakes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from benchmarks.fairness.distance import BANDS, CLEARLY_OFF, can_be_off, distance, nudged, scrambled
from benchmarks.fairness.records import Outcome, Record, Script, Trial
from benchmarks.fairness.sitting import Answers, Asked, Setting, Sitting, answers_of
from benchmarks.fairness.students import METHODS
from benchmarks.fairness.students.slips import SLIPS, TYPING_SLIPS
from benchmarks.fairness.students.student import Student
from grader.marking.judgement import Judgement
from problem_bank.part import Part
from problem_bank.registry import family
from problem_bank.sampling import SeededRandom
from problem_bank.units import NUMERIC_STYLES, UNITS

_HONEST = {1: 6, 2: 6, 3: 6, 4: 6, 5: 3, 6: 3}
"""How many faultless students answer a variant of each size. The largest take most of the time."""
_COSTLY_SIZE, _COSTLY_SHARE = 4, 0.2
"""From this size a wrong script is slow to mark, so only this share of the variants is given any."""
_ASKED: tuple[Asked, ...] = ("method", "method", "parts", "all")


class Classroom(Sitting):
    def outcome(self, trial: Trial, label: str, judgement: Judgement, answers: Answers, key: Answers) -> Outcome:
        part, diagnosis = judgement.part, judgement.diagnosis
        return Outcome(
            trial,
            label,
            part,
            judgement.answer,
            self.typed(self.careful, {part: key[part]})[part],
            distance(part, answers[part], key[part]) if part in answers else 0.0,
            judgement.verdict if part in answers else "stuck",
            named=judgement.mistake or "",
            doubts=diagnosis.doubts if diagnosis else (),
        )

    def honest(self) -> Iterator[Outcome | Script]:
        """A script that rounding stopped is not a faultless one, but its finished answers count."""
        for label in (f"honest{n}" for n in range(_HONEST[self.setting.size])):
            student = self.student(label)
            answers, key = answers_of(self.variant, student, self.parts), {**self.key, **self.exact(student)}
            awards = self.marked(self.typed(student, answers))
            yield from (
                self.outcome("honest", label, a.judgement, answers, key) for a in awards if a.judgement.part in key
            )
            if len(answers) == len(self.parts):
                yield self.script("honest", label, awards)

    def spoiled(self, trial: Trial, band: str = "") -> Outcome:
        """A script that is right but for one part: exactly right, or for "off by hand" as hand work leaves it."""
        label = f"{trial} {band}".strip()
        random, student = self.random(label), self.student(label)
        part = random.pick([part for part, key in self.key.items() if can_be_off(part, key)])
        wrong = {part: nudged(part, self.key[part], random, band) if band else scrambled(part, self.key[part], random)}
        if trial == "off by hand":
            rest = self.typed(student, answers_of(self.variant, student, self.parts))
        else:
            rest = self.typed(self.careful, self.key)
        award = self.marked(rest | self.typed(self.careful, wrong))[self.parts.index(part)]
        return replace(self.outcome(trial, label, award.judgement, wrong, self.key), made=band)

    def mistaken(self, mistakes: Sequence[str], count: int) -> Iterator[Outcome]:
        """The first few, in a random order, of the mistakes that show on this variant."""
        shuffled = sorted(mistakes, key=lambda mistake: self.random(mistake).between(0, 1))
        return islice(filter(None, map(self.with_mistake, shuffled)), count)

    def with_mistake(self, mistake: str) -> Outcome | None:
        """At the first part that the mistake visibly changes, unless it was named at a smaller change before that."""
        student = replace(self.student(mistake), mistake=mistake)
        key = {**self.key, **self.exact(replace(student, mistake=""))}
        visible = self.first_changed(student, key)
        if visible is None or visible not in (answers := answers_of(self.variant, student, self.parts)):
            return None
        judgements = [award.judgement for award in self.marked(self.typed(student, answers))]
        place = self.parts.index(visible)
        judgement = next((j for j in judgements[:place] if j.mistake == mistake), judgements[place])
        return replace(self.outcome("mistaken", mistake, judgement, answers, key), made=mistake)

    def first_changed(self, student: Student, key: Answers) -> Part | None:
        """By 7% or more, with rounding set aside. A part whose answer is zero has nothing to measure that by."""
        parts = tuple(part for part in key if key[part].any())
        if student.mistake in TYPING_SLIPS:
            faulty, plain = (self.typed(replace(student, mistake=m), key) for m in (student.mistake, "none"))
            return next((part for part in parts if faulty[part] != plain[part]), None)
        answers = self.exact(student)
        return next((p for p in parts if p in answers and distance(p, answers[p], key[p]) >= CLEARLY_OFF), None)


def setting_of(name: str, number: int) -> Setting:
    """Successive numbers take a family through its sizes. Each thousand starts three sizes on from the one before."""
    chosen = family(*name.split("/"))
    sizes, random = chosen.sizes("numbers"), SeededRandom(name, str(number), "setting")
    turn = SeededRandom(name).pick(range(len(sizes))) + number % 1000 + 3 * (number // 1000)
    return Setting(
        sizes[turn % len(sizes)],
        random.pick((3, 4)),
        random.pick(_ASKED),
        random.pick([style for style in NUMERIC_STYLES if style in chosen.styles]),
        random.pick(UNITS),
    )


def sit(name: str, number: int, honest_only: bool = False) -> Record:
    room = Classroom(family(*name.split("/")), setting_of(name, number), name, str(number))
    results = list(room.honest())
    sampled = room.setting.size < _COSTLY_SIZE or room.random("wrong scripts").between(0, 1) < _COSTLY_SHARE
    if sampled and not honest_only:
        trials: tuple[Trial, ...] = ("off", "off by hand")
        results += [room.spoiled(trials[number % 2], band) for band in BANDS]
        results.append(room.spoiled("random"))
        results += room.mistaken(METHODS[room.variant.family.task.name].mistakes, 1)
        results += room.mistaken(SLIPS, 1)
    return room.record(name, number, results)
