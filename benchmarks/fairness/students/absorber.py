"""The tuned absorber, from the determinant or from the textbook's frequency ratios, and Den Hartog's formulas."""

from functools import cached_property

from benchmarks.fairness.students.characteristic import polynomial, roots
from benchmarks.fairness.students.student import Number, Vector
from benchmarks.fairness.students.work import Work


class Absorber(Work):
    task = "absorber"
    mistakes = (
        *("weight-as-mass", "radius-for-diameter", "bending-for-polar", "tuned-to-main-frequency"),
        *("zeta-on-main-frequency", "equal-frequencies-assumed", "absorber-spring-left-out", "main-mass-tuned"),
        *("frequencies-of-each-alone", "ratio-for-frequency", "tuned-without-square", "tuning-formula"),
        *("amplitude-over-main-stiffness", "optimum-not-rooted", "small-mass-ratio-assumed"),
    )

    @property
    def mu(self) -> Number:
        return self.givens["mass_ratio"]

    @cached_property
    def main(self) -> Number:
        """The natural frequency without the absorber."""
        return self.student.root(self.student.divide(self.stiffness[0][0], self.model.mass[0][0]))

    @property
    def tuned(self) -> Number:
        omega = self.givens["omega"]
        return {"tuned-to-main-frequency": self.main, "tuned-without-square": omega**0.5}.get(self.mistake, omega)

    def squared(self, value: Number) -> Number:
        return self.student.write(value**2) if self.student.rounds_products else value**2

    def part_absorber_mass(self) -> Number:
        return self.student.write(self.mu * self.model.mass[0][0])

    def part_absorber_stiffness(self) -> Number:
        mass = self.model.mass[0][0] if self.mistake == "main-mass-tuned" else self.part_absorber_mass()
        return self.student.write(mass * self.squared(self.tuned))

    def part_absorber_amplitude(self) -> Number:
        over_main = self.mistake == "amplitude-over-main-stiffness"
        spring = self.stiffness[0][0] if over_main else self.part_absorber_stiffness()
        return self.student.divide(abs(self.givens["force"][0]), spring)

    def by_determinant(self) -> Vector:
        student, spring = self.student, self.part_absorber_stiffness()
        first = student.add((self.stiffness[0][0], spring * (self.mistake != "absorber-spring-left-out")))
        mass = [[self.model.mass[0][0], 0.0], [0.0, self.part_absorber_mass()]]
        return list(map(student.root, roots(student, polynomial(student, [[first, -spring], [-spring, spring]], mass))))

    def by_ratios(self) -> Vector:
        """Each frequency over the absorber's own."""
        student = self.student
        ratio = 1 if self.mistake == "equal-frequencies-assumed" else student.divide(self.tuned, self.main)
        square = student.write(ratio**2)
        middle = student.add_products((1, student.write(1 + self.mu) * square))
        return list(map(student.root, roots(student, [1, -middle, square])))

    def part_omega(self, i: int) -> Number:
        if self.mistake == "frequencies-of-each-alone":
            return sorted((self.main, self.tuned))[i]
        if self.mistake == "ratio-for-frequency":
            return self.by_ratios()[i]
        determinant = self.student.habit("expands the determinant", (True, False))
        if self.mistake == "absorber-spring-left-out" or (determinant and self.mistake != "equal-frequencies-assumed"):
            return self.by_determinant()[i]
        return self.student.write(self.by_ratios()[i] * self.tuned)

    def part_tuning(self) -> Number:
        whole = self.student.write(1 + self.mu)
        return whole if self.mistake == "tuning-formula" else self.student.divide(1, whole)

    def rooted(self, square: Number) -> Number:
        return square if self.mistake == "optimum-not-rooted" else self.student.root(square)

    def part_zeta_optimal(self) -> Number:
        power = {"zeta-on-main-frequency": 3, "small-mass-ratio-assumed": 0}.get(self.mistake, 1)
        return self.rooted(self.student.divide(3 * self.mu, self.student.write(8 * (1 + self.mu) ** power)))

    def part_peak(self) -> Number:
        first = self.mistake != "small-mass-ratio-assumed"
        return self.rooted(self.student.add_products((first, 2 / self.mu)))

    def part_stiffness_optimal(self) -> Number:
        if self.student.habit("scales the main stiffness", (True, False)):
            return self.student.write(self.mu * self.squared(self.part_tuning()) * self.stiffness[0][0])
        own = self.student.write(self.part_tuning() * self.main)
        return self.student.write(self.part_absorber_mass() * self.squared(own))

    def part_damping_optimal(self) -> Number:
        half = self.student.root(self.student.write(self.part_stiffness_optimal() * self.part_absorber_mass()))
        return self.student.write(2 * self.part_zeta_optimal() * half)
