"""From the printed givens to masses, springs and matrices, with the mistakes that can be made on the way."""

from collections.abc import Callable
from functools import cached_property
from itertools import accumulate
from math import pi
from typing import NamedTuple

from benchmarks.fairness.students.algebra import diagonal, diagonal_of
from benchmarks.fairness.students.student import Matrix, Number, Student, Vector
from problem_bank.variant import Variant

MODELLING_MISTAKES = (
    *("coupling-sign", "missing-neighbour", "wrong-end", "weight-as-mass", "damper-diagonal", "branch-as-chain"),
    *("lumped-mass", "radius-for-diameter", "bending-for-polar", "missing-radius", "own-mass-only"),
    *("gear-ratio-not-squared", "gear-ratio-inverted", "stiffness-not-referred", "inertia-not-referred"),
    *("gear-inertia-left-out", "series-as-parallel"),
)
_GRAVITY = {"SI": 9.81, "US": 386.0}


class Link(NamedTuple):
    """A spring or a damper between two masses, of which 0 is the ground."""

    near: int
    far: int
    rate: float


class Strain(NamedTuple):
    """A spring or a damper, and how far a unit of each coordinate stretches it."""

    rate: float
    stretch: Vector


class Model:
    """Separate masses, springs and dampers. Other systems replace what differs."""

    def __init__(self, variant: Variant, student: Student) -> None:
        self.variant, self.givens, self.size = variant, variant.givens, variant.system.size
        self.student, self.mistake = student, student.mistake

    def as_mass(self, mass: float) -> Number:
        weighs = self.mistake == "weight-as-mass" and self.variant.style == "numbers"
        return self.student.write(mass * _GRAVITY[self.variant.units]) if weighs else mass

    def find_mass(self) -> Matrix:
        return diagonal([self.as_mass(mass) for mass in self.givens["masses"]])

    def find_springs(self) -> list[Link]:
        """Empty unless the system is masses joined by springs, or the same in effect."""
        return self.listed("springs")

    def spring_strains(self) -> list[Strain]:
        return self.strains(self.springs)

    def damper_strains(self) -> list[Strain]:
        return self.strains(self.listed("dampers"))

    def find_stiffness(self) -> Matrix:
        strains = self.spring_strains()
        stiffness = self.assembled(strains)
        shared = [(i, s) for i in range(self.size) for s in strains if s.stretch[i] and sum(map(bool, s.stretch)) > 1]
        shared = [(i, s) for i, s in shared if any(other.stretch[i] for other in strains if other is not s)]
        if self.mistake == "missing-neighbour" and shared:
            i, lost = self.student.habit("spring left out", shared)
            stiffness[i][i] = self.assembled([strain for strain in strains if strain is not lost])[i][i]
        return stiffness

    def find_damping(self) -> Matrix:
        return self.assembled(self.damper_strains())

    def formula_flexibility(self) -> Matrix | None:
        return None

    def gaps(self) -> Vector:
        """From each mass to the next."""
        raise NotImplementedError

    def node_within(self, i: int, near: float, far: float) -> Number:
        """From mass i, counted from 0, which moves by `near` while the next moves by `far`."""
        return self.student.divide(self.gaps()[i] * near, self.student.add((near, -far)))

    def rigid_mode(self) -> Vector | None:
        return [1.0] * self.size if self.springs and all(link.near for link in self.springs) else None

    @cached_property
    def mass(self) -> Matrix:
        mass = self.find_mass()
        return diagonal(diagonal_of(mass)) if self.mistake == "lumped-mass" else mass

    @cached_property
    def springs(self) -> list[Link]:
        return self.find_springs()

    @cached_property
    def stiffness(self) -> Matrix:
        return self.signed(self.find_stiffness())

    @cached_property
    def damping(self) -> Matrix:
        damping = self.find_damping()
        if self.mistake == "damper-diagonal":
            return diagonal(diagonal_of(damping))
        return self.signed(damping) if self.student.habit("treats dampers as springs", (True, False)) else damping

    def signed(self, matrix: Matrix) -> Matrix:
        return [[abs(entry) for entry in row] for row in matrix] if self.mistake == "coupling-sign" else matrix

    def listed(self, given: str, rate: Callable[..., float] = float) -> list[Link]:
        """The links as the student reads them off the figure."""
        links = [Link(min(i, j), max(i, j), rate(*rest)) for i, j, *rest in self.givens.get(given, ())]
        system = self.variant.family.system.name
        if self.mistake == "branch-as-chain" and system == "branched":
            return [link._replace(near=link.far - 1) for link in links]
        held = [link for link in links if not link.near]
        if self.mistake == "wrong-end" and system in ("chain", "building", "shaft", "levers") and len(held) == 1:
            return [link if link.near else link._replace(far=self.size + 1 - link.far) for link in links]
        return links

    def in_row(self, rates: Vector) -> list[Link]:
        """From the ground through each mass, and to the ground again if there is one to spare."""
        return [Link(n, n + 1, rate) if n < self.size else Link(0, n, rate) for n, rate in enumerate(rates)]

    def strains(self, links: list[Link]) -> list[Strain]:
        return [Strain(rate, [(n == j) - (n == i) for n in range(1, self.size + 1)]) for i, j, rate in links]

    def assembled(self, strains: list[Strain]) -> Matrix:
        places, add = range(self.size), self.student.add_products
        return [[add(rate * stretch[i] * stretch[j] for rate, stretch in strains) for j in places] for i in places]


