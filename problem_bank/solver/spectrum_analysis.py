"""Response spectrum analysis: each mode's peak under a ground motion, and the rules that combine the peaks."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Matrix, Vector, apply, dot, order, require_entries, total

Corner = tuple[Number, Number]
"""A period, and the spectrum's ordinate there."""


class Participation(NamedTuple):
    inertia: Vector
    """M X."""
    excitation: Number
    """X'M times the influence vector."""
    modal_mass: Number
    factor: Number


def participation(mass: Matrix, mode: Vector, influence: Vector, arithmetic: Arithmetic = FULL) -> Participation:
    """How strongly a ground motion with this `influence` vector excites one `mode`.

    Returns `inertia` (MX), `excitation`, `modal_mass` and the participation `factor`, which is the ratio of those two.

    >>> participation([[2, 0], [0, 1]], [1, -1], [1, 1]).excitation
    1
    """
    require_entries("the mode", mode, order(mass))
    require_entries("the influence vector", influence, len(mass))
    inertia = apply(mass, mode, arithmetic)
    excitation, modal_mass = dot(inertia, influence, arithmetic), dot(inertia, mode, arithmetic)
    return Participation(inertia, excitation, modal_mass, arithmetic.round(excitation / modal_mass))


def segment(corners: Sequence[Corner], period: Number) -> tuple[Corner, Corner]:
    """The corners on either side of a period. Beyond an end of the spectrum, both are that end."""
    if period < 0:
        raise SolverError("a period cannot be negative")
    if period <= corners[0][0]:
        return corners[0], corners[0]
    return next((pair for pair in pairwise(corners) if period <= pair[1][0]), (corners[-1], corners[-1]))


def ordinate(corners: Sequence[Corner], period: Number, arithmetic: Arithmetic = FULL) -> Number:
    """The spectrum at a period, by linear interpolation between its `corners`."""
    (start, first), (end, last) = segment(corners, period)
    if first == last:
        return first
    interim = arithmetic.interim
    return arithmetic.round(first + interim((last - first) * interim(interim(period - start) / (end - start))))


def correlation(omegas: Vector, ratios: Vector, arithmetic: Arithmetic = FULL) -> Number:
    """Der Kiureghian's coefficient for two modes, of frequencies `omegas` and these damping `ratios`."""
    rounded, (first, second) = arithmetic.round, ratios
    r = rounded(omegas[1] / omegas[0])
    above = rounded(8 * arithmetic.sqrt(first * second * r**3) * (first + r * second))
    terms = ((1 - r**2) ** 2, 4 * first * second * r * (1 + r**2), 4 * (first**2 + second**2) * r**2)
    return rounded(above / total(list(map(rounded, terms)), arithmetic))


def absolute_sum(peaks: Vector, arithmetic: Arithmetic = FULL) -> Number:
    return total([abs(peak) for peak in peaks], arithmetic)


def srss(peaks: Vector, arithmetic: Arithmetic = FULL) -> Number:
    """The square root of the sum of the squares."""
    return arithmetic.sqrt(dot(peaks, peaks, arithmetic))


def cqc(peaks: Vector, correlations: Vector, arithmetic: Arithmetic = FULL) -> Number:
    """The complete quadratic combination. The `correlations` are of modes 1 and 2, 1 and 3, ..., 2 and 3, and so on."""
    pairs = zip(correlations, combinations(peaks, 2), strict=True)
    cross = [arithmetic.interim(2 * rho * first * second) for rho, (first, second) in pairs]
    return arithmetic.sqrt(total([dot(peaks, peaks, arithmetic), *cross], arithmetic))
