"""Matrix iteration with sweeping, inverse iteration, and Stodola's table."""

from collections.abc import Callable
from functools import cached_property, partial
from math import cos, isclose, pi
from typing import NamedTuple

from benchmarks.fairness.students.algebra import (
    INVERSE_MISTAKES,
    apply,
    diagonal,
    diagonal_of,
    identity,
    inverse,
    product,
    solve,
)
from benchmarks.fairness.students.modal import Characteristic
from benchmarks.fairness.students.modelling import MODELLING_MISTAKES
from benchmarks.fairness.students.student import Matrix, Number, Stuck, Student, Vector
from benchmarks.fairness.students.work import FLEXIBILITY_MISTAKES, Work
from problem_bank.variant import Variant

Cycle = Callable[[Vector], Vector]
_MOST_CYCLES = 400


class Settled(NamedTuple):
    assumed: Vector
    calculated: Vector
    mode: Vector


class Iterative(Characteristic):
    def column(self, cycle: Cycle, count: int) -> Vector:
        shape = list(self.givens["start"])
        for _ in range(count):
            shape = self.student.normalised(cycle(shape))
        return shape

    def two_cycles(self, matrix: Matrix) -> Matrix:
        """Each product, and then that product normalised."""
        rows = [list(self.givens["start"])]
        for _ in range(2):
            calculated = apply(self.student, matrix, rows[-1])
            rows += [calculated, self.student.normalised(calculated)]
        return rows[1:]

    def settle(self, cycle: Cycle, guess: Vector | None = None) -> Settled:
        """Go on until a column repeats."""
        patience = self.student.habit("cycles", (1, 2, 3)) if self.mistake == "stopped-early" else None
        columns = [guess or list(self.givens["start"])]
        for count in range(1, _MOST_CYCLES):
            calculated = cycle(columns[-1])
            shape = self.student.normalised(calculated)
            if shape in columns or count == patience:
                return Settled(columns[-1], calculated, shape)
            columns.append(shape)
        raise Stuck("no column repeats")

    def factor(self, settled: Settled) -> Number:
        """By how much the last cycle multiplied the entry that is normalised on."""
        place = self.student.pivot(settled.calculated)
        return self.student.divide(settled.calculated[place], settled.assumed[place])

    def times(self, matrix: Matrix) -> Cycle:
        return partial(apply, self.student, matrix)

    def dynamic(self) -> Matrix:
        if self.mistake == "product-order":
            return product(self.student, self.mass, self.flexibility)
        return product(self.student, self.flexibility, self.mass)

    def frequency(self, settled: Settled, highest: bool) -> Number:
        factor = self.factor(settled)
        return self.student.root(factor if highest else self.student.divide(1, factor))


class Iteration(Iterative):
    task = "iteration"
    mistakes = (
        *Work.mistakes,
        *FLEXIBILITY_MISTAKES,
        *("product-order", "sweep-without-mass", "not-swept", "stopped-early", "wrong-extreme"),
    )

    def __init__(self, variant: Variant, student: Student) -> None:
        super().__init__(variant, student)
        self._found: list[Settled] = []

    @cached_property
    def matrix(self) -> Matrix:
        return self.part_minvk() if self.mistake == "wrong-extreme" else self.dynamic()

    def found(self, i: int) -> Settled:
        for count in range(len(self._found), i + 1):
            self._found.append(self.settle(self.swept(count), self.guess(count)))
        return self._found[i]

    def guess(self, nodes: int) -> Vector | None:
        """A shape with this many nodes. Some keep to the given start, unless symmetry hides a mode from it."""
        if not nodes:
            return None
        first = self.part_mode(0)
        symmetric = isclose(first[0], first[-1], rel_tol=0.05)
        if not symmetric and self.student.habit("keeps the start", (True, False)):
            return None
        return [round(cos(nodes * pi * place / (self.size - 1)), 1) for place in range(self.size)]

    def swept(self, count: int) -> Cycle:
        if not count or self.mistake == "not-swept":
            return self.times(self.matrix)
        sweeping = self.part_s(count - 1)
        if self.student.habit("sweeps each column", (True, False, False)):
            return lambda shape: apply(self.student, self.matrix, apply(self.student, sweeping, shape))
        return self.times(product(self.student, self.matrix, sweeping))

    def part_table(self) -> Matrix:
        return self.two_cycles(self.matrix)

    def part_d(self) -> Matrix:
        return self.matrix

    def part_step(self, i: int) -> Vector:
        return self.column(self.times(self.matrix), i + 1)

    def part_omega(self, i: int) -> Number:
        return self.frequency(self.found(i), highest=self.mistake == "wrong-extreme")

    def part_mode(self, i: int) -> Vector:
        return self.found(i).mode

    def part_s(self, i: int) -> Matrix:
        """Orthogonality to the modes so far gives the first coordinates in terms of the rest."""
        count, sweeping = i + 1, identity(self.size)
        weights = identity(self.size) if self.mistake == "sweep-without-mass" else self.mass
        conditions = [apply(self.student, weights, self.part_mode(n)) for n in range(count)]
        for j in range(self.size):
            known = [-row[j] for row in conditions]
            column = solve(self.student, [row[:count] for row in conditions], known) if j >= count else [0.0] * count
            for n, entry in enumerate(column):
                sweeping[n][j] = entry
        return sweeping