class Shaft(Model):
    def find_mass(self) -> Matrix:
        return diagonal(list(self.givens["inertias"]))

    def find_springs(self) -> list[Link]:
        spans: dict[tuple[int, int], list[Link]] = {}
        for given, link in zip(
            self.givens.get("segments", ()), self.listed("segments", self.torsional_rate), strict=True
        ):
            spans.setdefault(given[:2], []).append(link)
        joined = [links[0]._replace(rate=self.in_series([link.rate for link in links])) for links in spans.values()]
        return joined or self.listed("springs")

    def in_series(self, rates: Vector) -> Number:
        student = self.student
        if len(rates) == 1:
            return rates[0]
        if self.mistake == "series-as-parallel" and not self.variant.family.task.needs_support:  # else it is made in A
            return student.add(rates)
        if len(rates) == 2 and student.habit("product over sum", (True, False)):
            return student.divide(student.add_products([rates[0] * rates[1]]), student.add(rates))
        return student.divide(1, student.add_products(1 / rate for rate in rates))

    def torsional_rate(self, length: float, diameter: float) -> Number:
        student = self.student
        if self.mistake == "radius-for-diameter":
            diameter *= student.habit("radius and diameter", (0.5, 2))
        fourth = student.write(diameter**4) if student.rounds_products else diameter**4
        polar = student.write(pi * fourth / (64 if self.mistake == "bending-for-polar" else 32))
        return student.divide(self.givens["shear_modulus"] * polar, length)

    def gaps(self) -> Vector:
        return [sum(length for length, _ in self.after(i)) for i in range(self.size - 1)]

    def after(self, i: int) -> list[tuple[float, float]]:
        """The lengths and diameters from disc i, counted from 0, to the next."""
        onward = [segment[2:] for segment in self.givens["segments"] if segment[:2] == (i + 1, i + 2)]
        return onward or [segment[2:] for segment in self.givens["segments"] if segment[:2] == (i + 2, i + 1)][::-1]

    def node_within(self, i: int, near: float, far: float) -> Number:
        """On the equivalent shaft of the first diameter, and then back on the real one."""
        student, segments = self.student, self.after(i)
        if len(segments) == 1:
            return super().node_within(i, near, far)
        factors = [student.write((segments[0][1] / diameter) ** 4) for _, diameter in segments]
        lengths = [student.write(length * factor) for (length, _), factor in zip(segments, factors, strict=True)]
        left, n = student.divide(student.add(lengths) * near, student.add((near, -far))), 0
        while n < len(segments) - 1 and left > lengths[n]:
            left, n = student.add((left, -lengths[n])), n + 1
        return student.add((*(length for length, _ in segments[:n]), student.divide(left, factors[n])))


class Pendulum(Model):
    def find_springs(self) -> list[Link]:
        student, masses = self.student, self.givens["masses"]
        hung = masses if self.mistake == "own-mass-only" else [student.add(masses[i:]) for i in range(self.size)]
        tensions = [student.write(mass * self.givens["g"]) for mass in hung]
        return self.in_row(list(map(student.divide, tensions, self.givens["lengths"])))

    def gaps(self) -> Vector:
        return list(self.givens["lengths"][1:])


class String(Model):
    def find_springs(self) -> list[Link]:
        return self.in_row([self.student.divide(self.givens["tension"], span) for span in self.givens["spans"]])

    def formula_flexibility(self) -> Matrix | None:
        if self.student.habit("inverts the string's K", (True, False)):
            return None
        *places, length = accumulate(self.givens["spans"])
        bottom = self.student.write(self.givens["tension"] * length)
        return [[self.student.divide(min(x, y) * (length - max(x, y)), bottom) for y in places] for x in places]

    def gaps(self) -> Vector:
        return list(self.givens["spans"][1:-1])
