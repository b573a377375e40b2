"""Comparing an answer with a worked value, entry by entry and relative to that value."""

from collections.abc import Iterator, Sequence
from math import inf
from statistics import median

import numpy as np

from problem_bank.part import Kind, Part, Value
from problem_bank.solver.matrices import Matrix, Vector

_ZERO = 1e-9
"""Below this share of the problem's scale, a worked value is floating-point noise on a true zero."""
_RIGHT_ANGLE = 90.0


def entries_of(part: Part, value: Value) -> list[Vector]:
    """The value in groups of entries that have one scale."""
    match part.kind:
        case Kind.NUMBER | Kind.PHASE:
            return [(value,)]
        case Kind.TABLE:
            return [(cell,) for row in value for cell in row]  # an amplitude of 1 may stand beside a force of 1e9
        case Kind.MATRIX:
            flat = [entry for row in value for entry in row]
            return [[z.real for z in flat], [z.imag for z in flat]] if part.imaginary else [flat]
        case Kind.PENCIL:
            return [[entry for row in matrix for entry in row] for matrix in value]
        case Kind.MOTION:
            return [[entry for row in value for entry in row]]
    return [value]


def flat_entries(part: Part, value: Value) -> list[complex]:
    return [entry for group in entries_of(part, value) for entry in group]


class Target:
    """`references[i]` is what an error in `entries[i]` is measured against: its own size, unless it is zero."""

    def __init__(self, part: Part, value: Value, magnitude: float = 0.0) -> None:
        self.part = part
        self.value = value
        self.entries: list[complex] = []
        self.references: list[float] = []
        self.lay_out(magnitude)
        self.scale = max(magnitude, *self.references)

    @property
    def free_entries(self) -> int:
        """How many numbers there are to get right. One entry of a shape only sets its scale."""
        return len(self.entries) - 1 if self.part.kind is Kind.SHAPE else len(self.entries)

    def lay_out(self, magnitude: float) -> None:
        for group in entries_of(self.part, self.value):
            sizes = [abs(entry) for entry in group]
            noise = _ZERO * max(magnitude, *sizes)
            # A zero in a matrix is held to its smallest term, so that a stray coupling cannot hide.
            zero = magnitude or min((size for size in sizes if size > noise), default=0.0)
            zero = zero or (0.0 if self.part.imaginary else min(self.references, default=0.0))
            self.entries += [entry if size > noise else 0.0 for entry, size in zip(group, sizes, strict=True)]
            self.references += [size if size > noise else zero for size in sizes]

    def alignments(self, answer: Value) -> Iterator[Vector]:
        """The answer laid out like `entries`, in each way that it may fairly be. The first is the usual one."""
        yield flat_entries(self.part, answer)

    def aligned(self, answer: Value) -> Vector:
        """In the usual way. Empty if it cannot be."""
        return next(self.alignments(answer), ())

    def relative_errors_of(self, aligned: Vector) -> list[float]:
        if len(aligned) != len(self.entries):
            return [inf] * len(self.entries)
        return [
            abs(given - entry) / reference if reference else (inf if given else 0.0)
            for given, entry, reference in zip(aligned, self.entries, self.references, strict=True)
        ]

    def relative_errors(self, answer: Value) -> list[float]:
        return self.relative_errors_of(self.aligned(answer))

    def signed_errors(self, answer: Value) -> list[complex]:
        """The errors with their signs, for an answer whose errors are finite."""
        paired = zip(self.aligned(answer), self.entries, self.references, strict=True)
        return [(given - entry) / (reference or 1.0) for given, entry, reference in paired]

    def distance(self, errors: Sequence[float]) -> float:
        """The largest error, as a share of the whole answer's scale."""
        worst = max(
            gap * reference if gap < inf else inf for gap, reference in zip(errors, self.references, strict=True)
        )
        return worst / self.scale if self.scale else worst

    def error(self, answer: Value) -> float:
        """The `distance` of an answer."""
        return self.distance(self.relative_errors(answer))

    def fits(self, answer: Value, rtol: float | Sequence[float]) -> bool:
        """Whether every entry is within its share of `rtol`."""
        for aligned in self.alignments(answer):
            errors = self.relative_errors_of(aligned)
            if max(errors) <= rtol if isinstance(rtol, float) else all(map(float.__le__, errors, rtol)):
                return True
        return False


