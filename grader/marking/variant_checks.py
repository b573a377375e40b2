"""The checks that an audit makes on each variant."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, count
from typing import ClassVar, NamedTuple

import numpy as np

from grader.marking.compare import flat_entries, target_for
from grader.marking.method_runs import MethodRuns
from grader.marking.pipeline import ProblemAnswers, judge
from grader.marking.precision import figures_of
from grader.notation.typed import expected_text
from problem_bank.method import RunSettings
from problem_bank.mistake import MistakeForm
from problem_bank.part import Kind, Part
from problem_bank.solver.arithmetic import Figures, Number
from problem_bank.solver.caching import cached_property
from problem_bank.solver.eigenproblem import Spectrum, natural_modes
from problem_bank.tasks.base import Task
from problem_bank.variant import Variant

_AGREEMENT = 1e-4
_OFFSET = 1e-3


class Inspection(NamedTuple):
    disagreeing: list[str]
    """Parts for which the method, worked to many figures, does not reach the key."""
    refused: list[str]
    """Parts whose key, typed back, is not marked correct."""
    not_by_hand: list[str]
    """Parts whose hand work does not go through the method, so that honest rounding would be marked wrong."""
    answers: dict[str, float]
    effort: int
    confused: list[tuple[str, str]]
    """Pairs of mistakes that give the same answers to all the parts asked."""


class _ManyFigures(Figures):
    patience: ClassVar[int] = 2000


@dataclass(frozen=True)
class _Counting(Figures):
    steps: Iterator[int] = field(default_factory=count, compare=False)

    def round(self, value: Number) -> Number:
        if value:
            next(self.steps)
        return super().round(value)


def inspect(variant: Variant, parts: Sequence[Part], digits: int, tolerance: float) -> Inspection:
    right = MethodRuns(variant, digits)
    [judged] = judge(
        [ProblemAnswers(variant, {part: expected_text(variant, part) for part in parts}, digits, tolerance)]
    )
    scalars = [
        p for p in parts if p.kind in (Kind.NUMBER, Kind.PHASE) and not p.imaginary and variant.style != "symbols"
    ]
    disagreeing = [part.name for part in parts if not _method_agrees(right, part)]
    if not _modes_hold(variant):
        disagreeing.append("the modes")
    return Inspection(
        disagreeing=disagreeing,
        refused=[judgement.part.name for judgement in judged if judgement.verdict != "correct"],
        not_by_hand=[part.name for part in parts if bypasses_method(right, part)],
        answers={part.name: float(target.entries[0].real) for part in scalars if (target := right.target(part))},
        effort=_effort(variant, parts, digits),
        confused=_confused(right, parts, tolerance),
    )


def _method_agrees(right: MethodRuns, part: Part) -> bool:
    """The key comes from the eigenproblem, and hand work from the task's own method, with two sets of choices."""
    target = right.target(part)
    values = (
        right.value(part, 0, RunSettings(_ManyFigures(10), choices=choices))
        for choices in right.task.method_combinations()[:2]
    )
    return target is not None and all(v is not None and target.error(v) < _AGREEMENT for v in values)


class _OffsetSpectrum(Task):
    """Its eigenproblem is solved slightly wrongly, which shows in any result that is taken from there."""

    @cached_property
    def spectrum(self) -> Spectrum:
        true = natural_modes(self.model.mass, self.model.stiffness)
        modes = [
            # A rigid-body mode, and the modes of a repeated root, are rightly written down by inspection.
            [x * (1 + _OFFSET * n) for n, x in enumerate(mode)] if root and len(true.sharing(i)) == 1 else mode
            for i, (root, mode) in enumerate(zip(true.roots, true.modes, strict=True))
        ]
        return Spectrum([root * (1 + _OFFSET) for root in true.roots], modes)


def bypasses_method(right: MethodRuns, part: Part) -> bool:
    """Whether hand work takes the result from the eigenproblem, or never rounds it."""
    target = right.target(part)
    if target is None or right.variant.style == "symbols":
        return False
    carefully = RunSettings(_ManyFigures(10))
    true, offset = (runs.value(part, 0, carefully) for runs in (right, right.by(MistakeForm(step=_OffsetSpectrum))))
    if (
        true is not None
        and offset is not None
        and max(target_for(part, true, target.scale).relative_errors(offset)) > _OFFSET / 10
    ):
        return True
    by_hand = right.value(part, 0, RunSettings(Figures(right.digits)))
    givens = set(map(abs, right.variant.values().values()))
    entries = () if by_hand is None else flat_entries(part, by_hand)
    return any(figures_of(entry) > right.digits + 2 and abs(entry) not in givens for entry in entries)


def _modes_hold(variant: Variant) -> bool:
    """K x = w^2 M x."""
    model, spectrum = variant.key.model, variant.key.spectrum
    mass, stiffness, modes = (np.array(rows, dtype=float).T for rows in (model.mass, model.stiffness, spectrum.modes))
    residual = stiffness @ modes - mass @ modes * spectrum.roots
    return bool(np.abs(residual).max() <= 1e-7 * np.abs(stiffness).max() * np.abs(modes).max())


def _effort(variant: Variant, parts: Sequence[Part], digits: int) -> int:
    arithmetic = _Counting(digits)
    method = MethodRuns(variant, digits)
    for part in parts:
        method.value(part, 0, RunSettings(arithmetic))
    return next(arithmetic.steps)


def _confused(right: MethodRuns, parts: Sequence[Part], tolerance: float) -> list[tuple[str, str]]:
    wrong = []
    for mistake, form in right.variant.forms:
        method = right.by(form)
        touched = ((p, method.target(p), right.target(p)) for p in parts if mistake.affects(p))
        if changed := {p: own for p, own, key in touched if own and key and not key.fits(own.value, tolerance)}:
            wrong.append((mistake.id, changed))
    pairs = (
        (first, second)
        for (first, a), (second, b) in combinations(wrong, 2)
        if first != second and a.keys() == b.keys() and all(a[part].fits(b[part].value, tolerance) for part in a)
    )
    return list(dict.fromkeys(pairs))
