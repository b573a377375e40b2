"""What every method starts from: the model, and its stiffness and flexibility matrices."""

from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from benchmarks.fairness.students.algebra import INVERSE_MISTAKES, inverse
from benchmarks.fairness.students.modelling import MODELLING_MISTAKES, Link
from benchmarks.fairness.students.student import Matrix, Number, Student
from benchmarks.fairness.students.systems import Beam, Matrices, model_of
from problem_bank.part import Part
from problem_bank.variant import Variant

Answer = NDArray[Any]
"""Laid out as the part's `Kind` says."""

FLEXIBILITY_MISTAKES = ("series-as-parallel", "own-spring-only", "stiffness-for-flexibility")


class Work:
    """One student's work on one variant. A subclass has a method `part_<stem>` for each part of its task."""

    task: ClassVar[str] = "equations"
    mistakes: ClassVar[tuple[str, ...]] = (*MODELLING_MISTAKES, *INVERSE_MISTAKES)
    """Those that this method gives room for."""

    def __init__(self, variant: Variant, student: Student) -> None:
        self.student, self.mistake = student, student.mistake
        self.model = model_of(variant, student)
        self.givens, self.size = variant.givens, self.model.size

    def answer(self, part: Part) -> Answer:
        method = getattr(self, f"part_{part.stem.lower()}")
        return np.array(method(part.index - 1) if part.index else method(), complex if part.imaginary else float)

    def part_omega(self, i: int) -> Number:
        raise NotImplementedError

    def part_period(self, i: int) -> Number:
        return self.student.divide(2 * np.pi, self.part_omega(i))

    def part_m(self) -> Matrix:
        return self.model.mass

    def part_c(self) -> Matrix:
        return self.model.damping

    def part_k(self) -> Matrix:
        return self.stiffness

    def inverse(self, matrix: Matrix) -> Matrix:
        return inverse(self.student, matrix, self.mistake)

    @cached_property
    def stiffness(self) -> Matrix:
        if isinstance(self.model, Beam):
            return self.model.signed(self.inverse(self.model.formula_flexibility()))
        return self.model.stiffness

    @cached_property
    def paths(self) -> list[list[Link]]:
        """For each mass, the springs from the support to it. Empty unless statics alone gives the spring forces."""
        springs = self.model.springs
        if len(springs) != self.size:
            return []
        paths: dict[int, list[Link]] = {0: []}
        for _ in springs:
            for link in springs:
                for known, other in (link[:2], link[1::-1]):
                    if known in paths and other not in paths:
                        paths[other] = [*paths[known], link]
        return [paths[n] for n in range(1, self.size + 1)] if len(paths) > self.size else []

    @cached_property
    def loaded(self) -> Matrix | None:
        """The flexibility matrix from unit loads, where it can be had without K."""
        if not self.paths or isinstance(self.model, Matrices):
            return self.model.formula_flexibility()
        return [[self.stretch([link for link in one if link in other]) for other in self.paths] for one in self.paths]

    def stretch(self, springs: list[Link]) -> Number:
        if self.mistake == "series-as-parallel" and springs:
            return self.student.divide(1, self.student.add(link.rate for link in springs))
        counted = springs[-1:] if self.mistake == "own-spring-only" else springs
        return self.student.add_products(1 / link.rate for link in counted)

    @cached_property
    def flexibility(self) -> Matrix:
        if self.mistake == "stiffness-for-flexibility":
            return self.stiffness
        return self.loaded or self.inverse(self.stiffness)
