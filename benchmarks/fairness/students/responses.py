"""The motion in time, free or forced, from the formulas of a textbook.

A motion is a list of rows: w, A, B, the rate of decay and the power of t.
"""

from functools import cached_property
from math import cos, exp, sin

from benchmarks.fairness.students.algebra import apply, solve, transposed, weighted
from benchmarks.fairness.students.modal import Characteristic
from benchmarks.fairness.students.student import Matrix, Number, Vector

_DAMPING_MISTAKES = ("damping-ignored", "decay-term-left-out", "decay-without-omega")


class Superposition(Characteristic):
    @cached_property
    def modes(self) -> Matrix:
        return [self.mode(i) for i in range(self.size)]

    def zeta(self, i: int) -> float:
        given = self.givens.get("zeta") if self.squares[i] and self.mistake != "damping-ignored" else None
        return float(given[i]) if given else 0.0

    def damped_frequency(self, i: int) -> Number:
        return self.student.write(self.part_omega(i) * self.student.root(1 - self.zeta(i) ** 2))

    def released(self, i: int, start: Number, speed: Number) -> Vector:
        """Mode i's free vibration from this displacement and velocity."""
        if not self.squares[i]:
            return [0.0, start, speed, 0.0, 0]
        student, frequency = self.student, self.damped_frequency(i)
        decay = student.write(self.zeta(i) * (1 if self.mistake == "decay-without-omega" else self.part_omega(i)))
        slope = student.add_products((speed, 0 if self.mistake == "decay-term-left-out" else decay * start))
        return [frequency, start, student.divide(slope, frequency), decay, 0]

    def scaled_row(self, row: Vector, factor: Number) -> Vector:
        return [row[0], self.student.write(factor * row[1]), self.student.write(factor * row[2]), *row[3:]]


class FreeResponse(Superposition):
    task = "free-response"
    mistakes = (*Characteristic.mistakes, "unweighted-product", *_DAMPING_MISTAKES)

    def shares(self, given: str) -> Vector:
        student, start, unweighted = self.student, list(self.givens[given]), self.mistake == "unweighted-product"
        if not unweighted and student.habit("solves for the shares", (True, False)):
            return solve(student, transposed(self.modes), start)
        momenta = self.modes if unweighted else [apply(student, self.mass, mode) for mode in self.modes]
        return [
            student.divide(student.dot(momentum, start), student.dot(momentum, mode))
            for momentum, mode in zip(momenta, self.modes, strict=True)
        ]

    def part_coefficient(self, i: int) -> Number:
        return self.shares("x0")[i]

    def part_x(self, place: int) -> Matrix:
        states = zip(self.modes, self.shares("x0"), self.shares("v0"), strict=True)
        return [self.scaled_row(self.released(i, *state), mode[place]) for i, (mode, *state) in enumerate(states)]


class ForcedResponse(Superposition):
    task = "forced-response"
    mistakes = (
        *Characteristic.mistakes,
        *("modal-mass-left-out", "force-not-projected", "transient-left-out", "pulse-as-impulse", "pulse-not-ended"),
        *_DAMPING_MISTAKES,
    )

    @property
    def load(self) -> str:
        """Until it ends, a pulse is a step."""
        lasts = self.givens["time"] <= self.givens.get("duration", 0) or self.mistake == "pulse-not-ended"
        return "step" if self.givens["load"] == "pulse" and lasts else str(self.givens["load"])

    def part_modal_force(self, i: int) -> Number:
        if self.mistake == "force-not-projected":
            return self.givens["force"][i]
        return self.student.dot(self.modes[i], self.givens["force"])

    def modal_mass(self, i: int) -> Number:
        mode = self.modes[i]
        return 1 if self.mistake == "modal-mass-left-out" else weighted(self.student, mode, self.mass, mode)

    def static(self, i: int) -> Number:
        return self.student.divide(self.part_modal_force(i), self.student.write(self.squares[i] * self.modal_mass(i)))

    def coordinate(self, i: int) -> Matrix:
        """The steady part, which is empty once the load has gone, and the free vibration."""
        student, none = self.student, [0.0] * 5
        rate = student.divide(self.part_modal_force(i), self.modal_mass(i))
        if self.load == "impulse":
            return [none, self.released(i, 0.0, rate)]
        if self.load == "pulse":
            return [none, self.after_pulse(i, rate, self.givens["duration"])]
        if self.load == "sine":
            steady = self.steady(i, rate, self.givens["omega"])
            free = self.released(i, -steady[1], student.write(-steady[0] * steady[2]))
        elif self.squares[i]:
            steady, free = [0.0, self.static(i), 0.0, 0.0, 0], self.released(i, -self.static(i), 0.0)
        else:
            return [none, [0.0, student.write(rate / 2), 0.0, 0.0, 2]]
        return [steady, self.scaled_row(free, float(self.mistake != "transient-left-out"))]

    def steady(self, i: int, rate: Number, forcing: float) -> Vector:
        """By the magnification factor, in the ratio of the frequencies."""
        student = self.student
        if not self.squares[i]:
            return [forcing, 0.0, student.write(-rate / forcing**2), 0.0, 0]
        ratio = student.divide(forcing, self.part_omega(i))
        elastic, viscous = student.add_products((1, -(ratio**2))), student.write(2 * self.zeta(i) * ratio)
        size = student.divide(self.static(i), student.add_products((elastic**2, viscous**2)))
        return [forcing, student.write(-size * viscous), student.write(size * elastic), 0.0, 0]

    def after_pulse(self, i: int, rate: Number, duration: float) -> Vector:
        """Free from the state at the end of the pulse. The shift in time is multiplied out with no more rounding."""
        write = self.student.write
        if self.mistake == "pulse-as-impulse":
            return self.released(i, 0.0, write(rate * duration))
        if not self.squares[i]:
            return [0.0, write(-rate * duration**2 / 2), write(rate * duration), 0.0, 0]
        w, _, _, decay, _ = transient = self.released(i, -self.static(i), 0.0)
        start = self.student.add((self.static(i), self.value(transient, duration)))
        speed = self.value([w, 0.0, write(rate / w), decay, 0], duration)
        _, a, b, _, _ = self.released(i, start, speed)
        c, s, growth = cos(w * duration), sin(w * duration), exp(decay * duration)
        return [w, growth * (a * c - b * s), growth * (a * s + b * c), decay, 0]

    def value(self, row: Vector, time: float) -> Number:
        (w, a, b, decay, power), write = row, self.student.write
        basis = (write(cos(write(w * time))), write(sin(write(w * time)))) if w else (1, time)
        return write(self.student.dot((a, b), basis) * write(exp(-decay * time)) * time**power)

    @cached_property
    def coordinates(self) -> list[Matrix]:
        return [self.coordinate(i) for i in range(self.size)]

    def part_x(self, place: int) -> Matrix:
        pairs = zip(self.coordinates, self.modes, strict=True)
        steady, free = zip(*([self.scaled_row(row, mode[place]) for row in rows] for rows, mode in pairs), strict=True)
        added = (self.student.add(row[column] for row in steady) for column in (1, 2))
        return [[steady[-1][0], *added, 0.0, 0], *free]

    def part_displacements(self) -> Vector:
        student, time = self.student, self.givens["time"]
        if student.habit("evaluates the modal coordinates", (True, False)):
            values = [student.add(self.value(row, time) for row in rows) for rows in self.coordinates]
            return apply(student, transposed(self.modes), values)
        return [student.add(self.value(row, time) for row in self.part_x(place)) for place in range(self.size)]
