"""Mistakes in the influence coefficients of a beam."""

from collections.abc import Callable
from itertools import accumulate
from typing import Any

from problem_bank.givens import Values
from problem_bank.mistake import MistakeForm, worded
from problem_bank.mistakes.modelling import misread
from problem_bank.model import Model
from problem_bank.solver.arithmetic import Arithmetic, Number
from problem_bank.solver.matrices import Vector

Formula = Callable[[Number, Number, Number], Number]
"""EI times the deflection at x under a unit load at a, beyond x, on a beam of that length."""


def _cantilever(x: Number, a: Number, length: Number) -> Number:
    return x**2 * (3 * a - x) / 6


def _simply_supported(x: Number, a: Number, length: Number) -> Number:
    return (length - a) * x * (length**2 - (length - a) ** 2 - x**2) / (6 * length)


def _built_in(x: Number, a: Number, length: Number) -> Number:
    return (length - a) ** 2 * x**2 * (3 * a * length - x * (length + 2 * a)) / (6 * length**3)


def _from(coefficient: Callable[[Formula, Vector, int, int], Number]) -> MistakeForm:
    """`coefficient` is given the right formula, the spans, and the nearer and farther mass, counted from 0."""

    def model(beam: Any, values: Values, arithmetic: Arithmetic) -> Model:
        formula, spans = _cantilever if _is_cantilever(beam) else _simply_supported, beam.listed(values, "spans")

        def deflection(i: int, j: int) -> Number:
            return arithmetic.round(coefficient(formula, spans, min(i, j), max(i, j)) / values["EI"])

        found: Model = beam.model_from(deflection, values, arithmetic)
        return found

    return MistakeForm(model=model)


def _at(formula: Formula, spans: Vector, i: int, j: int) -> Number:
    places = list(accumulate(spans))
    return formula(places[i], places[j], places[-1])


def _spans_as_places(formula: Formula, spans: Vector, i: int, j: int) -> Number:
    return formula(spans[i], spans[j], sum(spans))


def _spans_as_sorted_places(formula: Formula, spans: Vector, i: int, j: int) -> Number:
    return formula(min(spans[i], spans[j]), max(spans[i], spans[j]), sum(spans))


def _as_springs(factor: int) -> MistakeForm:
    return _from(lambda _, spans, i, j: sum(span**3 for span in spans[: i + 1]) / factor)


def _times(above: int, below: int) -> MistakeForm:
    return misread(lambda symbol, value: value * below / above if symbol == "EI" else value)


def _is_cantilever(beam: Any) -> bool:
    return bool(beam.ends == "cantilever")


OF_BEAMS = (
    worded(
        "spans-as-positions",
        "took each span as a distance from the left support instead of from the previous mass",
        "Each span runs from one mass to the next, so add the spans to locate a mass.",
        _from(_spans_as_places),
        lambda beam: () if beam.style == "symbols" else (_from(_spans_as_sorted_places),),
    ),
    worded(
        "deflection-factor",
        "used the wrong numerical factor in the deflection formula",
        "Check the formula against a known case, such as a load at the tip or at midspan.",
        *(_times(above, below) for above, below in ((2, 1), (3, 1), (6, 1), (1, 2))),
        kind="slip",
    ),
    worded(
        "wrong-supports",
        "used the deflection formula for a cantilever or a clamped beam instead of a simply supported one",
        "A pin and a roller allow the ends to rotate, so use the formula for a simply supported beam.",
        _from(lambda _, spans, i, j: _at(_cantilever, spans, i, j)),
        _from(lambda _, spans, i, j: _at(_built_in, spans, i, j)),
        where=lambda beam: not _is_cantilever(beam),
    ),
    worded(
        "formula-beyond-load",
        "used the deflection formula on the wrong side of the load",
        "The formula holds between the left support and the load, so put the load on the farther mass.",
        _from(lambda formula, spans, i, j: _at(formula, spans, j, i)),
    ),
    worded(
        "slope-left-out",
        "left out the deflection due to the slope of the beam beyond the load",
        "Beyond the load a cantilever remains straight, so add its slope times the distance.",
        _from(lambda formula, spans, i, j: _at(formula, spans, i, i)),
        where=_is_cantilever,
    ),
    worded(
        "spans-as-springs",
        "treated the spans as separate springs instead of one continuous beam",
        "The slope is continuous between spans, so find A from the deflection formula for the whole beam.",
        *map(_as_springs, (3, 12)),
        where=_is_cantilever,
    ),
)
