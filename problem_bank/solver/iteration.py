"""Matrix iteration: the lowest mode, higher ones by sweeping, and the highest from the inverse."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations
from math import inf
from typing import TypeVar

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.errors import NotConverged, SingularMatrix, SolverError
from problem_bank.solver.inversion import inverse_by_adjugate, solve_by_rows
from problem_bank.solver.matrices import (
    Matrix,
    Pivot,
    Vector,
    apply,
    identity,
    normalise,
    order,
    product,
    require_entries,
)

Cycle = TypeVar("Cycle")
_MANY_CYCLES = 15
"""After this many cycles by hand, a column that changes only by rounding noise counts as converged."""


@dataclass(frozen=True)
class IterationStep:
    """matrix x assumed = product = factor x shape."""

    assumed: Vector
    product: Vector
    factor: Number
    shape: Vector


@dataclass(frozen=True)
class Iteration:
    matrix: Matrix
    steps: tuple[IterationStep, ...]
    sweeping: Matrix | None = None
    """The S for which `matrix` is D S."""

    @property
    def factor(self) -> Number:
        """1/w^2 when iterating on D; w^2 when iterating on its inverse."""
        return self.steps[-1].factor

    @property
    def mode(self) -> Vector:
        return self.steps[-1].shape


def _shape_change(before: Vector, after: Vector) -> float:
    """How much the shape changed, whatever its scale."""
    top = max(range(len(after)), key=lambda place: abs(after[place]))
    if not before[top]:
        return inf
    return float(max(abs(a / before[top] - b / after[top]) for a, b in zip(before, after, strict=True)))


def until_it_repeats(
    cycle: Callable[[Vector], tuple[Cycle, Vector]], start: Vector, arithmetic: Arithmetic, cycles: int | None
) -> tuple[Cycle, ...]:
    """Feed each shape back until a column repeats, or for exactly `cycles` cycles."""
    if cycles is None and arithmetic.exact:
        raise SolverError("an iteration in exact arithmetic never repeats: give the number of cycles")
    if cycles is not None and cycles < 1:
        raise SolverError("an iteration needs at least one cycle")
    limit = cycles or arithmetic.patience
    done, shape = [], tuple(start)
    seen: list[Vector] = []
    noise, last_change = 1000 * arithmetic.resolution, inf
    for _ in range(limit):
        record, following = cycle(shape)
        done.append(record)
        if cycles is None:
            change = max(abs(a - b) for a, b in zip(shape, following, strict=True)) / max(map(abs, following))
            # Rounding can leave the last figure alternating between a few columns.
            repeats = change < noise and following in seen
            # Noise can also keep it moving for ever: through a small pivot, or among the modes of a repeated root.
            tolerated = 5e-3 if arithmetic.rounds and len(done) > _MANY_CYCLES else 1e-4
            stalls = change > 0.99 * last_change and _shape_change(shape, following) < min(noise, tolerated)
            if change <= arithmetic.resolution or repeats or stalls:
                return tuple(done)
            seen, last_change = [*seen[-11:], following], change
        shape = tuple(following)
    if cycles is None:
        cause = "two frequencies are too close"
        if arithmetic.rounds:
            cause += ", or too few figures are carried"
        raise NotConverged(f"the iteration has not settled after {limit} cycles: {cause}")
    return tuple(done)


def iterate(
    matrix: Matrix,
    start: Vector,
    arithmetic: Arithmetic = FULL,
    pivot: Pivot = "first",
    cycles: int | None = None,
) -> Iteration:
    """Find the dominant mode of `matrix` by power iteration from the vector `start`.

    `pivot` is the entry scaled to 1. It stops when a column repeats, or after exactly `cycles` cycles.
    Returns `steps`, `mode` and its eigenvalue `factor`, which is 1/w^2 on the dynamic matrix D = A M.

    >>> run = iterate([[1, 1], [1, 2]], [1, 1], cycles=2)  # (2, 3), then (2.5, 4)
    >>> run.factor, run.mode
    (2.5, (1.0, 1.6))
    """
    require_entries("the start vector", start, order(matrix))

    def cycle(assumed: Vector) -> tuple[IterationStep, Vector]:
        result = apply(matrix, assumed, arithmetic)
        factor, shape = normalise(result, arithmetic, pivot)
        return IterationStep(assumed, result, factor, shape), shape

    return Iteration(matrix, until_it_repeats(cycle, start, arithmetic, cycles))


def sweeping_matrix(modes: Matrix, mass: Matrix, arithmetic: Arithmetic = FULL) -> Matrix:
    """Return the sweeping matrix S, for which S x is orthogonal to the r `modes` with respect to `mass`.

    S puts the first r entries of x in terms of the rest.

    >>> sweeping_matrix([[1, 2]], [[1, 0], [0, 1]])  # x1 + 2 x2 = 0
    ((0, -2.0), (0.0, 1.0))
    """
    n = order(mass)
    for mode in modes:
        require_entries("each mode", mode, n)
    conditions = [apply(mass, mode, arithmetic) for mode in modes]
    # Where a mode has a node at the first mass, later entries have to be eliminated instead.
    for eliminated in combinations(range(n), len(modes)):
        left = [[row[c] for c in eliminated] for row in conditions]
        right = [[row[c] * 0 if c in eliminated else -row[c] for c in range(n)] for row in conditions]
        try:
            solved = dict(zip(eliminated, solve_by_rows(left, right, arithmetic)[0], strict=True))
        except SingularMatrix:
            continue
        return tuple(solved.get(r, row) for r, row in enumerate(identity(n, arithmetic)))
    raise SolverError("the modes to sweep out are not independent")


def guess(size: int, mode: int) -> Vector:
    """Ones, with as many changes of sign as the mode has nodes."""
    return tuple(-1.0 if (place * mode // size) % 2 else 1.0 for place in range(size))


def iterate_swept(
    dynamic: Matrix, sweeping: Matrix, start: Vector, arithmetic: Arithmetic = FULL, pivot: Pivot = "first"
) -> Iteration:
    """Iterate on D S, to reach the lowest mode that S has left in."""
    run = iterate(product(dynamic, sweeping, arithmetic), start, arithmetic, pivot)
    return Iteration(run.matrix, run.steps, sweeping)


def matrix_iteration(
    flexibility: Matrix,
    mass: Matrix,
    arithmetic: Arithmetic = FULL,
    start: Vector | None = None,
    pivot: Pivot = "first",
) -> tuple[Iteration, ...]:
    """Find every mode by matrix iteration with sweeping, on D = A M from `flexibility` and `mass`.

    `start` is the first mode's trial vector, and `pivot` the entry scaled to 1.
    Returns one result of `iterate` for each mode, the lowest first; its `factor` is 1/w^2.

    >>> [round(run.factor, 6) for run in matrix_iteration([[2, 1], [1, 2]], [[1, 0], [0, 1]])]
    [3.0, 1.0]
    """
    n = order(flexibility, mass)
    dynamic = product(flexibility, mass, arithmetic)
    runs: list[Iteration] = []
    for mode in range(1, n + 1):
        # A guess can be orthogonal to the mode wanted. An uneven one hardly ever is.
        begin = guess(n, mode) if arithmetic.rounds else [x + 0.1 * 1.7**-i for i, x in enumerate(guess(n, mode))]
        if runs:
            sweeping = sweeping_matrix([run.mode for run in runs], mass, arithmetic)
            runs.append(iterate_swept(dynamic, sweeping, begin, arithmetic, pivot))
        else:
            runs.append(iterate(dynamic, begin if start is None else start, arithmetic, pivot))
    return tuple(runs)


def inverse_iteration(
    dynamic: Matrix, start: Vector, arithmetic: Arithmetic = FULL, pivot: Pivot = "first"
) -> Iteration:
    """Find the highest mode by inverse iteration on the `dynamic` matrix D = A M, from the vector `start`.

    `pivot` is the entry scaled to 1. Returns what `iterate` does, with the highest w^2 as `factor`.

    >>> round(inverse_iteration([[3, 1], [1, 3]], [1, 0]).factor, 6)  # D has the eigenvalues 4 and 2
    0.5
    """
    return iterate(inverse_by_adjugate(dynamic, arithmetic).inverse, start, arithmetic, pivot)
