"""Classical damping, and response spectrum analysis."""

from functools import cached_property
from itertools import pairwise, product
from math import tau

from benchmarks.fairness.students.algebra import apply, diagonal, identity, transposed, weighted
from benchmarks.fairness.students.algebra import product as multiplied
from benchmarks.fairness.students.modal import Characteristic
from benchmarks.fairness.students.student import Matrix, Number, Stuck, Vector


class Damping(Characteristic):
    task = "damping"
    mistakes = (
        *Characteristic.mistakes,
        *("percent-not-divided", "coefficients-exchanged", "two-left-out", "hertz-in-damping", "root-in-damping"),
        *("one-ratio-for-all", "one-term-of-ratio", "damping-left-modal", "damping-without-modal-mass"),
    )

    @property
    def two(self) -> int:
        return 1 if self.mistake == "two-left-out" else 2

    def omega(self, i: int) -> Number:
        if self.mistake == "hertz-in-damping":
            return self.student.divide(self.part_omega(i), tau)
        return self.squares[i] if self.mistake == "root-in-damping" else self.part_omega(i)

    def given(self, i: int) -> Number:
        ratio = self.givens["zeta"][0 if self.mistake == "one-ratio-for-all" else i]
        return 100 * ratio if self.mistake == "percent-not-divided" else ratio

    @cached_property
    def coefficients(self) -> Vector:
        """Alpha and beta."""
        student, write = self.student, self.student.write
        if self.givens["form"] == "dampers":
            mass, damping, stiffness = self.mass, self.model.damping, self.stiffness
            i, j = next(
                ((i, j) for i in range(self.size) for j in range(i) if stiffness[i][j] and not mass[i][j]), (0, 0)
            )
            if i == j:
                raise Stuck("no entry of C comes from K alone")
            beta = student.divide(damping[i][j], stiffness[i][j])
            return [student.divide(student.add_products((damping[0][0], -beta * stiffness[0][0])), mass[0][0]), beta]
        (w1, w2), (z1, z2) = map(self.omega, (0, 1)), map(self.given, (0, 1))
        spread = student.add_products((w2**2, -(w1**2)))
        beta = student.divide(self.two * student.add_products((z2 * w2, -z1 * w1)), spread)
        if student.habit("has the formula for alpha", (True, False)):
            return [student.divide(write(self.two * w1 * w2) * student.add_products((z1 * w2, -z2 * w1)), spread), beta]
        return [student.add_products((self.two * z1 * w1, -beta * w1**2)), beta]

    def part_alpha(self) -> Number:
        return self.coefficients[self.mistake == "coefficients-exchanged"]

    def part_beta(self) -> Number:
        return self.coefficients[self.mistake != "coefficients-exchanged"]

    def part_c(self) -> Matrix:
        student, places = self.student, range(self.size)
        if self.givens["form"] == "dampers":
            return super().part_c()
        if self.givens["form"] == "rayleigh":
            pairs = zip(self.mass, self.stiffness, strict=True)
            return [[student.dot(self.coefficients, both) for both in zip(*rows, strict=True)] for rows in pairs]
        modes = [self.mode(i) for i in places]
        masses = [weighted(student, mode, self.mass, mode) for mode in modes]
        dampers = [student.write(self.two * self.given(i) * self.omega(i) * masses[i]) for i in places]
        if self.mistake == "damping-left-modal":
            return diagonal(dampers)
        if self.mistake == "damping-without-modal-mass":
            dampers = [damper * mass for damper, mass in zip(dampers, masses, strict=True)]
        if student.habit("inverts the modal matrix", (False, False, True)):
            inverse = self.inverse(transposed(modes))
        else:
            inverse = [[student.divide(x, masses[i]) for x in apply(student, self.mass, modes[i])] for i in places]
        return multiplied(student, transposed(inverse), multiplied(student, diagonal(dampers), inverse))

    def part_zeta(self, i: int) -> Number:
        student, omega = self.student, self.omega(i)
        if self.givens["form"] == "dampers":
            mode = self.mode(i)
            damper, mass = (weighted(student, mode, matrix, mode) for matrix in (self.model.damping, self.mass))
            return student.divide(damper, self.two * omega * mass)
        if i < len(self.givens["zeta"]):
            return self.givens["zeta"][i]
        alpha, beta = self.coefficients
        of_mass = 0.0 if self.mistake == "one-term-of-ratio" else alpha / (self.two * omega)
        return student.add_products((of_mass, beta * omega / self.two))

    def part_omega_d(self, i: int) -> Number:
        return self.student.write(self.part_omega(i) * self.student.root(1 - self.part_zeta(i) ** 2))


