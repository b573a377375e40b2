"""Slips in writing down a result that was worked out rightly. Any task can have them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import tau

from problem_bank.mistake import Mistake, MistakeForm, stems, worded
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.matrices import entrywise
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task
from problem_bank.tasks.modal import ModalTask
from problem_bank.units import CYCLIC_FREQUENCY, FREQUENCY


def rewritten(change: Callable[[Value], Value | None], *detail: str | int) -> MistakeForm:
    """The form that writes `change` of the right result."""
    return MistakeForm(slip=lambda solution, part: change(solution.answer(part)), detail=detail)


def times(factor: Number, *detail: str | int) -> MistakeForm:
    def slip(solution: Task, part: Part) -> Value | None:
        value = solution.answer(part)
        match part.kind:
            case Kind.NUMBER:
                return factor * value
            case Kind.VECTOR:
                return [factor * entry for entry in value]
            case Kind.MATRIX:
                return entrywise(lambda entry: factor * entry, value)
            case Kind.PENCIL:
                return [entrywise(lambda entry: factor * entry, matrix) for matrix in value]
            case Kind.MOTION:
                return [(omega, factor * a, factor * b, *rest) for omega, a, b, *rest in value]
        return None

    return MistakeForm(slip=slip, detail=detail)


def shifted(by: int) -> MistakeForm:
    """The form that gives the answer for the mode `by` places higher."""

    def slip(solution: ModalTask, part: Part) -> Value | None:
        index = part.index + by
        if not 1 <= index <= solution.model.size:
            return None
        return solution.answer(part.numbered(index))

    return MistakeForm(slip=slip, detail=(by,))


def _without_rigid_mode(solution: ModalTask, part: Part) -> Value | None:
    if solution.spectrum.roots[0] or part.index == solution.model.size:
        return None
    return solution.answer(part.numbered(part.index + 1))


def _squared(solution: Task, part: Part) -> Value:
    """For f, the square root is left out before dividing by 2 pi."""
    return solution.answer(part) ** 2 * (tau if part.quantity is CYCLIC_FREQUENCY else 1)


def _signs(system: System) -> Iterator[MistakeForm]:
    def one_entry(place: int) -> MistakeForm:
        def slip(solution: Task, part: Part) -> Value | None:
            if part.kind is not Kind.SHAPE:
                return None
            return [-entry if n == place else entry for n, entry in enumerate(solution.answer(part), 1)]

        return MistakeForm(slip=slip, detail=(place,))

    yield times(-1)
    yield from map(one_entry, range(2 if system.size == 2 else 1, system.size + 1))


def _has_size(part: Part) -> bool:
    return part.kind not in (Kind.SHAPE, Kind.PHASE, Kind.POLYNOMIAL)


def _of_a_mode(part: Part) -> bool:
    return part.numbering == "mode"


def _is_ratio(part: Part) -> bool:
    return part.kind is Kind.NUMBER and part.quantity.si in (("",), ("%",)) and not part.per_amplitude


def _percent_factor(solution: Task, part: Part) -> float | None:
    """What a ratio is multiplied by if it is typed as a percentage with no sign, or a percentage as a ratio."""
    if not _is_ratio(part):
        return None
    return 0.01 if part.quantity.si == ("%",) else 100.0 if abs(solution.answer(part)) < 1 else None


def _percent_for_ratio(solution: Task, part: Part) -> Value | None:
    factor = _percent_factor(solution, part)
    return factor and factor * solution.answer(part)


def _power_of_ten(power: int) -> MistakeForm:
    """Except where a percentage explains it."""
    form = times(10.0**power, power)

    def slip(solution: Task, part: Part) -> Value | None:
        return form.slip(solution, part) if form.slip and _percent_factor(solution, part) != 10.0**power else None

    return replace(form, slip=slip)


PERCENT_FOR_RATIO = Mistake("percent-for-ratio", (MistakeForm(slip=_percent_for_ratio),), _is_ratio, may_be_hidden=True)
LOST_RIGID_MODE = Mistake(
    "lost-rigid-mode",
    lambda system: (MistakeForm(slip=_without_rigid_mode),) if system.can_be_free else (),
    _of_a_mode,
    may_be_hidden=True,
)

FREQUENCY_SLIPS = (
    Mistake("omega-squared", (MistakeForm(slip=_squared),), lambda part: part.is_frequency),
    Mistake("hz-for-rad", (times(1 / tau),), lambda part: part.quantity is FREQUENCY),
    Mistake("rad-for-hz", (times(tau),), lambda part: part.is_frequency),
    LOST_RIGID_MODE,
    worded(
        "period-without-two-pi",
        "used 1/ω instead of 2π/ω for the period",
        "One cycle is 2π radians, so the period is 2π/ω, or 1/f.",
        times(1 / tau),
        affects=stems("period"),
    ),
    worded(
        "frequency-for-period",
        "gave a frequency instead of the period",
        "The period is the time of one cycle: 2π/ω, or 1/f.",
        rewritten(lambda period: 1 / period),
        rewritten(lambda period: tau / period),
        affects=stems("period"),
    ),
    worded(
        "period-from-root",
        "divided 2π by ω² instead of ω",
        "Take the square root of the eigenvalue before you find the period.",
        rewritten(lambda period: period**2 / tau),
        affects=stems("period"),
    ),
)
"""These explain an answer more simply than any step of a method does."""

OTHER_SLIPS = (
    Mistake(
        "mode-order",
        lambda system: [shifted(by) for step in range(1, system.size) for by in (step, -step)],
        _of_a_mode,
        may_be_hidden=True,
    ),
    Mistake(
        "reciprocal",
        (rewritten(lambda value: 1 / value if value else None),),
        lambda part: part.is_frequency or part.is_root,
    ),
    Mistake(
        "inverted-ratio",
        (rewritten(lambda shape: [1 / entry for entry in shape] if all(shape) else None),),
        stems("mode"),
    ),
    Mistake(
        "reversed-numbering",
        (rewritten(lambda shape: shape[::-1]),),
        lambda part: part.kind in (Kind.SHAPE, Kind.VECTOR),
    ),
    Mistake(
        "dropped-scale",
        lambda system: (MistakeForm(unscaled=True),) if system.style == "multiples" else (),
        may_be_hidden=True,
    ),
    Mistake("sign", _signs, lambda part: _has_size(part) or part.stem == "mode", may_be_hidden=True),
    PERCENT_FOR_RATIO,
    Mistake(
        "power-of-ten",
        tuple(_power_of_ten(power) for size in (1, 2, 3, 4, 5, 6, 9, 12) for power in (size, -size)),
        _has_size,
        may_be_hidden=True,
    ),
)

WRONG_UNIT = Mistake("wrong-unit", (), _has_size, may_be_hidden=True)
"""It has no form: the numbers are right, and reading the answer finds it."""
