"""Whether the worked solution of one variant gives away the answers to another."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from grader.assignment.issued import IssuedProblem, IssuedVariant
from grader.marking.compare import flat_entries
from problem_bank.no_system import NoSystem
from problem_bank.part import Kind, Part
from problem_bank.variant import Variant

_ALIKE = 0.02
"""Twice the usual tolerance. Numbers that are nearer than this count as the same."""
_NOISE = 1e-9

Numbers = NDArray[np.complex128]


class Profile:
    """What can be compared of a variant, other than one in symbols."""

    def __init__(self, variant: Variant, parts: Sequence[str]) -> None:
        self._variant, self.parts = variant, tuple(parts)
        self.system = variant.system.name

    @cached_property
    def model(self) -> tuple[Hashable, Numbers]:
        """M and K, each at any scale: such systems share their modes, and their frequencies but for one factor."""
        system = self._variant.system
        if isinstance(system, NoSystem):
            parameters = self._variant.givens.get("parameters", {})
            formulas = tuple(part.answer for part in self._variant.family.own_parts)
            names = tuple(sorted(parameters))
            return (names, formulas), np.array([parameters[name] for name in names], dtype=complex)
        mass, stiffness = (_cleaned(np.ravel(matrix)) for matrix in (system.nominal.mass, system.nominal.stiffness))
        # Two free masses have only their ratio left, which any large class covers.
        if system.size == 2 and np.isclose(stiffness[0] * stiffness[3], stiffness[1] * stiffness[2], 1e-6, 0):
            return "free pair", np.concatenate([mass, stiffness])
        return system.size, np.concatenate([matrix / (np.abs(matrix).max() or 1) for matrix in (mass, stiffness)])

    @cached_property
    def _answers(self) -> dict[str, Numbers | None]:
        return {}

    def answer(self, name: str) -> Numbers | None:
        """None if it was not asked, or owes nothing to the givens."""
        if name not in self._answers:
            part = self._variant.parts.get(name) if name in self.parts else None
            self._answers[name] = _telling_answer(self._variant, part) if part else None
        return self._answers[name]

    @cached_property
    def whole_answer(self) -> tuple[Hashable, Numbers] | None:
        """None if it is a single number, which in a large class is always near somebody's by chance."""
        answers = {name: answer for name in sorted(self.parts) if (answer := self.answer(name)) is not None}
        numbers = np.concatenate([np.empty(0, complex), *answers.values()])
        if len(set(np.abs(numbers).round(9)) - {0, 1}) < 2:
            return None
        return tuple((name, len(answer)) for name, answer in answers.items()), numbers

    def shared_parts(self, other: "Profile") -> list[str]:
        """The parts to which both have the same answer."""
        pairs = ((name, self.answer(name), other.answer(name)) for name in self.parts if self.system == other.system)
        return [name for name, a, b in pairs if a is not None and b is not None and len(a) == len(b) and _alike(a, b)]


def profiles(variants: Iterable[tuple[str, IssuedProblem, IssuedVariant]]) -> Iterator[tuple[str, Profile]]:
    """With their owners. No solution in numbers gives a formula away, so those in symbols are left out."""
    for owner, problem, issued in variants:
        if problem.values != "symbols":
            yield owner, Profile(problem.variant(issued), issued.parts)


class VariantIndex:
    """Many students' variants, laid out so that another is compared with them all at once."""

    def __init__(self, owned: Iterable[tuple[str, Profile]]) -> None:
        self._by_owner: dict[str, list[Profile]] = defaultdict(list)
        for owner, profile in owned:
            self._by_owner[owner].append(profile)
        self._all = [profile for own in self._by_owner.values() for profile in own]
        self._models = _tables(profile.model for profile in self._all)
        self._answers: dict[str, dict[Hashable, Numbers]] = {}

    def holds_like(self, profile: Profile) -> bool:
        """Whether anybody's has the same model, or the same answers throughout."""
        if _found(profile.model, self._models):
            return True
        if profile.system not in self._answers:
            answers = (other.whole_answer for other in self._all if other.system == profile.system)
            self._answers[profile.system] = _tables(filter(None, answers))
        return profile.whole_answer is not None and _found(profile.whole_answer, self._answers[profile.system])

    def shared_with(self, owners: Iterable[str], profile: Profile) -> list[str]:
        """The parts to which one of these owners' variants has the same answer."""
        own = (other for owner in owners for other in self._by_owner.get(owner, ()))
        return [name for other in own for name in profile.shared_parts(other)]


def _telling_answer(variant: Variant, part: Part) -> Numbers | None:
    """Everybody knows a zero, and the mode of a rigid body."""
    entries = _cleaned(flat_entries(part, variant.key.answer(part)), variant.key.magnitude(part))
    if not entries.any():
        return None
    if part.kind in (Kind.SHAPE, Kind.POLYNOMIAL):
        entries = entries / entries[entries.nonzero()][0]
    return None if part.kind is Kind.SHAPE and np.allclose(entries, 1) else entries


def _cleaned(entries: object, magnitude: float = 0.0) -> Numbers:
    numbers = np.array(entries, dtype=complex)
    numbers[np.abs(numbers) <= 1e-3 * _NOISE * np.abs(numbers).max(initial=0) + _NOISE * magnitude] = 0
    return numbers


def _tables(labelled: Iterable[tuple[Hashable, Numbers]]) -> dict[Hashable, Numbers]:
    rows = defaultdict(list)
    for label, numbers in labelled:
        rows[label].append(numbers)
    return {label: np.array(each) for label, each in rows.items()}


def _found(labelled: tuple[Hashable, Numbers], tables: dict[Hashable, Numbers]) -> bool:
    label, numbers = labelled
    return label in tables and _alike(tables[label], numbers)


def _alike(rows: Numbers, numbers: Numbers) -> bool:
    """Whether any row is near the numbers in every entry."""
    near = np.abs(rows - numbers) <= _ALIKE * np.maximum(np.abs(rows), np.abs(numbers))
    return bool(near.all(axis=-1).any())
