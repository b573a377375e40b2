"""The tasks that go through the characteristic equation."""

from functools import cached_property
from math import tau

from benchmarks.fairness.students.algebra import identity, product, weighted
from benchmarks.fairness.students.characteristic import back_substitute, polynomial, roots
from benchmarks.fairness.students.student import Matrix, Number, Stuck, Vector
from benchmarks.fairness.students.systems import Beam
from benchmarks.fairness.students.work import Work


class Characteristic(Work):
    mistakes = (*Work.mistakes, "mass-ignored")

    @cached_property
    def mass(self) -> Matrix:
        return identity(self.size) if self.mistake == "mass-ignored" else self.model.mass

    def expanded(self, left: Matrix, right: Matrix) -> Vector:
        """A careful student knows that a free system has a root at zero, whatever rounding leaves over."""
        constant, *rest = polynomial(self.student, left, right)
        return [0.0 if self.model.rigid_mode() and self.mistake != "missing-neighbour" else constant, *rest]

    def part_minv(self) -> Matrix:
        return self.inverse(self.mass)

    def part_minvk(self) -> Matrix:
        if self.mistake == "product-order":
            return product(self.student, self.stiffness, self.part_minv())
        return product(self.student, self.part_minv(), self.stiffness)

    @cached_property
    def pencil(self) -> tuple[Matrix, Matrix]:
        """The two matrices of det(left - w^2 right)."""
        if isinstance(self.model, Beam) and self.student.habit("keeps to the beam's A", (True, True, False)):
            return identity(self.size), product(self.student, self.flexibility, self.mass)
        if self.mistake == "product-order" or self.student.habit("divides by M", (True, False)):
            return self.part_minvk(), identity(self.size)
        return self.stiffness, self.mass

    @cached_property
    def squares(self) -> Vector:
        return roots(self.student, self.expanded(*self.pencil))

    def part_omega(self, i: int) -> Number:
        return self.student.root(self.squares[i])

    def mode(self, i: int, unit: int = 0) -> Vector:
        if self.size == 1:
            return [1.0]
        rigid = self.model.rigid_mode()
        if rigid and not self.squares[i] and self.mistake not in ("coupling-sign", "product-order"):
            return rigid
        return back_substitute(self.student, *self.pencil, self.squares[i], unit)

    def part_mode(self, i: int) -> Vector:
        return self.mode(i)


class FrequencyEquation(Characteristic):
    task = "frequency-equation"
    mistakes = (*Characteristic.mistakes, "mass-sign", "lost-rigid-mode")

    def signed_mass(self, sign: int) -> Matrix:
        return [[entry * (-sign if self.mistake == "mass-sign" else sign) for entry in row] for row in self.mass]

    def part_z(self) -> list[Matrix]:
        return [self.stiffness, self.signed_mass(-1)]

    def part_polynomial(self) -> Vector:
        found = self.expanded(self.stiffness, self.signed_mass(1))
        if self.student.habit("divides through", (True, False)):
            found = self.student.scaled(found, -1)
        return [*found[1:], 0.0] if self.mistake == "lost-rigid-mode" and not found[0] else found


class Modes(Characteristic):
    task = "modes"
    mistakes = (*Characteristic.mistakes, "product-order")

    def part_lambda(self, i: int) -> Number:
        return self.squares[i]

    def part_f(self, i: int) -> Number:
        return self.student.divide(self.part_omega(i), self.student.habit("two pi", (tau, self.student.write(tau))))

    def part_mode(self, i: int) -> Vector:
        mode = self.mode(i, self.student.habit("unit entry", (0, 0, self.size - 1)))
        return self.student.normalised(mode) if self.student.habit("rescales modes", (True, False, False)) else mode

    def part_node(self) -> Number:
        mode, gaps = self.part_mode(1), self.model.gaps()
        for i in range(len(gaps)):
            if mode[i] * mode[i + 1] <= 0:
                within = self.model.node_within(i, mode[i], mode[i + 1])
                return self.student.add((*gaps[:i], within))
        raise Stuck("mode 2 does not change sign")


class Orthogonality(Characteristic):
    task = "orthogonality"
    mistakes = (*Characteristic.mistakes, "unweighted-product", "unsquared")

    def generalised(self, matrix: Matrix, i: int, j: int) -> Number:
        left = [1.0] * self.size if self.mistake == "unsquared" and i == j else self.mode(i)
        return weighted(self.student, left, matrix, self.mode(j))

    def weights(self) -> Matrix:
        return identity(self.size) if self.mistake == "unweighted-product" else self.model.mass

    def part_cross_mass(self) -> Number:
        return self.generalised(self.weights(), 0, 1)

    def part_cross_stiffness(self) -> Number:
        return self.generalised(self.stiffness, 0, 1)

    def part_modal_mass(self, i: int) -> Number:
        return self.generalised(self.weights(), i, i)

    def part_modal_stiffness(self, i: int) -> Number:
        if not self.squares[i] or self.student.habit("modal stiffness from the root", (True, False)):
            return self.student.write(self.squares[i] * self.part_modal_mass(i))
        return self.generalised(self.stiffness, i, i)