class InverseIteration(Iterative):
    task = "inverse-iteration"
    mistakes = (*Work.mistakes, *FLEXIBILITY_MISTAKES, "product-order", "stopped-early", "wrong-extreme")

    def inverse(self, matrix: Matrix) -> Matrix:
        """A mistake in inverting is made once, on D."""
        return inverse(self.student, matrix)

    @cached_property
    def matrix(self) -> Matrix:
        return self.dynamic() if self.mistake == "wrong-extreme" else super().inverse(self.dynamic())

    def part_table(self) -> Matrix:
        return self.two_cycles(self.matrix)

    def part_dinv(self) -> Matrix:
        return self.matrix

    def part_step(self, i: int) -> Vector:
        return self.column(self.times(self.matrix), i + 1)

    def part_omega(self, _: int) -> Number:
        return self.frequency(self.settle(self.times(self.matrix)), highest=self.mistake != "wrong-extreme")

    def part_mode(self, _: int) -> Vector:
        return self.settle(self.times(self.matrix)).mode


class Stodola(Iterative):
    task = "stodola"
    mistakes = (
        *(mistake for mistake in MODELLING_MISTAKES if mistake not in ("coupling-sign", "missing-neighbour")),
        *("force-not-accumulated", "deflection-not-accumulated", "stopped-early", "wrong-extreme"),
        *("stiffness-for-flexibility", "own-coefficient-only", "masses-after-flexibility", *INVERSE_MISTAKES),
    )

    def part_a(self) -> Matrix:
        return self.flexibility

    def rows(self, assumed: Vector, slip: Callable[[Vector], Vector] = list) -> Matrix:
        if self.givens.get("deflections") != "flexibility":
            return self.rows_by_springs(assumed, slip)
        first, second = self.mass, self.flexibility
        if self.mistake == "own-coefficient-only":
            second = diagonal(diagonal_of(second))
        if self.mistake == "masses-after-flexibility":
            first, second = second, first
        inertia = apply(self.student, first, assumed)
        return [assumed, inertia, slip(apply(self.student, second, inertia))]

    def rows_by_springs(self, assumed: Vector, slip: Callable[[Vector], Vector]) -> Matrix:
        """Inertia forces, spring forces, spring deflections and calculated deflections, all over w^2."""
        student, paths = self.student, self.paths
        inertia = [student.write(m * x) for m, x in zip(diagonal_of(self.mass), assumed, strict=True)]
        forces = [student.add(f for f, path in zip(inertia, paths, strict=True) if to[-1] in path) for to in paths]
        if self.mistake == "force-not-accumulated":
            forces = inertia
        own = slip([student.divide(force, path[-1].rate) for force, path in zip(forces, paths, strict=True)])
        stretches = {path[-1]: stretch for path, stretch in zip(paths, own, strict=True)}
        if self.mistake == "deflection-not-accumulated":
            return [inertia, forces, own, own]
        deflections = [0.0] * self.size
        for i, path in enumerate(paths):
            for link in path:
                deflections[i] = student.add((deflections[i], stretches[link]))
        return [inertia, forces, own, deflections]

    def table(self, assumed: Vector) -> Vector:
        return self.rows(assumed)[-1]

    def part_table(self, slip: Callable[[Vector], Vector] = list) -> Matrix:
        rows = self.rows(list(self.givens["start"]), slip)
        return [*rows, self.student.normalised(rows[-1])]

    @cached_property
    def settled(self) -> Settled:
        return self.settle(self.times(self.part_minvk()) if self.mistake == "wrong-extreme" else self.table)

    def part_cycle(self, i: int) -> Vector:
        return self.column(self.table, i + 1)

    def part_omega(self, _: int) -> Number:
        if self.mistake == "wrong-extreme":
            return self.frequency(self.settled, highest=True)
        student = self.student
        if min(self.settled.mode) < 0:  # the sums would cancel
            return self.frequency(self.settled, highest=False)
        return student.root(student.divide(student.add(self.settled.mode), student.add(self.settled.calculated)))

    def part_mode(self, _: int) -> Vector:
        return self.settled.mode

    def part_convergence(self) -> Number:
        return self.student.divide(self.squares[0], self.squares[1])
