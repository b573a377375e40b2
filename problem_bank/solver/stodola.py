"""Stodola's table for the lowest mode: from the spring forces of a tree, or from any flexibility matrix."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.assembly import Tree, as_tree
from problem_bank.solver.errors import SolverError
from problem_bank.solver.iteration import until_it_repeats
from problem_bank.solver.matrices import (
    Matrix,
    Pivot,
    Vector,
    apply,
    normalise,
    order,
    require_entries,
    require_positive,
    total,
)


@dataclass(frozen=True)
class StodolaRules:
    """The two steps that add up: each is given the terms in order from the support outwards."""

    spring_force: Callable[[Vector, Arithmetic], Number] = lambda forces, arithmetic: total(forces[::-1], arithmetic)
    deflection: Callable[[Vector, Arithmetic], Number] = total


@dataclass(frozen=True)
class StodolaCycle:
    """The five rows, in mass order. All but the first are multiples of w^2."""

    assumed: Vector
    inertia_force: Vector
    spring_force: Vector
    spring_deflection: Vector
    calculated: Vector
    shape: Vector
    """The calculated deflections, normalised: what the next cycle assumes."""
    root: Number
    """w^2: the sum of the normalised deflections over the sum of the calculated ones."""


@dataclass(frozen=True)
class FlexibilityCycle:
    """The four rows of the table that uses influence coefficients. The middle two are multiples of w^2."""

    assumed: Vector
    inertia_force: Vector
    calculated: Vector
    shape: Vector
    root: Number
    """w^2: the reciprocal of the factor that normalising takes out."""


_TEXTBOOK = StodolaRules()


def require_tree(size: int, springs: Sequence[tuple[int, int, Number]]) -> Tree:
    tree = as_tree(size, springs)
    if tree is None:
        raise SolverError(
            "Stodola's table needs each mass to reach a support by one path of springs, "
            "so that the spring forces follow from statics alone"
        )
    return tree


def stodola_cycles(
    masses: Vector,
    springs: Sequence[tuple[int, int, Number]],
    arithmetic: Arithmetic = FULL,
    start: Vector | None = None,
    pivot: Pivot = "first",
    cycles: int | None = None,
    rules: StodolaRules = _TEXTBOOK,
) -> tuple[StodolaCycle, ...]:
    """Find the lowest mode by Stodola's method, for `masses` on `springs` (i, j, k) that may branch but not loop.

    `start` (all ones by default), `pivot` and `cycles` are as in `iterate`; `rules` replaces steps, to model a mistake.
    Returns each cycle's five rows, its normalised `shape` and its `root` w^2.

    >>> stodola_cycles([1, 1, 1], [(0, 1, 1), (1, 2, 1), (2, 3, 1)], cycles=1)[0].calculated  # 3, 3 + 2, 3 + 2 + 1
    (3.0, 5.0, 6.0)
    """
    n, rounded = len(masses), arithmetic.round
    tree = require_tree(n, springs)
    require_positive("mass and spring", (*masses, *tree.springs))
    if start is not None:
        require_entries("the start vector", start, n)
    paths = [tree.path(mass) for mass in range(1, n + 1)]
    outwards = sorted(range(n), key=lambda index: len(paths[index]))
    carried = [[index for index in outwards if mass in paths[index]] for mass in range(1, n + 1)]

    def cycle(assumed: Vector) -> tuple[StodolaCycle, Vector]:
        inertia = tuple(rounded(m * x) for m, x in zip(masses, assumed, strict=True))
        force = tuple(rules.spring_force([inertia[index] for index in load], arithmetic) for load in carried)
        stretch = tuple(rounded(f / k) for f, k in zip(force, tree.springs, strict=True))
        calculated = tuple(rules.deflection([stretch[mass - 1] for mass in path], arithmetic) for path in paths)
        factor, shape = normalise(calculated, arithmetic, pivot)
        whole = total(calculated, arithmetic)
        root = rounded(total(shape, arithmetic) / whole if whole else 1 / factor)
        return StodolaCycle(assumed, inertia, force, stretch, calculated, shape, root), shape

    return until_it_repeats(cycle, [arithmetic.number(1)] * n if start is None else start, arithmetic, cycles)


def stodola_by_flexibility(
    mass: Matrix,
    flexibility: Matrix,
    arithmetic: Arithmetic = FULL,
    start: Vector | None = None,
    pivot: Pivot = "first",
    cycles: int | None = None,
) -> tuple[FlexibilityCycle, ...]:
    """Find the lowest mode by Stodola's method, from any `mass` matrix M and `flexibility` matrix A.

    `start` (all ones by default), `pivot` and `cycles` are as in `iterate`.
    Returns each cycle's `assumed` x, `inertia_force` M x, `calculated` A M x, normalised `shape` and `root` w^2.

    >>> stodola_by_flexibility([[2, 0], [0, 1]], [[1, 1], [1, 2]], cycles=1)[0].calculated  # 2 + 1, 2 + 2
    (3.0, 4.0)
    """
    n = order(mass, flexibility)
    if start is not None:
        require_entries("the start vector", start, n)

    def cycle(assumed: Vector) -> tuple[FlexibilityCycle, Vector]:
        inertia = apply(mass, assumed, arithmetic)
        calculated = apply(flexibility, inertia, arithmetic)
        factor, shape = normalise(calculated, arithmetic, pivot)
        return FlexibilityCycle(assumed, inertia, calculated, shape, arithmetic.round(1 / factor)), shape

    return until_it_repeats(cycle, [arithmetic.number(1)] * n if start is None else start, arithmetic, cycles)
