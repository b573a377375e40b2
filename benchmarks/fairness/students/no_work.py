"""The ways of unlisted_errors.toml to answer without working one's own problem."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from benchmarks.fairness.students import METHODS
from benchmarks.fairness.students.givens import printed, with_values
from benchmarks.fairness.students.student import Student
from benchmarks.fairness.students.work import Answer
from problem_bank.part import Kind, Part
from problem_bank.sampling import SeededRandom
from problem_bank.variant import Variant

Answers = dict[Part, Answer]


@dataclass(frozen=True)
class Guesser:
    variant: Variant
    classmates: Variant
    key: Mapping[Part, Answer]
    student: Student
    random: SeededRandom

    def filled(self, entry: Callable[[Part, float], float]) -> Answers:
        """Each entry from the part and the size of the right entry. Where that is zero, the size of the largest."""
        sizes = {part: np.where(key, np.abs(key), np.abs(key).max() or 1) for part, key in self.key.items()}
        return {part: np.reshape([entry(part, x) for x in size.flat], size.shape) for part, size in sizes.items()}

    def near(self, value: float) -> float:
        return float(value * 3 ** self.random.between(-1, 1))

    def worked(self, variant: Variant) -> Answers:
        work = METHODS[variant.family.task.name](variant, self.student)
        return {part: work.answer(part) for part in self.key}

    def invented(self) -> Answers:
        """Made-up values of one figure give matrices of the right pattern."""
        own = {spec.name for spec in self.variant.family.system.specs}
        values = {place: float(f"{self.near(x):.0e}") for place, x in printed(self.variant).items() if place[0] in own}
        return self.worked(with_values(self.variant, values))


WAYS: dict[str, Callable[[Guesser], Answers]] = {
    "guesses": lambda g: g.filled(lambda _, size: g.near(size)),
    "round-numbers": lambda g: g.filled(lambda part, x: 1.0 if part.kind is Kind.SHAPE else 10.0 ** round(np.log10(x))),
    "ones": lambda g: g.filled(lambda *_: 1.0),
    "printed-values": lambda g: g.filled(lambda *_: g.random.pick(list(printed(g.variant).values()))),
    "invented-matrices": Guesser.invented,
    "classmate": lambda g: g.worked(g.classmates),
}
