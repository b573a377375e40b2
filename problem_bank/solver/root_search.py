"""Roots found as by hand: round trial values until the sign changes, and then closer ones."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import floor, isclose, log10, sqrt
from typing import NamedTuple

from problem_bank.solver.arithmetic import FULL, Arithmetic, Figures, Number
from problem_bank.solver.errors import SolverError
from problem_bank.solver.holzer import HolzerRoot, HolzerTable, Line, holzer_table, interpolate_root
from problem_bank.solver.matrices import Vector

_MOST_STEPS = 7
"""Of Newton's method."""
_MOST_TRIALS = 40


def round_step(most: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that is not above `most`."""
    decade = floor(log10(most))
    return next((step for n in (5, 2) if (step := float(f"{n}e{decade}")) <= most), float(f"1e{decade}"))


def _multiple(step: float, near: float) -> float:
    return float(f"{round(near / step) * step:.12g}")


def _separating(roots: Sequence[float], last: float, step: float, tried: Iterable[float] = ()) -> list[float]:
    """Even steps from 0 to just past the root `last`, and more between any two that have several roots between them."""
    trials = {*tried, *(_multiple(step, n * step) for n in range(floor(last / step + 1e-9) + 2))}
    for _ in range(_MOST_TRIALS):
        for low, high in pairwise(sorted(trials)):
            inside = [root for root in roots if low * (1 - 1e-9) <= root <= high * (1 + 1e-9)]
            if len(inside) > 1 and inside[0] <= last:
                # Low roots lie closer together than high ones.
                trials.add(_multiple(round_step((high - low) / 4), (low + high) / 2 if low else high / 4))
                break
        else:
            return sorted(trials)
    raise SolverError("two roots are too close together to be told apart by trials")


class NewtonStep(NamedTuple):
    trial: float
    value: float
    slope: float
    following: float


@dataclass(frozen=True)
class PolynomialSearch:
    trials: tuple[tuple[float, float], ...]
    """Each trial value, rising, with the value of the polynomial there."""
    refinements: tuple[tuple[NewtonStep, ...], ...]
    """For each root, Newton's method from a value in its interval. Empty where a trial is the root."""


def _value(coefficients: Vector, x: float) -> float:
    terms = [float(c) * x**n for n, c in enumerate(coefficients)]
    return 0.0 if abs(sum(terms)) < 1e-13 * max(map(abs, terms)) else sum(terms)


def derivative(coefficients: Vector) -> Vector:
    return [n * c for n, c in enumerate(coefficients)][1:]


def _newton(coefficients: Vector, start: float, root: float, arithmetic: Arithmetic) -> tuple[NewtonStep, ...]:
    """Empty unless it reaches the root. Each value of the polynomial is worked in one go, and then rounded."""
    steps, x = list[NewtonStep](), start
    while len(steps) < _MOST_STEPS:
        value, slope = (arithmetic.round(_value(each, x)) for each in (coefficients, derivative(coefficients)))
        if not slope:
            break
        steps.append(NewtonStep(x, value, slope, x := arithmetic.round(x - value / slope)))
        if isclose(x, root, rel_tol=1e-12 if arithmetic.rounds else 1e-7):
            return tuple(steps)
    return ()


def polynomial_search(coefficients: Vector, roots: Vector, arithmetic: Arithmetic = FULL) -> PolynomialSearch:
    """The trials and the steps of Newton's method that lead to the `roots`, which are distinct and above zero."""
    points = _separating(roots, roots[-1], round_step(roots[-1] / 2.5))
    trials = tuple((x, arithmetic.round(_value(coefficients, x))) for x in points)
    refinements: list[tuple[NewtonStep, ...]] = []
    for root in roots:
        if any(not value and isclose(x, root) for x, value in trials):
            refinements.append(())
            continue
        low, high = next(pair for pair in pairwise(points) if root <= pair[1])
        starts = [_multiple(round_step((high - low) / 4), low + share * (high - low)) for share in (0.5, 0.25, 0.75)]
        runs = (_newton(coefficients, start, root, arithmetic) for start in (*starts, low, high))
        closer = _newton(coefficients, Figures(2).round(root), root, arithmetic)
        refinements.append(min(filter(None, runs), key=len, default=closer))
    return PolynomialSearch(trials, tuple(refinements))


@dataclass(frozen=True)
class HolzerSearch:
    bracket: tuple[HolzerTable, HolzerTable]
    """Two of the first trials."""
    closer: tuple[HolzerTable, ...]
    """In the order in which they are tried."""
    root: HolzerRoot


def holzer_trials(
    line: Line, trial: Number, frequencies: Sequence[float], highest: int, arithmetic: Arithmetic = FULL
) -> tuple[HolzerTable, ...]:
    """The table at the given `trial` frequency and at round ones, rising, until mode `highest` is passed."""
    elastic, last = [omega for omega in frequencies if omega], frequencies[highest - 1]
    # The step does not depend on `highest`, so that one list of trials serves every mode.
    step = round_step(max(elastic[:2][-1] / 2.5, elastic[-1] / 5))
    # With both ends free the residual is zero at rest, which counts as a root: so the first trial falls below the next.
    points = _separating(frequencies, last, step, (trial,))
    beyond = next(omega for omega in points if omega > last * (1 + 1e-9))
    wanted = [omega for omega in points if (omega <= beyond or omega == trial) and (omega or not line.free_free)]
    return tuple(holzer_table(line, arithmetic.number(omega), arithmetic) for omega in wanted)


def _crossing(first: HolzerTable, second: HolzerTable) -> float:
    fall = first.residual - second.residual
    return float(first.omega + (second.omega - first.omega) * (first.residual / fall if fall else 0.5))


def holzer_search(
    line: Line, trials: Sequence[HolzerTable], near: float, arithmetic: Arithmetic = FULL
) -> HolzerSearch:
    """Narrow the change of sign among the `trials` that holds the frequency `near`, and then interpolate."""

    def distance(pair: tuple[HolzerTable, HolzerTable]) -> float:
        return float(max(pair[0].omega - near, near - pair[1].omega))

    changes = [pair for pair in pairwise(trials) if pair[0].residual * pair[1].residual <= 0]
    if not changes:
        raise SolverError("the residual does not change sign")
    bracket = below, above = min(changes, key=distance)
    # The error of a straight line goes as the square of the interval.
    width = max(4 * sqrt(arithmetic.resolution), 0.001) if arithmetic.rounds else 0.01
    tried = [*sorted(bracket, key=lambda table: -abs(table.residual))]
    while below.residual and above.residual and len(tried) < _MOST_TRIALS:
        estimate = _crossing(*tried[-2:])
        if not below.omega < estimate < above.omega:
            estimate = (below.omega + above.omega) / 2
        step = round_step(min(width, 0.1) * estimate)
        rounded = (arithmetic.round(_multiple(step, estimate + shift)) for shift in (0, step, -step))
        omega = next((omega for omega in rounded if below.omega < omega < above.omega), None)
        if omega is None or above.omega - below.omega < 1.001 * step:
            break
        tried.append(table := holzer_table(line, omega, arithmetic))
        below, above = (table, above) if table.residual * below.residual > 0 else (below, table)
    return HolzerSearch(bracket, tuple(tried[2:]), interpolate_root(line, below.omega, above.omega, arithmetic))