class ResponseSpectrum(Characteristic):
    """With a first entry of 1 in each mode, as the bank sets it by default."""

    task = "response-spectrum"
    mistakes = (
        *Characteristic.mistakes,
        *("summed-for-srss", "higher-modes-left-out", "forces-combined-first", "participation-without-mass"),
        *("participation-not-divided", "participation-left-out", "total-for-effective-mass", "spectrum-at-frequency"),
        *("acceleration-for-displacement", "one-acceleration-for-all", "root-mass-not-inverted"),
    )

    @cached_property
    def modes(self) -> Matrix:
        modes = [self.mode(i) for i in range(self.size)]
        if self.mistake == "root-mass-not-inverted":
            return [self.student.scaled(apply(self.student, self.mass, mode), 0) for mode in modes]
        return modes

    @property
    def influence(self) -> Vector:
        return list(self.givens.get("influence", [1.0] * self.size))

    def part_mode(self, i: int) -> Vector:
        return self.modes[i]

    def part_sa(self, i: int) -> Number:
        i = 0 if self.mistake == "one-acceleration-for-all" else i
        if "Sa" in self.givens:
            return self.givens["Sa"][i]
        period, corners = self.part_period(i), self.givens["spectrum"]
        period = 1 / period if self.mistake == "spectrum-at-frequency" else period
        for (start, first), (end, last) in pairwise(corners):
            if start <= period <= end:
                return self.student.add_products(
                    (first, self.student.divide(last - first, end - start) * (period - start))
                )
        raise Stuck("the period is off the spectrum")

    def products(self, i: int, mass: Matrix) -> Vector:
        """X'M times the influence vector, and X'MX."""
        return [weighted(self.student, self.modes[i], mass, other) for other in (self.influence, self.modes[i])]

    def part_participation(self, i: int) -> Number:
        top, bottom = self.products(
            i, identity(self.size) if self.mistake == "participation-without-mass" else self.mass
        )
        return top if self.mistake == "participation-not-divided" else self.student.divide(top, bottom)

    def part_effective_mass(self, i: int) -> Number:
        if self.mistake == "total-for-effective-mass":
            return self.student.add(row[n] for n, row in enumerate(self.mass))
        top, bottom = self.products(i, self.mass)
        if self.student.habit("squares the excitation", (True, False)):
            return self.student.divide(top**2, bottom)
        return self.student.write(self.part_participation(i) * top)

    def peak(self, i: int) -> Number:
        return self.part_sa(i) * (1 if self.mistake == "participation-left-out" else self.part_participation(i))

    def modal_displacements(self, i: int) -> Vector:
        size = self.student.divide(
            self.peak(i), 1 if self.mistake == "acceleration-for-displacement" else self.squares[i]
        )
        return [self.student.write(size * entry) for entry in self.modes[i]]

    def part_forces(self, i: int) -> Vector:
        return [self.student.write(self.peak(i) * entry) for entry in apply(self.student, self.mass, self.modes[i])]

    def correlation(self, i: int, j: int) -> Number:
        if i == j or self.givens.get("combine") != "cqc":
            return float(i == j)
        b, zeta = self.student.divide(self.part_omega(i), self.part_omega(j)), self.givens["zeta"][0]
        return self.student.divide(8 * zeta**2 * (1 + b) * b**1.5, (1 - b**2) ** 2 + 4 * zeta**2 * b * (1 + b) ** 2)

    def combined(self, peaks: Vector) -> Number:
        peaks = peaks[:1] if self.mistake == "higher-modes-left-out" else peaks
        if self.mistake == "summed-for-srss" or self.givens.get("combine") == "sum":
            return self.student.add(map(abs, peaks))
        pairs = product(enumerate(peaks), repeat=2)
        return self.student.root(self.student.add_products(self.correlation(i, j) * a * b for (i, a), (j, b) in pairs))

    def part_base_shear(self, i: int | None = None) -> Number:
        places = range(self.size)
        if i is None and self.mistake == "forces-combined-first":
            return self.student.add(map(self.combined, transposed([self.part_forces(n) for n in places])))
        if i is None:
            return self.combined([self.part_base_shear(n) for n in places])
        if self.student.habit("adds the forces", (True, False)):
            return self.student.dot(self.part_forces(i), self.influence)
        return self.student.write(self.part_effective_mass(i) * self.part_sa(i))

    def part_displacements(self) -> Vector:
        return list(map(self.combined, transposed([self.modal_displacements(i) for i in range(self.size)])))