class _Phase(Target):
    def lay_out(self, magnitude: float) -> None:
        super().lay_out(_RIGHT_ANGLE)

    def alignments(self, answer: Value) -> Iterator[Vector]:
        error = (answer - self.value + 180) % 360 - 180
        yield (self.value + error,)
        if abs(answer - self.value) > 180 and abs(error) <= 0.5:
            yield (self.value,)  # three figures of 353.4 say less than three of -6.6


class _ScaleFree(Target):
    def lay_out(self, magnitude: float) -> None:
        super().lay_out(max(map(abs, self.value)))

    def pivots(self) -> list[int]:
        return sorted(range(len(self.entries)), key=lambda place: -abs(self.entries[place]))

    def alignments(self, answer: Value) -> Iterator[Vector]:
        if len(answer) == len(self.entries):
            for pivot in self.pivots():
                if self.entries[pivot] and answer[pivot]:
                    factor = self.entries[pivot] / answer[pivot]
                    yield [entry * factor for entry in answer]


class _Polynomial(_ScaleFree):
    """Each coefficient has its own dimension, so none is small beside another."""

    def lay_out(self, magnitude: float) -> None:
        self.entries = list(self.value)
        self.references = [abs(entry) for entry in self.entries]
        if not self.entries[0] and any(self.entries[2:3]):
            self.references[0] = self.references[1] ** 2 / self.references[2]

    def pivots(self) -> list[int]:
        return list(range(len(self.entries)))[::-1]

    def distance(self, errors: Sequence[float]) -> float:
        return max(errors)


class _Table(Target):
    """Its cells have different dimensions, and one slip can change many, so the typical cell gives the distance."""

    def distance(self, errors: Sequence[float]) -> float:
        return median(errors)


class _Motion(Target):
    """Entries: the offset, the drift, then each distinct frequency with its complex amplitude."""

    def lay_out(self, magnitude: float) -> None:
        self.frequencies: list[float] = []
        for omega in sorted(row[0] for row in self.value):
            if omega > (1 + 1e-6) * (self.frequencies or [0.0])[-1]:
                self.frequencies.append(omega)
        self.entries = list(self.aligned(self.value))
        largest = max(map(abs, [self.entries[0], *self.entries[3::2]])) or magnitude
        zeros = [largest, largest * (self.frequencies or [1.0])[0]] + [largest] * (len(self.entries) - 2)
        self.references = [abs(e) if abs(e) > _ZERO * z else z for e, z in zip(self.entries, zeros, strict=True)]
        self.amplitude = largest

    def alignments(self, answer: Value) -> Iterator[Vector]:
        aligned: list[complex] = [0.0, 0.0]
        for omega in self.frequencies:
            aligned += [omega, 0.0]
        for omega, a, b in answer:
            if not omega:
                aligned[0] += a
                aligned[1] += b
            elif not self.frequencies:
                return
            elif a or b:
                nearest = min(self.frequencies, key=lambda own: max(own / omega, omega / own))
                place = 2 + 2 * self.frequencies.index(nearest)
                aligned[place] = max(aligned[place], omega, key=lambda given: abs(given - nearest))
                aligned[place + 1] += complex(a, b)
        yield aligned

    def distance(self, errors: Sequence[float]) -> float:
        shares = (
            gap * size / (self.amplitude or 1) for gap, size in zip(errors[3::2], self.references[3::2], strict=True)
        )
        return max([*errors[2::2], *shares], default=0.0)


class _Eigenspace(_ScaleFree):
    """Any combination of the modes of a repeated root. The entries are what is left when they are taken out."""

    def __init__(self, part: Part, value: Value, modes: Matrix) -> None:
        self.basis = np.linalg.qr(np.array(modes, dtype=float).T)[0]
        super().__init__(part, value)

    def lay_out(self, magnitude: float) -> None:
        self.entries, self.references = [0.0] * len(self.value), [1.0] * len(self.value)

    def alignments(self, answer: Value) -> Iterator[Vector]:
        if any(answer):
            vector = np.array(answer, dtype=float) / max(map(abs, answer))
            yield (vector - self.basis @ (self.basis.T @ vector)).tolist()


_KINDS: dict[Kind, type[Target]] = {
    Kind.PHASE: _Phase,
    Kind.SHAPE: _ScaleFree,
    Kind.POLYNOMIAL: _Polynomial,
    Kind.MOTION: _Motion,
    Kind.TABLE: _Table,
}


def target_for(part: Part, value: Value, magnitude: float = 0.0, eigenspace: Matrix = ()) -> Target:
    if eigenspace:
        return _Eigenspace(part, value, eigenspace)
    return _KINDS.get(part.kind, Target)(part, value, magnitude)
