"""The tasks that need no roots: flexibility, reciprocity and the two estimates."""

from functools import cached_property

from benchmarks.fairness.students.algebra import apply, diagonal_of, identity, product, weighted
from benchmarks.fairness.students.student import Matrix, Number, Vector
from benchmarks.fairness.students.work import FLEXIBILITY_MISTAKES, Work


class Flexibility(Work):
    task = "flexibility"
    mistakes = (*Work.mistakes, *FLEXIBILITY_MISTAKES, "product-order")

    def part_a(self) -> Matrix:
        return self.flexibility

    def part_k(self) -> Matrix:
        inverts = self.loaded and self.student.habit("finds K from A", (True, True, False))
        return self.inverse(self.flexibility) if inverts else self.stiffness

    def part_am(self) -> Matrix:
        return self.after_flexibility(self.model.mass)

    def part_ac(self) -> Matrix:
        return self.after_flexibility(self.model.damping)

    def after_flexibility(self, matrix: Matrix) -> Matrix:
        if self.mistake == "product-order":
            return product(self.student, matrix, self.flexibility)
        return product(self.student, self.flexibility, matrix)


class Reciprocity(Work):
    task = "reciprocity"
    mistakes = (*Work.mistakes, *FLEXIBILITY_MISTAKES)

    def part_a11(self) -> Number:
        return self.flexibility[0][0]

    def part_a22(self) -> Number:
        return self.flexibility[1][1]

    def part_a12(self) -> Number:
        return self.flexibility[0][1]

    def part_a21(self) -> Number:
        return self.flexibility[1][0]

    def part_energy12(self) -> Number:
        return self.energy(0, 1)

    def part_energy21(self) -> Number:
        return self.energy(1, 0)

    def energy(self, first: int, second: int) -> Number:
        loads = self.givens["loads"]
        stages = ((first, first, 0.5), (second, second, 0.5), (first, second, 1))
        moved = [self.flexibility[i][j] * loads[j] for i, j, _ in stages]
        if self.student.habit("writes each deflection", (True, False)):
            moved = list(map(self.student.write, moved))
        return self.student.dot([share * loads[i] for i, _, share in stages], moved)


class Estimates(Work):
    task = "estimates"
    mistakes = (
        *Work.mistakes,
        *FLEXIBILITY_MISTAKES,
        *("refinement-without-mass", "refinement-order", "refinement-normalised", "refinement-unweighted"),
    )

    @cached_property
    def products(self) -> Vector:
        """x'Mx, x'My and y'My, where y = A M x."""
        student, mass = self.student, self.model.mass
        shape = list(self.givens.get("start") or apply(student, self.flexibility, diagonal_of(mass)))
        if self.mistake == "refinement-without-mass":
            deflection = apply(student, self.flexibility, shape)
        elif self.mistake == "refinement-order":
            deflection = apply(student, mass, apply(student, self.flexibility, shape))
        elif student.habit("forms AM first", (True, False)):
            deflection = apply(student, product(student, self.flexibility, mass), shape)
        else:
            deflection = apply(student, self.flexibility, apply(student, mass, shape))
        if self.mistake == "refinement-normalised":
            deflection = student.normalised(deflection)
        weights = identity(self.size) if self.mistake == "refinement-unweighted" else mass
        pairs = ((shape, shape), (shape, deflection), (deflection, deflection))
        return [weighted(student, left, weights, right) for left, right in pairs]

    def part_rayleigh1(self) -> Number:
        return self.student.root(self.student.divide(*self.products[:2]))

    def part_rayleigh2(self) -> Number:
        return self.student.root(self.student.divide(*self.products[1:]))

    def part_rayleigh(self) -> Number:
        student, mass = self.student, self.model.mass
        if "start" in self.givens:
            shape = list(self.givens["start"])
            strain = weighted(student, shape, self.stiffness, shape)
        else:
            weights = diagonal_of(mass)
            shape = apply(student, self.flexibility, weights)
            if student.habit("Rayleigh's quotient with K", (True, False)) and self.model.springs:
                shape = student.normalised(shape)
                strain = weighted(student, shape, self.stiffness, shape)
            else:
                strain = student.dot(weights, shape)
        return student.root(student.divide(strain, weighted(student, shape, mass, shape)))

    def part_dunkerley(self) -> Number:
        total = self.student.add(diagonal_of(product(self.student, self.flexibility, self.model.mass)))
        return self.student.root(self.student.divide(1, total))
