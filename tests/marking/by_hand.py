"""The methods as a lecturer would write them down, sharing no code with the product.

Each takes `r`, the rounding that follows every step.
"""

from decimal import ROUND_HALF_UP, Decimal

import numpy as np
from scipy.linalg import eigh


def exact(value):
    return np.asarray(value)


def _rounding(last_place):
    def one(x):
        number = Decimal(f"{x:.12g}")
        return float(number.quantize(Decimal(1).scaleb(last_place(number)), ROUND_HALF_UP))

    return np.vectorize(one, otypes=[float])


def figures(count):
    return _rounding(lambda number: number.adjusted() + 1 - count)


def decimals(count):
    return _rounding(lambda _: -count)


def chain(masses, springs, ends="fixed-free", **more):
    """The givens. `springs` are in order from the first wall."""
    first, n = int(ends == "free-free"), len(masses)
    links = [[i, (i + 1) % (n + 1), k] for i, k in enumerate(springs, first)]
    return {"masses": list(masses), "springs": links, **more}


def assemble(links, size):
    matrix = np.zeros((size + 1, size + 1))
    for i, j, k in links:
        matrix[np.ix_([i, j], [i, j])] += [[k, -k], [-k, k]]
    return matrix[1:, 1:]


def matrices(given):
    """M and K."""
    return np.diag(given["masses"]).astype(float), assemble(given["springs"], len(given["masses"]))


def spectrum(mass, stiffness):
    """The frequencies, and the modes as rows with a first entry of 1."""
    roots, modes = eigh(stiffness, mass)
    roots[np.abs(roots) < 1e-12 * roots.max()] = 0
    return np.sqrt(roots), (modes / np.where(np.abs(modes[0]) > 1e-12, modes[0], 1)).T


def iterate(matrix, start, r=exact, on=0, cycles=60):
    """The last multiplier and column, once the column repeats."""
    column = np.array(start, dtype=float)
    for _ in range(cycles):
        product = r(r(matrix * column).sum(axis=1))
        before, column = column, r(product / product[on])
        if np.array_equal(before, column):
            break
    return product[on], column


def sweep(mass, flexibility, r=exact, on=0, weights=None):
    """omega1, mode1, S1, omega2 and mode2, by iteration on AM."""
    dynamic, n = r(r(flexibility) @ mass), len(mass)
    first, mode1 = iterate(dynamic, np.ones(n), r, on)
    weighted = r((mass if weights is None else weights) @ mode1)
    sweeping = np.eye(n)
    sweeping[0] = [0, *r(-weighted[1:] / weighted[0])]
    second, mode2 = iterate(r(dynamic @ sweeping), [1] * (n - 1) + [-1], r, on)
    omega1, omega2 = r(np.abs([first, second]) ** -0.5)
    return {"omega1": omega1, "mode1": mode1, "S1": sweeping, "omega2": omega2, "mode2": mode2}


def stodola(masses, springs, start, r=exact, cycles=1, forces_add=True, deflections_add=True):
    """The frequency and column after some cycles on a fixed-free chain."""
    column = np.array(start, dtype=float)
    for _ in range(cycles):
        inertia = r(np.multiply(masses, column))
        stretch = r((r(np.cumsum(inertia[::-1]))[::-1] if forces_add else inertia) / springs)
        deflection = r(np.cumsum(stretch)) if deflections_add else stretch
        column = r(deflection / deflection[0])
    return r(np.sqrt(r(column.sum() / deflection.sum()))), column


def holzer(masses, springs, square, r=exact, sign=-1, forces_add=True):
    """From a free end: the displacements, one past the last spring too, and the total inertia force."""
    column, force = [1.0], 0.0
    for place, mass in enumerate(masses):
        force = r(force * forces_add + r(r(mass * r(square)) * column[-1]))
        if place < len(springs):
            column.append(float(r(column[-1] + sign * r(force / springs[place]))))
    return np.array(column), float(force)
