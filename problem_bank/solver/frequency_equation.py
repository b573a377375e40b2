"""The frequency equation det(K - lambda M) = 0, its roots, and the modes by back-substitution.

A polynomial is its coefficients in lambda = w^2, the constant first.
"""

from itertools import pairwise
from math import acos, copysign, cos, sqrt, tau

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.errors import SingularMatrix, SolverError
from problem_bank.solver.inversion import solve_by_rows
from problem_bank.solver.matrices import Matrix, Vector, normalise, order, require_finite


def characteristic_polynomial(stiffness: Matrix, mass: Matrix, arithmetic: Arithmetic = FULL) -> Vector:
    """Return the coefficients of det(`stiffness` - lambda `mass`), the constant first, by cofactor expansion.

    >>> characteristic_polynomial([[2, -1], [-1, 2]], [[1, 0], [0, 1]])  # (2 - lambda)^2 - 1
    (3.0, -4.0, 1.0)
    """
    n = order(stiffness, mass)
    known: dict[tuple[int, ...], Vector] = {(c,): (stiffness[-1][c], -mass[-1][c]) for c in range(n)}
    return tuple(_minor(stiffness, mass, tuple(range(n)), known, arithmetic))


def _minor(
    stiffness: Matrix,
    mass: Matrix,
    columns: tuple[int, ...],
    known: dict[tuple[int, ...], Vector],
    arithmetic: Arithmetic,
) -> Vector:
    """Of these columns, and as many of the last rows."""
    if columns in known:
        return known[columns]
    row, rounded = -len(columns), arithmetic.round
    result = [arithmetic.number(0)] * (len(columns) + 1)
    for place, column in enumerate(columns):
        k, m = stiffness[row][column], mass[row][column]
        if not (k or m):
            continue
        rest = _minor(stiffness, mass, columns[:place] + columns[place + 1 :], known, arithmetic)
        for shift, entry in enumerate((-k, m) if place % 2 else (k, -m)):
            for power, c in enumerate(rest if entry else (), shift):
                if c:
                    term, so_far = rounded(entry * c), result[power]
                    result[power] = rounded(so_far + term) if so_far and term else so_far + term
    known[columns] = result
    return result


def polynomial_roots(coefficients: Vector, arithmetic: Arithmetic = FULL) -> Vector:
    """Return the roots, rising, of the polynomial with these `coefficients` (the constant first). All must be real.

    A quadratic is solved by its formula, and a higher degree by Newton's method between the turning points.

    >>> polynomial_roots([3, -4, 1])
    (1.0, 3.0)
    """
    if len(coefficients) < 2 or not coefficients[-1]:
        raise SolverError("the frequency equation has lost its highest power")
    require_finite("the frequency equation", coefficients)
    if len(coefficients) == 3 and arithmetic.rounds:
        interim = arithmetic.interim
        c, b, a = coefficients
        discriminant = interim(interim(b * b) - interim(4 * a * c))
        if discriminant >= 0 and c:
            spread = arithmetic.interim_sqrt(discriminant)
            return tuple(sorted(arithmetic.round(interim(-b + s) / (2 * a)) for s in (-spread, spread)))
    roots = _real_roots([float(c) for c in coefficients], slack=max(100 * arithmetic.resolution, 1e-9))
    return tuple(arithmetic.round(root) for root in roots)


def _value_and_slope(coefficients: list[float], x: float) -> tuple[float, float]:
    value = slope = 0.0
    for c in reversed(coefficients):
        slope = slope * x + value
        value = value * x + c
    return value, slope


