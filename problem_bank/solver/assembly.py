"""Stiffness, damping and flexibility matrices of masses joined by springs and dampers."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Matrix, Vector, total


class Link(NamedTuple):
    """A spring or a damper between masses i and j. Masses count from 1, and 0 is the ground."""

    i: int
    j: int
    value: Number


class Tree(NamedTuple):
    """Masses that hang from one support: each has a parent (0 is the ground) and a spring to it."""

    parents: tuple[int, ...]
    springs: Vector

    def path(self, mass: int) -> tuple[int, ...]:
        """The masses from the support out to this one. Their springs carry a load that is put on it."""
        return (*self.path(self.parents[mass - 1]), mass) if mass else ()


def assemble(size: int, links: Sequence[tuple[int, int, Number]], arithmetic: Arithmetic = FULL) -> Matrix:
    """Return K from springs, or C from dampers, for `size` masses, by the direct stiffness method.

    Each of `links` is (i, j, value): masses count from 1, and 0 is the ground.

    >>> assemble(2, [(0, 1, 3), (1, 2, 1)])
    ((4.0, -1.0), (-1.0, 1.0))
    """
    zeros, rounded = [arithmetic.number(0)] * size, arithmetic.round
    matrix = [zeros.copy() for _ in zeros]
    for i, j, value in links:
        if i == j or not (0 <= i <= size and 0 <= j <= size):
            raise SolverError(f"a link joins two of the masses 1 to {size} and the ground 0, not {i} and {j}")
        for end in (i, j):
            if end:
                matrix[end - 1][end - 1] = rounded(matrix[end - 1][end - 1] + value)
        if i and j:
            matrix[i - 1][j - 1] = matrix[j - 1][i - 1] = rounded(matrix[i - 1][j - 1] - value)
    return tuple(map(tuple, matrix))


def joined(links: Sequence[tuple[int, int, Number]]) -> dict[tuple[int, int], Number]:
    """The stiffness between each joined pair (lower number first), springs side by side added."""
    pairs: dict[tuple[int, int], Number] = {}
    for i, j, value in links:
        pair = (i, j) if i < j else (j, i)
        pairs[pair] = pairs[pair] + value if pair in pairs else value
    return pairs


def as_tree(size: int, springs: Sequence[tuple[int, int, Number]]) -> Tree | None:
    """The springs as a tree, or None unless each mass reaches the ground by exactly one path."""
    pairs = joined(springs)
    if len(pairs) != size:
        return None
    found: dict[int, tuple[int, Number]] = {}
    reached = [0]
    for parent in reached:
        for (i, j), value in pairs.items():
            child = j if i == parent else i if j == parent else 0
            if child and child not in found:
                found[child] = (parent, value)
                reached.append(child)
    if len(found) != size:
        return None
    parents, values = zip(*(found[mass] for mass in range(1, size + 1)), strict=True)
    return Tree(parents, values)


def in_series(springs: Vector, arithmetic: Arithmetic) -> Number:
    """The stretch of springs in series under a unit load."""
    return total([arithmetic.round(1 / spring) for spring in springs], arithmetic)


def unit_load_flexibility(
    tree: Tree, arithmetic: Arithmetic = FULL, stretch: Callable[[Vector, Arithmetic], Number] = in_series
) -> Matrix:
    """A unit load on mass j moves mass i by the stretch of the springs that lead to both."""
    paths = [tree.path(mass + 1) for mass in range(len(tree.parents))]

    def deflection(moved: tuple[int, ...], loaded: tuple[int, ...]) -> Number:
        shared = [tree.springs[mass - 1] for mass in moved if mass in loaded]
        return stretch(shared, arithmetic) if shared else arithmetic.number(0)

    return tuple(tuple(deflection(moved, loaded) for loaded in paths) for moved in paths)
