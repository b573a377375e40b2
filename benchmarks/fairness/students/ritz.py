"""The Rayleigh-Ritz method."""

from functools import cached_property

from benchmarks.fairness.students.algebra import apply, diagonal, diagonal_of, identity, inverse, product, transposed
from benchmarks.fairness.students.characteristic import back_substitute, polynomial, roots
from benchmarks.fairness.students.modal import Characteristic
from benchmarks.fairness.students.student import Matrix, Number, Vector


class Ritz(Characteristic):
    task = "ritz"
    mistakes = (
        *Characteristic.mistakes,
        *("exact-for-estimate", "vectors-taken-singly", "reduced-mass-diagonal", "reduced-mass-ignored"),
        *("diagonal-projected", "reduced-halved", "basis-rescaled", "basis-reordered", "weights-reversed"),
    )

    @cached_property
    def vectors(self) -> Matrix:
        vectors = [list(vector) for vector in self.givens["basis"]]
        if self.mistake == "basis-rescaled":
            return list(map(self.student.normalised, vectors))
        return vectors[::-1] if self.mistake == "basis-reordered" else vectors

    def reduce(self, matrix: Matrix) -> Matrix:
        student, columns = self.student, transposed(self.vectors)
        if self.mistake == "diagonal-projected":
            matrix = diagonal(diagonal_of(matrix))
        if student.habit("multiplies from the left", (True, False)):
            rows = product(student, product(student, self.vectors, matrix), columns)
        else:
            rows = product(student, self.vectors, product(student, matrix, columns))
        return [[student.divide(x, 2) for x in row] for row in rows] if self.mistake == "reduced-halved" else rows

    def part_m_reduced(self) -> Matrix:
        return self.reduce(self.mass)

    def part_k_reduced(self) -> Matrix:
        return self.reduce(self.stiffness)

    @cached_property
    def pencil(self) -> tuple[Matrix, Matrix]:
        if self.mistake == "exact-for-estimate":
            return self.stiffness, self.mass
        stiffness, mass = self.part_k_reduced(), self.part_m_reduced()
        if self.mistake == "reduced-mass-ignored":
            mass = identity(len(mass))
        if self.mistake in ("reduced-mass-diagonal", "vectors-taken-singly"):
            mass = diagonal(diagonal_of(mass))
        if self.mistake == "vectors-taken-singly":
            return diagonal(diagonal_of(stiffness)), mass
        if self.student.habit("divides by M", (True, False, False)):
            return product(self.student, inverse(self.student, mass), stiffness), identity(len(mass))
        return stiffness, mass

    @cached_property
    def squares(self) -> Vector:
        return roots(self.student, polynomial(self.student, *self.pencil))

    def part_omega(self, i: int) -> Number:
        return self.student.root(self.squares[i])

    def part_mode(self, i: int) -> Vector:
        if self.mistake == "vectors-taken-singly":
            quotients = [k / m for k, m in zip(*map(diagonal_of, self.pencil), strict=True)]
            return self.vectors[quotients.index(sorted(quotients)[i])]
        count = len(self.pencil[0])
        unit = self.student.habit("unit entry", (0, 0, count - 1))
        weights = back_substitute(self.student, *self.pencil, self.squares[i], unit) if count > 1 else [1.0]
        if self.mistake == "exact-for-estimate":
            return weights
        if self.mistake == "weights-reversed":
            weights = weights[::-1]
        mode = apply(self.student, transposed(self.vectors), weights)
        return self.student.normalised(mode) if self.student.habit("rescales modes", (True, False)) else mode
