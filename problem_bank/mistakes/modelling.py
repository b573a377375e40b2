"""Mistakes in setting up M, C and K. Each system lists those that it gives occasion for."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from problem_bank.givens import Values
from problem_bank.mistake import Mistake, MistakeForm
from problem_bank.model import Model, lumped_model
from problem_bank.solver.arithmetic import Arithmetic, Number
from problem_bank.solver.assembly import Link, assemble
from problem_bank.solver.matrices import Matrix, diagonal, entrywise, identity, uncoupled
from problem_bank.systems.base import System
from problem_bank.units import GRAVITY


def remodelled(change: Callable[[Model, Arithmetic], Model], *detail: str | int) -> MistakeForm:
    """The form that starts from a changed model."""
    return MistakeForm(model=lambda system, values, a: change(system.shared_model(values, a), a), detail=detail)


def misread(change: Callable[[str, Number], Number], *detail: str | int) -> MistakeForm:
    """The form that puts `change(symbol, value)` in place of each given. A formula must stay free of floats."""

    def model(system: System, values: Values, arithmetic: Arithmetic) -> Model:
        return system.model({symbol: change(symbol, value) for symbol, value in values.items()}, arithmetic)

    return MistakeForm(model=model, detail=detail)


def with_stiffness(model: Model, stiffness: Matrix) -> Model:
    return replace(model, stiffness=stiffness, springs=(), flexibility=None, original=model)


def with_springs(model: Model, springs: Sequence[Link], arithmetic: Arithmetic) -> Model:
    return replace(model, stiffness=assemble(model.size, springs, arithmetic), springs=springs, flexibility=None)


def varied(**changes: object) -> MistakeForm:
    """The form that calls the system's own `model` with these keyword arguments."""
    return MistakeForm(model=lambda system, values, a: system.model(values, a, **changes))


def _coupling_signs(system: System) -> Iterator[MistakeForm]:
    def in_stiffness(model: Model, a: Arithmetic) -> Model:
        return with_stiffness(model, entrywise(a.absolute, model.stiffness))

    def in_both(model: Model, a: Arithmetic) -> Model:
        return replace(in_stiffness(model, a), damping=entrywise(a.absolute, model.damping))

    yield remodelled(in_both)
    if system.damped:
        yield remodelled(in_stiffness)


def _lacking(matrix: Matrix, losses: Sequence[tuple[int, Number]], arithmetic: Arithmetic) -> Matrix:
    rows = [list(row) for row in matrix]
    for mass, value in losses:
        rows[mass - 1][mass - 1] = arithmetic.round(rows[mass - 1][mass - 1] - value)
    return rows


def _missing_neighbours(system: System) -> Iterator[MistakeForm]:
    def spring(number: int, mass: int) -> MistakeForm:
        def change(model: Model, a: Arithmetic) -> Model:
            return with_stiffness(model, _lacking(model.stiffness, [(mass, model.springs[number].value)], a))

        return remodelled(change, "spring", mass)

    def damper(number: int, mass: int) -> MistakeForm:
        def change(model: Model, a: Arithmetic) -> Model:
            return replace(model, damping=_lacking(model.damping, [(mass, model.dampers[number].value)], a))

        return remodelled(change, "damper", mass)

    def at_one_end(lacking: Callable[[int, int], int]) -> MistakeForm:
        def change(model: Model, a: Arithmetic) -> Model:
            losses = [(lacking(i, j), value) for i, j, value in model.springs if i and j]
            return with_stiffness(model, _lacking(model.stiffness, losses, a))

        return remodelled(change, "every spring")

    for form, links in ((spring, system.nominal.springs), (damper, system.nominal.dampers)):
        ends = [end for link in links for end in link[:2]]
        for number, link in enumerate(links):
            yield from (form(number, end) for end in link[:2] if end and ends.count(end) > 1)
    if system.size > 2 and system.nominal.springs:
        # Each mass keeps the spring on the side of its support.
        yield at_one_end(min if any({i, j} == {0, 1} for i, j, _ in system.nominal.springs) else max)


