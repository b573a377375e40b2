"""The systems whose matrices do not follow from a list of masses and springs."""

from itertools import accumulate, pairwise

from benchmarks.fairness.students.algebra import diagonal, inverse
from benchmarks.fairness.students.modelling import Link, Model, Pendulum, Shaft, Strain, String
from benchmarks.fairness.students.student import Matrix, Number, Student, Vector
from problem_bank.variant import Variant


class Beam(Model):
    def formula_flexibility(self) -> Matrix:
        places = list(accumulate(self.givens["spans"]))[: self.size]
        return [[self.deflection(min(x, y), max(x, y)) for y in places] for x in places]

    def deflection(self, near: float, far: float) -> Number:
        student, spans, rigidity = self.student, self.givens["spans"], self.givens["rigidity"]
        if len(spans) == self.size:
            return student.divide(student.add_products([near**2 * (3 * far - near)]), 6 * rigidity)
        length = sum(spans)
        beyond = length - far
        bracket = student.add_products((length**2, -(beyond**2), -(near**2)))
        return student.divide(student.write(beyond * near * bracket), student.write(6 * rigidity * length))


class TorsionBar(Model):
    def per_element(self, rate: float) -> list[Link]:
        return self.in_row([rate] * self.givens["elements"])

    def find_springs(self) -> list[Link]:
        return self.per_element(self.student.divide(self.givens["G"] * self.givens["J"], self.givens["L"]))

    def find_mass(self) -> Matrix:
        sixth = self.student.divide(self.givens["rho"] * self.givens["J"] * self.givens["L"], 6)
        shared = self.assembled(self.strains(self.per_element(sixth)))
        mass = [[self.student.write(2 * entry) if entry > 0 else abs(entry) for entry in row] for row in shared]
        mass[-1][-1] = self.student.add((mass[-1][-1], self.givens.get("disc", 0)))
        return mass

    def gaps(self) -> Vector:
        return [self.givens["L"]] * (self.size - 1)


class Levers(Model):
    def times_arm_squared(self, value: float, arm: float) -> Number:
        return self.student.write(value * (self.student.write(arm**2) if self.student.rounds_products else arm**2))

    def find_mass(self) -> Matrix:
        return diagonal(
            [self.times_arm_squared(self.as_mass(m), self.givens["mass_arm"]) for m in self.givens["masses"]]
        )

    def find_springs(self) -> list[Link]:
        arm = self.givens["spring_arm"]
        if self.mistake == "missing-radius":
            arm **= self.student.habit("arms kept", (0, 0.5))
        return self.listed("springs", lambda rate: self.times_arm_squared(rate, arm))


class Pulley(Model):
    def find_mass(self) -> Matrix:
        return diagonal([self.givens["I"], self.as_mass(self.givens["m"])])

    def spring_strains(self) -> list[Strain]:
        radius = 1 if self.mistake == "missing-radius" else self.givens["r"]
        return [Strain(self.givens["k1"], [radius, 0]), Strain(self.givens["k2"], [-radius, 1])]

    def damper_strains(self) -> list[Strain]:
        return [Strain(self.givens.get("c", 0), [0, 1])]


class Cylinder(Model):
    def ratio(self) -> Number:
        return 1 if self.mistake == "missing-radius" else self.student.divide(*self.givens["radii"])

    def find_mass(self) -> Matrix:
        cylinder, hub, rim = map(self.as_mass, self.givens["masses"])
        turning = self.student.write(cylinder * self.ratio() ** 2 / 2)
        moving = [Strain(cylinder, [1, 0, 0]), Strain(hub, [0, 1, 0]), Strain(rim, [0, 0, 1])]
        return self.assembled([*moving, Strain(turning, [-1, 1, 0])])

    def find_springs(self) -> list[Link]:
        return []

    def spring_strains(self) -> list[Strain]:
        axle, rim = self.givens["springs"]
        return [Strain(axle, [1, 0, 0]), Strain(rim, [-1 - self.ratio(), self.ratio(), 1])]

    def rigid_mode(self) -> Vector:
        return [0.0, 1.0, -self.ratio()]


class Geared(Shaft):
    def referred(self, value: float, what: str) -> Number:
        """From shaft b to shaft a."""
        powers = {"gear-ratio-not-squared": 1, "gear-ratio-inverted": -2, f"{what}-not-referred": 0}
        factor = self.givens["ratio"] ** powers.get(self.mistake or "", 2)
        return self.student.write(value * (self.student.write(factor) if self.student.rounds_products else factor))

    def find_mass(self) -> Matrix:
        discs, on_a, gears = self.givens["inertias"], self.givens["gears_after"], []
        if "gears" in self.givens:
            driving, driven = self.givens["gears"]
            forgotten = self.mistake == "gear-inertia-left-out"
            gears = [driving if forgotten else self.student.add((driving, self.referred(driven, "inertia")))]
        return diagonal([*discs[:on_a], *gears, *(self.referred(disc, "inertia") for disc in discs[on_a:])])

    def find_springs(self) -> list[Link]:
        givens = self.givens
        true = givens.get("stiffnesses") or list(map(self.torsional_rate, givens["lengths"], givens["diameters"]))
        near, far = ([0] if end == "fixed" else [] for end in givens["ends"].split("-"))
        on_a = len(near) + givens["gears_after"]
        rates = [*true[:on_a], *(self.referred(rate, "stiffness") for rate in true[on_a:])]
        if "gears" not in givens:
            rates[on_a - 1 : on_a + 1] = [self.in_series(rates[on_a - 1 : on_a + 1])]
        pairs = pairwise([*near, *range(1, self.size + 1), *far])
        return [Link(min(pair), max(pair), rate) for pair, rate in zip(pairs, rates, strict=True)]


class Matrices(Model):
    def given(self, name: str) -> Matrix:
        return [list(row) for row in self.givens.get(name, diagonal([0.0] * self.size))]

    def find_mass(self) -> Matrix:
        return self.given("M")

    def find_stiffness(self) -> Matrix:
        return inverse(self.student, self.given("A"), self.mistake) if "A" in self.givens else self.given("K")

    def formula_flexibility(self) -> Matrix | None:
        return self.given("A") if "A" in self.givens else None

    def find_damping(self) -> Matrix:
        return self.given("C")

    def find_springs(self) -> list[Link]:
        if "A" in self.givens:
            return []
        rows = list(enumerate(self.given("K"), 1))
        between = [Link(i, j, -entry) for i, row in rows for j, entry in enumerate(row, 1) if j > i]
        return [link for link in [Link(0, i, self.student.add(row)) for i, row in rows] + between if link.rate]


MODELS: dict[str, type[Model]] = {
    **dict.fromkeys(("chain", "building", "branched", "network"), Model),
    "shaft": Shaft,
    "geared": Geared,
    "pendulum": Pendulum,
    "string": String,
    "beam": Beam,
    "torsion-bar": TorsionBar,
    "levers": Levers,
    "pulley": Pulley,
    "cylinder": Cylinder,
    "matrices": Matrices,
}


def model_of(variant: Variant, student: Student) -> Model:
    return MODELS[variant.family.system.name](variant, student)