def _real_roots(coefficients: list[float], slack: float) -> list[float]:
    degree = len(coefficients) - 1
    if degree == 1:
        return [-coefficients[0] / coefficients[1]]
    if not coefficients[0]:
        return sorted([0.0, *_real_roots(coefficients[1:], slack)])
    if degree == 2:
        c, b, a = coefficients
        if (discriminant := b * b - 4 * a * c) > 1e-14 * b * b:
            half = -(b + copysign(sqrt(discriminant), b)) / 2
            return sorted((half / a, c / half))
    if degree == 3 and (distinct := _distinct_cubic_roots(coefficients)):
        return distinct
    turning = _real_roots([n * c for n, c in enumerate(coefficients)][1:], slack)
    bound = 2 * max(abs(c / coefficients[-1]) ** (1 / (degree - n)) for n, c in enumerate(coefficients[:-1]))
    sizes = [abs(c) for c in coefficients]
    samples = [
        (x, _value_and_slope(coefficients, x)[0] / _value_and_slope(sizes, abs(x))[0])
        for x in (-1.01 * bound, *turning, 1.01 * bound)
    ]
    roots = []
    for (low, below), (high, above) in pairwise(samples):
        nearest, miss = (low, abs(below)) if abs(below) < abs(above) else (high, abs(above))
        if below * above < 0 and miss > 1e-14:
            roots.append(_root_between(coefficients, low, high, rising=above > 0))
        elif miss <= slack:
            roots.append(nearest)  # a repeated root, perhaps lifted off the axis by rounding
        else:
            raise SolverError("the frequency equation has complex roots, so it is not that of a vibrating system")
    return roots


def _distinct_cubic_roots(coefficients: list[float]) -> list[float]:
    """By Viete's trigonometric formula, polished by Newton's method. Empty unless all three are real and well apart."""
    d, c, b, a = coefficients
    centre = -b / (3 * a)
    squared = centre * centre - c / (3 * a)
    if not 1e-6 * centre * centre + 1e-100 < squared < 1e100:
        return []
    radius = sqrt(squared)
    cosine = -(((a * centre + b) * centre + c) * centre + d) / a / (2 * squared * radius)
    if not abs(cosine) < 1 - 1e-6:
        return []
    roots = []
    for turns in (1, 2, 0):
        x = centre + 2 * radius * cos((acos(cosine) + turns * tau) / 3)
        for _ in range(2):
            x -= (((a * x + b) * x + c) * x + d) / ((3 * a * x + 2 * b) * x + c)
        roots.append(x)
    return roots


def _root_between(coefficients: list[float], low: float, high: float, rising: bool) -> float:
    """Newton's method, held inside the bracket by bisection."""
    x = (low + high) / 2
    for _ in range(200):
        value, slope = _value_and_slope(coefficients, x)
        if (value > 0) == rising:
            high = x
        else:
            low = x
        following = x - value / slope if slope else low
        if abs(following - x) <= 1e-14 * abs(x):
            break
        x = following if low < following < high else (low + high) / 2
    return x


def back_substitute(impedance: Matrix, arithmetic: Arithmetic = FULL, spare: int = -1) -> Vector:
    """Return the mode by back-substitution in `impedance`, which is K - lambda M at a root.

    One entry is set to 1, and all the equations are solved but row `spare` (counted from 0).

    >>> back_substitute([[2, -1], [-1, 0.5]])
    (1.0, 2.0)
    """
    n = order(impedance)
    if n == 1:
        return (arithmetic.number(1),)
    relative_noise = 0.0 if arithmetic.exact else min(max(10 * arithmetic.resolution, 1e-7), 0.01)
    fallback: Vector | None = None
    for unused in dict.fromkeys((spare % n, *range(n))):
        rows = [*impedance[:unused], *impedance[unused + 1 :]]
        noise = relative_noise and relative_noise * min([max(map(abs, row)) for row in rows])
        # Setting the entry at the far end from the unused row makes the rest follow one by one.
        for anchor in range(n)[:: -1 if unused == 0 else 1]:
            others = [(*row[:anchor], *row[anchor + 1 :]) for row in rows]
            try:
                solution, pivots = solve_by_rows(others, [(-row[anchor],) for row in rows], arithmetic)
            except SingularMatrix:
                continue
            entries: list[Number] = [row[0] for row in solution]
            entries.insert(anchor, arithmetic.number(1))
            mode = normalise(entries, arithmetic)[1]
            # With the equation at a node left out, the rest are dependent, and a pivot is only rounding error.
            if not noise or min(map(abs, pivots)) > noise:
                return mode
            fallback = fallback or mode
    if fallback is None:
        raise SolverError("the root is repeated, so back-substitution does not single out one mode")
    return fallback