def _wrong_ends(system: System) -> Iterator[MistakeForm]:
    n, springs = system.size, system.nominal.springs
    supports = [max(i, j) for i, j, _ in springs if not (i and j)]
    if len(supports) != 1 or len(springs) != n or any(i and j and abs(i - j) > 1 for i, j, _ in springs):
        return
    step = 1 if supports[0] == 1 else -1

    def moved(place: Callable[[int, int], tuple[int, int]], how: str) -> Iterator[MistakeForm]:
        def shift(links: Sequence[Link]) -> list[Link]:
            return [Link(*place(i, j), value) for i, j, value in links]

        yield remodelled(lambda m, a: lumped_model(m.masses, shift(m.springs), shift(m.dampers), a, m.gaps), how)
        if system.damped:
            yield remodelled(lambda m, a: lumped_model(m.masses, shift(m.springs), m.dampers, a, m.gaps), how)

    def mirror(end: int) -> int:
        return n + 1 - end if end else 0

    yield from moved(lambda i, j: (i, j) if i and j else (mirror(i), mirror(j)), "support")
    yield from moved(lambda i, j: (mirror(i), mirror(j)), "mirrored")
    if n > 2:
        yield from moved(lambda i, j: ((i + step) % (n + 1), (j + step) % (n + 1)), "shifted")


def _weights(system: System) -> Iterator[MistakeForm]:
    def weighed(factor: float, how: str) -> MistakeForm:
        return remodelled(
            lambda model, a: replace(model, mass=entrywise(lambda m: a.round(m * factor), model.mass)), how
        )

    if system.style == "numbers" and (not any(system.rotations) or "masses" in system.givens):
        yield weighed(GRAVITY[system.units], "multiplied")
        yield weighed(1 / GRAVITY[system.units], "divided")


def _unit_masses(system: System) -> Iterator[MistakeForm]:
    def times_m(model: Model, a: Arithmetic) -> Model:
        """Under "multiples", the coefficients are lost and the symbol is kept."""
        own = zip(model.masses, system.nominal.masses, strict=True)
        return replace(model, mass=diagonal([a.round(mass / coefficient) for mass, coefficient in own]))

    yield remodelled(lambda model, a: replace(model, mass=identity(model.size, a)))
    if system.style == "multiples":
        yield remodelled(times_m)


def _as_chain(model: Model, arithmetic: Arithmetic) -> Model:
    def in_a_row(links: Sequence[Link]) -> list[Link]:
        return [Link(max(i, j) - 1, max(i, j), value) if i and j else Link(i, j, value) for i, j, value in links]

    return lumped_model(model.masses, in_a_row(model.springs), in_a_row(model.dampers), arithmetic)


def _damper_diagonals(system: System) -> Iterator[MistakeForm]:
    if any(entry for i, row in enumerate(system.nominal.damping) for entry in row[:i]):
        yield remodelled(lambda model, _: replace(model, damping=uncoupled(model.damping)))


COUPLING_SIGN = Mistake("coupling-sign", _coupling_signs)
MISSING_NEIGHBOUR = Mistake("missing-neighbour", _missing_neighbours)
WRONG_END = Mistake("wrong-end", _wrong_ends)
MASS_IGNORED = Mistake("mass-ignored", _unit_masses, lambda part: not part.of_model, kind="method")
WEIGHT_AS_MASS = Mistake("weight-as-mass", _weights)
DAMPER_DIAGONAL = Mistake("damper-diagonal", _damper_diagonals)
BRANCH_AS_CHAIN = Mistake("branch-as-chain", (remodelled(_as_chain),))
LUMPED_MASS = Mistake("lumped-mass", (remodelled(lambda model, _: replace(model, mass=uncoupled(model.mass))),))

OF_SPRINGS = (COUPLING_SIGN, MASS_IGNORED, DAMPER_DIAGONAL, MISSING_NEIGHBOUR)
"""For any system of masses joined by springs."""
