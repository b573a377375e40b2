"""Holzer's table for masses in a row, and the natural frequencies at which its residual vanishes."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import sqrt
from typing import NamedTuple

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.assembly import joined
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Vector, require_finite, require_positive


@dataclass(frozen=True)
class Line:
    """Masses in the order of the table: from the free end, or from mass 1 where both or neither are free."""

    numbers: tuple[int, ...]
    masses: Vector
    springs: Vector
    """The spring after each mass. The last is None at a free far end."""
    near_spring: Number | None
    """The spring that holds the first mass to its wall, if there is one."""

    @property
    def fixed_far_end(self) -> bool:
        return self.springs[-1] is not None

    @property
    def free_free(self) -> bool:
        return self.near_spring is None and not self.fixed_far_end


@dataclass(frozen=True)
class HolzerRules:
    """The three steps that carry the table from one row to the next."""

    square: Callable[[Number], Number] = lambda omega: omega * omega
    accumulate: Callable[[Number, Number], Number] = operator.add
    advance: Callable[[Number, Number], Number] = operator.sub


class HolzerRow(NamedTuple):
    number: int
    m: Number
    m_w2: Number
    x: Number
    m_x_w2: Number
    sum: Number
    k: Number | None
    sum_over_k: Number | None


@dataclass(frozen=True)
class HolzerTable:
    omega: Number
    rows: tuple[HolzerRow, ...]
    residual: Number
    """The displacement at a fixed far end, or the total inertia force at a free one."""

    @property
    def amplitudes(self) -> Vector:
        """In mass order."""
        return tuple(row.x for row in (self.rows if self.rows[0].number == 1 else self.rows[::-1]))


@dataclass(frozen=True)
class HolzerRoot:
    """A natural frequency, interpolated between two tables whose residuals differ in sign."""

    below: HolzerTable
    above: HolzerTable
    table: HolzerTable


_TEXTBOOK = HolzerRules()


def holzer_line(masses: Vector, springs: Sequence[tuple[int, int, Number]]) -> Line:
    """Return a row of `masses` and their `springs` (i, j, k; 0 is a wall) in the order of Holzer's table.

    >>> holzer_line([2, 1], [(0, 1, 2), (1, 2, 1)]).numbers  # the free end comes first
    (2, 1)
    """
    n, pairs = len(masses), joined(springs)
    between = [pairs.pop((i, i + 1), None) for i in range(1, n)]
    first, last = pairs.pop((0, 1), None), pairs.pop((0, n), None)
    if pairs or any(spring is None for spring in between):
        raise SolverError(
            "Holzer's table passes from each mass to the next, so the masses must be in one row, "
            "with no branch or loop and with supports at the ends alone"
        )
    require_positive("mass and spring", (*masses, *between, first, last))
    numbers = tuple(range(1, n + 1))
    if first is not None and last is None:
        return Line(numbers[::-1], tuple(masses)[::-1], (*between[::-1], first), None)
    return Line(numbers, tuple(masses), (*between, last), first)


def holzer_table(
    line: Line, omega: Number, arithmetic: Arithmetic = FULL, rules: HolzerRules = _TEXTBOOK
) -> HolzerTable:
    """Work Holzer's table for a `line` from `holzer_line` at the trial frequency `omega`, from an amplitude of 1.

    Returns `rows`, `amplitudes` in mass order, and `residual`, which is 0 at a natural frequency.
    `rules` replaces steps of the table, to model a mistake.

    >>> table = holzer_table(holzer_line([1, 1], [(0, 1, 2), (1, 2, 2)]), omega=1)
    >>> table.amplitudes, table.residual  # 1 - 1/2, then 0.5 - 1.5/2
    ((0.5, 1.0), -0.25)
    """
    rounded = arithmetic.round
    w2 = rounded(rules.square(omega))
    x = arithmetic.number(1)
    # A wall's spring pulls back on the first mass with k x, against its inertia force.
    force = arithmetic.number(0) if line.near_spring is None else -line.near_spring
    rows: list[HolzerRow] = []
    for number, m, k in zip(line.numbers, line.masses, line.springs, strict=True):
        m_w2 = rounded(m * w2)
        inertia = rounded(m_w2 * x)
        force = rounded(rules.accumulate(force, inertia) if rows else force + inertia)
        stretch = None if k is None else rounded(force / k)
        rows.append(HolzerRow(number, m, m_w2, x, inertia, force, k, stretch))
        if stretch is not None:
            x = rounded(rules.advance(x, stretch))
    residual = x if line.fixed_far_end else force
    require_finite("the table at this trial frequency", (residual,))
    return HolzerTable(omega, tuple(rows), residual)


def interpolate_root(
    line: Line, low: Number, high: Number, arithmetic: Arithmetic = FULL, rules: HolzerRules = _TEXTBOOK
) -> HolzerRoot:
    """Where the straight line through the residuals at two trial frequencies crosses zero."""
    below, above = (holzer_table(line, omega, arithmetic, rules) for omega in (low, high))
    fall = below.residual - above.residual
    omega = arithmetic.round(low + (high - low) * (below.residual / fall if fall else 0.5))
    return HolzerRoot(below, above, holzer_table(line, omega, arithmetic, rules))


def _roots_below(line: Line, table: HolzerTable) -> int:
    """Each natural frequency passed adds one node, so nodes count roots, however close together they lie."""
    values = [*(row.x for row in table.rows), table.residual if line.fixed_far_end else -table.residual]
    signs = [value > 0 for value in values if value]
    return sum(map(operator.ne, signs, signs[1:]))


def holzer_root(line: Line, mode: int, arithmetic: Arithmetic = FULL, rules: HolzerRules = _TEXTBOOK) -> HolzerRoot:
    """Natural frequency number `mode`: bracket it by counting nodes, narrow the bracket, then interpolate."""
    if arithmetic.exact:
        raise SolverError("a search for roots never ends in exact arithmetic: use decimals")
    if line.free_free and mode == 1:
        return interpolate_root(line, 0.0, 0.0, arithmetic, rules)
    springs = [k for k in (*line.springs, line.near_spring) if k is not None]
    low, high = 0.0, arithmetic.round(2.1 * sqrt(max(springs) / min(line.masses)))
    if _roots_below(line, holzer_table(line, high, arithmetic, rules)) < mode:
        raise SolverError(f"the residual does not cross zero {mode} times")
    narrowest = 0.0 if arithmetic.rounds else 100 * arithmetic.resolution
    while high - low > narrowest * high and low < (middle := arithmetic.round((low + high) / 2)) < high:
        if _roots_below(line, holzer_table(line, middle, arithmetic, rules)) < mode:
            low = middle
        else:
            high = middle
    return interpolate_root(line, low, high, arithmetic, rules)


def holzer_roots(line: Line, arithmetic: Arithmetic = FULL) -> tuple[HolzerRoot, ...]:
    """Find every natural frequency of a `line` from `holzer_line`, by bisection on Holzer's table.

    Returns for each, rising, the `table` at that frequency and the tables just `below` and `above` it.

    >>> [round(root.table.omega, 3) for root in holzer_roots(holzer_line([1, 1], [(0, 1, 1), (1, 2, 1)]))]
    [0.618, 1.618]
    """
    return tuple(holzer_root(line, mode + 1, arithmetic) for mode in range(len(line.masses)))
