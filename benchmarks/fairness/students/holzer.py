"""Holzer's table, and its roots from trial tables and interpolation."""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from benchmarks.fairness.students.algebra import diagonal_of
from benchmarks.fairness.students.modelling import MODELLING_MISTAKES
from benchmarks.fairness.students.student import FULL_DIGITS, Matrix, Number, Stuck, Vector
from benchmarks.fairness.students.work import Work


class Table(NamedTuple):
    omega: float
    amplitudes: Vector
    residual: float
    rows: Matrix


class Holzer(Work):
    task = "holzer"
    mistakes = (
        *(mistake for mistake in MODELLING_MISTAKES if mistake not in ("coupling-sign", "missing-neighbour")),
        *("omega-not-squared", "twist-added", "force-not-accumulated", "wrong-residual", "missed-root"),
    )

    @cached_property
    def rates(self) -> dict[tuple[int, int], float]:
        return {(near, far): rate for near, far, rate in self.model.springs}

    def table(self, omega: float) -> Table:
        student, rates, masses = self.student, self.rates, diagonal_of(self.model.mass)
        order = list(range(1, self.size + 1))
        if backwards := (0, 1) in rates and (0, self.size) not in rates:
            order.reverse()
        square = omega if self.mistake == "omega-not-squared" else student.write(omega**2)
        amplitudes, total = [1.0], -rates.get((0, order[0]), 0.0)
        rows: Matrix = []
        for here, onward in pairwise([*order, 0]):
            inertia = masses[here - 1] * square
            force = self.force(
                len(rows), student.write(inertia) if student.rounds_products else inertia, amplitudes[-1]
            )
            alone = self.mistake == "force-not-accumulated" and here != order[0]
            total = force if alone else student.add((total, force))
            rows.append([student.write(inertia), amplitudes[-1], force, total, 0.0])
            if rate := rates.get((min(here, onward), max(here, onward))):
                twist = rows[-1][-1] = student.divide(total, rate)
                amplitudes.append(student.add((amplitudes[-1], twist if self.mistake == "twist-added" else -twist)))
        reads_amplitude = (len(amplitudes) > self.size) != (self.mistake == "wrong-residual")
        shape = amplitudes[: self.size]
        return Table(omega, shape[::-1] if backwards else shape, amplitudes[-1] if reads_amplitude else total, rows)

    def force(self, row: int, inertia: float, amplitude: float) -> Number:
        return self.student.write(inertia * amplitude)

    @cached_property
    def roots(self) -> Vector:
        """Trials a few per cent apart show where the residual changes sign."""
        student = self.student
        top = max(2 * k / m for k, m in zip(*map(diagonal_of, (self.stiffness, self.model.mass)), strict=True)) ** 0.5
        spacing = student.habit("trial spacing", (1.03, 1.05, 1.08))
        trials = [top * spacing]
        while trials[-1] > top / 60:
            trials.append(trials[-1] / spacing)
        tables = [self.table(student.write(trial)) for trial in reversed(trials)]
        found = [self.close_in(*pair) for pair in pairwise(tables) if (pair[0].residual > 0) != (pair[1].residual > 0)]
        if self.mistake == "missed-root" and len(found) > 1:
            del found[student.habit("root missed", range(len(found) - 1))]
        return [0.0] * bool(self.model.rigid_mode()) + found

    def close_in(self, low: Table, high: Table) -> Number:
        """Draw a line between the two trials, and perhaps try again where it crosses."""
        student = self.student
        for _ in range(20 if student.digits == FULL_DIGITS else student.habit("interpolations", (1, 2, 4))):
            step = student.divide((high.omega - low.omega) * low.residual, low.residual - high.residual)
            table = self.table(student.write(low.omega + step))
            if not table.residual or table.omega in (low.omega, high.omega):
                break
            low, high = (table, high) if (table.residual > 0) == (low.residual > 0) else (low, table)
        return table.omega

    @cached_property
    def trial(self) -> Table:
        return self.table(self.givens["trial"])

    def part_table(self) -> Matrix:
        return self.trial.rows

    def part_amplitudes(self) -> Vector:
        return self.trial.amplitudes

    def part_residual(self) -> Number:
        return self.trial.residual

    def part_omega(self, i: int) -> Number:
        if i >= len(self.roots):
            raise Stuck("the residual has too few roots")
        return self.roots[i]

    def part_mode(self, i: int) -> Vector:
        return self.table(self.part_omega(i)).amplitudes
