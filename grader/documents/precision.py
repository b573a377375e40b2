"""How a worked solution is worked: by which route, and to how many figures, so that its results are near the key."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from math import inf

from grader.marking.method_runs import BREAKDOWNS
from problem_bank.method import MethodChoices, RunSettings
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.careful import Careful
from problem_bank.solver.matrices import Matrix, transpose
from problem_bank.solver.motion import terms_of
from problem_bank.tasks.base import Task
from problem_bank.variant import Variant

_WIDEST_GAP = 0.005
_MOST_GUARD_FIGURES = 4
_SMALL = 0.01
"""An entry below this share of the largest in its column is judged against that share."""
_WITHOUT_STIFFNESS = {"modes", "free-response", "forced-response", "response-spectrum", "flexibility", "equations"}
_BY_ADJUGATE = {"flexibility", "inverse-iteration"}


def solved(variant: Variant, settings: RunSettings) -> Task:
    if not isinstance(settings.arithmetic, Careful):
        return variant.solve(settings)
    values = {symbol: settings.arithmetic.number(value) for symbol, value in variant.values().items()}
    return variant.solve_with(values, settings)


def textbook_route(variant: Variant, parts: Sequence[Part], flexibility_form: bool = True) -> RunSettings:
    """A beam's frequencies come from its flexibility, unless its stiffness is needed anyway."""
    tasks, options = {view.family.task.name for view in variant.views}, {}
    if variant.key.model.stiffness_is_inverse:
        if flexibility_form and tasks <= _WITHOUT_STIFFNESS and not {"K", "MinvK"} & {part.name for part in parts}:
            options["eigenproblem"] = "A M"
        if not tasks & _BY_ADJUGATE:
            options["inversion"] = "rows"
    return RunSettings(choices=MethodChoices(options), shown=True)


def with_guard_figures(variant: Variant, parts: Sequence[Part], route: RunSettings, digits: int) -> RunSettings:
    """The fewest figures, from `digits` up, that leave no result further from the key than rounding it would."""
    gaps = {}
    for figures in range(digits, min(digits + _MOST_GUARD_FIGURES, 10) + 1):
        settings, gaps[figures] = replace(route, arithmetic=Careful(figures)), inf
        with suppress(*BREAKDOWNS):
            work = solved(variant, settings)
            gaps[figures] = max((gap(variant, part, work.answer(part)) for part in parts), default=0.0)
        if gaps[figures] <= min(_WIDEST_GAP, 5 * 10.0**-digits):
            return settings
    return replace(route, arithmetic=Careful(min(gaps, key=lambda figures: round(gaps[figures], 3))))


def _columns(part: Part, value: Value) -> Matrix:
    """The numbers of an answer, in groups that can be compared in size."""
    match part.kind:
        case Kind.NUMBER | Kind.PHASE:
            return [[value]]
        case Kind.VECTOR | Kind.SHAPE:
            return [value]
        case Kind.POLYNOMIAL:
            return [[coefficient / value[-1]] for coefficient in value]
        case Kind.PENCIL:
            return [*transpose(value[0]), *transpose(value[1])]
        case Kind.MOTION:
            omegas, cosines, sines, decays, _ = transpose(list(terms_of(value))) or [()] * 5
            return [omegas, (*cosines, *sines), decays]
    return transpose(value)


def compared(variant: Variant, part: Part, value: Value) -> list[tuple[Number, Number, float]]:
    """Each number of an answer, the key's, and the size against which their difference is judged."""
    key, found = variant.key.answer(part), []
    if part.kind is Kind.SHAPE and 1 in key and (scale := value[list(key).index(1)]):
        value = [entry / scale for entry in value]
    if part.kind is Kind.PHASE:
        value = key + (value - key + 180) % 360 - 180
    magnitude = variant.key.magnitude(part)
    for column, exact in zip(_columns(part, value), _columns(part, key), strict=True):
        largest = max(map(abs, exact), default=0.0)
        least = _SMALL * largest if largest > 1e-9 * magnitude else magnitude
        found += [(a, b, max(abs(b), least)) for a, b in zip(column, exact, strict=True)]
    return found


def gap(variant: Variant, part: Part, value: Value) -> float:
    """The largest relative difference between a number of this answer and the key's."""
    try:
        return max((abs(a - b) / size for a, b, size in compared(variant, part, value) if size), default=0.0)
    except ValueError:  # a motion with other terms than the key's
        return inf
