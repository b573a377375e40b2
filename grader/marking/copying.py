"""Answers that fit another student's variant and not the student's own."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import prod
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from grader.assignment.sheet import Exercise
from grader.marking.compare import flat_entries
from grader.marking.judgement import Judgement
from grader.marking.precision import figures_of, has_one_figure
from grader.marking.results import ACCEPTED
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.motion import rows_of, terms_of

NormalisedAnswer: TypeAlias = Sequence[float]
"""An answer's entries, with any free factor taken out."""

_FIT = 0.025
"""Copied hand work is as far from its owner's key as hand work is."""
_SMALL = 0.2
"""An entry below this share of its answer's largest is compared as if it were that large."""
_CHANCE = 0.002
"""How often a student's own wrong answers to a problem may be expected to fit somebody's key as well."""
_MOST = 0.6
"""The share of a student's answers to the problem that must fit."""


class AnswerFingerprint(NamedTuple):
    """What the search needs of one student's work on one problem."""

    keys: Mapping[str, NormalisedAnswer]
    wrong: Mapping[str, NormalisedAnswer]
    """Empty unless one answer at least has no known cause."""
    sound: int
    roots: Mapping[str, int]
    """The mode of each part that is a root: lambda, omega and f of one mode are one result."""


@dataclass(frozen=True)
class CopyMatch:
    student: int
    owners: tuple[int, ...]
    """Those whose variant it fits best. Students are given by their place in the list."""
    parts: tuple[str, ...]
    crowded: bool
    """Whether variants repeat in the class, so that misread givens may well be a classmate's."""


def fingerprint_of(exercise: Exercise, judgements: Sequence[Judgement]) -> AnswerFingerprint:
    key = exercise.variant.key
    keys = {part.name: _normalised(part, key.answer(part)) for part in exercise.parts}
    wrong = {}
    if any(judgement.verdict == "wrong" for judgement in judgements):
        unsound = ((j.part, j.response) for j in judgements if j.verdict not in ACCEPTED)
        wrong = {part.name: _normalised(part, response.values[0]) for part, response in unsound if response}
    roots = {part.name: part.index for part in exercise.parts if part.is_root}
    return AnswerFingerprint(keys, wrong, sum(judgement.verdict in ACCEPTED for judgement in judgements), roots)


def _normalised(part: Part, value: Value) -> NormalisedAnswer:
    if part.kind is Kind.NUMBER:
        return (value.real, value.imag) if part.imaginary else (value.real,)
    if part.kind is Kind.MOTION:
        value = rows_of(sorted(term for term in terms_of(value) if term.cosine or term.sine))
    entries = [entry.real for entry in flat_entries(part, value)]
    divisor = 1.0
    if part.kind in (Kind.SHAPE, Kind.POLYNOMIAL):
        zero = 1e-9 * max(map(abs, entries), default=0)
        divisor = next((entry for entry in entries if abs(entry) > zero), 1.0)
    return tuple([entry / divisor for entry in entries])


class _Keys:
    """The class's keys to one part, sorted by size, so that a look-up reads only a narrow band of them."""

    def __init__(self, profiles: Mapping[int, NormalisedAnswer], students: int) -> None:
        owners, table = np.array(list(profiles)), np.array(list(profiles.values()))
        sizes = np.abs(table).sum(axis=1)
        order = np.argsort(sizes, kind="stable")
        self._owners, self._sizes = owners[order], sizes[order]
        self._table = np.full((students, table.shape[1]), np.inf)
        self._table[owners] = table

    def near(self, answer: NormalisedAnswer) -> NDArray[np.intp]:
        size = sum(map(abs, answer))
        low, high = self._sizes.searchsorted((size * (1 - _FIT), size * (1 + _FIT)))
        return self._owners[low:high]

    def gaps(self, answer: NormalisedAnswer, owners: NDArray[np.intp]) -> NDArray[np.float64]:
        floor = _SMALL * max(map(abs, answer)) or 1.0
        scales = [max(abs(entry), floor) for entry in answer]
        gaps: NDArray[np.float64] = (np.abs(self._table[owners] - answer) / scales).max(axis=1)
        return gaps


def find_copies(fingerprints: Sequence[AnswerFingerprint]) -> Iterator[CopyMatch]:
    """Over the whole class's work on one problem."""
    if not any(fingerprint.wrong for fingerprint in fingerprints):
        return
    profiles: dict[tuple[str, int], dict[int, NormalisedAnswer]] = defaultdict(dict)
    for owner, fingerprint in enumerate(fingerprints):
        for part, key in fingerprint.keys.items():
            profiles[part, len(key)][owner] = key
    keys = {label: _Keys(column, len(fingerprints)) for label, column in profiles.items() if label[1]}
    crowded = len({tuple(map(tuple, fingerprint.keys.values())) for fingerprint in fingerprints}) < len(fingerprints)
    for student, fingerprint in enumerate(fingerprints):
        needed = _MOST * (len(fingerprint.wrong) + fingerprint.sound / 2)  # a sound answer may fit both variants
        asked = [(part, a, keys[part, len(a)]) for part, a in fingerprint.wrong.items() if (part, len(a)) in keys]
        if not asked or len(asked) < needed:
            continue
        # Whoever fits enough of the answers lies in one of these bands.
        bands = sorted((column.near(answer) for _, answer, column in asked), key=len)
        in_band = np.zeros(len(fingerprints), dtype=bool)
        for band in bands[: int(len(asked) - needed) + 1]:
            in_band[band] = True
        in_band[student] = False
        if not len(owners := in_band.nonzero()[0]):
            continue
        gaps = np.array([column.gaps(answer, owners) for _, answer, column in asked])
        counts = (gaps <= _FIT).sum(axis=0)
        if counts.max() < needed:
            continue
        best = int(np.lexsort((np.minimum(gaps, _FIT).sum(axis=0), -counts))[0])
        fitting = [(part, a, gap) for (part, a, _), gap in zip(asked, gaps[:, best], strict=True) if gap <= _FIT]
        if len(fingerprints) * _chance(fitting, fingerprint.roots) < _CHANCE:
            alike = owners[(gaps == gaps[:, [best]]).all(axis=0)]
            yield CopyMatch(student, tuple(alike.tolist()), tuple(part for part, _, _ in fitting), crowded)


def _chance(fitting: Sequence[tuple[str, NormalisedAnswer, float]], roots: Mapping[str, int]) -> float:
    """That one classmate's key fits this well by accident."""
    chances: dict[object, float] = {}
    for part, answer, gap in fitting:
        for entry in {abs(entry) for entry in answer} - {0, 1}:
            label = str(roots[part]) if part in roots else entry
            chances[label] = max(4 * gap, _chance_of_same(entry))
    return prod(chances.values())


def _chance_of_same(entry: float) -> float:
    """Short numbers coincide far more often than long ones."""
    if has_one_figure(entry) or (entry < 20 and not entry % 1):
        return 0.12
    return 0.03 if figures_of(entry) == 2 else 0.008
