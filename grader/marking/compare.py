"""Comparing an answer with a worked value, entry by entry and relative to that value."""

from cmath import log
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from math import e, inf
from operator import mul, sub, truediv
from statistics import median

import numpy as np

from problem_bank.part import Kind, Part, Value
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Matrix, Vector
from problem_bank.solver.motion import terms_of

_ZERO = 1e-9
"""Below this share of the problem's scale, a worked value is floating-point noise on a true zero."""
_RIGHT_ANGLE = 90.0


def entries_of(part: Part, value: Value) -> list[Vector]:
    """The value in groups of entries that have one scale."""
    kind = part.kind
    if kind is Kind.NUMBER or kind is Kind.PHASE:
        return [(value,)]
    if part.dimensions == 1 or kind is Kind.POLYNOMIAL:
        return [value]
    if kind is Kind.PENCIL:
        return [list(chain(*matrix)) for matrix in value]
    flat = list(chain(*value))
    if kind is Kind.TABLE:
        return [(cell,) for cell in flat]  # an amplitude of 1 may stand beside a force of 1e9
    return [[z.real for z in flat], [z.imag for z in flat]] if part.imaginary and kind is Kind.MATRIX else [flat]


def flat_entries(part: Part, value: Value) -> list[complex]:
    return list(chain(*entries_of(part, value)))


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
            sizes = list(map(abs, group))
            noise = _ZERO * max(magnitude, *sizes)
            if min(sizes) > noise:
                self.entries += group
                self.references += sizes
                continue
            # A zero in a matrix is held to its smallest term, so that a stray coupling cannot hide.
            zero = magnitude or min([size for size in sizes if size > noise] or [0.0])
            zero = zero or (0.0 if self.part.imaginary else min(self.references, default=0.0))
            self.entries += [entry if size > noise else 0.0 for entry, size in zip(group, sizes, strict=True)]
            self.references += [size if size > noise else zero for size in sizes]

    def alignments(self, answer: Value) -> Iterable[Vector]:
        """The answer laid out like `entries`, in each way that it may fairly be. The first is the usual one."""
        return (flat_entries(self.part, answer),)

    def aligned(self, answer: Value) -> Vector:
        """In the usual way. Empty if it cannot be."""
        for aligned in self.alignments(answer):
            return aligned
        return ()

    def relative_errors_of(self, aligned: Vector) -> list[float]:
        if len(aligned) != len(self.entries):
            return [inf] * len(self.entries)
        if all(self.references):
            return list(map(truediv, map(abs, map(sub, aligned, self.entries)), self.references))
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
        worst = max(map(mul, errors, self.references)) if sum(errors) < inf else inf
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


class _Number(Target):
    """The commonest kind of answer, without the cost of grouping its one entry."""

    def lay_out(self, magnitude: float) -> None:
        if _ZERO * magnitude < abs(self.value) < inf:
            self.entries, self.references = [self.value], [abs(self.value)]
        else:
            self.entries, self.references = [0.0], [magnitude]

    def alignments(self, answer: Value) -> Iterable[Vector]:
        return ((answer,),)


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
        self.pivots = sorted(range(len(self.value)), key=list(map(abs, self.entries)).__getitem__, reverse=True)

    def alignments(self, answer: Value) -> Iterator[Vector]:
        if len(answer) == len(self.entries):
            for pivot in self.pivots:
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
        self.pivots = list(range(len(self.entries)))[::-1]

    def distance(self, errors: Sequence[float]) -> float:
        return max(errors)


class _Table(Target):
    """Its cells have different dimensions, and one slip can change many, so the typical cell gives the distance."""

    def distance(self, errors: Sequence[float]) -> float:
        return median(errors)


class _Motion(Target):
    """Entries: the offset, the drift, each distinct oscillation's frequency and complex amplitude, then the rates of
    those that decay, and any coefficient of t^2.

    An error of some share in a rate of decay changes the motion by at most 1/e of that share of its amplitude, and is
    measured so.
    """

    def lay_out(self, magnitude: float) -> None:
        terms = terms_of(self.value)
        self.oscillations: list[complex] = []
        """Each as omega + i decay."""
        for term in sorted(term for term in terms if term.omega):
            own = complex(term.omega, term.decay)
            if all(abs(own - other) > 1e-6 * other.real for other in self.oscillations):
                self.oscillations.append(own)
        self.accelerates = any(term.power for term in terms)
        self.last = 2 + 2 * len(self.oscillations)
        """Where the frequencies and amplitudes end."""
        self.entries = list(self.aligned(self.value))
        if not self.entries:
            raise SolverError("a term decays without oscillating")
        largest = max(map(abs, [self.entries[0], *self.entries[3 : self.last : 2]])) or magnitude
        lowest = abs(self.oscillations[0].real) if self.oscillations else 1.0
        zeros = [largest, largest * lowest] + [largest] * (self.last - 2)
        self.references = [abs(x) if abs(x) > _ZERO * z else z for x, z in zip(self.entries, zeros, strict=False)]
        self.references += [e * abs(own.imag) for own in self.oscillations if own.imag]
        if self.accelerates:
            square, zero = abs(self.entries[-1]), largest * lowest**2
            self.references.append(square if square > _ZERO * zero else zero)
        self.amplitude = largest

    def alignments(self, answer: Value) -> Iterator[Vector]:
        """There is none if the answer has a sort of term that the motion lacks."""
        aligned: list[complex] = [0.0, 0.0]
        for own in self.oscillations:
            aligned += [own.real, 0.0]
        decays, square = [own.imag for own in self.oscillations], 0.0
        for omega, a, b, decay, power in terms_of(answer):
            if power and self.accelerates:
                square += a
            elif not (omega or decay or power):
                aligned[0] += a
                aligned[1] += b
            elif not (omega and self.oscillations):
                return
            elif a or b:
                n = self._nearest(complex(omega, decay))
                own, place = self.oscillations[n], 2 + 2 * n
                if decay and not own.imag:
                    return
                aligned[place] = max(aligned[place], omega, key=lambda given: abs(given - own.real))
                aligned[place + 1] += complex(a, b)
                decays[n] = max(decays[n], decay, key=lambda given: abs(given - own.imag))
        aligned += [decay for decay, own in zip(decays, self.oscillations, strict=True) if own.imag]
        yield [*aligned, square] if self.accelerates else aligned

    def _nearest(self, given: complex) -> int:
        """By ratio. Near resonance only the decay tells the transient from the steady motion."""
        gaps = [abs(log(given / own)) for own in self.oscillations]
        return gaps.index(min(gaps))

    def distance(self, errors: Sequence[float]) -> float:
        amplitudes = slice(3, self.last, 2)
        paired = zip(errors[amplitudes], self.references[amplitudes], strict=True)
        shares = (gap * size / (self.amplitude or 1) for gap, size in paired)
        return max([*errors[2 : self.last : 2], *shares, *errors[self.last :]], default=0.0)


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
    Kind.NUMBER: _Number,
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
