"""Mistakes in what the springs and dampers join, and in how they are put into K and C."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from problem_bank.mistake import MistakeForm, worded
from problem_bank.mistakes.modelling import remodelled, with_springs, with_stiffness
from problem_bank.model import Model
from problem_bank.solver.arithmetic import Arithmetic, Number
from problem_bank.solver.assembly import Link, as_tree, assemble, in_series
from problem_bank.solver.matrices import Matrix, Vector, diagonal, entrywise, is_diagonal, total, uncoupled
from problem_bank.systems.base import System


def _without(links: Sequence[Link], number: int) -> list[Link]:
    return [*links[:number], *links[number + 1 :]]


def _with_dampers(model: Model, dampers: Sequence[Link], arithmetic: Arithmetic) -> Model:
    return replace(model, damping=assemble(model.size, dampers, arithmetic), dampers=dampers)


def _overlooked_springs(system: System) -> Iterator[MistakeForm]:
    """Those of a loop: nobody misses the only spring between two masses. One to the ground is `missing-neighbour`."""

    def change(number: int, model: Model, a: Arithmetic) -> Model:
        return with_springs(model, _without(model.springs, number), a)

    springs = system.nominal.springs
    leaps = [sorted(link[:2]) for link in springs if link.i and link.j and abs(link.i - link.j) > 1]
    for number, (i, j, _) in enumerate(springs):
        if i and j and any(low <= min(i, j) and max(i, j) <= high for low, high in leaps):
            yield remodelled(partial(change, number))


def _overlooked_dampers(system: System) -> Iterator[MistakeForm]:
    """Overlooking the only one is `damping-ignored`, and one to the ground beside another is `missing-neighbour`."""

    def change(number: int, model: Model, a: Arithmetic) -> Model:
        return _with_dampers(model, _without(model.dampers, number), a)

    dampers = system.nominal.dampers
    ends = [end for link in dampers for end in link[:2]]
    for number, (i, j, _) in enumerate(dampers):
        if len(dampers) > 1 and ((i and j) or ends.count(i + j) == 1):
            yield remodelled(partial(change, number))


def _grounded(links: Sequence[Link], end: Callable[[int, int], int]) -> list[Link]:
    return [Link(0, end(i, j) if i and j else i + j, value) for i, j, value in links]


def _dampers_grounded(end: Callable[[int, int], int]) -> MistakeForm:
    return remodelled(lambda model, a: _with_dampers(model, _grounded(model.dampers, end), a))


def _springs_grounded(end: Callable[[int, int], int]) -> MistakeForm:
    return remodelled(lambda model, a: with_springs(model, _grounded(model.springs, end), a))


def _diagonal_from(combined: Callable[[Vector, Arithmetic], Number]) -> MistakeForm:
    """The form that puts `combined` of the springs at each mass on the diagonal of K, in place of their sum."""

    def change(model: Model, a: Arithmetic) -> Model:
        rows = [list(row) for row in model.stiffness]
        for i, row in enumerate(rows):
            row[i] = a.round(combined([spring.value for spring in model.springs if i + 1 in spring[:2]], a))
        return with_stiffness(model, rows)

    return remodelled(change)


def _triangle(keeps: Callable[[int, int], bool]) -> MistakeForm:
    def change(model: Model, _: Arithmetic) -> Model:
        rows = enumerate(model.stiffness)
        return with_stiffness(model, [[k if keeps(i, j) else 0 * k for j, k in enumerate(row)] for i, row in rows])

    return remodelled(change)


def _carried_masses(model: Model, arithmetic: Arithmetic) -> Model:
    tree, numbers = as_tree(model.size, model.springs), range(1, model.size + 1)
    assert tree is not None
    carried = ([model.masses[j - 1] for j in numbers if i in tree.path(j)] for i in numbers)
    return replace(model, mass=diagonal([total(masses, arithmetic) for masses in carried]))


def _from_the_other_end(model: Model, _: Arithmetic) -> Model:
    def flipped(matrix: Matrix) -> Matrix:
        return [row[::-1] for row in matrix[::-1]]

    return Model(flipped(model.mass), flipped(model.damping), flipped(model.stiffness))


def _has_coupled_dampers(system: System) -> bool:
    return not is_diagonal(system.nominal.damping)


def is_tree(system: System) -> bool:
    return as_tree(system.size, system.nominal.springs) is not None


SPRING_OVERLOOKED = worded(
    "spring-overlooked",
    "left one of the {spring}s out of K",
    "Check that every {spring} in the figure appears in K.",
    _overlooked_springs,
)
DAMPER_OVERLOOKED = worded(
    "damper-overlooked",
    "left one of the dampers out of C",
    "Check that every damper in the figure appears in C.",
    _overlooked_dampers,
)
MASSES_ACCUMULATED = worded(
    "masses-accumulated",
    "used cumulative sums of the inertias instead of each {body}'s own in M",
    "Each {body} has only its own inertia in M; the others act on it through K.",
    remodelled(_carried_masses),
    where=is_tree,
)
OF_CONNECTIONS = (
    DAMPER_OVERLOOKED,
    worded(
        "dampers-to-ground",
        "took every damper as connected to the ground",
        "A damper between two {bodies} acts on their relative velocity, so it appears in four entries of C.",
        *map(_dampers_grounded, (max, min)),
        where=_has_coupled_dampers,
    ),
    worded(
        "damper-coupling-sign",
        "made the coupling terms of C positive",
        "A damper between two {bodies} puts −c off the diagonal, as a spring puts −k.",
        remodelled(lambda model, a: replace(model, damping=entrywise(a.absolute, model.damping))),
        where=_has_coupled_dampers,
    ),
    worded(
        "diagonal-in-series",
        "combined the stiffnesses at each {body} in series instead of adding them",
        "Displacing one {body} alone deforms each {spring} attached to it equally, so the stiffnesses add.",
        _diagonal_from(lambda springs, a: 1 / in_series(springs, a)),
    ),
    worded(
        "diagonal-difference",
        "used the difference of the stiffnesses at a {body} instead of their sum on the diagonal of K",
        "Both sides resist the motion of a {body}, so their stiffnesses add on the diagonal of K.",
        _diagonal_from(lambda springs, a: total([springs[0], *(-k for k in springs[1:])], a)),
    ),
    worded(
        "coordinates-reversed",
        "numbered the coordinates in the opposite order to the figure",
        "Row 1 and column 1 belong to {body} 1 of the figure.",
        remodelled(_from_the_other_end),
        affects=lambda part: part.dimensions == 2 and not part.headings,
        kind="slip",
    ),
)
"""For any system of masses joined by springs."""

WITHOUT_COUPLING = (
    worded(
        "stiffness-uncoupled",
        "left the coupling out of K",
        "A {spring} between two coordinates acts on their difference, so it also enters K off the diagonal.",
        remodelled(lambda model, _: with_stiffness(model, uncoupled(model.stiffness))),
        lambda system: map(_springs_grounded, (max, min)) if system.nominal.springs else (),
    ),
    worded(
        "one-sided-coupling",
        "put each coupling term into one equation only",
        "A {spring} acts equally on both of its ends, so K is symmetric.",
        _triangle(lambda i, j: i <= j),
        _triangle(lambda i, j: i >= j),
    ),
)
"""For `equations` alone. Such a K shows its roots unworked, so elsewhere it must not earn follow-through."""

STIFFNESS_MULTIPLIED = worded(
    "stiffness-multiplied",
    "multiplied each {force} by the stiffness instead of dividing",
    "A {spring}'s {stretch} is its {force} divided by its stiffness.",
    remodelled(lambda model, a: with_springs(model, [s._replace(value=1 / s.value) for s in model.springs], a)),
    affects=lambda part: not part.of_model,
    kind="method",
)
"""For the tables of Holzer and Stodola."""
